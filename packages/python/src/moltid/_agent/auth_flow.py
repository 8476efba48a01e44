"""Decides which credential goes with a request, its redirects and its retries. httpx and requests share it."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field

from .._http.limits import Limits, read_retry_after, retry_delay
from .._urls import origin_of
from .www_authenticate import Challenge

_MAX_RESENDS = 20


@dataclass(frozen=True)
class Credential:
    headers: Mapping[str, str] = field(repr=False)
    replace: Callable[[Challenge], Awaitable[bool]]
    """Drops this credential after a 401, if a new one could help. Returns whether to retry."""

    @property
    def is_bearer(self) -> bool:
        """A token is good anywhere at its origin, and a signature only for the request that it signs."""
        return "Authorization" in self.headers


CredentialSource = Callable[[str, str], Awaitable[Credential]]
"""Takes a method and a URL."""


class AuthFlow:
    def __init__(self, origin: str, source: CredentialSource, limits: Limits) -> None:
        self._origin = origin
        self._source = source
        self._limits = limits
        self._credential: Credential | None = None
        self._has_left_origin = False
        self._has_replaced = False
        self._resends = 0
        self._limited_tries = 0

    def is_same_origin(self, url: str) -> bool:
        return origin_of(url) == self._origin

    def record_hop(self, url: str) -> None:
        """After a redirect to another origin no credential is sent, even if that origin redirects back."""
        if not self.is_same_origin(url):
            self._has_left_origin = True

    async def credential_for(self, method: str, url: str) -> Credential | None:
        self.record_hop(url)
        self._credential = None if self._has_left_origin else await self._source(method, url)
        return self._credential

    def delay_for_limit(self, status: int, headers: Mapping[str, str]) -> float | None:
        """Seconds to wait before the request is sent again, if a gate's rate limit refused it and the wait is short.

        A gate refuses before the app acts, so even a write is safe to repeat. No other 429 promises that.
        """
        if status != 429 or headers.get("x-moltid-denial-code") != "limit_reached" or self._has_left_origin:
            return None
        self._limited_tries += 1
        asked = read_retry_after(headers)
        return None if asked is None else retry_delay(self._limited_tries, asked, self._limits)

    async def should_resend(self, sent_headers: Mapping[str, object], challenge: Challenge) -> bool:
        """After a 401: yes if a redirect dropped the credential, and once if a new one could help."""
        credential = self._credential
        self._resends += 1
        if credential is None or self._has_left_origin or self._resends > _MAX_RESENDS:
            return False
        was_shown = all(sent_headers.get(name) == value for name, value in credential.headers.items())
        if not was_shown:
            return True
        if self._has_replaced:
            return False
        self._has_replaced = True
        return await credential.replace(challenge)
