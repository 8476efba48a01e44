"""What the ASGI and WSGI middleware share: `admission_of`, and rebuilding the path that an agent signed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, unquote_to_bytes

from ..answers import Admission
from .request import IncomingRequest, escape_unprintable

ADMISSION_KEY = "moltid"

_RAW_PATH_LOST = (
    "This app's server does not keep the path as it was sent, so the gate had to guess how it was escaped. "
    "Use a token for this path"
)
_UNDER_ROOT_PATH = "This app is served under a root path, which the signed path must start with"


def admission_of(request: Mapping[str, Any]) -> Admission:
    """Who the middleware let in, from a WSGI `environ`, an ASGI `scope` or a Starlette `Request`."""
    admission = request.get(ADMISSION_KEY)
    if not isinstance(admission, Admission):
        raise LookupError(
            "no agent was admitted: the path is public, the request is a CORS preflight, "
            "or the gate's middleware is not installed"
        )
    return admission


@dataclass(frozen=True)
class RequestPath:
    """A request's path as a server reports it. For `/api/a%20b`, `root` may be `/api` and `own` is then `/a b`."""

    root: bytes
    """Where the app is served: ASGI's `root_path` or WSGI's `SCRIPT_NAME`."""
    own: bytes
    """What the app routes by."""
    raw: bytes | None
    """Still escaped, if the server keeps that. It lacks whatever part of `root` a proxy removed."""

    def matches_any(self, paths: Iterable[str]) -> bool:
        """Each of `paths` may be written with or without the root path."""
        return any(without_root(path.encode(), self.root) == self.own for path in paths)

    def as_sent(self) -> str:
        """The path that the agent asked for, and so signed."""
        root = self.root.rstrip(b"/")
        if self.raw is None:
            return _escape(root + self.own) or "/"
        received = unquote_to_bytes(self.raw)
        # Uvicorn joins the root path `/api/` and the path `/posts` as `/api//posts`.
        if root != self.root and received == self.root + self.own:
            return escape_unprintable(self.raw.replace(self.root, root, 1))
        return _escape(_stripped_prefix(root, self.own, received)) + escape_unprintable(self.raw)

    def notes(self) -> tuple[str, ...]:
        notes = {_RAW_PATH_LOST: self.raw is None, _UNDER_ROOT_PATH: bool(self.root.strip(b"/"))}
        return tuple(note for note, applies in notes.items() if applies)


def without_root(path: bytes, root: bytes) -> bytes:
    """As Starlette routes: the root path comes off only where it is whole segments of the path."""
    is_under_root = path == root or path.startswith(root + b"/")
    return path.removeprefix(root) if is_under_root else path


def build_request(
    method: str, scheme: str, path: RequestPath, query: bytes, headers: Mapping[str, str]
) -> IncomingRequest:
    target = path.as_sent() + (f"?{escape_unprintable(query)}" if query else "")
    return IncomingRequest(method, scheme, headers.get("host", ""), target, headers, path.notes())


def _stripped_prefix(root: bytes, own: bytes, received: bytes) -> bytes:
    """What a proxy removed from the path: all of `root`, none of it, or the part that comes before a mount."""
    whole = root + own
    if whole.endswith(received) and len(received) >= len(own):
        return whole.removesuffix(received)
    # The server has tidied the app's own path, as Waitress does with `//posts`.
    return b"" if received.startswith(root + b"/") else root


def _escape(path: bytes) -> str:
    """The likeliest spelling of a path that has been unescaped."""
    return quote(path, safe="/!$&'()*+,;=:@")
