"""Base classes of `Agent`, `Service` and `Platform`: a URL, limits and connections."""

import copy
import dataclasses
from typing import Any, ClassVar, TypeVar

from .._checks import check_type
from .._clock import Clock
from .._settings import service_url
from .blocking import Blocking, run_sync
from .limits import Limits
from .runtime import AsyncRuntime, Runtime
from .transport import Transport

AnyAsync = TypeVar("AnyAsync", bound="AsyncConnection")
AnyClient = TypeVar("AnyClient", bound="AsyncClient")
AnyBlocking = TypeVar("AnyBlocking", bound="BlockingClient[Any]")


class AsyncConnection:
    """Owns the connections to one service."""

    _runtime: Runtime

    @property
    def url(self) -> str:
        """The service's."""
        return self._runtime.url

    async def aclose(self) -> None:
        """Closes the connections. A later call opens new ones."""
        await self._runtime.close()

    async def __aenter__(self: AnyAsync) -> AnyAsync:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.aclose()


class AsyncClient(AsyncConnection):
    _runtime_type: ClassVar[type[Runtime]] = AsyncRuntime

    def __init__(self, url: str | None, limits: Limits | None, clock: Clock | None) -> None:
        limits = Limits() if limits is None else limits
        check_type("limits", limits, Limits)
        self._runtime = self._runtime_type(service_url(url), clock or Clock())
        self._transport = Transport(self._runtime, limits)

    def _with_limits(self: AnyClient, limits: Limits) -> AnyClient:
        """A view that shares all else with this object."""
        view = copy.copy(self)
        view._transport = Transport(self._runtime, limits)
        return view

    def _without_retries(self: AnyClient) -> AnyClient:
        return self._with_limits(dataclasses.replace(self._transport.limits, attempts=1))


class BlockingClient(Blocking[AnyAsync]):
    @property
    def url(self) -> str:
        """The service's."""
        return self._inner.url

    def close(self) -> None:
        """Closes the connections. A later call opens new ones."""
        run_sync(self._inner.aclose())

    def __enter__(self: AnyBlocking) -> AnyBlocking:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
