"""Caches one token, and renews it before it expires."""

import dataclasses
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field

from .._http.runtime import Runtime
from ..errors import MoltIDError

# After a renewal fails, a token that is still good is given for this long before the next try.
_RENEWAL_PAUSE_SECONDS = 10


@dataclass(frozen=True)
class CachedToken:
    """The times are on this machine's clock, so it need not agree with the service's."""

    token: str = field(repr=False)
    renew_at: float
    expires_at: float


def cache_entry(token: str, expires_in: int, now: float) -> CachedToken:
    return CachedToken(token, renew_at=now + 0.9 * expires_in, expires_at=now + expires_in)


class TokenSlot:
    """Renews when a tenth of the token's life is left. Callers that ask at once share one new token."""

    def __init__(self, runtime: Runtime, issue: Callable[[bool], Awaitable[CachedToken]]) -> None:
        """`issue` is told whether this is a renewal, which is tried once since the old token still works."""
        self.cached: CachedToken | None = None
        self._clock = runtime.clock
        self._issue = issue
        self._issuing = runtime.new_lock()

    async def get(self) -> str:
        cached = self._live()
        if cached is not None and (self._clock.now() < cached.renew_at or self._issuing.locked()):
            return cached.token
        async with self._issuing:
            cached = self._live()
            if cached is None or self._clock.now() >= cached.renew_at:
                cached = await self._replace(is_renewal=cached is not None)
                self.cached = cached
            return cached.token

    def forget(self, token: str) -> bool:
        """Whether it was this slot's."""
        cached = self.cached
        if cached is None or cached.token != token:
            return False
        self.cached = None
        return True

    def _live(self) -> CachedToken | None:
        cached = self.cached
        return cached if cached is not None and self._clock.now() < cached.expires_at else None

    async def _replace(self, *, is_renewal: bool) -> CachedToken:
        try:
            return await self._issue(is_renewal)
        except MoltIDError as error:
            old = self._live()
            if old is None or not error.temporary:
                raise
            return dataclasses.replace(old, renew_at=self._clock.now() + _RENEWAL_PAUSE_SECONDS)
