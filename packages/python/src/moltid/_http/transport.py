"""Sends a request, and retries it if it is idempotent or cannot have taken effect."""

import json
import re
import ssl
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypeVar
from urllib.parse import urlencode

import httpx

from .._generated import routes
from .._text import sanitize
from ..errors import ApiError, MoltIDError, NoAnswerError, RateLimitedError
from .limits import Limits, retry_after_of, retry_delay
from .responses import read_response
from .route import Route
from .runtime import RawResponse, Runtime

T = TypeVar("T")

# A small compressed body could unpack to a huge one, so none is asked for or unpacked.
_HEADERS = {"user-agent": "moltid-python", "accept-encoding": "identity"}
# A tier's rate limit counts each call of these.
_COUNTED_ROUTES = (routes.VERIFY, routes.FORWARD_AUTH, routes.OAUTH_INTROSPECT)


@dataclass(frozen=True)
class Transport:
    runtime: Runtime
    limits: Limits

    async def call(
        self,
        route: Route[T],
        fields: Mapping[str, object] | None = None,
        *,
        parameter: str = "",
        headers: Mapping[str, str] | None = None,
    ) -> T:
        """A field that is None is left out."""
        request = self._prepare(route, fields or {}, parameter, headers or {})
        tries = 1
        while True:
            try:
                return read_response(route, await self._send(request), self.runtime.url)
            except MoltIDError as error:
                pause = retry_delay(tries, retry_after_of(error), self.limits)
                if pause is None or not _may_retry(route, error):
                    raise
            await self.runtime.sleep(pause)
            tries += 1

    def _prepare(
        self, route: Route[Any], fields: Mapping[str, object], parameter: str, headers: Mapping[str, str]
    ) -> httpx.Request:
        url = self.runtime.url + re.sub(r"\{\w+\}", parameter, route.path)
        given = {name: _as_sent(name, value) for name, value in fields.items() if value is not None}
        all_headers = {**_HEADERS, **headers}
        body = None
        if route.sends_form:
            all_headers["content-type"] = "application/x-www-form-urlencoded"
            body = urlencode(given, errors="replace").encode()
        elif route.method == "POST":
            all_headers["content-type"] = "application/json"
            body = _json_body(given)
        extensions = {"timeout": httpx.Timeout(self.limits.timeout).as_dict()}
        return httpx.Request(route.method, url, headers=all_headers, content=body, extensions=extensions)

    async def _send(self, request: httpx.Request) -> RawResponse:
        """httpx's errors are not chained, since each holds the request and so the key."""
        url = self.runtime.url
        try:
            return await self.runtime.send(request, self.limits.timeout)
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            failure = NoAnswerError(f"{url} cannot be reached: {_first_message(error)}", reason="unreachable")
        except (TimeoutError, httpx.TimeoutException):
            failure = NoAnswerError(f"{url} gave no answer in {self.limits.timeout:g} seconds", reason="timeout")
        except (httpx.RequestError, ssl.SSLError) as error:
            failure = NoAnswerError(f"{url} broke off its answer ({type(error).__name__})", reason="lost")
        raise failure


def _first_message(error: BaseException) -> str:
    """The first message in a chain of causes. Under Trio, the outer ones are empty."""
    cause: BaseException | None = error
    while cause is not None and not str(cause):
        cause = cause.__cause__ or cause.__context__
    return type(error).__name__ if cause is None else sanitize(str(cause))


def _may_retry(route: Route[Any], error: MoltIDError) -> bool:
    never_arrived = isinstance(error, NoAnswerError) and error.reason == "unreachable"
    if never_arrived or isinstance(error, RateLimitedError):
        return True
    is_answer_lost = isinstance(error, NoAnswerError) or (isinstance(error, ApiError) and error.status == 504)
    # The gate has probably counted that call. A second would count too, or be denied because of the first.
    if is_answer_lost and route in _COUNTED_ROUTES:
        return False
    return error.temporary and route.idempotent


def _as_sent(name: str, value: object) -> object:
    if not isinstance(value, datetime):
        return value
    # It could be local time or UTC, and a wrong guess would select the wrong visitors.
    if value.utcoffset() is None:
        raise ValueError(f"{name} must have a time zone, as datetime.now(timezone.utc) has")
    return value.isoformat()


def _json_body(fields: Mapping[str, object]) -> bytes:
    for name, value in fields.items():
        try:
            json.dumps(value, allow_nan=False)
        except (TypeError, ValueError) as cause:
            raise ValueError(f"{name} cannot be sent as JSON: {cause}") from None
    return json.dumps(fields, separators=(",", ":"), ensure_ascii=False).encode(errors="replace")
