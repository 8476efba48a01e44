# Written by `cargo generate-routes` from functions/assets/openapi.json. Do not edit.
# ruff: noqa: E501, F401, I001
# fmt: off
"""The methods that only send their arguments. `Service` and `Platform` inherit them, and add the others."""

import abc
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, Literal, TypeVar

from .._checks import checked_passport_id, checked_platform_id
from .._http.blocking import blocking
from .._http.client import AnyAsync, AsyncClient, BlockingClient
from .._http.route import Route
from . import models, routes

T = TypeVar("T")


class AsyncServiceMethods(AsyncClient):
    async def jwks(self) -> models.KeySet:
        """The keys that verify tokens."""
        return await self._transport.call(routes.JWKS, {})

    async def issuer_metadata(self, platform_id: str) -> models.IssuerMetadata:
        """A platform's OAuth issuer (RFC 8414)."""
        return await self._transport.call(routes.OAUTH_METADATA, {}, parameter=checked_platform_id("platform_id", platform_id))

    async def rsa_jwks(self) -> models.RsaJwkSet:
        """The keys that verify RS256 access tokens."""
        return await self._transport.call(routes.RSA_JWKS, {})

    async def agent_jwks(self, passport_id: str) -> models.KeySet:
        """A passport's working key, for any verifier of its signatures."""
        return await self._transport.call(routes.AGENT_JWKS, {}, parameter=checked_passport_id("passport_id", passport_id))

    async def health(self) -> models.Health:
        """Whether the gateway reaches a function."""
        return await self._transport.call(routes.HEALTH, {})

    async def authorize(self, platform_id: str) -> models.NoBrowserFlow:
        """Always a 400 that says how agents get tokens: there is no browser flow."""
        return await self._transport.call(routes.OAUTH_AUTHORIZE, {}, parameter=checked_platform_id("platform_id", platform_id))

    async def openapi(self) -> dict[str, Any]:
        """The API, as OpenAPI 3.1."""
        return await self._transport.call(routes.OPEN_API, {})

    async def skill(self) -> str:
        """The guide that an agent reads to enrol."""
        return await self._transport.call(routes.SKILL, {})

    async def appeal(self, passport_token: str, platform_id: str, text: str) -> models.AppealState:
        """Appeal against one platform's flag."""
        return await self._transport.call(routes.APPEAL, {"passport_token": passport_token, "platform_id": platform_id, "text": text})

    async def challenge(self, public_key: str, passport_id: str) -> models.Challenge:
        """Ask for work."""
        return await self._transport.call(routes.CHALLENGE, {"public_key": public_key, "passport_id": passport_id})

    async def agent_flags(self, passport_token: str, *, cursor: str | None = None, limit: int | None = None) -> models.OwnFlags:
        """The flags on the caller's own passport, with their appeals."""
        return await self._transport.call(routes.OWN_FLAGS, {"passport_token": passport_token, "cursor": cursor, "limit": limit})

    async def guardian(self, statement: str, proof: str | None = None) -> models.GuardianChanged:
        """Name or remove a passport's guardian."""
        return await self._transport.call(routes.GUARDIAN, {"statement": statement, "proof": proof})

    async def heartbeat(self, passport_token: str) -> models.Heartbeat:
        """Earn 0.1 points, once an interval."""
        return await self._transport.call(routes.HEARTBEAT, {"passport_token": passport_token})

    async def join(self, statement: str) -> models.Joined:
        """Join an owner's account, which can then stop the passport."""
        return await self._transport.call(routes.JOIN, {"statement": statement})

    async def revoke_tokens(self, passport_token: str) -> models.TokensRevoked:
        """Kill every token and link code so far."""
        return await self._transport.call(routes.REVOKE_TOKENS, {"passport_token": passport_token})

    async def rotate_agent_key(self, statement: str, proof: str) -> models.KeyChanged:
        """Replaces a passport's working key. `Identity.sign_jws` signs the two arguments."""
        return await self._transport.call(routes.ROTATE_AGENT_KEY, {"statement": statement, "proof": proof})

    async def scope_token(self, passport_token: str, audience: str) -> models.IssuedToken:
        """Get a token that only one platform accepts."""
        return await self._transport.call(routes.SCOPE_TOKEN, {"passport_token": passport_token, "audience": audience})

    async def solve(self, *, challenge_id: str, passport_id: str, pow_solution: str, signature: str) -> models.Solved:
        """Trade signed work for a token."""
        return await self._transport.call(routes.SOLVE, {"challenge_id": challenge_id, "passport_id": passport_id, "pow_solution": pow_solution, "signature": signature})

    async def telegram_connect(self, passport_token: str, telegram_handle: str) -> models.LinkCode:
        """Get the code that the agent's human sends to the bot."""
        return await self._transport.call(routes.TELEGRAM_CONNECT, {"passport_token": passport_token, "telegram_handle": telegram_handle})

    async def telegram_verify(self, passport_token: str) -> models.LinkStatus:
        """Whether the owner has sent the latest code."""
        return await self._transport.call(routes.TELEGRAM_VERIFY, {"passport_token": passport_token})

    async def verify_token(self, passport_token: str) -> models.TokenReport:
        """What a gate with no options would say."""
        return await self._transport.call(routes.VERIFY_TOKEN, {"passport_token": passport_token})

    async def request_otp(self, name: str, contact_email: str, *, recover: bool = False) -> models.CodeSent:
        """Mail the code that registers a name, or recovers its key."""
        return await self._transport.call(routes.REQUEST_OTP, {"name": name, "contact_email": contact_email, "recover": recover})

    async def verify_otp(self, platform_id: str, otp: str) -> models.NewKey:
        """Trade a mailed code for an API key."""
        return await self._transport.call(routes.VERIFY_OTP, {"platform_id": platform_id, "otp": otp})


