"""The token cache beside an identity file, in the `moltid` command's format. Failures to use it are ignored."""

import contextlib
import hashlib
import json
from dataclasses import dataclass
from pathlib import Path

from .. import _private_file
from .._http.decoding import DecodeError, decode, parse_json
from ..answers import Token
from .token_slot import CachedToken


@dataclass(frozen=True, repr=False)
class _Contents:
    """Times are in milliseconds."""

    owner: str
    token: Token
    renew_at: int
    expires_at: int


class TokenFile:
    def __init__(self, identity_path: Path, passport_id: str, service_url: str) -> None:
        service_hash = hashlib.sha256(service_url.encode()).hexdigest()
        self._path = _private_file.sibling(identity_path, f"{service_hash[:8]}.token")
        # A token is never sent to another deployment, or taken for another passport's.
        self._owner = f"{passport_id} at {service_url}"

    def load(self) -> CachedToken | None:
        try:
            contents: _Contents = decode(_Contents, parse_json(_private_file.read(self._path)), "the token file")
        except (OSError, DecodeError):
            return None
        if contents.owner != self._owner:
            return None
        return CachedToken(contents.token, contents.renew_at / 1000, contents.expires_at / 1000)

    def save(self, cached: CachedToken) -> None:
        contents = _Contents(self._owner, cached.token, int(cached.renew_at * 1000), int(cached.expires_at * 1000))
        with contextlib.suppress(OSError):
            _private_file.replace(self._path, json.dumps(vars(contents)))

    def remove(self, token: str) -> None:
        """Only if it holds this token: another process may have saved a newer one."""
        cached = self.load()
        if cached is not None and cached.token == token:
            with contextlib.suppress(OSError):
                self._path.unlink()
