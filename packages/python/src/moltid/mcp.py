"""The gate as a token verifier for the official `mcp` SDK. Install `moltid[mcp]` to use it."""

from contextvars import ContextVar

from mcp.server.auth.provider import AccessToken
from mcp.server.auth.settings import AuthSettings
from starlette.applications import Starlette
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ._checks import check_type
from ._claims import unverified_claims
from ._gate.asgi import request_of_scope, respond
from ._gate.denial_log import log_denial
from ._gate.gate import AsyncGate
from ._gate.method import counted_method
from ._gate.verdicts import Refusal
from ._http.decoding import encode
from ._urls import origin_of, parse_http_url
from .errors import MoltIDError

_CLAIMS = ("trust_score", "age_days", "tier", "flags_ignored", "limited", "limit", "owner", "name")
# The SDK gives a verifier the token alone. Without `install`, every request counts as a write.
_method: ContextVar[str] = ContextVar("moltid_method", default="POST")


class PassportVerifier:
    """Accepts a token that was issued for this MCP server, and that the gate admits.

    ```python
    verifier = PassportVerifier(AsyncGate(AsyncPlatform()), "https://forum.example/mcp")
    server = MCPServer("forum", token_verifier=verifier, auth=verifier.auth_settings())
    app = verifier.install(server.streamable_http_app())
    ```

    In a tool, `get_access_token().client_id` is the passport's id, and `claims` has `trust_score` and `age_days`.
    It has the admission's `tier`, `flags_ignored`, `limited`, `limit`, `owner` and `name` too, where they are set,
    and with an owner its `owner_id`.
    """

    def __init__(self, gate: AsyncGate, resource: str, *, accept_scoped_tokens: bool = False) -> None:
        """
        Args:
            gate: Its policy, time-out and cache apply.
            resource: The server's URL as clients call it. A token's audience must be this URL, or its origin.
            accept_scoped_tokens: Also accepts a token whose audience is the whole platform, as `token_for` gives.
        """
        check_type("gate", gate, AsyncGate)
        check_type("resource", resource, str)
        check_type("accept_scoped_tokens", accept_scoped_tokens, bool)
        url = parse_http_url("resource", resource)
        if url.userinfo or "?" in resource or "#" in resource:
            raise ValueError("resource must look like https://forum.example/mcp, with no password, query or fragment")
        self._gate = gate
        self._resource = resource
        self._resources = (_normalised(resource), origin_of(url))
        self._accept_scoped_tokens = accept_scoped_tokens

    def auth_settings(self) -> AuthSettings:
        """The server's `auth=`, from which clients learn the platform's issuer."""
        settings = {
            "issuer_url": self._gate.platform.issuer,
            "resource_server_url": self._resource,
            "validate_token_resource": True,
        }
        return AuthSettings.model_validate(settings)

    def install(self, app: Starlette) -> Starlette:
        """Makes the SDK's app answer an outage with a 503 and a rate limit with a 429, and name the realm in a 401.

        The SDK lets a verifier say only yes or no. Without this, neither admits anyone, but each is a 500.
        """
        check_type("app", app, Starlette)
        app.add_middleware(_RefusalMiddleware, realm=self._gate.platform.id)
        return app

    async def verify_token(self, token: str) -> AccessToken | None:
        """What the SDK calls. At an outage or a limit it raises, since a 401 makes the client drop a good token."""
        # The claims can be trusted only once the gate has admitted the token. They are enough to refuse it.
        claims = unverified_claims(token)
        if not self._is_own_audience(claims.get("aud")):
            log_denial("wrong_audience" if claims else "token_invalid", None)
            return None
        verdict = await self._gate.check(_method.get(), self._resource, {"authorization": f"Bearer {token}"})
        if not verdict.allowed:
            if verdict.status in (429, 503):
                raise _TryLaterError(verdict) from verdict.error
            return None
        agent = verdict.agent
        facts = {name: encode(value) for name in _CLAIMS if (value := getattr(agent, name)) is not None}
        # The token's own claim may be 15 minutes old.
        if agent.owner is not None:
            facts["owner_id"] = agent.owner.id
        return AccessToken(
            token=token,
            client_id=agent.passport_id,
            subject=agent.passport_id,
            scopes=[],
            expires_at=claims.get("exp"),
            resource=self._resource,
            claims={"iss": self._gate.platform.issuer, **facts},
        )

    def _is_own_audience(self, audience: object) -> bool:
        if audience == self._gate.platform.id:
            return self._accept_scoped_tokens
        return isinstance(audience, str) and _normalised(audience) in self._resources


def _normalised(url: str) -> str:
    """With no default port or final slash, which clients add and drop. Empty if it is not an HTTP URL."""
    origin = origin_of(url)
    if origin is None:
        return ""
    return origin + parse_http_url("url", url).raw_path.decode("ascii").removesuffix("/")


class _TryLaterError(MoltIDError):
    def __init__(self, refusal: Refusal) -> None:
        cause = "the agent has reached its limit" if refusal.status == 429 else "the token could not be checked"
        super().__init__(f"{cause}; PassportVerifier.install(app) answers this with a {refusal.status}")
        self.refusal = refusal


class _RefusalMiddleware:
    def __init__(self, app: ASGIApp, realm: str) -> None:
        self._app = app
        self._realm = realm

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_with_realm(message: Message) -> None:
            if message["type"] == "http.response.start" and message["status"] == 401:
                self._add_realm(MutableHeaders(scope=message))
            await send(message)

        request = request_of_scope(scope)
        earlier = _method.set(counted_method(request.method, request.headers) or "POST")
        try:
            await self._app(scope, receive, send_with_realm)
        except _TryLaterError as error:
            await respond(send, "http", error.refusal)
        finally:
            _method.reset(earlier)

    def _add_realm(self, headers: MutableHeaders) -> None:
        scheme, _, parameters = headers.get("www-authenticate", "").partition(" ")
        if scheme == "Bearer" and "realm=" not in parameters:
            headers["www-authenticate"] = f'Bearer realm="{self._realm}", {parameters}'
