"""`Gate` and `AsyncGate`: ask the service about each request's credential, and fail closed."""

import dataclasses
import functools
import logging
import math
from typing import Generic, TypeVar

from .._checks import check_number, check_type
from .._http.blocking import run_sync
from .._http.limits import Limits
from .._platform.platform import AsyncPlatform, Platform
from .._text import sanitize
from .._urls import checked_origin
from ..answers import Decision, Denial, Policy
from ..errors import (
    ApiError,
    AuthenticationError,
    BadRequestError,
    ForbiddenError,
    MoltIDError,
    NoAnswerError,
    UnavailableError,
)
from .admission_cache import AdmissionCache
from .denial_log import log_denial
from .method import counted_method
from .request import IncomingRequest, RequestCredential, RequestHeaders, denial, find_credential, request_at_url
from .verdicts import Pass, Verdict, denied, undecided

AnyPlatform = TypeVar("AnyPlatform", Platform, AsyncPlatform)

_log = logging.getLogger("moltid")
_DAY_SECONDS = 86_400
_MAX_WARNINGS = 100
_OMIT_METHOD_SECONDS = 60
# No 4xx is an outage, since visitors could cause one. Nor is a malformed answer.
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
            platform: Flag, block and revoke through this same object, and the cache is invalidated at once.
            policy: Asked for on top of the platform's stored policy.
            origin: Where agents send their requests, if a proxy changes the host. For signatures.
            timeout: Seconds for each of two tries. There is no second after a time-out or a lost answer.
            cache_seconds: Admits the same credential again for this long without asking, unless its tier has a limit.
            outage_seconds: While the service is down, admits a credential that it admitted within this long.
                **This fails open**: an agent that was banned elsewhere since its last visit gets in.
            max_entries: How many admissions are cached for those two.
        """
        check_type("platform", platform, self._platform_type)
        if policy is not None:
            check_type("policy", policy, Policy)
        check_number("cache_seconds", cache_seconds, 0, _DAY_SECONDS)
        check_number("outage_seconds", outage_seconds, 0, _DAY_SECONDS)
        check_number("max_entries", max_entries, 1, 10_000_000, whole=True)
        self.platform: AnyPlatform = platform
        client = platform._inner if isinstance(platform, Platform) else platform
        # A visitor is waiting, so the second try follows at once or not at all.
        self._client: AsyncPlatform = client._with_limits(Limits(timeout=timeout, attempts=2, longest_wait=0))
        self._clock = self._client._runtime.clock
        self._policy = policy
        self._origin = None if origin is None else checked_origin("origin", origin)
        self._cache_seconds = cache_seconds
        self._outage_seconds = outage_seconds
        self._omit_method_until = -math.inf
        self._warnings: set[str] = set()
        self._cache: AdmissionCache | None = None
        if longest := max(cache_seconds, outage_seconds):
            self._cache = AdmissionCache(self._clock, self._client._invalidations, longest, max_entries)

    async def _decide(self, request: IncomingRequest) -> Verdict:
        credential = find_credential(request, self._origin)
        if isinstance(credential, Denial):
            return self._deny(credential, had_token=False)
        cached = self._cache and self._cache.get(credential, self._cache_seconds)
        if cached:
            return Pass(cached, "cache")
        asked_at = self._clock.monotonic()
        try:
            decision = await self._verify(credential, counted_method(request.method, request.headers))
        except MoltIDError as error:
            return self._without_decision(credential, error)
        if self._cache:
            self._cache.record(credential, decision, asked_at)
        if decision.allowed:
            return Pass(decision, "service")
        if decision.denial_code == "signature_invalid" and request.path_notes:
            reason = ". ".join([decision.denial_reason.removesuffix("."), *request.path_notes])
            decision = dataclasses.replace(decision, denial_reason=reason)
        return self._deny(decision, had_token=credential.token is not None)

    def _deny(self, decision: Denial, *, had_token: bool) -> Verdict:
        log_denial(decision.denial_code, decision.passport_id)
        return denied(decision, self._client.url, self._client.id, had_token=had_token)

    async def _verify(self, credential: RequestCredential, method: str | None) -> Decision:
        try:
            decision = await self._ask(credential, method)
        except ApiError as error:
            agents_denial = _denial_for(error, credential)
            if agents_denial is None:
                raise
            return agents_denial
        for warning in decision.warnings:
            if warning not in self._warnings and len(self._warnings) < _MAX_WARNINGS:
                self._warnings.add(warning)
                _log.warning("The gate's policy looks wrong: %s", sanitize(warning))
        return decision

    async def _ask(self, credential: RequestCredential, method: str | None) -> Decision:
        """A service from before tiers refuses `method`. Leaving it out is safe: a call with no method always counts."""
        signed = credential.signed_request
        verify = functools.partial(self._client.verify, credential.token, self._policy, signed_request=signed)
        adds_nothing = method is None or (signed is not None and signed.method == method)
        if adds_nothing or self._clock.monotonic() < self._omit_method_until:
            return await verify()
        try:
            return await verify(method=method)
        except BadRequestError:
            decision = await verify()
        # Only now is it clear that `method` was the cause. It is tried again later, as the service may be upgraded.
        self._omit_method_until = self._clock.monotonic() + _OMIT_METHOD_SECONDS
        return decision

    def _without_decision(self, credential: RequestCredential, error: MoltIDError) -> Verdict:
        _log.error("The service gave the gate no decision: %s", error)
        if self._cache is None:
            return undecided(error)
        if isinstance(error, (AuthenticationError, ForbiddenError)):
            self._cache.clear()  # The API key is dead, or the platform is suspended.
        recent = self._cache.get(credential, self._outage_seconds) if isinstance(error, _OUTAGES) else None
        return Pass(recent, "outage") if recent else undecided(error)


def _denial_for(error: ApiError, credential: RequestCredential) -> Denial | None:
    """A denial if the service refused what the agent sent, and None if the fault is the platform's or its own."""
    if error.status == 413:
        code = "token_invalid" if credential.signed_request is None else "signature_invalid"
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
        return await self._decide(request_at_url(method, url, headers))


class Gate(_BaseGate[Platform]):
    """Asks about each request's bearer token or signature. `WSGIMiddleware` puts it before an app."""

    _platform_type = Platform

    def check(self, method: str, url: str, headers: RequestHeaders) -> Verdict:
        """Decides on a request, given its whole URL as it was sent. A failure is a 503 `Refusal`, and is not raised."""
        return run_sync(self._decide(request_at_url(method, url, headers)))
