"""The gate under tiers: what it tells the app, what a rate limit counts, and what it never reuses."""

import json
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from servers import HeldAnswer, answer, forward, lose_answer
from werkzeug import Response
from werkzeug.test import Client

from moltid import Gate, MoltIDError, Platform, RateLimit, Tier, TierConditions, WSGIMiddleware

VERIFY = "/v1/platform/verify"
ORIGIN = "https://forum.example"
MEMBER = Tier(name="member", when=TierConditions(rated_by_us=True), ignore_flags=True)
NEWCOMER = Tier(name="newcomer", counts="writes", limit=RateLimit(calls=2, seconds=3600))


@pytest.fixture
def server(own_server, shared_clock):
    return own_server


@pytest.fixture
def api_key(server):
    return server.api_key()


@pytest.fixture
def elsewhere(api_key, server):
    """The same platform, in another process."""
    with Platform(api_key, url=server.url) as platform:
        platform.configure(tiers=[MEMBER, NEWCOMER], origins=[ORIGIN])
        yield platform


@pytest.fixture
def platform(api_key, elsewhere, proxy, shared_clock):
    with Platform(api_key, url=proxy.url, clock=shared_clock) as platform:
        yield platform


@pytest.fixture
def agent(server, shared_clock):
    return server.agent(clock=shared_clock)


def visit(gate, agent, method="POST", headers=None):
    return gate.check(method, ORIGIN, {"authorization": f"Bearer {agent.token()}", **(headers or {})})


def test_an_admission_has_the_services_tier_and_not_the_agents(platform, server, agent):
    gate = Gate(platform)
    newcomer = visit(gate, agent, headers={"x-moltid-tier": "member"}).agent
    assert (newcomer.tier, newcomer.limited, newcomer.limit.remaining) == ("newcomer", True, 1)

    flagged = server.agent(flagged=True)
    platform.attest(flagged.passport_id, 1)
    member = visit(gate, flagged).agent
    assert (member.tier, member.flags_ignored, member.limited, member.limit) == ("member", 1, None, None)


def test_a_full_limit_is_forward_auths_429_until_the_window_ends(platform, api_key, server, agent, shared_clock):
    gate = Gate(platform, outage_seconds=60)
    assert [visit(gate, agent).allowed for _ in range(2)] == [True, True]
    refusal = visit(gate, agent)
    headers = {"authorization": f"Bearer {agent.token()}", "x-moltid-key": api_key}
    expected = httpx.get(f"{server.url}/v1/forward-auth/{platform.id}", headers=headers)
    assert (refusal.status, refusal.error, refusal.denial.tier) == (429, None, "newcomer")
    assert refusal.headers["retry-after"] == str(refusal.denial.retry_in)
    for name in ["x-moltid-denial-code", "www-authenticate", "access-control-expose-headers"]:
        assert refusal.headers.get(name) == expected.headers.get(name)
    assert platform.forward_auth(agent.token()).denial_code == "limit_reached"

    shared_clock.advance(refusal.denial.retry_in)
    assert visit(gate, agent).allowed


def test_only_a_plain_read_is_not_counted(platform, server):
    def is_counted(method, headers=None):
        return visit(Gate(platform), server.agent(), method, headers).agent.limit is not None

    for method in ["GET", "HEAD", "OPTIONS"]:
        assert not is_counted(method)
    assert not is_counted("GET", {"Upgrade": "h2c"})
    for method in ["POST", "DELETE", "PURGE", "get", "GET ", ""]:
        assert is_counted(method), method
    for name in ["X-HTTP-Method-Override", "X-HTTP-Method", "X-Method-Override"]:
        assert is_counted("GET", {name: "DELETE"}), name
        assert is_counted("POST", {name: "GET"}), name
    assert is_counted("GET", {"Upgrade": "WebSocket"})


def test_a_signed_websocket_is_sent_as_a_write(platform, proxy, agent):
    assert Gate(platform).check("GET", ORIGIN, agent.sign_request("GET", ORIGIN) | {"upgrade": "websocket"}).allowed
    sent = json.loads(proxy.seen[-1].body)
    assert (sent["method"], sent["signed_request"]["method"]) == ("CONNECT", "GET")


