"""Records when cached admissions became stale: after a block, say, none from before it may be reused."""

import collections
import contextlib
import math
import threading
from collections.abc import Iterable, Iterator

from .._clock import Clock

# The service takes up to 5 seconds to spread a policy or a first block, and a request whose answer was lost can still
# take effect until the gateway gives up on it, after 30.
_PROPAGATION_SECONDS = 35
EVERYONE = "*"


class Invalidations:
    """Times are on the monotonic clock, so setting the system's clock makes no stale entry valid."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._changing: collections.Counter[str] = collections.Counter()
        self._until: collections.OrderedDict[str, float] = collections.OrderedDict()
        self._retention_seconds = 0.0
        self._pruned_until = -math.inf

    def retain_for(self, seconds: float) -> None:
        """Keeps an invalidation as long as any cache entry that it affects."""
        with self._lock:
            self._retention_seconds = max(self._retention_seconds, seconds)

    @contextlib.contextmanager
    def during_change(self, passport_ids: Iterable[str | None]) -> Iterator[None]:
        """Invalidates them from before a change is sent until it has spread, even if it fails. None is everyone."""
        names = collections.Counter(passport_id or EVERYONE for passport_id in passport_ids)
        with self._lock:
            self._changing += names
        try:
            yield
        finally:
            for name in names:
                self.add(name, _PROPAGATION_SECONDS)
            with self._lock:
                self._changing -= names

    def add(self, passport_id: str, seconds: float = 0) -> None:
        """Invalidates the passport's admissions so far, and those of the next `seconds`."""
        with self._lock:
            now = self._clock.monotonic()
            self._until[passport_id] = max(now + seconds, self._until.get(passport_id, now))
            self._until.move_to_end(passport_id)
            while self._until and next(iter(self._until.values())) < now - self._retention_seconds:
                _, until = self._until.popitem(last=False)
                self._pruned_until = max(self._pruned_until, until)

    def is_invalidated(self, passport_id: str, asked_at: float) -> bool:
        with self._lock:
            if asked_at <= self._pruned_until:
                return True
            names = (passport_id, EVERYONE)
            return any(name in self._changing or asked_at <= self._until.get(name, -math.inf) for name in names)
