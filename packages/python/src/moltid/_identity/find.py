"""Finds the agent's key where the `moltid` command does: in a file, or in `MOLTID_PRIVATE_KEY`."""

import logging
import os
import re
from dataclasses import dataclass
from pathlib import Path

from .. import _private_file
from .._checks import checked_passport_id
from .._settings import FilePath, env_flag, env_var, file_path
from .._text import unquote
from ..errors import IdentityError
from .identity import Identity, identity_from_text
from .key_file import KeyFile
from .key_formats import KeyFormatError

_log = logging.getLogger("moltid")


@dataclass(frozen=True)
class FoundIdentity:
    identity: Identity
    file: KeyFile | None = None
    """None for a key from memory, a variable, a device or a pipe."""


def find_identity(given: Identity | FilePath | None, passport_id: str | None, create: bool) -> FoundIdentity:
    """An `Identity` is taken as it is, whatever the variables say."""
    if passport_id is not None:
        passport_id = checked_passport_id("passport_id", passport_id)
    if isinstance(given, Identity):
        return FoundIdentity(_as_passport(given, passport_id))
    if passport_id is None and (named := env_var("MOLTID_PASSPORT_ID")):
        passport_id = checked_passport_id("MOLTID_PASSPORT_ID", named)
    may_create = create and passport_id is None and not env_flag("MOLTID_NO_CREATE")
    found = _from_variables(may_create) if given is None else _from_file(file_path("identity", given), may_create)
    return FoundIdentity(_as_passport(found.identity, passport_id), found.file)


def _as_passport(identity: Identity, passport_id: str | None) -> Identity:
    if passport_id is None:
        return identity
    if identity.key_changed and identity.passport_id != passport_id:
        raise IdentityError("passport_id or MOLTID_PASSPORT_ID and the identity name different passports")
    return identity.with_passport_id(passport_id)


def _from_variables(may_create: bool) -> FoundIdentity:
    key = env_var("MOLTID_PRIVATE_KEY")
    named = env_var("MOLTID_IDENTITY")
    if key and named:
        raise IdentityError("MOLTID_PRIVATE_KEY and MOLTID_IDENTITY are both set; unset one")
    if key:
        return FoundIdentity(_from_key_variable(key))
    return _from_file(file_path("MOLTID_IDENTITY", named or "~/.moltid/identity.json"), may_create)


def _from_key_variable(text: str) -> Identity:
    """A bare seed must be in hex. In base64 it would look just like the public key, which anyone can know."""
    digits = unquote(text).removeprefix("0x")
    if re.fullmatch("[0-9a-fA-F]{64}", digits):
        return Identity(bytes.fromhex(digits))
    try:
        return identity_from_text(text)
    except KeyFormatError as cause:
        raise IdentityError(
            f"MOLTID_PRIVATE_KEY must be a seed of 64 hex digits or the text of a key file, but {cause}"
        ) from None


def _from_file(path: Path, may_create: bool) -> FoundIdentity:
    file = KeyFile(path)
    if not os.path.lexists(path):
        if file.has_pending():
            # The agent's first call asks the service whether the guardian has named this key yet.
            return FoundIdentity(Identity.load(_private_file.sibling(path, "next")), file)
        if not may_create:
            raise IdentityError(
                f"there is no identity at {path}, and create=False, MOLTID_NO_CREATE or a passport id forbids a new "
                "one; mount it, or set MOLTID_PRIVATE_KEY"
            )
        _create(path)
    return FoundIdentity(Identity.load(path), file if _private_file.is_regular_file(path) else None)


def _create(path: Path) -> None:
    """Of several processes that start at once, one makes the file and all then read it."""
    try:
        is_new = _private_file.create(path, Identity.generate().to_json())
    except OSError as error:
        raise IdentityError(
            f"there is no identity at {path}, and one cannot be written ({_private_file.cause_of(error)}). "
            "On a read-only disk, mount one or set MOLTID_PRIVATE_KEY"
        ) from None
    if is_new:
        _log.warning("Made a new identity in %s. Back it up, and name a guardian that can replace a lost key.", path)
