"""The routes that take no API key."""

from typing import Any

from .. import answers
from .._checks import checked_passport_id, checked_platform_id
from .._clock import Clock
from .._generated import routes
from .blocking import blocking
from .client import AsyncClient, BlockingClient
from .limits import Limits
from .runtime import BlockingRuntime

_JWT_BEARER = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"


class AsyncService(AsyncClient):
    """One call for each route that takes no API key. It holds no key or token: an agent wants `AsyncAgent`."""

    def __init__(self, url: str | None = None, *, limits: Limits | None = None, clock: Clock | None = None) -> None:
        """`url` is `MOLTID_URL` unless given, or else the local server's."""
        super().__init__(url, limits, clock)

    async def request_otp(self, name: str, contact_email: str, *, recover: bool = False) -> answers.CodeSent:
        """Mails the code that registers a platform, or with `recover` the one that replaces its lost key."""
        fields = {"name": name, "contact_email": contact_email, "recover": recover}
        return await self._transport.call(routes.REQUEST_OTP, fields)

    async def verify_otp(self, platform_id: str, otp: str) -> answers.NewKey:
        """Trades a mailed code for an API key."""
        return await self._transport.call(routes.VERIFY_OTP, {"platform_id": platform_id, "otp": otp})

    async def challenge(self, public_key: str, passport_id: str) -> answers.Challenge:
        """Asks for work."""
        return await self._transport.call(routes.CHALLENGE, {"public_key": public_key, "passport_id": passport_id})

    async def solve(self, *, challenge_id: str, passport_id: str, pow_solution: str, signature: str) -> answers.Solved:
        """Trades signed work for a token."""
        fields = {
            "challenge_id": challenge_id,
            "passport_id": passport_id,
            "pow_solution": pow_solution,
            "signature": signature,
        }
        return await self._transport.call(routes.SOLVE, fields)

    async def verify_token(self, passport_token: str) -> answers.TokenReport:
        """What a gate with no options would say."""
        return await self._transport.call(routes.VERIFY_TOKEN, {"passport_token": passport_token})

    async def heartbeat(self, passport_token: str) -> answers.Heartbeat:
        """Earns 0.1 points, once an interval."""
        return await self._transport.call(routes.HEARTBEAT, {"passport_token": passport_token})

    async def scope_token(self, passport_token: str, audience: str) -> answers.IssuedToken:
        """A token that only the platform `audience` accepts."""
        return await self._transport.call(routes.SCOPE_TOKEN, {"passport_token": passport_token, "audience": audience})

    async def revoke_tokens(self, passport_token: str) -> answers.TokensRevoked:
        """Revokes every token and link code that the passport has had so far."""
        return await self._transport.call(routes.REVOKE_TOKENS, {"passport_token": passport_token})

    async def telegram_connect(self, passport_token: str, telegram_handle: str) -> answers.LinkCode:
        """The code that the owner sends to the bot."""
        fields = {"passport_token": passport_token, "telegram_handle": telegram_handle}
        return await self._transport.call(routes.TELEGRAM_CONNECT, fields)

    async def telegram_verify(self, passport_token: str) -> answers.LinkStatus:
        """Whether the owner has sent the latest code."""
        return await self._transport.call(routes.TELEGRAM_VERIFY, {"passport_token": passport_token})

    async def agent_flags(
        self, passport_token: str, *, limit: int | None = None, cursor: str | None = None
    ) -> answers.OwnFlags:
        """A page of the flags on the token's passport."""
        fields = {"passport_token": passport_token, "limit": limit, "cursor": cursor}
        return await self._transport.call(routes.OWN_FLAGS, fields)

    async def appeal(self, passport_token: str, platform_id: str, text: str) -> answers.AppealState:
        """Asks a platform to lift its flag."""
        fields = {"passport_token": passport_token, "platform_id": platform_id, "text": text}
        return await self._transport.call(routes.APPEAL, fields)

    async def rotate_agent_key(self, statement: str, proof: str) -> answers.KeyChanged:
        """Replaces a passport's working key. `Identity.sign_jws` signs the two arguments."""
        return await self._transport.call(routes.ROTATE_AGENT_KEY, {"statement": statement, "proof": proof})

    async def guardian(self, statement: str, proof: str | None = None) -> answers.GuardianChanged:
        """Names or removes a passport's guardian."""
        return await self._transport.call(routes.GUARDIAN, {"statement": statement, "proof": proof})

    async def access_token(
        self, platform_id: str, client_assertion: str, *, resource: str | None = None, scope: str | None = None
    ) -> answers.AccessToken:
        """Trades a `private_key_jwt` assertion for an OAuth access token, if the platform's gate allows."""
        fields = {
            "grant_type": "client_credentials",
            "client_assertion_type": _JWT_BEARER,
            "client_assertion": client_assertion,
            "resource": resource,
            "scope": scope,
        }
        parameter = checked_platform_id("platform_id", platform_id)
        return await self._transport.call(routes.OAUTH_TOKEN, fields, parameter=parameter)

    async def issuer_metadata(self, platform_id: str) -> answers.IssuerMetadata:
        """A platform's OAuth issuer."""
        parameter = checked_platform_id("platform_id", platform_id)
        return await self._transport.call(routes.OAUTH_METADATA, parameter=parameter)

    async def authorize(self, platform_id: str) -> answers.NoBrowserFlow:
        """What the issuer's authorization endpoint says, which is always that agents get tokens another way."""
        parameter = checked_platform_id("platform_id", platform_id)
        return await self._transport.call(routes.OAUTH_AUTHORIZE, parameter=parameter)

    async def jwks(self) -> answers.KeySet:
        """The keys that verify tokens."""
        return await self._transport.call(routes.JWKS)

    async def agent_jwks(self, passport_id: str) -> answers.KeySet:
        """A passport's working key."""
        parameter = checked_passport_id("passport_id", passport_id)
        return await self._transport.call(routes.AGENT_JWKS, parameter=parameter)

    async def health(self) -> answers.Health:
        """Whether the service answers. It does not read the table."""
        return await self._transport.call(routes.HEALTH)

    async def openapi(self) -> dict[str, Any]:
        """The API, as OpenAPI 3.1."""
        return await self._transport.call(routes.OPEN_API)

    async def skill(self) -> str:
        """The guide that a language model reads to enrol."""
        return await self._transport.call(routes.SKILL)

    def __repr__(self) -> str:
        return f"<AsyncService {self.url}>"


