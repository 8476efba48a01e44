"""Reads an account's feed of events from a cursor, and follows it. `Platform` and `Owner` inherit the methods."""

import abc
import logging
import threading
from collections.abc import AsyncIterator, Callable, Iterator
from dataclasses import dataclass

from .._checks import check_number, check_type
from .._http.blocking import run_sync
from .._http.client import AsyncConnection
from .._http.limits import retry_after_of
from ..answers import Events, FeedEvent
from ..errors import MoltIDError, UnexpectedAnswerError

OnError = Callable[[MoltIDError], object]

_log = logging.getLogger("moltid")
_PAGE_SIZE = 100
_MAX_BACKOFF_SECONDS = 300
_MAX_PAUSE_SECONDS = 3600


@dataclass(frozen=True)
class EventBatch:
    """Some events, in the order in which they reached the feed. It may have none, if only the cursor has moved."""

    events: tuple[FeedEvent, ...]
    cursor: str
    """Keep it once you have handled the events. A read from it gives only later ones."""


class AsyncFeedMethods(AsyncConnection, abc.ABC):
    @abc.abstractmethod
    async def events(
        self, *, cursor: str | None = None, limit: int | None = None, newest_first: bool | None = None
    ) -> Events: ...

    async def read_events(self, cursor: str | None = None, *, from_now: bool = False) -> AsyncIterator[EventBatch]:
        """Every event after `cursor`, until it has caught up.

        With no cursor it starts at the oldest event, or with `from_now` after the newest.
        """
        reader = _Reader(self, cursor, from_now)
        while not reader.is_caught_up:
            if batch := await reader.read():
                yield batch

    async def follow_events(
        self,
        cursor: str | None = None,
        *,
        from_now: bool = False,
        poll_seconds: float = 5,
        on_error: OnError | None = None,
    ) -> AsyncIterator[EventBatch]:
        """As `read_events`, and then asks again every `poll_seconds`, until it is cancelled.

        A temporary error goes to `on_error`, or else to the log, and is waited out. Any other is raised.
        """
        follower = _Follower(_Reader(self, cursor, from_now), poll_seconds, on_error)
        while True:
            if batch := await follower.read():
                yield batch
            await self._runtime.sleep(follower.pause)


class FeedMethods(abc.ABC):
    @property
    @abc.abstractmethod
    def _feed(self) -> AsyncFeedMethods:
        """The async object that this one wraps."""

    def read_events(self, cursor: str | None = None, *, from_now: bool = False) -> Iterator[EventBatch]:
        """Every event after `cursor`, until it has caught up.

        With no cursor it starts at the oldest event, or with `from_now` after the newest.
        """
        reader = _Reader(self._feed, cursor, from_now)
        while not reader.is_caught_up:
            if batch := run_sync(reader.read()):
                yield batch

    def follow_events(
        self,
        cursor: str | None = None,
        *,
        from_now: bool = False,
        poll_seconds: float = 5,
        on_error: OnError | None = None,
        stop: threading.Event | None = None,
    ) -> Iterator[EventBatch]:
        """As `read_events`, and then asks again every `poll_seconds`, until `stop` is set.

        A temporary error goes to `on_error`, or else to the log, and is waited out. Any other is raised.
        """
        follower = _Follower(_Reader(self._feed, cursor, from_now), poll_seconds, on_error)
        stop = stop or threading.Event()
        while not stop.is_set():
            if batch := run_sync(follower.read()):
                yield batch
            self._feed._runtime.clock.sleep(follower.pause, stop)


class _Reader:
    def __init__(self, feed: AsyncFeedMethods, cursor: str | None, from_now: bool) -> None:
        if cursor is not None:
            check_type("cursor", cursor, str)
        check_type("from_now", from_now, bool)
        self.is_caught_up = False
        self._feed = feed
        self._cursor = cursor
        self._from_now = from_now

    async def read(self) -> EventBatch | None:
        """Asks once. None means that the cursor has not moved."""
        if self._cursor is None and self._from_now:
            newest = await self._feed.events(limit=1, newest_first=True)
            return self._move_to(newest.follow_cursor, ())
        page = await self._feed.events(cursor=self._cursor, limit=_PAGE_SIZE)
        batch = self._move_to(page.next_cursor, page.events)
        if batch is None and (page.has_more or page.events):
            raise UnexpectedAnswerError("next_cursor leads back to the same page")
        self.is_caught_up = not page.has_more
        return batch

    def _move_to(self, cursor: str | None, events: tuple[FeedEvent, ...]) -> EventBatch | None:
        if cursor is None:
            raise UnexpectedAnswerError("the feed gave no cursor to go on from")
        if cursor == self._cursor:
            return None
        self._cursor = cursor
        return EventBatch(events, cursor)


class _Follower:
    def __init__(self, reader: _Reader, poll_seconds: float, on_error: OnError | None) -> None:
        check_number("poll_seconds", poll_seconds, 0.1, _MAX_PAUSE_SECONDS)
        self.pause = 0.0
        """The seconds to wait before the next read."""
        self._reader = reader
        self._poll_seconds = poll_seconds
        self._on_error = on_error or _log_error
        self._backoff = 1

    async def read(self) -> EventBatch | None:
        try:
            batch = await self._reader.read()
        except MoltIDError as error:
            if not error.temporary:
                raise
            self._on_error(error)
            self.pause = min(max(self._backoff, retry_after_of(error)), _MAX_PAUSE_SECONDS)
            self._backoff = min(2 * self._backoff, _MAX_BACKOFF_SECONDS)
            return None
        self.pause = self._poll_seconds if self._reader.is_caught_up else 0
        self._backoff = 1
        return batch


def _log_error(error: MoltIDError) -> None:
    _log.warning("The feed could not be read, and will be asked again: %s", error)
