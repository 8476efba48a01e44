"""All that differs between the sync and the async classes.

The package's logic is written once, as coroutines that wait only through a `Runtime`. The async runtime suspends them.
The blocking one never does, so `blocking.run_sync` can run them to their end with no event loop.
"""

import abc
import contextlib
import contextvars
import os
import queue
import ssl
import threading
from collections.abc import AsyncIterator, Callable
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

import anyio
import anyio.lowlevel
import anyio.to_thread
import httpx

from .._clock import Clock
from .._urls import is_loopback
from ..errors import UnexpectedAnswerError

T = TypeVar("T")

# The longest real answer is a page of 100 ratings with 8 KiB of metadata each.
_MAX_ANSWER_BYTES = 2 << 20


@dataclass(frozen=True)
class RawResponse:
    status: int
    headers: httpx.Headers = field(repr=False)
    body: bytes = field(repr=False)


class Lock(Protocol):
    def locked(self) -> bool: ...
    async def __aenter__(self) -> None: ...
    async def __aexit__(self, kind: Any, error: Any, traceback: Any, /) -> None: ...


class Runtime(abc.ABC):
    def __init__(self, url: str, clock: Clock) -> None:
        self.url = url
        self.clock = clock

    @abc.abstractmethod
    async def send(self, request: httpx.Request, timeout: float) -> RawResponse:
        """Raises `TimeoutError` after `timeout` seconds in all. httpx's own limits start again with each byte."""

    @abc.abstractmethod
    async def sleep(self, seconds: float) -> None: ...

    @abc.abstractmethod
    async def offload(self, work: Callable[[], T]) -> T:
        """Runs work that would block an event loop."""

    @abc.abstractmethod
    def new_lock(self) -> Lock: ...

    @abc.abstractmethod
    async def close(self) -> None:
        """Closes the connections. A later call opens new ones."""

    def _client_options(self) -> dict[str, Any]:
        is_plain = httpx.URL(self.url).scheme == "http"
        return {
            # Plain HTTP must work on a machine that has no certificates. An empty context trusts no one.
            "verify": ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT) if is_plain else httpx.create_ssl_context(),
            # Loopback never goes through a proxy.
            "trust_env": not is_loopback(self.url),
            # A queue for connections would make a burst of requests time out, and look like an outage.
            "limits": httpx.Limits(max_connections=None, max_keepalive_connections=20),
            "follow_redirects": False,
        }


class AsyncRuntime(Runtime):
    """For asyncio and Trio."""

    def __init__(self, url: str, clock: Clock) -> None:
        super().__init__(url, clock)
        self._client: httpx.AsyncClient | None = None
        self._loop: object = None

    async def send(self, request: httpx.Request, timeout: float) -> RawResponse:
        client = await self._open()
        with anyio.fail_after(timeout):
            response = await client.send(request, stream=True)
            try:
                return RawResponse(response.status_code, response.headers, await _read_body(response.aiter_raw()))
            finally:
                with anyio.CancelScope(shield=True):
                    await response.aclose()

    async def sleep(self, seconds: float) -> None:
        await self.clock.asleep(seconds)

    async def offload(self, work: Callable[[], T]) -> T:
        return await anyio.to_thread.run_sync(work)

    def new_lock(self) -> Lock:
        return anyio.Lock(fast_acquire=True)

    async def close(self) -> None:
        client = self._client_of_this_loop()
        self._client = None
        if client is not None:
            await client.aclose()

    def _client_of_this_loop(self) -> httpx.AsyncClient | None:
        """A connection dies with its event loop, and `asyncio.run` and test clients make a new loop each time."""
        return self._client if self._loop == anyio.lowlevel.current_token() else None

    async def _open(self) -> httpx.AsyncClient:
        client = self._client_of_this_loop()
        if client is not None:
            return client
        # Making a client reads the system's certificates.
        made = await self.offload(lambda: httpx.AsyncClient(**self._client_options()))
        self._client = self._client_of_this_loop() or made
        self._loop = anyio.lowlevel.current_token()
        return self._client


class BlockingRuntime(Runtime):
    """For any number of threads."""

    def __init__(self, url: str, clock: Clock) -> None:
        super().__init__(url, clock)
        self._client: httpx.Client | None = None
        self._process = os.getpid()
        self._opening = threading.Lock()

    async def send(self, request: httpx.Request, timeout: float) -> RawResponse:
        client = self._open()
        outcomes: queue.SimpleQueue[RawResponse | Exception] = queue.SimpleQueue()
        abandoned = threading.Event()

        def exchange() -> None:
            try:
                outcomes.put(_exchange(client, request, abandoned))
            except Exception as error:
                outcomes.put(error)

        # A DNS lookup or slowly sent headers cannot be interrupted, so they run in a thread that can be abandoned.
        threading.Thread(target=contextvars.copy_context().run, args=[exchange], name="moltid", daemon=True).start()
        try:
            outcome = outcomes.get(timeout=timeout)
        except queue.Empty:
            raise TimeoutError from None
        finally:
            abandoned.set()
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    async def sleep(self, seconds: float) -> None:
        self.clock.sleep(seconds)

    async def offload(self, work: Callable[[], T]) -> T:
        return work()

    def new_lock(self) -> Lock:
        return _ThreadLock()

    async def close(self) -> None:
        with self._opening:
            if self._client is not None:
                self._client.close()
            self._client = None

    def _open(self) -> httpx.Client:
        with self._opening:
            # A forked worker that shared its parent's connection could read another process's response.
            if self._client is None or self._process != os.getpid():
                self._client = httpx.Client(**self._client_options())
                self._process = os.getpid()
            return self._client


class _ThreadLock:
    def __init__(self) -> None:
        self._lock = threading.Lock()

    def locked(self) -> bool:
        return self._lock.locked()

    async def __aenter__(self) -> None:
        self._lock.acquire()

    async def __aexit__(self, *_: object) -> None:
        self._lock.release()


def _exchange(client: httpx.Client, request: httpx.Request, abandoned: threading.Event) -> RawResponse:
    with contextlib.closing(client.send(request, stream=True)) as response:
        body = bytearray()
        for chunk in response.iter_raw():
            if abandoned.is_set():
                raise TimeoutError
            _append(body, chunk)
        return RawResponse(response.status_code, response.headers, bytes(body))


async def _read_body(chunks: AsyncIterator[bytes]) -> bytes:
    body = bytearray()
    async for chunk in chunks:
        _append(body, chunk)
    return bytes(body)


def _append(body: bytearray, chunk: bytes) -> None:
    body += chunk
    if len(body) > _MAX_ANSWER_BYTES:
        raise UnexpectedAnswerError("the answer is over 2 MiB, which none of MoltID's is")
