"""An incoming request, and the bearer token or signature in it."""

import hashlib
import json
import math
import re
import string
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from urllib.parse import quote

from .._claims import unverified_claims
from .._platform.platform import SignedRequest
from ..answers import Denial
from .method import is_overridden_read

RequestHeaders = Mapping[str, str] | Iterable[tuple[str, str]]

_SIGNATURE_HEADERS = ("signature-agent", "signature-input", "signature")
_MAX_SIGNATURE_SECONDS = 300
# Within the service's own limits, so that an agent's bad request is a denial and not an error.
_MAX_HEADERS = 100
_MAX_BYTES = 48 * 1024
_MAX_SIGNATURE_HEADER_BYTES = 8 * 1024
_MAX_SIGNED_BYTES = 16 * 1024
# A `/`, `?` or `@` in a Host header could make a signature pass for another path's.
_HOST = re.compile(r"([a-z0-9._-]+|\[[0-9a-f:.]+\])(:[0-9]{1,5})?", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True)
class IncomingRequest:
    """A request, from whichever kind of server."""

    method: str
    scheme: str
    host: str
    target: str = field(repr=False)
    """The path and the query, as they were sent."""
    headers: Mapping[str, str] = field(repr=False)
    """By lower-case name."""
    path_notes: tuple[str, ...] = ()
    """Why `target` may differ from what the agent signed. They are added to the reason if a signature fails."""


@dataclass(frozen=True)
class RequestCredential:
    """The part of a request that is sent to the service."""

    token: str | None = field(repr=False)
    signed_request: SignedRequest | None = None

    def as_json(self) -> bytes:
        return json.dumps([self.token, vars(self.signed_request) if self.signed_request else None]).encode()

    def fingerprint(self) -> bytes:
        """The cache key. It covers the method and the URL, so a cached signature matches only its own request."""
        return hashlib.sha256(self.as_json()).digest()

    def expires_at(self) -> float:
        """When the token or the signature expires, whichever is first. 0 if that is unknown."""
        ends = [math.inf]
        if self.token is not None:
            expiry = unverified_claims(self.token).get("exp")
            ends.append(expiry if isinstance(expiry, int) and 0 < expiry < 2**53 else 0)
        if self.signed_request is not None:
            parameters = self.signed_request.headers.get("signature-input", "")
            ends.append(_earliest("expires", parameters))
            ends.append(_earliest("created", parameters) + _MAX_SIGNATURE_SECONDS)
        return min(ends)


def join_headers(headers: RequestHeaders) -> dict[str, str]:
    """By lower-case name. The values of one that was sent twice are joined, as HTTP does."""
    joined: dict[str, str] = {}
    for name, value in headers.items() if isinstance(headers, Mapping) else headers:
        key = name.lower()
        joined[key] = f"{joined[key]}, {value}" if key in joined else value
    return joined


def escape_unprintable(target: bytes) -> str:
    """Escapes the bytes that a URL cannot have, as a signer does, and leaves the others as they were sent."""
    return quote(target, safe=string.punctuation)


def request_at_url(method: str, url: str, headers: RequestHeaders) -> IncomingRequest:
    parts = re.fullmatch(r"(https?)://([^/?#]*)(.*)", url, re.IGNORECASE | re.DOTALL)
    if parts is None:
        raise ValueError("url must be the request's whole URL, starting with http:// or https://")
    target = parts[3] if parts[3].startswith("/") else f"/{parts[3]}"
    return IncomingRequest(method, parts[1].lower(), parts[2], escape_unprintable(_utf8(target)), join_headers(headers))


def find_credential(request: IncomingRequest, origin: str | None) -> RequestCredential | Denial:
    """`origin` is where agents send their requests, if the request itself cannot say."""
    bearer = re.fullmatch(r"bearer +(\S.*)", request.headers.get("authorization", ""), re.IGNORECASE)
    token = bearer[1] if bearer else None
    if "signature-agent" not in request.headers:
        if token is None:
            return denial("token_invalid", "The request has no bearer token and no signature")
        credential = RequestCredential(token)
        return credential if len(credential.as_json()) <= _MAX_BYTES else denial("token_invalid", "Token is too long")

    # The service counts a signed request by the method that was signed, so this would be a write that no limit sees.
    if is_overridden_read(request.method, request.headers):
        return denial("signature_invalid", "A signed read must not have a header that overrides its method")
    has_good_host = origin is not None or _HOST.fullmatch(request.host)
    # The service would end the path at a `#`, and the app might not.
    if not has_good_host or not request.target.startswith("/") or "#" in request.target:
        return denial("signature_invalid", "The request's host or path is malformed")
    url = (origin or f"{request.scheme}://{request.host}") + request.target
    for name in _SIGNATURE_HEADERS:
        if len(_utf8(request.headers.get(name, ""))) > _MAX_SIGNATURE_HEADER_BYTES:
            return denial("signature_invalid", f"The {name.title()} header is over 8 KiB")
    headers = _signed_headers(request.headers)
    if sum(len(_utf8(text)) for text in [url, *headers.values()]) > _MAX_SIGNED_BYTES:
        return denial("signature_invalid", "The URL, the signature and the headers that it covers are over 16 KiB")
    # The token goes too: it decides if the signature names no passport.
    credential = RequestCredential(token, SignedRequest(request.method, url, headers))
    if len(headers) > _MAX_HEADERS or len(credential.as_json()) > _MAX_BYTES:
        return denial("signature_invalid", "The signed request is too long")
    return credential


def denial(code: str, reason: str) -> Denial:
    return Denial(allowed=False, denial_code=code, denial_reason=reason)


def _signed_headers(headers: Mapping[str, str]) -> dict[str, str]:
    """The signature's own headers and those that it covers. The service needs no others, so cookies stay here."""
    covered = re.findall(r"""[( ]"([a-z0-9!#$%&'*+.^_`|~-]+)\"""", headers.get("signature-input", ""))
    return {name: headers[name] for name in (*_SIGNATURE_HEADERS, *covered) if name in headers}


def _utf8(text: str) -> bytes:
    return text.encode(errors="surrogatepass")


def _earliest(parameter: str, signature_input: str) -> int:
    return min(map(int, re.findall(f"; *{parameter}=([0-9]{{1,15}})", signature_input)), default=0)
