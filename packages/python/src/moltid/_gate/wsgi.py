"""The gate as WSGI middleware."""

import dataclasses
import io
from collections.abc import Callable, Iterable
from http import HTTPStatus
from typing import Any

from .._checks import check_type, text_tuple
from .._http.blocking import run_sync
from .gate import Gate
from .middleware import ADMISSION_KEY, RequestPath, build_request
from .preflight import is_preflight, preflight_headers
from .request import IncomingRequest

Environ = dict[str, Any]
App = Callable[[Environ, Any], Iterable[bytes]]

_SLASHES_MERGED = "This app's server, Werkzeug's, turns // at the start of a path into /. Use a token for such a path"


class WSGIMiddleware:
    """Passes on only admitted agents' requests, and answers the rest. `admission_of` says who it is."""

    def __init__(self, app: App, gate: Gate, *, public: Iterable[str] = (), allow_preflights: bool = True) -> None:
        """
        Args:
            public: Exact paths that anyone may call, such as `/health`, as the app's own routes have them.
            allow_preflights: Passes a CORS preflight to the app unchecked, with no admission, query or body. Only
                the status and the CORS headers of its response are sent.
        """
        check_type("gate", gate, Gate)
        check_type("allow_preflights", allow_preflights, bool)
        self._app = app
        self._gate = gate
        self._public = text_tuple("public", public)
        self._allow_preflights = allow_preflights

    def __call__(self, environ: Environ, start_response: Any) -> Iterable[bytes]:
        if _path_of(environ).matches_any(self._public):
            return self._app(environ, start_response)
        request = _request_of(environ)
        if self._allow_preflights and is_preflight(request):
            _run_preflight(self._app, environ, start_response)
            return []
        verdict = run_sync(self._gate._decide(request))
        if verdict.allowed:
            environ[ADMISSION_KEY] = verdict.agent
            return self._app(environ, start_response)
        body = verdict.body
        headers = verdict.headers | {"content-length": str(len(body))}
        start_response(f"{verdict.status} {HTTPStatus(verdict.status).phrase}", list(headers.items()))
        return [] if environ["REQUEST_METHOD"] == "HEAD" else [body]


def _run_preflight(app: App, environ: Environ, start_response: Any) -> None:
    has_started = False

    def start_without_content(status: str, headers: list[tuple[str, str]], exc_info: Any = None) -> Any:
        nonlocal has_started
        has_started = True
        start_response(status, preflight_headers(int(status[:3]), headers), exc_info)
        return lambda _data: None

    targets: Environ = {name: environ[name].partition("?")[0] for name in ("RAW_URI", "REQUEST_URI") if name in environ}
    # HTTP/2 can carry a body that no header announces.
    body = app({**environ, **targets, "QUERY_STRING": "", "wsgi.input": io.BytesIO()}, start_without_content)
    try:
        # An app that is a generator starts its response only when it is iterated.
        chunks = iter(body)
        while not has_started:
            next(chunks)
    finally:
        if hasattr(body, "close"):
            body.close()


def _request_of(environ: Environ) -> IncomingRequest:
    headers = {
        name.removeprefix("HTTP_").replace("_", "-").lower(): value
        for name, value in environ.items()
        if name.startswith("HTTP_") or (name in ("CONTENT_TYPE", "CONTENT_LENGTH") and value)
    }
    target = _raw_target_of(environ)
    query = target.partition(b"?")[2] if target else _bytes_of(environ, "QUERY_STRING")
    request = build_request(environ["REQUEST_METHOD"], environ["wsgi.url_scheme"], _path_of(environ), query, headers)
    # Werkzeug's server merges leading slashes even in `RAW_URI`, so the request itself shows no trace of it.
    if environ.get("SERVER_SOFTWARE", "").startswith("Werkzeug/"):
        return dataclasses.replace(request, path_notes=(*request.path_notes, _SLASHES_MERGED))
    return request


def _path_of(environ: Environ) -> RequestPath:
    target = _raw_target_of(environ)
    raw = target.partition(b"?")[0] if target else None
    return RequestPath(_bytes_of(environ, "SCRIPT_NAME"), _bytes_of(environ, "PATH_INFO"), raw)


def _raw_target_of(environ: Environ) -> bytes | None:
    """Gunicorn, uWSGI, Waitress and Werkzeug keep the path and the query as they were sent."""
    target = _bytes_of(environ, "RAW_URI") or _bytes_of(environ, "REQUEST_URI")
    return target if target.startswith(b"/") else None


def _bytes_of(environ: Environ, name: str) -> bytes:
    """WSGI gives bytes as Latin-1 text."""
    text: str = environ.get(name) or ""
    return text.encode("latin-1", errors="backslashreplace")
