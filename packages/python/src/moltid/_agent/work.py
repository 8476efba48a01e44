"""The proof of work."""

import functools
import hashlib
import itertools
import time

from .._http.runtime import Runtime
from ..answers import Challenge
from ..errors import WorkError

_ALGORITHM = "sha256-leading-zero-bits"
_MAX_DIFFICULTY = 40
_MAX_NONCE_LENGTH = 256
_CHALLENGE_SECONDS = 300
_TRIES_BETWEEN_PAUSES = 1_000
_TRIES_IN_A_BATCH = 50_000


def text_to_sign(challenge_id: str, nonce: str) -> str:
    """Built here, and not taken from the challenge, so that no server can have the key sign a text of its choosing."""
    return f"moltid-solve:{challenge_id}:{nonce}"


def highest_digest(difficulty: int) -> bytes:
    """A digest has `difficulty` leading zero bits exactly when it is no higher than this."""
    return ((1 << (256 - difficulty)) - 1).to_bytes(32, "big")


def search(nonce: str, difficulty: int, candidates: range) -> str | None:
    """The first of the numbers that is a solution."""
    highest = highest_digest(difficulty)
    prefix = nonce.encode()
    sha256 = hashlib.sha256
    for start in range(0, len(candidates), _TRIES_BETWEEN_PAUSES):
        for number in candidates[start : start + _TRIES_BETWEEN_PAUSES]:
            if sha256(b"%b%d" % (prefix, number)).digest() <= highest:
                return str(number)
        # This lets go of the GIL, which an event loop's thread would otherwise wait 5 ms for after each system call.
        time.sleep(0)
    return None


async def find_solution(challenge: Challenge, runtime: Runtime) -> str:
    """Works in short batches, so that a cancelled task stops working."""
    if challenge.algorithm != _ALGORITHM or len(challenge.nonce) > _MAX_NONCE_LENGTH:
        raise WorkError("the service asks for a kind of work that this release does not know")
    if not 0 <= challenge.difficulty <= _MAX_DIFFICULTY:
        raise WorkError(f"the service asks for a difficulty of {challenge.difficulty}, which no deployment can")
    give_up_at = runtime.clock.monotonic() + min(challenge.expires_in, _CHALLENGE_SECONDS)
    starts = itertools.count(0, _TRIES_IN_A_BATCH)
    while runtime.clock.monotonic() < give_up_at:
        start = next(starts)
        batch = range(start, start + _TRIES_IN_A_BATCH)
        solution = await runtime.offload(functools.partial(search, challenge.nonce, challenge.difficulty, batch))
        if solution is not None:
            return solution
    raise WorkError(f"the challenge expired before this machine found {challenge.difficulty} zero bits")
