"""The `MOLTID_…` variables, read as the `moltid` command reads them."""

import os
import re
import string
from pathlib import Path

from . import _private_file
from ._text import clean_credential, decode_file, unquote
from ._urls import checked_service_url
from .errors import IdentityError

FilePath = str | os.PathLike[str]

_LOCAL_URL = "http://127.0.0.1:8787"


def env_var(name: str) -> str | None:
    """An empty variable counts as unset."""
    value = os.environ.get(name, "")
    return value if value.strip() else None


def env_flag(name: str) -> bool:
    return unquote(env_var(name) or "0").lower() not in ("0", "f", "false", "n", "no", "off")


def service_url(given: str | None) -> str:
    if given is not None:
        return checked_service_url("url", given)
    return checked_service_url("MOLTID_URL", env_var("MOLTID_URL") or _LOCAL_URL)


def file_path(name: str, given: FilePath) -> Path:
    """The whole path, so that it names the same file after a change of folder."""
    text = os.fspath(given)
    if not os.path.exists(text):
        text = unquote(text)
    if not text:
        raise IdentityError(f"{name} must name a file")
    expanded = os.path.expanduser(text)
    if _looks_like_a_key(text) and not os.path.exists(expanded):
        raise IdentityError(
            f"{name} names a file, but this looks like a key. Put a key in MOLTID_PRIVATE_KEY or MOLTID_API_KEY, "
            "or give a new file an extension"
        )
    if expanded.startswith(("~/", "~\\")):
        raise IdentityError(f"{name} starts with ~, but there is no home folder")
    return Path(expanded).absolute()


def _looks_like_a_key(text: str) -> bool:
    def share(letters: str) -> float:
        return sum(letter in letters for letter in text) / len(text)

    if text.startswith(("{", "[", '"', "pk_live_", "eyJ")) or "-----" in text or "\n" in text:
        return True
    if len(text) < 40 or "." in text:
        return False
    is_hex = "/" not in text and share(string.hexdigits) >= 0.6
    is_base64 = share(string.ascii_uppercase) >= 0.15 and share(string.ascii_lowercase) >= 0.15
    return is_hex or is_base64


def find_api_key(api_key: str | None, key_file: FilePath | None) -> str:
    if api_key is not None and key_file is not None:
        raise TypeError("give api_key or key_file, and not both")
    if api_key is not None:
        return _checked_api_key("api_key", api_key)
    if key_file is not None:
        return _read_api_key(file_path("key_file", key_file))
    if named := env_var("MOLTID_API_KEY_FILE"):
        return _read_api_key(file_path("MOLTID_API_KEY_FILE", named))
    if text := env_var("MOLTID_API_KEY"):
        return _checked_api_key("MOLTID_API_KEY", text)
    raise IdentityError("there is no API key: give api_key, or set MOLTID_API_KEY or MOLTID_API_KEY_FILE")


def _read_api_key(path: Path) -> str:
    try:
        data = _private_file.read(path)
    except OSError as error:
        raise IdentityError(f"the key file {path} cannot be read: {_private_file.cause_of(error)}") from None
    return _checked_api_key(f"the key file {path}", decode_file(data) or "")


def _checked_api_key(source: str, text: str) -> str:
    key = clean_credential(text)
    if not re.fullmatch("pk_live_[a-z0-9-]+_[A-Za-z0-9]+", key):
        raise IdentityError(f"{source} must hold a key of the form pk_live_<platform id>_<letters and digits>")
    return key
