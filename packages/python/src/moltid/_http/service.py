"""The routes that take no API key. Most of their methods are in `_generated/methods.py`."""

from .. import answers
from .._checks import checked_platform_id
from .._clock import Clock
from .._generated import routes
from .._generated.methods import AsyncServiceMethods, ServiceMethods
from .blocking import blocking
from .limits import Limits
from .runtime import BlockingRuntime

_JWT_BEARER = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"


class AsyncService(AsyncServiceMethods):
    """One call for each route that takes no API key. It holds no key or token: an agent wants `AsyncAgent`."""

    def __init__(self, url: str | None = None, *, limits: Limits | None = None, clock: Clock | None = None) -> None:
        """`url` is `MOLTID_URL` unless given, or else the local server's."""
        super().__init__(url, limits, clock)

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

    def __repr__(self) -> str:
        return f"<AsyncService {self.url}>"


class BlockingService(AsyncService):
    _runtime_type = BlockingRuntime


class Service(ServiceMethods[AsyncService]):
    """One call for each route that takes no API key. It holds no key or token: an agent wants `Agent`."""

    def __init__(self, url: str | None = None, *, limits: Limits | None = None, clock: Clock | None = None) -> None:
        """`url` is `MOLTID_URL` unless given, or else the local server's."""
        self._inner = BlockingService(url, limits=limits, clock=clock)

    access_token = blocking(AsyncService.access_token)

    def __repr__(self) -> str:
        return f"<Service {self.url}>"
