"""The gate as ASGI middleware."""

from collections.abc import Awaitable, Callable, Iterable, Mapping, MutableMapping
from typing import Any

from .._checks import check_type, text_tuple
from .gate import AsyncGate
from .middleware import ADMISSION_KEY, RequestPath, build_request, without_root
from .preflight import is_preflight, preflight_headers
from .request import IncomingRequest, join_headers
from .verdicts import Refusal

Message = MutableMapping[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
App = Callable[[Message, Receive, Send], Awaitable[None]]

_POLICY_VIOLATION = 1008


class ASGIMiddleware:
    """Passes on only admitted agents' requests and WebSockets, and answers the rest. `admission_of` says who it is."""

    def __init__(self, app: App, gate: AsyncGate, *, public: Iterable[str] = (), allow_preflights: bool = True) -> None:
        """
        Args:
            public: Exact paths that anyone may call, such as `/health`, as the app's own routes have them.
            allow_preflights: Passes a CORS preflight to the app unchecked, with no admission, query or body. Only
                the status and the CORS headers of its response are sent.
        """
        check_type("gate", gate, AsyncGate)
        check_type("allow_preflights", allow_preflights, bool)
        self._app = app
        self._gate = gate
        self._public = text_tuple("public", public)
        self._allow_preflights = allow_preflights

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or _path_of(scope).matches_any(self._public):
            await self._app(scope, receive, send)
            return
        request = request_of_scope(scope)
        if self._allow_preflights and scope["type"] == "http" and is_preflight(request):
            await _run_preflight(self._app, scope, receive, send)
            return
        verdict = await self._gate._decide(request)
        if verdict.allowed:
            await self._app({**scope, ADMISSION_KEY: verdict.agent}, receive, send)
        elif scope["type"] == "http":
            await respond(send, "http", verdict)
        elif "websocket.http.response" in (scope.get("extensions") or {}):
            await respond(send, "websocket.http", verdict)
        else:
            await send({"type": "websocket.close", "code": _POLICY_VIOLATION})


def request_of_scope(scope: Mapping[str, Any]) -> IncomingRequest:
    headers = join_headers(_decode_headers(scope["headers"]))
    if scope["type"] == "websocket":
        headers.setdefault("upgrade", "websocket")  # Over HTTP/2, the handshake has no such header.
    scheme = "https" if scope.get("scheme") in ("https", "wss") else "http"
    # A WebSocket's scope has no method, and its handshake is a GET.
    return build_request(scope.get("method", "GET"), scheme, _path_of(scope), scope.get("query_string", b""), headers)


def _path_of(scope: Mapping[str, Any]) -> RequestPath:
    root = scope.get("root_path", "").encode()
    # Uvicorn puts the root path in `path`, and `FastAPI(root_path=...)` does not.
    own = without_root(scope["path"].encode(errors="surrogatepass"), root)
    # Some servers leave the query in `raw_path`.
    raw = (scope.get("raw_path") or b"").partition(b"?")[0]
    return RequestPath(root, own, raw or None)


async def _run_preflight(app: App, scope: Message, receive: Receive, send: Send) -> None:
    async def receive_without_body() -> Message:
        # HTTP/2 can carry a body that no header announces.
        message = await receive()
        return {**message, "body": b""} if message["type"] == "http.request" else message

    async def send_without_content(message: Message) -> None:
        if message["type"] == "http.response.start":
            headers = preflight_headers(message["status"], _decode_headers(message.get("headers", [])))
            await send({"type": message["type"], "status": message["status"], "headers": _encode_headers(headers)})
        elif message["type"] == "http.response.body":
            await send({**message, "body": b""})

    # Extensions are other ways to send content, such as a file or trailers.
    bare_scope = {**scope, "query_string": b"", "raw_path": _path_of(scope).raw, "extensions": {}}
    await app(bare_scope, receive_without_body, send_without_content)


def _decode_headers(headers: Iterable[tuple[bytes, bytes]]) -> list[tuple[str, str]]:
    return [(name.decode("latin-1"), value.decode("latin-1")) for name, value in headers]


def _encode_headers(headers: Iterable[tuple[str, str]]) -> list[tuple[bytes, bytes]]:
    return [(name.encode("latin-1"), value.encode("latin-1")) for name, value in headers]


async def respond(send: Send, protocol: str, refusal: Refusal) -> None:
    body = refusal.body
    headers = refusal.headers | {"content-length": str(len(body))}
    raw_headers = _encode_headers(headers.items())
    await send({"type": f"{protocol}.response.start", "status": refusal.status, "headers": raw_headers})
    await send({"type": f"{protocol}.response.body", "body": body})
