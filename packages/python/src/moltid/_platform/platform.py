"""The routes that take a platform's API key. Those that only send their arguments are in `_generated/methods.py`."""

import dataclasses
import re
from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from .. import answers
from .._checks import check_number, check_type, text_tuple
from .._claims import unverified_claims
from .._clock import Clock
from .._generated import routes
from .._generated.methods import AsyncPlatformMethods, PlatformMethods
from .._http.blocking import blocking
from .._http.decoding import encode
from .._http.limits import Limits
from .._http.route import Route
from .._http.runtime import BlockingRuntime
from .._settings import FilePath, find_api_key
from .._text import clean_credential, read_passport_id
from .._urls import checked_origin
from ..answers import Policy, Tier
from ..errors import ConflictError, UnexpectedAnswerError
from .feed import AsyncFeedMethods, FeedMethods
from .invalidations import Invalidations
from .owner_blocks import OWNER_BLOCKS, OwnerBlocks

T = TypeVar("T")

_UPDATE_ATTEMPTS = 3


@dataclass(frozen=True)
class SignedRequest:
    """An HTTP request as the platform received it."""

    method: str
    url: str = field(repr=False)
    """Whole, with the path as it was sent."""
    headers: Mapping[str, str] = field(repr=False)
    """`Signature`, `Signature-Input`, `Signature-Agent`, and any that the signature covers."""


@dataclass
class _Key:
    """Shared with the platform's gates, so that a rotation reaches them."""

    text: str = field(repr=False)


