"""The method that a request counts as, for a tier that limits only writes."""

import re
from collections.abc import Mapping

_READS = ("GET", "HEAD", "OPTIONS")
_OVERRIDE_HEADERS = ("x-http-method-override", "x-http-method", "x-method-override")


def counted_method(method: str, headers: Mapping[str, str]) -> str | None:
    """A read that could lead to a write counts as a write. So does None, which stands for a malformed method."""
    if is_overridden_read(method, headers):
        return "POST"
    # HTTP/2 opens a WebSocket with this method.
    if "websocket" in headers.get("upgrade", "").lower():
        return "CONNECT"
    return method if re.fullmatch("[A-Z]{1,20}", method) else None


def is_overridden_read(method: str, headers: Mapping[str, str]) -> bool:
    """Whether it is a read with a header that an app may take for its real method."""
    return method.upper() in _READS and any(name in headers for name in _OVERRIDE_HEADERS)
