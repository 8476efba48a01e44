"""Iterates over the pages of a list."""

from collections.abc import AsyncIterator, Awaitable, Iterator
from typing import Protocol, TypeVar

from ..answers import Events, Page
from ..errors import UnexpectedAnswerError

P = TypeVar("P", bound=Page)
T_co = TypeVar("T_co", covariant=True)


class PageCall(Protocol[T_co]):
    def __call__(self, *, cursor: str | None) -> T_co: ...


def pages(call: PageCall[P]) -> Iterator[P]:
    """Every page of a list: `for page in pages(platform.blocks)`. A page before the last may be empty."""
    cursors = Cursors()
    while not cursors.is_done:
        page = call(cursor=cursors.next)
        cursors.advance(page)
        yield page


async def apages(call: PageCall[Awaitable[P]]) -> AsyncIterator[P]:
    """As `pages`, for the async classes."""
    cursors = Cursors()
    while not cursors.is_done:
        page = await call(cursor=cursors.next)
        cursors.advance(page)
        yield page


class Cursors:
    def __init__(self) -> None:
        self.next: str | None = None
        self.is_done = False
        self._seen: set[str | None] = set()

    def advance(self, page: Page) -> None:
        # The feed's last page has a cursor too, for later events.
        if isinstance(page, Events) and not page.has_more:
            self.is_done = True
            return
        if page.next_cursor in self._seen:
            raise UnexpectedAnswerError("next_cursor leads back to an earlier page")
        self._seen.add(page.next_cursor)
        self.next = page.next_cursor
        self.is_done = page.next_cursor is None
