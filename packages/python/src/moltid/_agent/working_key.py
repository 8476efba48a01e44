"""The agent's current key: rotates it, and reloads it when another process has changed the identity file."""

import functools
import logging
from collections.abc import Awaitable, Callable, Collection
from typing import TypeVar

from .._generated import routes
from .._http.service import AsyncService
from .._identity.find import FoundIdentity
from .._identity.identity import Identity
from .._identity.key_file import KeyFile
from .._identity.signing import statement_claims
from ..answers import KeyChanged
from ..errors import ApiError, IdentityError, MoltIDError, UnexpectedAnswerError

T = TypeVar("T")

_log = logging.getLogger("moltid")


class WorkingKey:
    def __init__(self, found: FoundIdentity, service: AsyncService, on_change: Callable[[], Awaitable[None]]) -> None:
        self.identity = found.identity
        self.file = found.file
        self._service = service
        self._runtime = service._runtime
        self._on_change = on_change
        self._lock = self._runtime.new_lock()
        self._has_pending_rotation = found.file is not None and found.file.has_pending()

    async def finish_pending_rotation(self) -> None:
        """Completes a rotation or a recovery that was interrupted before the agent started."""
        if not self._has_pending_rotation or self.file is None:
            return
        await self.reload()
        if await self._runtime.offload(self.file.current) is None and not await self._is_accepted(self.identity):
            raise IdentityError(
                f"there is no identity at {self.file.path} yet, since a recovery has not finished; "
                f"run `moltid agent recover {self.identity.passport_id}` again"
            )
        self._has_pending_rotation = False

    async def use(self, stale_codes: Collection[str], call: Callable[[Identity], Awaitable[T]]) -> T:
        """Makes a call with the key, and once more if it is refused with one of the codes and there is a newer key."""
        identity = self.identity
        try:
            return await call(identity)
        except ApiError as error:
            if error.code not in stale_codes:
                raise
            await self.reload()
            if self.identity == identity:
                raise
        return await call(self.identity)

    async def reload(self) -> None:
        """A file that cannot be read, or is now another passport's, leaves the key as it is."""
        async with self._lock:
            await self._reload()

    async def rotate(self, save_to: KeyFile | None, new_key: Identity | None) -> KeyChanged:
        async with self._lock:
            await self._reload()
            if new_key is not None:
                return await self._rotate_in_memory(new_key.with_passport_id(self.identity.passport_id))
            file = save_to or self.file
            if file is None:
                raise IdentityError(
                    "this agent has no identity file, so give save_to, or a new_key that you have saved"
                )
            return await self._rotate_in_file(file)

    async def _rotate_in_memory(self, new: Identity) -> KeyChanged:
        changed = await self.send(new, signer=self.identity)
        self.file = None
        await self._adopt(new)
        return changed

    async def _rotate_in_file(self, file: KeyFile) -> KeyChanged:
        new = await self._runtime.offload(functools.partial(file.begin, self.identity.passport_id))
        try:
            changed = await self.send(new, signer=self.identity)
        except ApiError as error:
            if error.code == "key_in_use":
                await self._runtime.offload(functools.partial(file.set_aside, new))
            raise
        self.file = file
        await self._adopt(new)
        await self._runtime.offload(functools.partial(file.finish, new))
        return changed

    async def send(self, new: Identity, *, signer: Identity) -> KeyChanged:
        """`signer` is the working key or the recovery key. It is safe to repeat with the same keys."""
        audience = self._service.url + routes.ROTATE_AGENT_KEY.path
        claims = statement_claims(new.passport_id, audience, self._runtime.clock.now()) | {"new_key": new.public_key}
        changed = await self._service.rotate_agent_key(signer.sign_jws(claims), new.sign_jws(claims))
        if changed.public_key != new.public_key or changed.passport_id != new.passport_id:
            raise UnexpectedAnswerError(f"{self._service.url} confirmed another key than was sent")
        return changed

    async def _reload(self) -> None:
        if self.file is None:
            return
        stored = await self._finish_if_accepted(self.file) or await self._runtime.offload(self.file.current)
        if stored is not None and stored.passport_id == self.identity.passport_id and stored != self.identity:
            await self._adopt(stored)

    async def _finish_if_accepted(self, file: KeyFile) -> Identity | None:
        """The new key, if a change was cut short after the service had accepted it."""
        pending = await self._runtime.offload(file.pending)
        if pending is None or pending.passport_id != self.identity.passport_id:
            return None
        try:
            if not await self._is_accepted(pending):
                return None
        except MoltIDError:
            return None  # The present key may still work, and a refusal of it leads here again.
        try:
            await self._runtime.offload(functools.partial(file.finish, pending))
        except IdentityError as error:
            _log.warning("%s", error)
        return pending

    async def _is_accepted(self, new: Identity) -> bool:
        """Only a passport's working key gets a challenge under its id."""
        try:
            await self._service.challenge(new.public_key, new.passport_id)
        except ApiError as error:
            if error.code != "passport_id_mismatch":
                raise
            return False
        return new.key_changed

    async def _adopt(self, identity: Identity) -> None:
        self.identity = identity
        await self._on_change()
