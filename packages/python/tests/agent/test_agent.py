"""Tokens, solving and heartbeats."""

import threading
from concurrent.futures import ThreadPoolExecutor

import anyio
import pytest
from servers import HeldAnswer, answer, forward, lose_answer, rewrite

import moltid
from moltid import Agent, AsyncAgent, Identity, WorkError
from moltid._agent import work
from moltid.testing import ManualClock

CHALLENGE = "/v1/agent/challenge"
SOLVE = "/v1/agent/solve"
SCOPE = "/v1/agent/scope-token"
HEARTBEAT = "/v1/agent/heartbeat"
DAY = 86_400


@pytest.fixture
def agent(kit, proxy, clock):
    return kit.Agent(Identity.generate(), url=proxy.url, clock=clock)


def test_a_token_is_kept_until_a_tenth_of_its_life_is_left(agent, proxy, clock):
    assert proxy.seen == []
    token = agent.token()
    clock.advance(0.9 * DAY - 1)
    assert agent.token() == token
    clock.advance(2)
    assert agent.token() != token
    assert proxy.count(SOLVE) == 2


def test_each_platform_has_its_own_cached_token(agent, server, proxy, clock):
    forum = server.platform()
    shop = server.platform()
    token = agent.token_for(forum.id)
    assert forum.verify(token).allowed
    assert shop.verify(token).denial_code == "wrong_audience"
    assert shop.verify(agent.token_for(shop.id)).allowed
    assert agent.token_for(forum.id) == token
    clock.advance(811)
    assert agent.token_for(forum.id) != token
    assert (proxy.count(SOLVE), proxy.count(SCOPE)) == (1, 3)


def test_a_missing_audience_never_gives_the_unscoped_token(agent):
    with pytest.raises(ValueError, match="^audience"):
        agent.token_for(None)


def test_callers_that_ask_at_once_share_one_solve(agent, proxy):
    with ThreadPoolExecutor(8) as pool:
        tokens = set(pool.map(lambda _: agent.token(), range(8)))
    assert (len(tokens), proxy.count(SOLVE)) == (1, 1)


def test_no_one_else_waits_for_a_renewal(agent, proxy, clock):
    old = agent.token()
    clock.advance(0.95 * DAY)
    held = HeldAnswer()
    proxy.once(SOLVE, held)
    with ThreadPoolExecutor() as pool:
        renewal = pool.submit(agent.token)
        assert held.asked.wait(30)
        assert agent.token() == old
        held.release.set()
        assert renewal.result() != old


def test_in_an_outage_the_old_token_serves_until_it_expires(agent, proxy, clock):
    token = agent.token()
    proxy.always = answer(503)
    clock.advance(DAY - 15)
    assert [agent.token(), agent.token()] == [token, token]
    assert proxy.count(CHALLENGE) == 2
    clock.advance(15)
    with pytest.raises(moltid.UnavailableError):
        agent.token()
    proxy.always = forward
    assert agent.token() != token


def test_every_call_recovers_from_a_revocation(agent, server):
    platform = server.platform()
    calls = [
        lambda: agent.heartbeat().credited,
        lambda: agent.status().valid,
        lambda: platform.verify(agent.token_for(platform.id)).allowed,
        lambda: agent.flags() == [],
    ]
    for call in calls:
        platform.revoke(agent.token())
        assert call()


def test_revoking_drops_the_scoped_tokens_too(agent, server):
    platform = server.platform()
    token = agent.token_for(platform.id)
    agent.revoke_tokens()
    assert platform.verify(token).denial_code == "token_revoked"
    assert platform.verify(agent.token_for(platform.id)).allowed


def test_a_token_that_is_dead_again_at_once_is_an_error_and_not_a_loop(agent, proxy):
    proxy.once(HEARTBEAT, *[answer(401, {"error": {"code": "token_revoked", "message": "No."}})] * 3)
    with pytest.raises(moltid.AuthenticationError):
        agent.heartbeat()
    assert proxy.count(SOLVE) == 2