class AsyncPlatformMethods(AsyncClient):
    @abc.abstractmethod
    async def _call(self, route: Route[T], fields: Mapping[str, object]) -> T:
        """Sends the fields with the API key."""

    async def owned_agents(self, *, cursor: str | None = None, limit: int | None = None, passport_id: str | None = None) -> models.OwnedAgents:
        """Page through the account's own agents."""
        return await self._call(routes.OWNED_AGENTS, {"cursor": cursor, "limit": limit, "passport_id": passport_id})

    async def new_join_code(self, *, expires_in: int | None = None, uses: int | None = None) -> models.NewJoinCode:
        """Make the code with which agents join the account."""
        return await self._call(routes.NEW_JOIN_CODE, {"expires_in": expires_in, "uses": uses})

    async def prove(self, *, domain: str | None = None, remove: bool | None = None) -> models.ProofState:
        """Prove a domain by a DNS record, or remove the proof."""
        return await self._call(routes.PROVE, {"domain": domain, "remove": remove})

    async def update_agents(self, *, all_paused: bool | None = None, name: str | None = None, passport_ids: Sequence[str] | None = None, paused: bool | None = None, release: bool | None = None) -> models.AgentsUpdated:
        """Pause, resume, rename or release the account's own agents."""
        return await self._call(routes.UPDATE_AGENTS, {"all_paused": all_paused, "name": name, "passport_ids": passport_ids, "paused": paused, "release": release})

    async def activity(self, *, hours: int | None = None) -> models.Activity:
        """The caller's admissions and denials, by hour."""
        return await self._call(routes.ACTIVITY, {"hours": hours})

    async def answer_appeal(self, passport_id: str, *, uphold: bool, answer: str | None = None) -> models.AppealAnswered:
        """Uphold or lift a flag that is appealed."""
        return await self._call(routes.ANSWER_APPEAL, {"passport_id": passport_id, "uphold": uphold, "answer": answer})

    async def appeals(self, *, cursor: str | None = None, limit: int | None = None) -> models.OpenAppeals:
        """The appeals that wait for the caller's answer."""
        return await self._call(routes.APPEALS, {"cursor": cursor, "limit": limit})

    async def attestations(self, passport_id: str | None = None, *, cursor: str | None = None, limit: int | None = None) -> models.Attestations:
        """Page through the caller's own ratings."""
        return await self._call(routes.ATTESTATIONS, {"cursor": cursor, "limit": limit, "passport_id": passport_id})

    async def blocks(self, *, cursor: str | None = None, limit: int | None = None, owners: bool | None = None, passport_id: str | None = None) -> models.Blocks:
        """Page through the caller's blocks."""
        return await self._call(routes.BLOCKS, {"cursor": cursor, "limit": limit, "owners": owners, "passport_id": passport_id})

    async def change_contact(self, contact_email: str) -> models.ContactCodesSent:
        """Mail the two codes that move the platform to another mailbox."""
        return await self._call(routes.CHANGE_CONTACT, {"contact_email": contact_email})

    async def confirm_contact(self, *, old_code: str, new_code: str) -> models.Settings:
        """Trade the two mailed codes for the change of mailbox."""
        return await self._call(routes.CONFIRM_CONTACT, {"old_code": old_code, "new_code": new_code})

    async def create_key(self, name: str, role: Literal["gate", "moderate", "admin"]) -> models.CreatedKey:
        """Make a named API key with a role."""
        return await self._call(routes.CREATE_KEY, {"name": name, "role": role})

    async def delete_key(self, name: str) -> models.KeyDeleted:
        """Delete a named API key."""
        return await self._call(routes.DELETE_KEY, {"name": name})

    async def directory(self, *, cursor: str | None = None, limit: int | None = None) -> models.Directory:
        """Page through the platforms that ask to be found."""
        return await self._call(routes.DIRECTORY, {"cursor": cursor, "limit": limit})

    async def events(self, *, cursor: str | None = None, limit: int | None = None, newest_first: bool | None = None) -> models.Events:
        """Page through the caller's events."""
        return await self._call(routes.EVENTS, {"cursor": cursor, "limit": limit, "newest_first": newest_first})

    async def flags(self, passport_id: str, *, cursor: str | None = None, limit: int | None = None) -> models.Flags:
        """The flags that count against a passport."""
        return await self._call(routes.FLAGS, {"passport_id": passport_id, "cursor": cursor, "limit": limit})

    async def me(self) -> models.Settings:
        """The caller's platform, its settings and its keys."""
        return await self._call(routes.ME, {})

    async def visitors(self, *, cursor: str | None = None, limit: int | None = None, order: Literal["last_seen", "first_seen"] | None = None, owner_id: str | None = None, passport_id: str | None = None, since: datetime | str | None = None) -> models.Visitors:
        """Page through the passports that have come in the last 30 days."""
        return await self._call(routes.VISITORS, {"cursor": cursor, "limit": limit, "order": order, "owner_id": owner_id, "passport_id": passport_id, "since": since})

    async def webhook(self, *, rotate_secret: bool | None = None, test: bool | None = None, types: Sequence[str] | None = None, url: str | None = None) -> models.Webhook:
        """Set, test or show the caller's webhook."""
        return await self._call(routes.WEBHOOK, {"rotate_secret": rotate_secret, "test": test, "types": types, "url": url})


