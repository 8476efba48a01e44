"""Parses a 401's `WWW-Authenticate` header. The site may be hostile, so no URL is ever taken from it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

_TOKEN = r"[\w!#$%&'*+.^`|~-]+"
# A parameter with its value, or else a scheme (RFC 9110, section 11.3). A quoted value is matched whole, so that
# nothing inside it can pass for a parameter.
_PART = re.compile(rf"""({_TOKEN})(?:[ \t]*=[ \t]*("(?:[^"\\]|\\.)*"?|[^\s,]*))?""", re.ASCII)
_PLATFORM_ID = re.compile("[a-z0-9-]{1,64}")


@dataclass(frozen=True)
class Challenge:
    denial_code: str | None
    realm: str | None
    """The Bearer challenge's realm, if it is a platform's id."""


def read_challenge(headers: Mapping[str, str]) -> Challenge:
    """`headers` are a response's, and ignore case."""
    return Challenge(headers.get("x-moltid-denial-code"), _bearer_realm(headers.get("www-authenticate", "")))


def _bearer_realm(header: str) -> str | None:
    scheme = ""
    for part in _PART.finditer(header):
        name, value = part[1].lower(), part[2]
        if value is None:
            scheme = name
        elif scheme == "bearer" and name == "realm" and _PLATFORM_ID.fullmatch(realm := value.strip('"')):
            return realm
    return None
