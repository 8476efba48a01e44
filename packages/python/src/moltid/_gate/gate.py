"""Lets in the agents that the service admits. Anything but a clear yes is a no."""

import dataclasses
import logging
from typing import Generic, TypeVar

from .._checks import check_number, check_type
from .._http.blocking import finish
from .._http.limits import Limits
from .._platform.platform import AsyncPlatform, Platform
from .._platform.policy import Policy
from .._text import safe_to_show
from .._urls import checked_origin
from ..answers import Decision, Denial
from ..errors import (
    ApiError,
    AuthenticationError,
    ForbiddenError,
    MoltIDError,
    NoAnswerError,
    UnavailableError,
)
from .admission_cache import Admissions
from .request import Presented, RequestHeaders, Visit, denial, find_credential, visit_at_url
from .verdicts import Pass, Verdict, denied, undecided

AnyPlatform = TypeVar("AnyPlatform", Platform, AsyncPlatform)

_log = logging.getLogger("moltid")
_DAY_SECONDS = 86_400
_MOST_WARNINGS = 100
# No 4xx is an outage, since visitors could cause one. Nor is an answer that makes no sense.
_OUTAGES = (NoAnswerError, UnavailableError)


class _BaseGate(Generic[AnyPlatform]):
    _platform_type: type[AnyPlatform]

    def __init__(
        self,
        platform: AnyPlatform,
        policy: Policy | None = None,
        *,
        origin: str | None = None,
        timeout: float = 2.5,
        cache_seconds: float = 0,
        outage_seconds: float = 0,
        max_entries: int = 10_000,
    ) -> None:
        """
        Args:
            platform: Flag, block and revoke through this same object, and the gate forgets at once.
            policy: Asked for on top of the platform's stored policy.
            origin: Where agents send their requests, if a proxy changes the host. For signatures.
            timeout: Seconds for each of two tries.
            cache_seconds: Admits the same credential again for this long without asking.
            outage_seconds: While the service is down, admits a credential that it admitted within this long.
                **This fails open**: an agent that was banned elsewhere since its last visit gets in.
            max_entries: How many admissions those two remember.
        """
        check_type("platform", platform, self._platform_type)
        if policy is not None:
            check_type("policy", policy, Policy)
        check_number("cache_seconds", cache_seconds, 0, _DAY_SECONDS)
        check_number("outage_seconds", outage_seconds, 0, _DAY_SECONDS)
        check_number("max_entries", max_entries, 1, 10_000_000, whole=True)
        self.platform: AnyPlatform = platform
        client = platform._twin if isinstance(platform, Platform) else platform
        # A visitor is waiting, so the second try follows at once or not at all.
        self._client: AsyncPlatform = client._with_limits(Limits(timeout=timeout, attempts=2, longest_wait=0))
        self._clock = self._client._runtime.clock
        self._policy = policy
        self._origin = None if origin is None else checked_origin("origin", origin)
        self._cache_seconds = cache_seconds
        self._outage_seconds = outage_seconds
        self._warnings: set[str] = set()
        self._admissions: Admissions | None = None
        if longest := max(cache_seconds, outage_seconds):
            self._admissions = Admissions(self._clock, self._client._doubts, longest, max_entries)

    async def _judge(self, visit: Visit) -> Verdict:
        presented = find_credential(visit, self._origin)
        if isinstance(presented, Denial):
            return denied(presented, self._client.url, self._client.id, had_token=False)
        cached = self._admissions and self._admissions.recall(presented, self._cache_seconds)
        if cached:
            return Pass(cached, "cache")
        asked_at = self._clock.monotonic()
        try:
            decision = await self._ask(presented)
        except MoltIDError as error:
            return self._without_decision(presented, error)
        if self._admissions:
            self._admissions.learn(presented, decision, asked_at)
        if decision.allowed:
            return Pass(decision, "service")
        if decision.denial_code == "signature_invalid" and visit.path_notes:
            reason = ". ".join([decision.denial_reason.removesuffix("."), *visit.path_notes])
            decision = dataclasses.replace(decision, denial_reason=reason)
        return denied(decision, self._client.url, self._client.id, had_token=presented.token is not None)

    async def _ask(self, presented: Presented) -> Decision:
        try:
            decision = await self._client.verify(presented.token, self._policy, signed_request=presented.signed_request)
        except ApiError as error:
            agents_fault = _denial_for(error, presented)
            if agents_fault is None:
                raise
            return agents_fault
        for warning in decision.warnings:
            if warning not in self._warnings and len(self._warnings) < _MOST_WARNINGS:
                self._warnings.add(warning)
                _log.warning("The gate's policy looks wrong: %s", safe_to_show(warning))
        return decision

    def _without_decision(self, presented: Presented, error: MoltIDError) -> Verdict:
        _log.error("The service gave the gate no decision: %s", error)
        if self._admissions is None:
            return undecided(error)
        if isinstance(error, (AuthenticationError, ForbiddenError)):
            self._admissions.forget_all()  # The API key is dead, or the platform is suspended.
        recent = self._admissions.recall(presented, self._outage_seconds) if isinstance(error, _OUTAGES) else None
        return Pass(recent, "outage") if recent else undecided(error)


def _denial_for(error: ApiError, presented: Presented) -> Denial | None:
    """A denial if the service refused what the agent sent, and None if the fault is the platform's or its own."""
    if error.status == 413:
        code = "token_invalid" if presented.signed_request is None else "signature_invalid"
        return denial(code, "The credential is too long")
    # A 400 has one code for every field, and starts its message with the field's name.
    if error.status == 400 and str(error).startswith("signed_request"):
        return denial("signature_invalid", "The signed request's host, path or headers are malformed")
    if error.status == 400 and str(error).startswith("passport_token"):
        return denial("token_invalid", "Token is malformed")
    return None


class AsyncGate(_BaseGate[AsyncPlatform]):
    """Asks about each request's bearer token or signature. `ASGIMiddleware` or `Admitted` puts it before an app."""

    _platform_type = AsyncPlatform

    async def check(self, method: str, url: str, headers: RequestHeaders) -> Verdict:
        """Decides on a request, given its whole URL as it was sent. A failure is a 503 `Refusal`, and is not raised."""
        return await self._judge(visit_at_url(method, url, headers))


class Gate(_BaseGate[Platform]):
    """Asks about each request's bearer token or signature. `WSGIMiddleware` puts it before an app."""

    _platform_type = Platform

    def check(self, method: str, url: str, headers: RequestHeaders) -> Verdict:
        """Decides on a request, given its whole URL as it was sent. A failure is a 503 `Refusal`, and is not raised."""
        return finish(self._judge(visit_at_url(method, url, headers)))