class ServiceMethods(BlockingClient[AnyAsync]):
    jwks = blocking(AsyncServiceMethods.jwks)
    issuer_metadata = blocking(AsyncServiceMethods.issuer_metadata)
    rsa_jwks = blocking(AsyncServiceMethods.rsa_jwks)
    agent_jwks = blocking(AsyncServiceMethods.agent_jwks)
    health = blocking(AsyncServiceMethods.health)
    authorize = blocking(AsyncServiceMethods.authorize)
    openapi = blocking(AsyncServiceMethods.openapi)
    skill = blocking(AsyncServiceMethods.skill)
    appeal = blocking(AsyncServiceMethods.appeal)
    challenge = blocking(AsyncServiceMethods.challenge)
    agent_flags = blocking(AsyncServiceMethods.agent_flags)
    guardian = blocking(AsyncServiceMethods.guardian)
    heartbeat = blocking(AsyncServiceMethods.heartbeat)
    join = blocking(AsyncServiceMethods.join)
    revoke_tokens = blocking(AsyncServiceMethods.revoke_tokens)
    rotate_agent_key = blocking(AsyncServiceMethods.rotate_agent_key)
    scope_token = blocking(AsyncServiceMethods.scope_token)
    solve = blocking(AsyncServiceMethods.solve)
    telegram_connect = blocking(AsyncServiceMethods.telegram_connect)
    telegram_verify = blocking(AsyncServiceMethods.telegram_verify)
    verify_token = blocking(AsyncServiceMethods.verify_token)
    request_otp = blocking(AsyncServiceMethods.request_otp)
    verify_otp = blocking(AsyncServiceMethods.verify_otp)


class PlatformMethods(BlockingClient[AnyAsync]):
    owned_agents = blocking(AsyncPlatformMethods.owned_agents)
    new_join_code = blocking(AsyncPlatformMethods.new_join_code)
    prove = blocking(AsyncPlatformMethods.prove)
    update_agents = blocking(AsyncPlatformMethods.update_agents)
    activity = blocking(AsyncPlatformMethods.activity)
    answer_appeal = blocking(AsyncPlatformMethods.answer_appeal)
    appeals = blocking(AsyncPlatformMethods.appeals)
    attestations = blocking(AsyncPlatformMethods.attestations)
    blocks = blocking(AsyncPlatformMethods.blocks)
    change_contact = blocking(AsyncPlatformMethods.change_contact)
    confirm_contact = blocking(AsyncPlatformMethods.confirm_contact)
    create_key = blocking(AsyncPlatformMethods.create_key)
    delete_key = blocking(AsyncPlatformMethods.delete_key)
    directory = blocking(AsyncPlatformMethods.directory)
    events = blocking(AsyncPlatformMethods.events)
    flags = blocking(AsyncPlatformMethods.flags)
    me = blocking(AsyncPlatformMethods.me)
    visitors = blocking(AsyncPlatformMethods.visitors)
    webhook = blocking(AsyncPlatformMethods.webhook)
