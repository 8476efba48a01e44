"""The local server's `/dev` routes."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from .._agent.agent import AsyncAgent
from .._agent.sync_agent import Agent
from .._claims import unverified_claims
from .._clock import Clock
from .._http.blocking import run_sync
from .._http.route import Route
from .._http.service import BlockingService
from .._identity.identity import Identity
from .._platform.platform import AsyncPlatform, Platform
from .._settings import env_var
from ..answers import NewKey
from ._process import ServerProcess

T = TypeVar("T")


@dataclass(frozen=True)
class Mail:
    to: str
    subject: str = field(repr=False)
    text: str = field(repr=False)


@dataclass(frozen=True)
class _Inbox:
    messages: tuple[Mail, ...]


@dataclass(frozen=True, repr=False)
class _TestAgent:
    private_key: str
    passport_token: str

    def identity(self) -> Identity:
        return Identity(bytes.fromhex(self.private_key))

    def hand_token_to(self, agent: AsyncAgent) -> None:
        """A solve would add to the score that was asked for."""
        claims = unverified_claims(self.passport_token)
        agent._tokens.start_with(self.passport_token, claims["exp"] - claims["iat"])
        # A `MOLTID_JOIN_CODE` on this machine is for a real service.
        agent._invitation = None


_PLATFORM = Route("/dev/platform", NewKey, 201, idempotent=False)
_AGENT = Route("/dev/agent", _TestAgent, 201, idempotent=False)
_CLOCK = Route("/dev/clock", dict, idempotent=False)
_RUN_WORKERS = Route("/dev/run-workers", dict)
_MAIL = Route("/dev/mail", _Inbox, method="GET")


class LocalServer:
    """Starts `moltid serve`, or finds one. It never looks at `MOLTID_URL`, which may name a real service."""

    def __init__(
        self, url: str | None = None, *, command: str | None = None, settings: Mapping[str, str] | None = None
    ) -> None:
        """
        Args:
            url: A `moltid serve` that is running: `MOLTID_TEST_URL`. Without it, one is started.
            command: The program to start: `MOLTID_BIN`, or else `moltid` on the PATH.
            settings: Such as `{"MOLTID_TOKEN_TTL_SECONDS": "60"}`. With these, a server is always started.
        """
        if url is not None and settings is not None:
            raise TypeError("give url or settings, and not both: a running server keeps its own")
        if url is None and settings is None:
            url = env_var("MOLTID_TEST_URL")
        self._process: ServerProcess | None = None
        if url is None:
            program = command or env_var("MOLTID_BIN") or "moltid"
            self._process = ServerProcess(program, {"MOLTID_POW_DIFFICULTY": "8", **(settings or {})})
            url = self._process.url
        self._service = BlockingService(url)
        self.url = self._service.url
        self.mail()  # Only the local server has this route, so any other fails here.

    def api_key(self, name: str | None = None) -> str:
        """Registers a platform with no mail, and gives its admin key. The name is a new one unless given."""
        return self._call(_PLATFORM, {"name": name or f"test-{secrets.token_hex(8)}"}).api_key

    def platform(self, name: str | None = None, *, clock: Clock | None = None) -> Platform:
        return Platform(self.api_key(name), url=self.url, clock=clock)

    def async_platform(self, name: str | None = None, *, clock: Clock | None = None) -> AsyncPlatform:
        return AsyncPlatform(self.api_key(name), url=self.url, clock=clock)

    def agent(
        self,
        *,
        trust_score: float | None = None,
        age_days: int = 0,
        flagged: bool = False,
        telegram: str | None = None,
        clock: Clock | None = None,
    ) -> Agent:
        """A real passport in just this state. It touches no file."""
        made = self._make_agent(trust_score, age_days, flagged, telegram)
        agent = Agent(made.identity(), url=self.url, clock=clock)
        made.hand_token_to(agent._inner)
        return agent

    def async_agent(
        self,
        *,
        trust_score: float | None = None,
        age_days: int = 0,
        flagged: bool = False,
        telegram: str | None = None,
        clock: Clock | None = None,
    ) -> AsyncAgent:
        """As `agent`."""
        made = self._make_agent(trust_score, age_days, flagged, telegram)
        agent = AsyncAgent(made.identity(), url=self.url, clock=clock)
        made.hand_token_to(agent)
        return agent

    def mail(self) -> tuple[Mail, ...]:
        """What the service has sent, oldest first."""
        return self._call(_MAIL, {}).messages

    def advance_clock(self, seconds: int) -> None:
        """Moves the server's clock, for good, and not this process's. Signatures need the two to agree."""
        self._call(_CLOCK, {"advance_seconds": seconds})

    def run_workers(self) -> None:
        """Returns once `activity` and `visitors` have counted every call so far, and its events are sent."""
        self._call(_RUN_WORKERS, {})

    def stop(self) -> None:
        """Stops a server that this object started, as an outage would. One that it found keeps running."""
        run_sync(self._service.aclose())
        if self._process is not None:
            self._process.stop()

    def __enter__(self) -> "LocalServer":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def _make_agent(self, trust_score: float | None, age_days: int, flagged: bool, telegram: str | None) -> _TestAgent:
        fields = {"trust_score": trust_score, "age_days": age_days, "flagged": flagged, "telegram": telegram}
        return self._call(_AGENT, fields)

    def _call(self, route: Route[T], fields: Mapping[str, object]) -> T:
        return run_sync(self._service._transport.call(route, fields))
