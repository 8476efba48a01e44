"""An agent's tokens: the unscoped one, one for each platform, and one for each origin that named its realm."""

import functools
from collections.abc import Awaitable, Callable
from typing import TypeVar

from .._http.service import AsyncService
from ..answers import IssuedToken
from ..errors import ApiError, MoltIDError
from .token_file import TokenFile
from .token_slot import Held, TokenSlot, hold

T = TypeVar("T")

DEAD_TOKEN_CODES = ("token_invalid", "token_revoked", "passport_not_found")
_MOST_SCOPED_TOKENS = 1_000


class Tokens:
    def __init__(
        self, service: AsyncService, solve: Callable[[AsyncService], Awaitable[IssuedToken]], file: TokenFile | None
    ) -> None:
        self.file = file
        self._service = service
        self._service_without_retries = service._without_retries()
        self._runtime = service._runtime
        self._solve = solve
        self._unscoped = TokenSlot(self._runtime, self._issue_unscoped)
        self._scoped: dict[tuple[str, str | None], TokenSlot] = {}
        """By platform, and for an access token by origin too."""
        # The file is read once. On a read-only disk it would otherwise give a dead token back for ever.
        self._unscoped.held = file.load() if file else None
        self._from_file = self._unscoped.held

    def start_with(self, token: str, expires_in: int) -> None:
        self._unscoped.held = hold(token, expires_in, self._runtime.clock.now())

    async def unscoped(self) -> str:
        return await self._unscoped.get()

    async def checked_unscoped(self) -> str:
        """For a caller that will not learn if it is dead: a token from the file may have been revoked long ago."""
        token = await self.unscoped()
        if self._from_file is not None and self._from_file.token == token:
            if await self._is_dead(token):
                await self.forget(token)
            self._from_file = None
        return await self.unscoped()

    async def scoped(self, audience: str) -> str:
        return await self._slot((audience, None), functools.partial(self._issue_scoped, audience)).get()

    async def for_origin(self, platform_id: str, origin: str, sign_assertion: Callable[[], Awaitable[str]]) -> str:
        """An OAuth access token whose `resource` is `origin`."""

        async def issue(is_renewal: bool) -> Held:
            service = self._service_without_retries if is_renewal else self._service
            issued = await service.access_token(platform_id, await sign_assertion(), resource=origin)
            return hold(issued.access_token, issued.expires_in, self._runtime.clock.now())

        return await self._slot((platform_id, origin), issue).get()

    async def use(self, call: Callable[[str], Awaitable[T]]) -> T:
        """Makes a call with the unscoped token, and once more with a new one if the service says that it is dead."""
        token = await self.unscoped()
        try:
            return await call(token)
        except ApiError as error:
            if error.code not in DEAD_TOKEN_CODES:
                raise
        await self.forget(token)
        return await call(await self.unscoped())

    async def forget(self, token: str) -> None:
        was_parent = self._unscoped.forget(token)
        for slot in list(self._scoped.values()):
            if was_parent:
                slot.held = None
            else:
                slot.forget(token)
        if was_parent and self.file:
            await self._runtime.offload(functools.partial(self.file.remove, token))

    async def forget_all(self) -> None:
        self._scoped.clear()
        held = self._unscoped.held
        if held is not None:
            await self.forget(held.token)

    def _slot(self, key: tuple[str, str | None], issue: Callable[[bool], Awaitable[Held]]) -> TokenSlot:
        slot = self._scoped.get(key)
        if slot is not None:
            return slot
        if len(self._scoped) >= _MOST_SCOPED_TOKENS:
            self._scoped.clear()
        return self._scoped.setdefault(key, TokenSlot(self._runtime, issue))

    async def _is_dead(self, token: str) -> bool:
        """If the service cannot say, the token is still the best there is."""
        try:
            report = await self._service_without_retries.verify_token(token)
        except MoltIDError:
            return False
        return not report.valid and report.denial_code in DEAD_TOKEN_CODES

    async def _issue_unscoped(self, is_renewal: bool) -> Held:
        issued = await self._solve(self._service_without_retries if is_renewal else self._service)
        held = hold(issued.passport_token, issued.expires_in, self._runtime.clock.now())
        if self.file:
            await self._runtime.offload(functools.partial(self.file.save, held))
        return held

    async def _issue_scoped(self, audience: str, is_renewal: bool) -> Held:
        service = self._service_without_retries if is_renewal else self._service
        issued = await self.use(lambda token: service.scope_token(token, audience))
        return hold(issued.passport_token, issued.expires_in, self._runtime.clock.now())
