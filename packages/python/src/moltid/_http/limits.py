"""Time-outs and retries."""

import random
import re
from collections.abc import Mapping
from dataclasses import dataclass

from .._checks import check_number
from ..errors import ApiError, MoltIDError


@dataclass(frozen=True, kw_only=True)
class Limits:
    """How long a call may take, and how often it is tried."""

    timeout: float = 10
    """Seconds for each try, from connecting to the answer's last byte."""
    attempts: int = 3
    """1 turns retries off."""
    longest_wait: float = 5
    """A `Retry-After` of more seconds than this is not waited for."""

    def __post_init__(self) -> None:
        check_number("timeout", self.timeout, 0.001, 3600)
        check_number("attempts", self.attempts, 1, 100, whole=True)
        check_number("longest_wait", self.longest_wait, 0, 3600)


def retry_delay(tries: int, asked: int, limits: Limits) -> float | None:
    """Seconds until the next try, or None if there is to be none. `asked` is the seconds in `Retry-After`."""
    if tries >= limits.attempts or asked > limits.longest_wait:
        return None
    jitter = random.uniform(0, 0.1 * 2 ** min(tries, 6))
    return asked + min(jitter, limits.longest_wait)


def read_retry_after(headers: Mapping[str, str]) -> int | None:
    seconds = headers.get("retry-after", "")
    return int(seconds) if re.fullmatch("[0-9]{1,9}", seconds) else None


def retry_after_of(error: MoltIDError) -> int:
    return (error.retry_after or 0) if isinstance(error, ApiError) else 0
