"""Signed requests (Web Bot Auth, on RFC 9421), and the claims of statements."""

import re
import secrets

from .._urls import authority_of, parse_http_url
from .identity import Identity

_SIGNATURE_SECONDS = 60
_STATEMENT_SECONDS = 180


def signature_headers(
    identity: Identity, *, service_url: str, method: str, url: str, created: int, nonce: str
) -> dict[str, str]:
    if not re.fullmatch("[A-Za-z-]+", method):
        raise ValueError("method must be an HTTP method, such as GET")
    # As an HTTP client will send it: with dot segments resolved, and the path escaped.
    target = parse_http_url("url", url)
    agent = f'"{service_url}/agents/{identity.passport_id}/jwks.json"'
    covered = {
        '"@method"': method.upper(),
        '"@authority"': authority_of(target),
        '"@path"': target.raw_path.decode("ascii").partition("?")[0],
        '"signature-agent";key="sig1"': agent,
    }
    names = " ".join(covered)
    parameters = (
        f"({names});created={created};expires={created + _SIGNATURE_SECONDS};"
        f'keyid="{identity.thumbprint}";alg="ed25519";nonce="{nonce}";tag="web-bot-auth"'
    )
    lines = covered | {'"@signature-params"': parameters}
    base = "\n".join(f"{name}: {value}" for name, value in lines.items())
    return {
        "Signature-Agent": f"sig1={agent}",
        "Signature-Input": f"sig1={parameters}",
        "Signature": f"sig1=:{identity.sign(base)}:",
    }


def statement_claims(passport_id: str, audience: str, now: float) -> dict[str, object]:
    return {"sub": passport_id, "aud": audience, "exp": int(now) + _STATEMENT_SECONDS, "jti": secrets.token_hex(16)}
