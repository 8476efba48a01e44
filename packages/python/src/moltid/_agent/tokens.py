"""An agent's tokens: the unscoped one, one for each platform, and one for each origin that named its realm."""

import functools
from collections.abc import Awaitable, Callable
from typing import TypeVar

from .._http.service import AsyncService
from ..answers import IssuedToken
from ..errors import ApiError, MoltIDError
from .token_file import TokenFile
from .token_slot import CachedToken, TokenSlot, cache_entry

T = TypeVar("T")

INVALID_TOKEN_CODES = ("token_invalid", "token_revoked", "passport_not_found")
_MAX_SCOPED_TOKENS = 1_000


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
        # The file is read once. On a read-only disk it would otherwise give a revoked token back for ever.
        self._unscoped.cached = file.load() if file else None
        self._from_file = self._unscoped.cached

    def start_with(self, token: str, expires_in: int) -> None:
        self._unscoped.cached = cache_entry(token, expires_in, self._runtime.clock.now())

    async def unscoped(self) -> str:
        return await self._unscoped.get()

    async def checked_unscoped(self) -> str:
        """As `unscoped`, but first verifies a token from the file, which may have been revoked long ago."""
        token = await self.unscoped()
        if self._from_file is not None and self._from_file.token == token:
            if await self._is_invalid(token):
                await self.forget(token)
            self._from_file = None
        return await self.unscoped()

    async def scoped(self, audience: str) -> str:
        return await self._slot((audience, None), functools.partial(self._issue_scoped, audience)).get()

    async def for_origin(self, platform_id: str, origin: str, sign_assertion: Callable[[], Awaitable[str]]) -> str:
        """An OAuth access token whose `resource` is `origin`."""

        async def issue(is_renewal: bool) -> CachedToken:
            service = self._service_without_retries if is_renewal else self._service
            issued = await service.access_token(platform_id, await sign_assertion(), resource=origin)
            return cache_entry(issued.access_token, issued.expires_in, self._runtime.clock.now())

        return await self._slot((platform_id, origin), issue).get()

    async def use(self, call: Callable[[str], Awaitable[T]]) -> T:
        """Makes a call with the unscoped token, and once more with a new one if the service rejects it."""
        token = await self.unscoped()
        try:
            return await call(token)
        except ApiError as error:
            if error.code not in INVALID_TOKEN_CODES:
                raise
        await self.forget(token)
        return await call(await self.unscoped())

    async def forget(self, token: str) -> None:
        was_parent = self._unscoped.forget(token)
        for slot in list(self._scoped.values()):
            if was_parent:
                slot.cached = None
            else:
                slot.forget(token)
        if was_parent and self.file:
            await self._runtime.offload(functools.partial(self.file.remove, token))

    async def forget_all(self) -> None:
        self._scoped.clear()
        cached = self._unscoped.cached
        if cached is not None:
            await self.forget(cached.token)

    def _slot(self, key: tuple[str, str | None], issue: Callable[[bool], Awaitable[CachedToken]]) -> TokenSlot:
        slot = self._scoped.get(key)
        if slot is not None:
            return slot
        if len(self._scoped) >= _MAX_SCOPED_TOKENS:
            self._scoped.clear()
        return self._scoped.setdefault(key, TokenSlot(self._runtime, issue))

    async def _is_invalid(self, token: str) -> bool:
        """False if the service cannot be asked, since no new token could be had either."""
        try:
            report = await self._service_without_retries.verify_token(token)
        except MoltIDError:
            return False
        return not report.valid and report.denial_code in INVALID_TOKEN_CODES

    async def _issue_unscoped(self, is_renewal: bool) -> CachedToken:
        issued = await self._solve(self._service_without_retries if is_renewal else self._service)
        cached = cache_entry(issued.passport_token, issued.expires_in, self._runtime.clock.now())
        if self.file:
            await self._runtime.offload(functools.partial(self.file.save, cached))
        return cached

    async def _issue_scoped(self, audience: str, is_renewal: bool) -> CachedToken:
        service = self._service_without_retries if is_renewal else self._service
        issued = await self.use(lambda token: service.scope_token(token, audience))
        return cache_entry(issued.passport_token, issued.expires_in, self._runtime.clock.now())
