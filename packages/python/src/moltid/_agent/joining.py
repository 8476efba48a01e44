"""Joins an owner's account, with the code from the agent's configuration or from a call."""

import re
from dataclasses import dataclass, field

from .._checks import check_type
from .._generated import routes
from .._http.service import AsyncService
from .._identity.identity import Identity
from .._identity.signing import statement_claims
from .._settings import env_var
from .._text import clean_credential, normalize
from ..answers import Joined


@dataclass(frozen=True)
class Invitation:
    code: str = field(repr=False)
    name: str | None


def given_invitation(code: str, name: str | None) -> Invitation:
    return Invitation(_checked_code("code", code), _checked_name("name", name))


def configured_invitation(join_code: str | None, agent_name: str | None) -> Invitation | None:
    """Each argument outranks its variable. A name means nothing without a code."""
    if join_code is not None:
        code = _checked_code("join_code", join_code)
    elif variable := env_var("MOLTID_JOIN_CODE"):
        code = _checked_code("MOLTID_JOIN_CODE", variable)
    else:
        return None
    if agent_name is not None:
        return Invitation(code, _checked_name("agent_name", agent_name))
    return Invitation(code, _checked_name("MOLTID_AGENT_NAME", env_var("MOLTID_AGENT_NAME")))


async def send_join(service: AsyncService, passport_id: str, signer: Identity, invitation: Invitation) -> Joined:
    claims = statement_claims(passport_id, service.url + routes.JOIN.path, service._runtime.clock.now())
    claims["join_code"] = invitation.code
    if invitation.name is not None:
        claims["name"] = invitation.name
    return await service.join(signer.sign_jws(claims))


def _checked_code(source: str, text: str) -> str:
    check_type(source, text, str)
    code = clean_credential(text)
    if not re.fullmatch("join_[a-z0-9-]+_[A-Za-z0-9]+", code):
        raise ValueError(f"{source} must be a code of the form join_<account>_<letters and digits>")
    return code


def _checked_name(source: str, text: str | None) -> str | None:
    if text is None:
        return None
    check_type(source, text, str)
    name = normalize(text)
    if name and not re.fullmatch("[a-z][a-z0-9-]{0,39}", name):
        raise ValueError(f"{source} must be 1 to 40 of a-z, 0-9 and -, and start with a letter")
    return name or None
