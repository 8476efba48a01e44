"""Schedules heartbeats, with backoff after a failure."""

import logging
from collections.abc import Awaitable, Callable

from .._http.limits import retry_after_of
from ..answers import Heartbeat
from ..errors import MoltIDError

OnError = Callable[[MoltIDError], object]

_log = logging.getLogger("moltid")
_MAX_BACKOFF_SECONDS = 300
_MAX_PAUSE_SECONDS = 3600
# For a service with no heartbeat interval, so that the loop does not spin.
_DEFAULT_PAUSE_SECONDS = 60


class HeartbeatScheduler:
    def __init__(self, heartbeat: Callable[[], Awaitable[Heartbeat]], on_error: OnError | None) -> None:
        self._heartbeat = heartbeat
        self._on_error = on_error or _log_error
        self._backoff = 1

    async def beat(self) -> int:
        """Sends one, and gives the seconds until the next."""
        try:
            wait = (await self._heartbeat()).next_credit_in
            pause = wait if wait > 0 else _DEFAULT_PAUSE_SECONDS
            self._backoff = 1
        except MoltIDError as error:
            self._on_error(error)
            pause = max(self._backoff, retry_after_of(error))
            self._backoff = min(2 * self._backoff, _MAX_BACKOFF_SECONDS)
        return min(pause, _MAX_PAUSE_SECONDS)


def _log_error(error: MoltIDError) -> None:
    _log.warning("A heartbeat failed, and will be sent again: %s", error)