class AsyncPlatform(AsyncPlatformMethods, AsyncFeedMethods):
    """One call for each route that takes an API key."""

    def __init__(
        self,
        api_key: str | None = None,
        *,
        key_file: FilePath | None = None,
        url: str | None = None,
        limits: Limits | None = None,
        clock: Clock | None = None,
    ) -> None:
        """With no key given, it is read from the file `MOLTID_API_KEY_FILE`, or else from `MOLTID_API_KEY`."""
        super().__init__(url, limits, clock)
        self._key = _Key(find_api_key(api_key, key_file))
        self._invalidations = Invalidations(self._runtime.clock)

    @property
    def id(self) -> str:
        """The platform that the key names, which agents give as `audience`."""
        return self._key.text.split("_")[2]

    @property
    def issuer(self) -> str:
        """The URL of the platform's OAuth issuer."""
        return f"{self.url}/oauth/{self.id}"

    async def verify(
        self,
        passport_token: str | None = None,
        policy: Policy | None = None,
        *,
        signed_request: SignedRequest | None = None,
        method: str | None = None,
    ) -> answers.Decision:
        """May this token's holder, or this request's signer, come in? A denial is an answer, and not an error.

        `method` is that of the request that carried the token. Without it, a tier that limits writes counts the call.
        """
        fields = _policy_fields(policy) | {"passport_token": passport_token, "method": method}
        if signed_request is None:
            named = read_passport_id(unverified_claims(passport_token).get("sub"))
        else:
            named = None
            fields["signed_request"] = vars(signed_request) | {"headers": dict(signed_request.headers)}
        return self._checked(await self._call(routes.VERIFY, fields), named)

    async def lookup(self, passport_id: str, policy: Policy | None = None) -> answers.Decision:
        """The gate for a known member. An id is public, so this proves nothing about who is calling."""
        decision = await self._call(routes.LOOKUP, _policy_fields(policy) | {"passport_id": passport_id})
        return self._checked(decision, read_passport_id(passport_id))

    async def forward_auth(self, passport_token: str) -> answers.Decision:
        """Asks about a token as a proxy would, under the stored policy."""
        passport_token = clean_credential(passport_token)
        # httpx's own error for a bad header would quote the token.
        if not re.fullmatch("[!-~]+", passport_token):
            raise ValueError("passport_token must be ASCII with no white space")
        headers = {"x-moltid-key": self._key.text, "authorization": f"Bearer {passport_token}"}
        decision = await self._transport.call(routes.FORWARD_AUTH, parameter=self.id, headers=headers)
        return self._checked(decision, read_passport_id(unverified_claims(passport_token).get("sub")))

    async def introspect(self, token: str) -> answers.Introspection:
        """The gate as OAuth's token introspection, under the stored policy."""
        return await self._call(routes.OAUTH_INTROSPECT, {"token": token})

    async def attest(
        self,
        passport_id: str,
        rating: Literal[-1, 0, 1],
        *,
        public_reason: str | None = None,
        reason: str | None = None,
        metadata: Mapping[str, Any] | None = None,
        passport_token: str | None = None,
    ) -> answers.Attested:
        """Replaces your rating: 1 gives 5 points, -1 is a flag that other platforms see too, and 0 is neither.

        A deployment can refuse a flag on an agent that has not come to you: a `ConflictError`, with the code
        `not_a_visitor`. `passport_token` shows a visit that is too recent to have been counted. `block` needs no visit.
        """
        fields = {
            "passport_id": passport_id,
            "rating": rating,
            "public_reason": public_reason,
            "reason": reason,
            "metadata": None if metadata is None else dict(metadata),
            "passport_token": passport_token,
        }
        with self._invalidations.during_change([] if rating == 1 else [read_passport_id(passport_id)]):
            return await self._call(routes.ATTEST, fields)

    async def revoke(self, passport_token: str, *, reason: str | None = None) -> answers.Revoked:
        """Kills one token for every platform. The agent can get another: to keep it out, block or flag it."""
        with self._invalidations.during_change([read_passport_id(unverified_claims(passport_token).get("sub"))]):
            return await self._call(routes.REVOKE, {"passport_token": passport_token, "reason": reason})

    async def block(
        self,
        passport_ids: Iterable[str] | None = None,
        *,
        owner_ids: Iterable[str] | None = None,
        blocked: bool = True,
        note: str | None = None,
    ) -> answers.BlocksChanged:
        """Keeps up to 50 passports out of this platform alone, or with `blocked=False` lets them back in.

        `owner_ids`, such as `domain:example.com`, does the same for all of their agents, present and future.
        `note` says why, in at most 200 characters. `blocks` gives it back, and the agent never sees it.
        """
        check_type("blocked", blocked, bool)
        if (passport_ids is None) == (owner_ids is None):
            raise TypeError("give either passport_ids or owner_ids")
        passports = None if passport_ids is None else text_tuple("passport_ids", passport_ids)
        owners = None if owner_ids is None else text_tuple("owner_ids", owner_ids)
        # An owner's block follows the passports that it has lost, and their admissions do not name it.
        affected = [None] if passports is None else [read_passport_id(passport) for passport in passports]
        fields = {"passport_ids": passports, "owner_ids": owners, "blocked": blocked, "note": note}
        with self._invalidations.during_change(affected if blocked else []):
            return await self._call(routes.BLOCK, fields)

    async def unblock(
        self, passport_ids: Iterable[str] | None = None, *, owner_ids: Iterable[str] | None = None
    ) -> answers.BlocksChanged:
        """Lets up to 50 passports, or owners, back in."""
        return await self.block(passport_ids, owner_ids=owner_ids, blocked=False)

    async def owner_blocks(self, *, cursor: str | None = None, limit: int | None = None) -> OwnerBlocks:
        """Page through the owners that this platform blocks."""
        return await self._call(OWNER_BLOCKS, {"owners": True, "cursor": cursor, "limit": limit})

    async def configure(
        self,
        *,
        policy: Policy | None = None,
        tiers: Sequence[Tier | dict[str, Any]] | None = None,
        origins: Iterable[str] | None = None,
        listing: answers.Listing | Literal[False] | None = None,
        token_algorithm: Literal["EdDSA", "RS256"] | None = None,
        if_version: int | None = None,
    ) -> answers.Settings:
        """Replaces each setting that is given, whole. `tiers=[]` means none, and `listing=False` leaves the directory.

        To write back what you read, give its `settings_version` as `if_version`. If the settings have changed since,
        the error is a `ConflictError` whose code is `settings_changed`.
        """
        if if_version is not None:
            check_number("if_version", if_version, 0, 2**53, whole=True)
        fields = {
            "if_version": if_version,
            "policy": None if policy is None else _policy_fields(policy),
            "tiers": None if tiers is None else _tier_fields(tiers),
            "origins": None if origins is None else text_tuple("origins", origins),
            "listing": encode(listing),
            "token_algorithm": token_algorithm,
        }
        changes_the_gate = policy is not None or tiers is not None or origins is not None
        with self._invalidations.during_change([None] if changes_the_gate else []):
            return await self._call(routes.CONFIGURE, fields)

    async def preview(
        self,
        *,
        policy: Policy | None = None,
        tiers: Sequence[Tier | dict[str, Any]] | None = None,
        limit: int | None = None,
        cursor: str | None = None,
    ) -> answers.Preview:
        """Whom these settings would treat differently, of one page of visitors. It stores nothing.

        A setting that is left out is as stored. For every page: `pages(functools.partial(platform.preview, tiers=…))`.
        """
        fields = {
            "policy": None if policy is None else _policy_fields(policy),
            "tiers": None if tiers is None else _tier_fields(tiers),
            "limit": limit,
            "cursor": cursor,
        }
        return await self._call(routes.PREVIEW, fields)

    async def update_policy(self, /, **options: Any) -> answers.Settings:
        """Changes these options of `Policy`, and keeps the stored policy's others. An option's default removes it."""
        checked = Policy(**options)
        changes = {name: getattr(checked, name) for name in options}

        async def write(stored: answers.Settings) -> answers.Settings:
            policy = dataclasses.replace(stored.policy, **changes)
            return await self.configure(policy=policy, if_version=stored.settings_version)

        return await self._update_settings(write)

    async def update_origins(self, *, add: Iterable[str] = (), remove: Iterable[str] = ()) -> answers.Settings:
        """Adds and removes these origins, and keeps the others."""
        added = [checked_origin("each of add", origin) for origin in text_tuple("add", add)]
        removed = [checked_origin("each of remove", origin) for origin in text_tuple("remove", remove)]

        async def write(stored: answers.Settings) -> answers.Settings:
            origins = dict.fromkeys(origin for origin in [*stored.origins, *added] if origin not in removed)
            return await self.configure(origins=origins, if_version=stored.settings_version)

        return await self._update_settings(write)

    async def rotate_key(self, *, grace_seconds: int = 0, retire_old_keys: bool = False) -> answers.RotatedKey:
        """Replaces this key. The object and its gates use the new one at once, but saving it is up to you."""
        fields = {"grace_seconds": grace_seconds, "retire_old_keys": retire_old_keys}
        rotated = await self._call(routes.ROTATE_KEY, fields)
        self._key.text = rotated.api_key
        return rotated

    async def _update_settings(
        self, write: Callable[[answers.Settings], Awaitable[answers.Settings]]
    ) -> answers.Settings:
        """Reads the settings for `write`, and starts again if someone else changed them in between."""
        for _ in range(_UPDATE_ATTEMPTS - 1):
            try:
                return await write(await self.me())
            except ConflictError as error:
                if error.code != "settings_changed":
                    raise
        return await write(await self.me())

    async def _call(self, route: Route[T], fields: Mapping[str, object]) -> T:
        headers = {"authorization": f"Bearer {self._key.text}"}
        return await self._transport.call(route, fields, parameter=self.id, headers=headers)

    def _checked(self, decision: answers.Decision, passport_id: str | None) -> answers.Decision:
        """Rejects an admission for another passport or platform, which a faulty HTTP cache could return."""
        if decision.allowed and (decision.platform_id != self.id or passport_id not in (None, decision.passport_id)):
            raise UnexpectedAnswerError(
                f"{self.url} admitted another passport, or for another platform, than was asked"
            )
        return decision

    def __repr__(self) -> str:
        return f"<AsyncPlatform {self.id} at {self.url}>"


