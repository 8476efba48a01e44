"""Recent admissions, for the gate's `cache_seconds` and `outage_seconds`."""

import collections
import threading
from dataclasses import dataclass

from .._clock import Clock
from .._platform.invalidations import EVERYONE, Invalidations
from ..answers import Admission, Decision
from .request import RequestCredential


@dataclass(frozen=True)
class _Entry:
    admission: Admission
    asked_at: float
    """On the monotonic clock. The service may have decided as soon as it was asked, so age counts from then."""
    seconds_left: float
    """How long the credential had to live at `asked_at`."""
    expires_at: float
    """When the credential expires, by the system's clock."""


class AdmissionCache:
    """Keyed by credential, never by passport: a passport's id is public, and a claim to one proves nothing."""

    def __init__(self, clock: Clock, changes: Invalidations, max_age: float, max_entries: int) -> None:
        self._clock = clock
        self._max_entries = max_entries
        self._lock = threading.Lock()
        self._entries: collections.OrderedDict[bytes, _Entry] = collections.OrderedDict()
        # Denials are this gate's own, since another gate of the platform may have a stricter policy.
        self._denials = Invalidations(clock)
        self._invalidations = (changes, self._denials)
        for invalidations in self._invalidations:
            invalidations.retain_for(max_age)

    def get(self, credential: RequestCredential, seconds: float) -> Admission | None:
        """The admission of this credential, if it is under `seconds` old, unexpired and not invalidated."""
        with self._lock:
            entry = self._entries.get(credential.fingerprint())
        if entry is None:
            return None
        age = self._clock.monotonic() - entry.asked_at
        if age >= min(seconds, entry.seconds_left) or self._clock.now() >= entry.expires_at:
            return None
        if any(
            invalidations.is_invalidated(entry.admission.passport_id, entry.asked_at)
            for invalidations in self._invalidations
        ):
            return None
        return entry.admission

    def record(self, credential: RequestCredential, decision: Decision, asked_at: float) -> None:
        fingerprint = credential.fingerprint()
        # A rate limit must see every request.
        is_reusable = decision.allowed and not decision.limited
        with self._lock:
            earlier = self._entries.pop(fingerprint, None)
            if decision.allowed and is_reusable:
                self._entries[fingerprint] = self._entry(credential, decision, asked_at)
            if len(self._entries) > self._max_entries:
                self._entries.popitem(last=False)
        if is_reusable:
            return
        # A denial or a limit may hold for the passport's other credentials, and for answers that are on their way.
        passport_id = decision.passport_id or (earlier.admission.passport_id if earlier else None)
        if passport_id is not None:
            self._denials.add(passport_id)

    def clear(self) -> None:
        self._denials.add(EVERYONE)

    def _entry(self, credential: RequestCredential, admission: Admission, asked_at: float) -> _Entry:
        expires_at = credential.expires_at()
        waited = self._clock.monotonic() - asked_at
        return _Entry(admission, asked_at, seconds_left=expires_at - self._clock.now() + waited, expires_at=expires_at)
