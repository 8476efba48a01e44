"""An agent's credential as `auth=`, for httpx and requests."""

import functools
from collections.abc import AsyncGenerator, Coroutine, Generator, Mapping
from typing import Any, TypeVar

import anyio.to_thread
import httpx

from .._clock import Clock
from .._http.blocking import run_sync
from .._http.limits import Limits
from .auth_flow import AuthFlow, Credential, CredentialSource
from .www_authenticate import read_challenge

T = TypeVar("T")


class AgentAuth(httpx.Auth):
    """Shows a credential to one origin, and to no other. `Agent.auth` makes one."""

    def __init__(
        self,
        origin: str,
        source: CredentialSource,
        *,
        is_blocking: bool,
        limits: Limits | None = None,
        clock: Clock | None = None,
    ) -> None:
        self._origin = origin
        self._source = source
        self._is_blocking = is_blocking
        self._limits = limits or Limits()
        self._clock = clock or Clock()

    def sync_auth_flow(self, request: httpx.Request) -> Generator[httpx.Request, httpx.Response, None]:
        flow = self._blocking_flow()
        run_sync(_attach(flow, request))
        response = yield request
        while (delay := run_sync(_resend_delay(flow, response))) is not None:
            self._clock.sleep(delay)
            run_sync(_attach(flow, response.request))
            response = yield response.request

    async def async_auth_flow(self, request: httpx.Request) -> AsyncGenerator[httpx.Request, httpx.Response]:
        flow = AuthFlow(self._origin, self._source, self._limits)
        await self._without_blocking(_attach(flow, request))
        response = yield request
        while (delay := await self._without_blocking(_resend_delay(flow, response))) is not None:
            await self._clock.asleep(delay)
            await self._without_blocking(_attach(flow, response.request))
            response = yield response.request

    def __call__(self, request: T) -> T:
        """What requests calls."""
        if not hasattr(request, "register_hook"):
            raise TypeError("this auth works with httpx and requests; elsewhere, use token_for or sign_request")
        from .requests_auth import attach  # Here, because requests is optional.

        attach(self._blocking_flow(), self._clock, request)  # type: ignore[arg-type]
        return request

    def _blocking_flow(self) -> AuthFlow:
        if not self._is_blocking:
            raise TypeError("an AsyncAgent's auth needs httpx.AsyncClient; for a sync client, use Agent")
        return AuthFlow(self._origin, self._source, self._limits)

    async def _without_blocking(self, step: Coroutine[Any, Any, T]) -> T:
        if self._is_blocking:
            return await anyio.to_thread.run_sync(functools.partial(run_sync, step))
        return await step

    def __repr__(self) -> str:
        return f"<AgentAuth for {self._origin}>"


class _OneHopHeaders(httpx.Headers):
    """Adds a credential to what a transport sends, and not to what httpx copies into a redirect.

    httpx gives an `auth` no say in redirects, and would pass a signature's headers on to any origin.
    """

    def __init__(self, headers: httpx.Headers, credential: Mapping[str, str]) -> None:
        super().__init__(headers)
        self._credential = httpx.Headers(credential).raw
        for name in credential:
            self.pop(name, None)

    @property
    def raw(self) -> list[tuple[bytes, bytes]]:
        return super().raw + self._credential


async def _attach(flow: AuthFlow, request: httpx.Request) -> None:
    credential = await flow.credential_for(request.method, str(request.url))
    if credential is None:
        return
    if _httpx_drops_it_across_origins(credential, request.url):
        request.headers.update(credential.headers)
    else:
        request.headers = _OneHopHeaders(request.headers, credential.headers)


def _httpx_drops_it_across_origins(credential: Credential, url: httpx.URL) -> bool:
    """httpx drops `Authorization` when a redirect leaves the origin, except from port 80 to HTTPS."""
    is_port_80 = url.scheme == "http" and url.port in (None, 80)
    return credential.is_bearer and not is_port_80


async def _resend_delay(flow: AuthFlow, response: httpx.Response) -> float | None:
    """Seconds to wait before the request is sent again, or None if it is not to be."""
    for hop in [*response.history, response]:
        flow.record_hop(str(hop.request.url))
    request = response.request
    # A streamed body is spent. After a 401, the caller's next request gets the new credential.
    can_resend = isinstance(request.stream, httpx.ByteStream)
    if response.status_code != 401:
        return flow.delay_for_limit(response.status_code, response.headers) if can_resend else None
    sent_headers = httpx.Headers(request.headers.raw)
    should_resend = await flow.should_resend(sent_headers, read_challenge(response.headers))
    return 0 if should_resend and can_resend else None
