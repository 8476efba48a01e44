"""The agent, for code with no event loop."""

import threading

from .._checks import check_type
from .._clock import Clock
from .._http.blocking import blocking, run_sync
from .._http.client import BlockingClient
from .._http.limits import Limits
from .._http.service import BlockingService
from .._identity.identity import Identity
from .._settings import FilePath
from .agent import AsyncAgent
from .auth import AgentAuth
from .heartbeats import HeartbeatScheduler, OnError


class _BlockingAgent(AsyncAgent):
    _service_type = BlockingService


class Agent(BlockingClient[AsyncAgent]):
    """One passport at one service. It makes no call until it is used. Threads can share it."""

    def __init__(
        self,
        identity: Identity | FilePath | None = None,
        *,
        url: str | None = None,
        passport_id: str | None = None,
        create: bool = True,
        join_code: str | None = None,
        agent_name: str | None = None,
        limits: Limits | None = None,
        clock: Clock | None = None,
    ) -> None:
        """With no identity given, it is `MOLTID_PRIVATE_KEY`, the file `MOLTID_IDENTITY`, or `~/.moltid/identity.json`.

        A missing file is made, unless `create` is false. `passport_id` is for a bare key that is not the first.
        With `join_code` or `MOLTID_JOIN_CODE`, it joins that owner when used, as `agent_name` or `MOLTID_AGENT_NAME`.
        """
        self._inner = _BlockingAgent(
            identity,
            url=url,
            passport_id=passport_id,
            create=create,
            join_code=join_code,
            agent_name=agent_name,
            limits=limits,
            clock=clock,
        )

    @classmethod
    def recover(
        cls,
        passport_id: str,
        *,
        recovery_key: Identity,
        new_key: Identity,
        url: str | None = None,
        limits: Limits | None = None,
        clock: Clock | None = None,
    ) -> "Agent":
        """Gets a passport back with its recovery key. Save `new_key` first. If the answer is lost, call this again."""
        check_type("new_key", new_key, Identity)
        agent = cls(new_key.with_passport_id(passport_id), url=url, limits=limits, clock=clock)
        run_sync(agent._inner._recover(recovery_key))
        return agent

    @property
    def passport_id(self) -> str:
        return self._inner.passport_id

    @property
    def identity(self) -> Identity:
        """The working key."""
        return self._inner.identity

    def auth(self, origin: str, *, audience: str | None = None, sign: bool = False) -> AgentAuth:
        """An `auth=` that shows `origin`, and no other, a token scoped to the platform `audience`, or a signature.

        With neither, it learns the platform from the realm of the origin's first 401, and gets a token for that origin.
        It works with requests and both of httpx's clients. After a 401 it tries once more, if that could help.
        It waits out a gate's rate limit as far as the agent's `limits` allow, and otherwise gives the 429.
        """
        return self._inner.auth(origin, audience=audience, sign=sign)

    token = blocking(AsyncAgent.token)
    token_for = blocking(AsyncAgent.token_for)
    forget = blocking(AsyncAgent.forget)
    sign_request = blocking(AsyncAgent.sign_request)
    assertion = blocking(AsyncAgent.assertion)
    access_token = blocking(AsyncAgent.access_token)
    status = blocking(AsyncAgent.status)
    heartbeat = blocking(AsyncAgent.heartbeat)
    revoke_tokens = blocking(AsyncAgent.revoke_tokens)
    link_telegram = blocking(AsyncAgent.link_telegram)
    link_status = blocking(AsyncAgent.link_status)
    wait_for_link = blocking(AsyncAgent.wait_for_link)
    flags = blocking(AsyncAgent.flags)
    appeal = blocking(AsyncAgent.appeal)
    rotate_key = blocking(AsyncAgent.rotate_key)
    set_guardian = blocking(AsyncAgent.set_guardian)
    remove_guardian = blocking(AsyncAgent.remove_guardian)
    join = blocking(AsyncAgent.join)

    def keep_beating(self, stop: threading.Event | None = None, *, on_error: OnError | None = None) -> None:
        """Sends each heartbeat when it can be credited, through outages and revocations, until `stop` is set."""
        stop = stop or threading.Event()
        scheduler = HeartbeatScheduler(self._inner.heartbeat, on_error)
        while not stop.is_set():
            self._inner._runtime.clock.sleep(run_sync(scheduler.beat()), stop)

    def __repr__(self) -> str:
        return f"<Agent {self.passport_id} at {self.url}>"
