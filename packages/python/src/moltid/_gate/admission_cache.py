"""The admissions that a gate remembers, for its cache and for outages."""

import collections
import threading
from dataclasses import dataclass

from .._clock import Clock
from .._platform.invalidations import EVERYONE, Doubts
from ..answers import Admission, Decision
from .request import Presented


@dataclass(frozen=True)
class _Entry:
    admission: Admission
    asked_at: float
    """On the monotonic clock. An answer may be as old as its question, so its age counts from then."""
    seconds_left: float
    """How long the credential had to live at `asked_at`."""
    ends_at: float
    """When the credential expires, by the system's clock."""


class Admissions:
    """Kept by credential, never by passport: a passport's id is public, and a claim to one proves nothing."""

    def __init__(self, clock: Clock, changes: Doubts, longest_seconds: float, most_entries: int) -> None:
        self._clock = clock
        self._most_entries = most_entries
        self._lock = threading.Lock()
        self._entries: collections.OrderedDict[bytes, _Entry] = collections.OrderedDict()
        # Denials are this gate's own, since another gate of the platform may have a stricter policy.
        self._denials = Doubts(clock)
        self._doubts = (changes, self._denials)
        for doubts in self._doubts:
            doubts.keep_for(longest_seconds)

    def recall(self, presented: Presented, seconds: float) -> Admission | None:
        """If the service admitted this live credential within `seconds`, and nothing has cast doubt on it since."""
        with self._lock:
            entry = self._entries.get(presented.fingerprint())
        if entry is None:
            return None
        age = self._clock.monotonic() - entry.asked_at
        if age >= min(seconds, entry.seconds_left) or self._clock.now() >= entry.ends_at:
            return None
        if any(doubts.covers(entry.admission.passport_id, entry.asked_at) for doubts in self._doubts):
            return None
        return entry.admission

    def learn(self, presented: Presented, decision: Decision, asked_at: float) -> None:
        fingerprint = presented.fingerprint()
        with self._lock:
            earlier = self._entries.pop(fingerprint, None)
            if decision.allowed:
                self._entries[fingerprint] = self._entry(presented, decision, asked_at)
            if len(self._entries) > self._most_entries:
                self._entries.popitem(last=False)
        if decision.allowed:
            return
        # A denial may hold for the passport's other credentials, and for answers that are still on their way.
        passport_id = decision.passport_id or (earlier.admission.passport_id if earlier else None)
        if passport_id is not None:
            self._denials.add(passport_id)

    def forget_all(self) -> None:
        self._denials.add(EVERYONE)

    def _entry(self, presented: Presented, admission: Admission, asked_at: float) -> _Entry:
        ends_at = presented.ends_at()
        waited = self._clock.monotonic() - asked_at
        return _Entry(admission, asked_at, seconds_left=ends_at - self._clock.now() + waited, ends_at=ends_at)