def _policy_fields(policy: Policy | None) -> dict[str, object]:
    """The options that are set, as a request has them."""
    if policy is None:
        return {}
    check_type("policy", policy, Policy)
    fields: dict[str, object] = encode(policy)
    return fields


def _tier_fields(tiers: Sequence[Tier | dict[str, Any]]) -> list[object]:
    """The service checks their values. A dict is a tier as JSON has it."""
    # An iterator would be empty by a preview's second page, and that means no tiers.
    if isinstance(tiers, str) or not isinstance(tiers, Sequence):
        raise TypeError(f"tiers must be a list, not {type(tiers).__name__}")
    for tier in tiers:
        if not isinstance(tier, (Tier, dict)):
            raise TypeError(f"each of tiers must be Tier or dict, not {type(tier).__name__}")
    return [encode(tier) for tier in tiers]


class BlockingPlatform(AsyncPlatform):
    _runtime_type = BlockingRuntime


class Platform(PlatformMethods[AsyncPlatform], FeedMethods):
    """One call for each route that takes an API key. Threads can share it."""

    def __init__(
        self,
        api_key: str | None = None,
        *,
        key_file: FilePath | None = None,
        url: str | None = None,
        limits: Limits | None = None,
        clock: Clock | None = None,
    ) -> None:
        """With no key given, it is read from the file `MOLTID_API_KEY_FILE`, or else from `MOLTID_API_KEY`."""
        self._inner = BlockingPlatform(api_key, key_file=key_file, url=url, limits=limits, clock=clock)

    @property
    def id(self) -> str:
        """The platform that the key names, which agents give as `audience`."""
        return self._inner.id

    @property
    def issuer(self) -> str:
        """The URL of the platform's OAuth issuer."""
        return self._inner.issuer

    @property
    def _feed(self) -> AsyncFeedMethods:
        return self._inner

    verify = blocking(AsyncPlatform.verify)
    lookup = blocking(AsyncPlatform.lookup)
    forward_auth = blocking(AsyncPlatform.forward_auth)
    introspect = blocking(AsyncPlatform.introspect)
    attest = blocking(AsyncPlatform.attest)
    revoke = blocking(AsyncPlatform.revoke)
    block = blocking(AsyncPlatform.block)
    unblock = blocking(AsyncPlatform.unblock)
    owner_blocks = blocking(AsyncPlatform.owner_blocks)
    configure = blocking(AsyncPlatform.configure)
    preview = blocking(AsyncPlatform.preview)
    update_policy = blocking(AsyncPlatform.update_policy)
    update_origins = blocking(AsyncPlatform.update_origins)
    rotate_key = blocking(AsyncPlatform.rotate_key)

    def __repr__(self) -> str:
        return f"<Platform {self.id} at {self.url}>"
