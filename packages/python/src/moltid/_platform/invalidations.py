"""When each passport was last in doubt. An admission that was asked for before then must not be used again."""

import collections
import contextlib
import math
import threading
from collections.abc import Iterable, Iterator

from .._clock import Clock

# The service takes up to 5 seconds to spread a policy or a first block, and a request whose answer was lost can still
# take effect until the gateway gives up on it, after 30.
SETTLING_SECONDS = 35
EVERYONE = "*"


class Doubts:
    """Times are on the monotonic clock, so setting the system's clock revives nothing."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._changing: collections.Counter[str] = collections.Counter()
        self._until: collections.OrderedDict[str, float] = collections.OrderedDict()
        self._kept_seconds = 0.0
        self._forgotten_until = -math.inf

    def keep_for(self, seconds: float) -> None:
        """A doubt must be kept for as long as any admission that it casts doubt on."""
        with self._lock:
            self._kept_seconds = max(self._kept_seconds, seconds)

    @contextlib.contextmanager
    def changing(self, passport_ids: Iterable[str | None]) -> Iterator[None]:
        """Doubts them from before a change is sent until it has settled, even if it fails. None is everyone."""
        names = collections.Counter(passport_id or EVERYONE for passport_id in passport_ids)
        with self._lock:
            self._changing += names
        try:
            yield
        finally:
            for name in names:
                self.add(name, SETTLING_SECONDS)
            with self._lock:
                self._changing -= names

    def add(self, passport_id: str, seconds: float = 0) -> None:
        """Doubts every admission so far, and those of the next `seconds`."""
        with self._lock:
            now = self._clock.monotonic()
            self._until[passport_id] = max(now + seconds, self._until.get(passport_id, now))
            self._until.move_to_end(passport_id)
            while self._until and next(iter(self._until.values())) < now - self._kept_seconds:
                _, until = self._until.popitem(last=False)
                self._forgotten_until = max(self._forgotten_until, until)

    def covers(self, passport_id: str, asked_at: float) -> bool:
        with self._lock:
            if asked_at <= self._forgotten_until:
                return True
            names = (passport_id, EVERYONE)
            return any(name in self._changing or asked_at <= self._until.get(name, -math.inf) for name in names)