def test_a_lost_solve_starts_from_a_new_challenge(agent, proxy):
    proxy.once(SOLVE, lose_answer)
    assert agent.status().valid
    assert proxy.count(CHALLENGE) == 2


@pytest.mark.parametrize(
    "lie", [{"difficulty": 41}, {"difficulty": -1}, {"algorithm": "md5"}, {"nonce": "a" * 257}, {"expires_in": 0}]
)
def test_work_that_cannot_be_done_is_refused(agent, proxy, lie):
    proxy.once(CHALLENGE, rewrite(**lie))
    with pytest.raises(WorkError):
        agent.token()
    assert proxy.count(SOLVE) == 0


def test_the_key_signs_no_text_of_the_servers_choosing(agent, proxy):
    proxy.once(CHALLENGE, rewrite(sign="I give my passport away"))
    assert agent.status().valid


def test_an_assertion_is_made_only_for_this_services_issuers(agent):
    with pytest.raises(ValueError, match="^issuer"):
        agent.assertion("https://elsewhere.example/oauth/forum")


@pytest.mark.anyio
async def test_the_loop_runs_during_a_solve_and_can_cancel_it(proxy, monkeypatch):
    proxy.once(CHALLENGE, rewrite(difficulty=40))
    loop_thread = threading.current_thread()
    batch_threads = []

    def search(*arguments, real_search=work.search):
        batch_threads.append(threading.current_thread())
        return real_search(*arguments)

    monkeypatch.setattr(work, "search", search)
    async with AsyncAgent(Identity.generate(), url=proxy.url) as agent:
        async with anyio.create_task_group() as tasks:
            tasks.start_soon(agent.token)
            with anyio.fail_after(30):
                while len(batch_threads) < 2:
                    await anyio.lowlevel.checkpoint()
            tasks.cancel_scope.cancel()
        assert loop_thread not in batch_threads
        assert proxy.count(SOLVE) == 0
        assert (await agent.status()).valid


class SharedClock(ManualClock):
    """A sleep moves the server's clock too, and then runs the next of `events`."""

    def __init__(self, server, events):
        super().__init__()
        self.server = server
        self.events = iter(events)
        self.pauses = []

    def sleep(self, seconds, stop=None):
        self.pauses.append(seconds)
        self.advance(seconds)
        self.server.advance_clock(int(seconds))
        next(self.events)()


def test_heartbeats_go_on_through_a_revocation_and_an_outage(own_server, scripted):
    proxy = scripted(own_server.url)
    stop = threading.Event()
    errors = []
    events = [
        lambda: moltid.Service(own_server.url).revoke_tokens(agent.token()),
        lambda: proxy.once(HEARTBEAT, answer(503), answer(503), answer(429, retry_after="60")),
        *[lambda: None] * 3,
        stop.set,
    ]
    clock = SharedClock(own_server, events)
    agent = Agent(Identity.generate(), url=proxy.url, clock=clock, limits=moltid.Limits(attempts=1))
    agent.keep_beating(stop, on_error=errors.append)
    assert clock.pauses == [3300, 3300, 1, 2, 60, 3300]
    assert [error.status for error in errors] == [503, 503, 429]
    assert agent.status().trust_breakdown.heartbeats == 0.3


@pytest.mark.anyio
async def test_async_heartbeats_end_when_cancelled(own_server):
    scope = anyio.CancelScope()
    async with own_server.async_agent(clock=SharedClock(own_server, [lambda: None, scope.cancel])) as agent:
        with scope:
            await agent.keep_beating()
        assert (await agent.status()).trust_breakdown.heartbeats == 0.2


def test_waiting_for_a_link_ends_when_its_code_expires(own_server):
    agent = own_server.agent(clock=SharedClock(own_server, [lambda: None, lambda: own_server.advance_clock(900)]))
    agent.link_telegram("late_owner")
    with pytest.raises(moltid.ApiError) as raised:
        agent.wait_for_link()
    assert raised.value.code == "link_expired"


def test_a_heartbeat_says_whether_the_agent_is_flagged(server):
    assert [server.agent(flagged=flagged).heartbeat().abuse_flags for flagged in [False, True]] == [0, 1]
