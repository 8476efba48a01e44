"""Keeps one token fresh."""

import dataclasses
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field

from .._http.runtime import Runtime
from ..errors import MoltIDError

# After a renewal fails, a token that is still good is given for this long before the next try.
_RENEWAL_PAUSE_SECONDS = 10


@dataclass(frozen=True)
class Held:
    """The times are on this machine's clock, so it need not agree with the service's."""

    token: str = field(repr=False)
    renew_at: float
    expires_at: float


def hold(token: str, expires_in: int, now: float) -> Held:
    return Held(token, renew_at=now + 0.9 * expires_in, expires_at=now + expires_in)


class TokenSlot:
    """Renews when a tenth of the token's life is left. Callers that ask at once share one new token."""

    def __init__(self, runtime: Runtime, issue: Callable[[bool], Awaitable[Held]]) -> None:
        """`issue` is told whether this is a renewal, which is tried once since there is a token to go on with."""
        self.held: Held | None = None
        self._clock = runtime.clock
        self._issue = issue
        self._issuing = runtime.new_lock()

    async def get(self) -> str:
        held = self._live()
        if held is not None and (self._clock.now() < held.renew_at or self._issuing.locked()):
            return held.token
        async with self._issuing:
            held = self._live()
            if held is None or self._clock.now() >= held.renew_at:
                held = await self._replace(is_renewal=held is not None)
                self.held = held
            return held.token

    def forget(self, token: str) -> bool:
        """Whether it was this slot's."""
        held = self.held
        if held is None or held.token != token:
            return False
        self.held = None
        return True

    def _live(self) -> Held | None:
        held = self.held
        return held if held is not None and self._clock.now() < held.expires_at else None

    async def _replace(self, *, is_renewal: bool) -> Held:
        try:
            return await self._issue(is_renewal)
        except MoltIDError as error:
            old = self._live()
            if old is None or not error.temporary:
                raise
            return dataclasses.replace(old, renew_at=self._clock.now() + _RENEWAL_PAUSE_SECONDS)