@pytest.mark.parametrize("door", ["verify", "forward_auth", "introspect"])
def test_a_call_that_may_have_been_counted_is_not_repeated(platform, proxy, agent, door):
    for fault, tries in [(lose_answer, 1), (answer(504), 1), (answer(503), 3)]:
        proxy.always = fault
        proxy.seen.clear()
        with pytest.raises(MoltIDError):
            getattr(platform, door)(agent.token())
        assert len(proxy.seen) == tries


def test_a_signed_read_cannot_override_its_method(platform, agent):
    def signed(method, headers):
        return Gate(platform).check(method, ORIGIN, agent.sign_request(method, ORIGIN) | headers)

    override = {"x-http-method-override": "DELETE"}
    assert signed("GET", {}).agent.limit is None
    assert signed("GET", override).denial.denial_code == "signature_invalid"
    assert signed("POST", override).agent.limit.remaining == 1


def test_a_preflight_is_not_counted_and_cannot_override_its_method(platform, proxy):
    client = Client(WSGIMiddleware(Response(status=204), Gate(platform)))
    preflight = {"origin": "https://console.example", "access-control-request-method": "POST"}
    assert client.options(headers=preflight).status_code == 204
    assert client.options(headers=preflight | {"x-http-method-override": "POST"}).status_code == 401
    assert proxy.count(VERIFY) == 0


def test_a_limited_admission_is_never_reused(platform, agent, proxy):
    gate = Gate(platform, cache_seconds=60, outage_seconds=60)
    assert [visit(gate, agent, "GET").source for _ in range(2)] == ["service", "service"]
    with ThreadPoolExecutor(6) as pool:
        assert sum(pool.map(lambda _: visit(gate, agent).allowed, range(6))) == 2
    assert visit(gate, agent, "GET").allowed
    proxy.always = answer(503)
    assert visit(gate, agent, "GET").status == 503


def test_a_limited_admission_drops_an_earlier_one_and_one_on_its_way(platform, elsewhere, agent, proxy, shared_clock):
    gate = Gate(platform, outage_seconds=60)
    elsewhere.attest(agent.passport_id, 1)
    assert visit(gate, agent).agent.tier == "member"
    held = HeldAnswer()
    proxy.once(VERIFY, held)
    with ThreadPoolExecutor(1) as pool:
        late = pool.submit(visit, gate, agent)
        assert held.asked.wait(30)
        elsewhere.attest(agent.passport_id, 0)
        shared_clock.advance(1)
        assert visit(gate, agent).agent.limited
        proxy.once(VERIFY, answer(503), answer(503))
        assert visit(gate, agent).status == 503
        held.release.set()
        assert late.result().agent.tier == "member"
    proxy.always = answer(503)
    assert visit(gate, agent).status == 503


def test_a_change_of_tiers_drops_cached_admissions(platform, agent):
    gate = Gate(platform, cache_seconds=60)
    platform.attest(agent.passport_id, 1)
    assert [visit(gate, agent, method).source for method in ["GET", "POST"]] == ["service", "cache"]
    platform.configure(tiers=[NEWCOMER])
    assert visit(gate, agent).source == "service"


def older_service(handler):
    """Refuses `method` as release 0.1.1 does."""
    if "method" in json.loads(handler.seen.body):
        handler.respond(400, {"error": {"code": "invalid_request", "message": "Unknown field: method."}})
    else:
        forward(handler)


def test_an_older_service_is_asked_without_the_method_for_a_minute(kit, api_key, elsewhere, agent, proxy, clock):
    gate = kit.Gate(kit.Platform(api_key, url=proxy.url, clock=clock))
    proxy.always = older_service
    assert [visit(gate, agent, "GET").agent.limit.remaining for _ in range(2)] == [1, 0]
    assert [json.loads(seen.body).get("method") for seen in proxy.seen] == ["GET", None, None]
    proxy.always = forward
    clock.advance(60)
    assert visit(gate, agent, "GET").agent.limit is None


def test_another_400_does_not_make_the_gate_leave_the_method_out(platform, agent, proxy):
    gate = Gate(platform)
    refused = answer(400, {"error": {"code": "invalid_request", "message": "passport_token is malformed"}})
    proxy.once(VERIFY, refused, refused)
    assert visit(gate, agent, "GET").status == 401
    assert visit(gate, agent, "GET").agent.limit is None
