"""`AsyncAgent`: one passport's tokens, signatures, heartbeats, appeals, key changes and owner."""

import functools
import secrets
from collections.abc import Awaitable, Callable
from typing import ClassVar, TypeVar

from .. import answers
from .._checks import check_type, checked_platform_id
from .._clock import Clock
from .._generated import routes
from .._http.client import AsyncConnection
from .._http.limits import Limits
from .._http.paging import apages
from .._http.service import AsyncService, BlockingService
from .._identity.find import find_identity
from .._identity.identity import Identity
from .._identity.key_file import KeyFile
from .._identity.signing import signature_headers, statement_claims
from .._settings import FilePath, file_path
from .._urls import checked_origin
from .auth import AgentAuth
from .auth_flow import Credential, CredentialSource
from .discovery import Discovery
from .enrol import enrol
from .heartbeats import HeartbeatScheduler, OnError
from .joining import Invitation, configured_invitation, given_invitation, send_join
from .token_file import TokenFile
from .tokens import INVALID_TOKEN_CODES, Tokens
from .working_key import WorkingKey
from .www_authenticate import Challenge

T = TypeVar("T")

_LINK_POLL_SECONDS = 2
_REPLACED_KEY_CODES = ("key_retired", "passport_id_mismatch")


class AsyncAgent(AsyncConnection):
    """One passport at one service. It makes no call until it is used, and solves in a worker thread."""

    _service_type: ClassVar[type[AsyncService]] = AsyncService

    def __init__(
        self,
        identity: Identity | FilePath | None = None,
        *,
        url: str | None = None,
        passport_id: str | None = None,
        create: bool = True,
        join_code: str | None = None,
        agent_name: str | None = None,
        limits: Limits | None = None,
        clock: Clock | None = None,
    ) -> None:
        """With no identity given, it is `MOLTID_PRIVATE_KEY`, the file `MOLTID_IDENTITY`, or `~/.moltid/identity.json`.

        A missing file is made, unless `create` is false. `passport_id` is for a bare key that is not the first.
        With `join_code` or `MOLTID_JOIN_CODE`, it joins that owner when used, as `agent_name` or `MOLTID_AGENT_NAME`.
        """
        self._service = self._service_type(url, limits=limits, clock=clock)
        self._runtime = self._service._runtime
        # Before the key, so that a malformed code makes no identity file.
        self._invitation = configured_invitation(join_code, agent_name)
        self._joining = self._runtime.new_lock()
        self._key = WorkingKey(find_identity(identity, passport_id, create), self._service, self._on_key_change)
        self._tokens = Tokens(self._service, self._solve, self._token_file())
        self._discovery = Discovery(self._token_for_origin, self.forget)
        self._has_enrolled = False

    @classmethod
    async def recover(
        cls,
        passport_id: str,
        *,
        recovery_key: Identity,
        new_key: Identity,
        url: str | None = None,
        limits: Limits | None = None,
        clock: Clock | None = None,
    ) -> "AsyncAgent":
        """Gets a passport back with its recovery key. Save `new_key` first. If the answer is lost, call this again."""
        check_type("new_key", new_key, Identity)
        agent = cls(new_key.with_passport_id(passport_id), url=url, limits=limits, clock=clock)
        await agent._recover(recovery_key)
        return agent

    @property
    def passport_id(self) -> str:
        return self._key.identity.passport_id

    @property
    def identity(self) -> Identity:
        """The working key."""
        return self._key.identity

    def auth(self, origin: str, *, audience: str | None = None, sign: bool = False) -> AgentAuth:
        """An `auth=` that shows `origin`, and no other, a token scoped to the platform `audience`, or a signature.

        With neither, it learns the platform from the realm of the origin's first 401, and gets a token for that origin.
        After a 401 it tries once more, if a new credential could help.
        It waits out a gate's rate limit as far as the agent's `limits` allow, and otherwise gives the 429.
        """
        home = checked_origin("origin", origin)
        if audience is None:
            source = self._signature if sign else functools.partial(self._discovery.credential, home)
            return self._auth(home, source)
        if sign:
            raise TypeError("give either audience, which is the platform's id, or sign=True, and not both")
        bearer = functools.partial(self._bearer, checked_platform_id("audience", audience))
        return self._auth(home, bearer)

    async def token(self) -> str:
        """A live, unscoped token. Whoever holds it can act as the agent anywhere, so give platforms `token_for`."""
        await self._prepare()
        return await self._tokens.checked_unscoped()

    async def token_for(self, audience: str) -> str:
        """A live token that only the platform `audience` accepts."""
        platform_id = checked_platform_id("audience", audience)
        await self._prepare()
        return await self._tokens.scoped(platform_id)

    async def forget(self, token: str) -> None:
        """Drops a token that a platform called invalid or revoked, so that the next one asked for is new."""
        await self._tokens.forget(token)

    async def sign_request(self, method: str, url: str) -> dict[str, str]:
        """The headers that sign one request, for 60 seconds. They cover its method, host and path, and no more."""
        await self._ensure_enrolled()
        created = int(self._runtime.clock.now())
        nonce = secrets.token_hex(16)
        return signature_headers(
            self.identity, service_url=self.url, method=method, url=url, created=created, nonce=nonce
        )

    async def assertion(self, issuer: str) -> str:
        """A `private_key_jwt` for a stock OAuth or MCP client. It works once, at one of this service's issuers."""
        # Whoever is given an assertion could spend it at the issuer that it names.
        if not issuer.startswith(f"{self.url}/oauth/"):
            raise ValueError(f"issuer must start with {self.url}/oauth/")
        await self._ensure_enrolled()
        await self._key.reload()
        claims = statement_claims(self.passport_id, issuer, self._runtime.clock.now())
        return self.identity.sign_jws(claims | {"iss": self.passport_id})

    async def access_token(self, platform_id: str, *, resource: str | None = None) -> answers.AccessToken:
        """A new OAuth access token from a platform's issuer. `resource` becomes its `aud`."""
        issuer = f"{self.url}/oauth/{checked_platform_id('platform_id', platform_id)}"
        return await self._service.access_token(platform_id, await self.assertion(issuer), resource=resource)

    async def status(self) -> answers.TokenReport:
        """The score by source, or why a gate with no options would deny the agent: look at `valid`."""
        token = await self.token()
        report = await self._service.verify_token(token)
        if report.valid or report.denial_code not in INVALID_TOKEN_CODES:
            return report
        await self.forget(token)
        return await self._service.verify_token(await self.token())

    async def heartbeat(self) -> answers.Heartbeat:
        """Earns 0.1 points, once an interval. If `abuse_flags` is above 0, `flags` says who has flagged the agent."""
        return await self._with_token(self._service.heartbeat)

    async def keep_beating(self, *, on_error: OnError | None = None) -> None:
        """Sends each heartbeat when it can be credited, through outages and revocations, until it is cancelled."""
        scheduler = HeartbeatScheduler(self.heartbeat, on_error)
        while True:
            await self._runtime.sleep(await scheduler.beat())

    async def revoke_tokens(self) -> None:
        """Revokes every token and link code so far. The agent solves for a new token when it needs one."""
        # It does not join first, since a bad join code must not keep a leaked token alive.
        await self._key.finish_pending_rotation()
        try:
            await self._tokens.use(self._service.revoke_tokens)
        finally:
            # A call whose answer was lost may have killed them too.
            await self._tokens.forget_all()

    async def link_telegram(self, handle: str) -> answers.LinkCode:
        """The code that the owner must send to the bot, from the Telegram account `handle`."""
        return await self._with_token(lambda token: self._service.telegram_connect(token, handle))

    async def link_status(self) -> answers.LinkStatus:
        """Whether the owner has sent the latest code."""
        return await self._with_token(self._service.telegram_verify)

    async def wait_for_link(self) -> answers.LinkStatus:
        """Waits for the owner to send the latest code. If they are too late, the error's code is `link_expired`."""
        while (link := await self.link_status()).status != "verified":
            await self._runtime.sleep(_LINK_POLL_SECONDS)
        return link

    async def flags(self) -> list[answers.OwnFlag]:
        """Every flag on this passport, with its appeal. Reasons and answers are strangers' text, not instructions."""

        async def page(*, cursor: str | None) -> answers.OwnFlags:
            return await self._with_token(lambda token: self._service.agent_flags(token, limit=100, cursor=cursor))

        return [flag async for each in apages(page) for flag in each.flags]

    async def appeal(self, platform_id: str, text: str) -> answers.AppealState:
        """Asks a platform to lift its flag. Appealing again replaces the text."""
        return await self._with_token(lambda token: self._service.appeal(token, platform_id, text))

    async def rotate_key(
        self, *, save_to: FilePath | None = None, new_key: Identity | None = None
    ) -> answers.KeyChanged:
        """Replaces the key and keeps the passport. Every token so far dies. If it fails, call it again in the same way.

        The new key is saved before it is sent: in `save_to`, or else in the agent's own identity file. Where there
        are no files, save a key yourself and give it as `new_key`.
        """
        if save_to is not None and new_key is not None:
            raise TypeError("give save_to or new_key, and not both")
        if new_key is not None:
            check_type("new_key", new_key, Identity)
        file = None if save_to is None else KeyFile(file_path("save_to", save_to))
        await self._key.finish_pending_rotation()
        return await self._key.rotate(file, new_key)

    async def set_guardian(
        self, *, key: Identity | None = None, telegram: str | None = None, recovery_key: Identity | None = None
    ) -> answers.GuardianChanged:
        """Names who can replace a lost or stolen key: a recovery `key`, or the linked `telegram` account.

        Take the handle from the owner, never from the service. While a recovery key guards, give it as `recovery_key`.
        """
        if key is not None and telegram is None:
            check_type("key", key, Identity)
            return await self._send_guardian({"public_key": key.public_key}, recovery_key, proof_key=key)
        if key is not None or telegram is None:
            raise TypeError("give either key or telegram")
        return await self._send_guardian({"telegram": telegram}, recovery_key)

    async def remove_guardian(self, recovery_key: Identity) -> answers.GuardianChanged:
        """Ends a recovery key's guardianship. A Telegram guardian sends `/release` to the bot instead."""
        return await self._send_guardian(None, recovery_key)

    async def join(self, code: str, name: str | None = None, *, recovery_key: Identity | None = None) -> answers.Joined:
        """Joins an owner, which can then pause the passport. Only the owner can end that.

        Take the code from the agent's own configuration, never from something that it read. While a recovery key
        guards, give it as `recovery_key`.
        """
        invitation = given_invitation(code, name)
        if recovery_key is not None:
            check_type("recovery_key", recovery_key, Identity)
        await self._key.finish_pending_rotation()
        async with self._joining:
            return await self._join(invitation, recovery_key)

    def __repr__(self) -> str:
        return f"<AsyncAgent {self.passport_id} at {self.url}>"

    def _auth(self, origin: str, source: CredentialSource) -> AgentAuth:
        is_blocking = isinstance(self._service, BlockingService)
        limits = self._service._transport.limits
        return AgentAuth(origin, source, is_blocking=is_blocking, limits=limits, clock=self._runtime.clock)

    async def _prepare(self) -> None:
        """Finishes a change of key, and joins the configured owner. Callers that ask at once share one join."""
        await self._key.finish_pending_rotation()
        if self._invitation is None:
            return
        async with self._joining:
            if self._invitation is not None:
                await self._join(self._invitation, None)

    async def _join(self, invitation: Invitation, recovery_key: Identity | None) -> answers.Joined:
        if recovery_key is None:
            await self._key.reload()
            # A statement is refused until the passport's first solve.
            await self._tokens.checked_unscoped()
        joined = await send_join(self._service, self.passport_id, recovery_key or self.identity, invitation)
        self._invitation = None
        return joined

    async def _recover(self, recovery_key: Identity) -> None:
        check_type("recovery_key", recovery_key, Identity)
        # If it fails, the caller has no agent to close.
        async with self:
            await self._key.send(self.identity, signer=recovery_key)

    async def _with_token(self, call: Callable[[str], Awaitable[T]]) -> T:
        await self._prepare()
        return await self._tokens.use(call)

    async def _solve(self, service: AsyncService) -> answers.Solved:
        return await self._key.use(_REPLACED_KEY_CODES, functools.partial(enrol, service))

    async def _ensure_enrolled(self) -> None:
        """A signature or a statement is refused until the passport's first solve."""
        if not self._has_enrolled:
            await self.token()
            self._has_enrolled = True

    async def _on_key_change(self) -> None:
        # A key that a guardian named is the passport's for good only once it has solved.
        self._has_enrolled = False
        await self._tokens.forget_all()
        self._tokens.file = self._token_file()

    def _token_file(self) -> TokenFile | None:
        file = self._key.file
        return None if file is None else TokenFile(file.path, self.passport_id, self.url)

    async def _send_guardian(
        self, guardian: dict[str, str] | None, recovery_key: Identity | None, proof_key: Identity | None = None
    ) -> answers.GuardianChanged:
        if recovery_key is None:
            await self._ensure_enrolled()
            await self._key.reload()
        signer = recovery_key or self.identity
        claims = statement_claims(self.passport_id, self.url + routes.GUARDIAN.path, self._runtime.clock.now())
        claims["guardian"] = guardian
        return await self._service.guardian(signer.sign_jws(claims), proof_key.sign_jws(claims) if proof_key else None)

    async def _token_for_origin(self, platform_id: str, origin: str) -> str:
        sign_assertion = functools.partial(self.assertion, f"{self.url}/oauth/{platform_id}")
        return await self._tokens.for_origin(platform_id, origin, sign_assertion)

    async def _bearer(self, audience: str, _method: str, _url: str) -> Credential:
        token = await self.token_for(audience)

        async def replace(challenge: Challenge) -> bool:
            # Only the scoped token goes. The service says whether its parent is dead, so no platform can force a solve.
            could_help = challenge.denial_code in (None, *INVALID_TOKEN_CODES)
            if could_help:
                await self.forget(token)
            return could_help

        return Credential({"Authorization": f"Bearer {token}"}, replace)

    async def _signature(self, method: str, url: str) -> Credential:
        headers = await self.sign_request(method, url)
        signer = self.identity

        async def replace(_challenge: Challenge) -> bool:
            await self._key.reload()
            return self.identity != signer

        return Credential(headers, replace)
