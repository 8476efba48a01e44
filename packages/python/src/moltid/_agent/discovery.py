"""Realm discovery: gets a token for a site whose platform the agent learns from the site's 401.

A site can name any platform. That is safe because the token is asked for with the site's own origin as its
`resource`, which the service refuses unless that platform lists the origin.
"""

import functools
from collections.abc import Awaitable, Callable

from ..errors import ApiError
from .auth_flow import Credential
from .tokens import INVALID_TOKEN_CODES
from .www_authenticate import Challenge

_MAX_ORIGINS = 1_000


class Discovery:
    def __init__(
        self, token_for_origin: Callable[[str, str], Awaitable[str]], forget: Callable[[str], Awaitable[None]]
    ) -> None:
        """`token_for_origin` takes a platform's id and an origin. `forget` drops a token that it gave."""
        self._token_for_origin = token_for_origin
        self._forget = forget
        self._realms: dict[str, str] = {}

    async def credential(self, origin: str, _method: str, _url: str) -> Credential:
        """It has no headers until the origin has named its realm."""
        realm = self._realms.get(origin)
        token = None if realm is None else await self._token(realm, origin)
        headers = {} if token is None else {"Authorization": f"Bearer {token}"}
        return Credential(headers, functools.partial(self._replace, origin, realm, token))

    async def _replace(self, origin: str, realm: str | None, token: str | None, challenge: Challenge) -> bool:
        if challenge.realm is not None and challenge.realm != realm:
            await self._token(challenge.realm, origin)
            if len(self._realms) >= _MAX_ORIGINS:
                self._realms.clear()
            self._realms[origin] = challenge.realm
            return True
        if token is None or challenge.denial_code not in (None, *INVALID_TOKEN_CODES):
            return False
        await self._forget(token)
        return True

    async def _token(self, realm: str, origin: str) -> str:
        try:
            return await self._token_for_origin(realm, origin)
        except ApiError as error:
            if not error.temporary:
                # The site may have moved to another platform, so the next request asks it again.
                self._realms.pop(origin, None)
            error.args = (f"{origin} names the platform {realm} as its realm, which gave no token for it: {error}",)
            raise
