"""Solves a challenge for a token."""

from .._http.limits import retry_after_of, retry_delay
from .._http.service import AsyncService
from .._identity.identity import Identity
from ..answers import Solved
from ..errors import ApiError, MoltIDError
from .work import find_solution, text_to_sign


async def enrol(service: AsyncService, identity: Identity) -> Solved:
    """A solve that gets no answer may have spent its challenge, so each try starts from a new one."""
    transport = service._transport
    tries = 1
    while True:
        challenge = await service.challenge(identity.public_key, identity.passport_id)
        solution = await find_solution(challenge, transport.runtime)
        try:
            return await service.solve(
                challenge_id=challenge.challenge_id,
                passport_id=identity.passport_id,
                pow_solution=solution,
                signature=identity.sign(text_to_sign(challenge.challenge_id, challenge.nonce)),
            )
        except MoltIDError as error:
            has_expired = isinstance(error, ApiError) and error.code == "challenge_expired"
            pause = retry_delay(tries, retry_after_of(error), transport.limits)
            if pause is None or not (error.temporary or has_expired):
                raise
        await transport.runtime.sleep(pause)
        tries += 1