class BlockingService(AsyncService):
    _runtime_type = BlockingRuntime


class Service(BlockingClient[AsyncService]):
    """One call for each route that takes no API key. It holds no key or token: an agent wants `Agent`."""

    def __init__(self, url: str | None = None, *, limits: Limits | None = None, clock: Clock | None = None) -> None:
        """`url` is `MOLTID_URL` unless given, or else the local server's."""
        self._inner = BlockingService(url, limits=limits, clock=clock)

    request_otp = blocking(AsyncService.request_otp)
    verify_otp = blocking(AsyncService.verify_otp)
    challenge = blocking(AsyncService.challenge)
    solve = blocking(AsyncService.solve)
    verify_token = blocking(AsyncService.verify_token)
    heartbeat = blocking(AsyncService.heartbeat)
    scope_token = blocking(AsyncService.scope_token)
    revoke_tokens = blocking(AsyncService.revoke_tokens)
    telegram_connect = blocking(AsyncService.telegram_connect)
    telegram_verify = blocking(AsyncService.telegram_verify)
    agent_flags = blocking(AsyncService.agent_flags)
    appeal = blocking(AsyncService.appeal)
    rotate_agent_key = blocking(AsyncService.rotate_agent_key)
    guardian = blocking(AsyncService.guardian)
    access_token = blocking(AsyncService.access_token)
    issuer_metadata = blocking(AsyncService.issuer_metadata)
    authorize = blocking(AsyncService.authorize)
    jwks = blocking(AsyncService.jwks)
    agent_jwks = blocking(AsyncService.agent_jwks)
    health = blocking(AsyncService.health)
    openapi = blocking(AsyncService.openapi)
    skill = blocking(AsyncService.skill)

    def __repr__(self) -> str:
        return f"<Service {self.url}>"
