"""CORS preflights, which reach the app unchecked because a browser sends them with no credential.

Anyone can send one, and a handler may ignore the method. So the app gets no query and no body, and the caller gets
only the status and the CORS headers.
"""

from collections.abc import Iterable

from .method import is_overridden_read
from .request import IncomingRequest


def is_preflight(request: IncomingRequest) -> bool:
    headers = request.headers
    if is_overridden_read(request.method, headers):
        return False
    has_body = "transfer-encoding" in headers or headers.get("content-length", "0") != "0"
    has_cors_headers = bool(headers.get("origin") and headers.get("access-control-request-method"))
    return request.method == "OPTIONS" and has_cors_headers and not has_body


def preflight_headers(status: int, app_headers: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """The headers to send in place of the app's."""
    kept = [(name, value) for name, value in app_headers if _is_cors_header(name.lower())]
    # A 204 must have no Content-Length.
    return kept if status == 204 else [*kept, ("content-length", "0")]


def _is_cors_header(name: str) -> bool:
    return name.startswith("access-control-") or name in ("vary", "allow")
