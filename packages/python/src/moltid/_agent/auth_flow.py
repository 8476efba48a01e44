"""Decides which credential goes with one request, and with its redirects and retries, whatever the HTTP library."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field

from .._urls import origin_of
from .www_authenticate import Challenge

_MOST_RESENDS = 20


@dataclass(frozen=True)
class Credential:
    headers: Mapping[str, str] = field(repr=False)
    replace: Callable[[Challenge], Awaitable[bool]]
    """Takes what a 401 said, and says whether a new credential is worth a try."""

    @property
    def is_bearer(self) -> bool:
        """A token is good anywhere at its origin, and a signature only for the request that it signs."""
        return "Authorization" in self.headers


CredentialSource = Callable[[str, str], Awaitable[Credential]]
"""Takes a method and a URL."""


class Journey:
    def __init__(self, origin: str, source: CredentialSource) -> None:
        self._origin = origin
        self._source = source
        self._credential: Credential | None = None
        self._has_left = False
        self._has_replaced = False
        self._resends = 0

    def is_home(self, url: str) -> bool:
        return origin_of(url) == self._origin

    def visit(self, url: str) -> None:
        """Once a request has left, another origin chooses where it goes, so it gets nothing even if it returns."""
        if not self.is_home(url):
            self._has_left = True

    async def credential_for(self, method: str, url: str) -> Credential | None:
        self.visit(url)
        self._credential = None if self._has_left else await self._source(method, url)
        return self._credential

    async def should_resend(self, sent_headers: Mapping[str, object], challenge: Challenge) -> bool:
        """After a 401: yes if a redirect dropped the credential, and once if a new one could help."""
        credential = self._credential
        self._resends += 1
        if credential is None or self._has_left or self._resends > _MOST_RESENDS:
            return False
        was_shown = all(sent_headers.get(name) == value for name, value in credential.headers.items())
        if not was_shown:
            return True
        if self._has_replaced:
            return False
        self._has_replaced = True
        return await credential.replace(challenge)
