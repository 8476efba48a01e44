"""The gate's decisions, its cache, and its outage option."""

import contextlib
import json
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from servers import HeldAnswer, answer, dead_url, forward, hang_up, rewrite, stall

from moltid import MoltIDError, Policy

VERIFY = "/v1/platform/verify"
ORIGIN = "https://forum.example"
URL = f"{ORIGIN}/posts"
DOWN = answer(503)


@pytest.fixture
def api_key(server):
    return server.api_key()


@pytest.fixture
def platform(kit, api_key, proxy, clock):
    return kit.Platform(api_key, url=proxy.url, clock=clock)


@pytest.fixture
def elsewhere(kit, api_key, server):
    """The same platform, in another process."""
    platform = kit.Platform(api_key, url=server.url)
    platform.configure(origins=[ORIGIN])
    return platform


@pytest.fixture
def agent(server):
    return server.agent()


@pytest.fixture
def token(agent, platform):
    return agent.token_for(platform.id)


def visit(gate, token):
    """Where an admission came from, or a refusal's status."""
    return outcome(gate.check("GET", URL, {"Authorization": f"Bearer {token}"}))


def outcome(verdict):
    return verdict.source if verdict else verdict.status


def test_a_refusal_is_forward_auths(kit, platform, api_key, server, proxy):
    platform.configure(policy=Policy(min_trust=2))
    gate = kit.Gate(platform)
    for token in ["garbage", server.agent().token(), server.agent(flagged=True).token()]:
        bearer = {"authorization": f"Bearer {token}"}
        expected = httpx.get(f"{proxy.url}/v1/forward-auth/{platform.id}", headers=bearer | {"x-moltid-key": api_key})
        refusal = gate.check("GET", URL, bearer)
        assert refusal.status == expected.status_code
        assert json.loads(refusal.body) == expected.json()
        cors_headers = ["access-control-allow-origin", "access-control-expose-headers"]
        for name in ["www-authenticate", "x-moltid-denial-code", "cache-control", *cors_headers]:
            assert refusal.headers.get(name) == expected.headers.get(name)


def test_a_policy_applies_and_its_warnings_go_to_the_log_once(kit, platform, server, caplog):
    gate = kit.Gate(platform, Policy(min_trust=10, trusted_platforms=["no-such-platform"]))
    assert visit(gate, server.agent(trust_score=10).token()) == "service"
    refusal = gate.check("GET", URL, [("Authorization", f"bearer {server.agent().token()}")])
    assert refusal.denial.denial_code == "trust_too_low"
    assert b"no-such-platform" not in refusal.body
    assert caplog.text.count("no-such-platform") == 1


def test_no_credential_costs_no_call(kit, platform, proxy):
    gate = kit.Gate(platform)
    for value in ["", "Bearer ", "Basic YTpi", "Bearer " + "x" * 70_000]:
        assert outcome(gate.check("GET", URL, {"authorization": value})) == 401
    assert proxy.seen == []


def test_a_signature_holds_only_for_its_own_request(kit, platform, elsewhere, agent, proxy):
    gate = kit.Gate(platform, cache_seconds=60)
    headers = agent.sign_request("GET", URL) | {"Cookie": "session=private"}
    assert gate.check("GET", URL, headers).agent.passport_id == agent.passport_id
    assert b"private" not in proxy.seen[0].body
    for method, url in [("DELETE", URL), ("GET", f"{URL}/1"), ("GET", f"{URL}#/../admin")]:
        assert gate.check(method, url, headers).denial.denial_code == "signature_invalid"
    replayed = "https://shop.example/posts"
    assert gate.check("GET", replayed, agent.sign_request("GET", replayed)).denial.denial_code == "wrong_audience"


def covering(headers, name):
    """The signature no longer fits."""
    return headers | {"Signature-Input": headers["Signature-Input"].replace(")", f' "{name}")', 1)}


def test_the_service_is_sent_only_the_headers_that_a_signature_covers(kit, platform, agent, proxy):
    others = {"Cookie": "session=private", "X-Api-Key": "private", "Authorization": "Basic private", "Date": "today"}
    for name in ["date", "cookie"]:
        kit.Gate(platform).check("GET", URL, covering(agent.sign_request("GET", URL), name) | others)
        sent = json.loads(proxy.seen[-1].body)["signed_request"]["headers"]
        assert set(sent) == {"signature", "signature-input", "signature-agent", name}
    assert b"private" not in proxy.seen[0].body


def test_oversized_signed_input_is_refused_with_no_call(kit, platform, agent, proxy):
    signed = agent.sign_request("GET", URL)
    cases = [
        *((URL, signed | {name: "x" * 8193}, f"The {name} header is over 8 KiB") for name in signed),
        (URL, covering(signed, "notes") | {"Notes": "x" * 16_384}, "over 16 KiB"),
        (URL, covering(signed, "notes") | {"Notes": "é" * 8192}, "over 16 KiB"),
        (f"{URL}?{'x' * 16_384}", signed, "over 16 KiB"),
    ]
    gate = kit.Gate(platform)
    for url, headers, cause in cases:
        refusal = gate.check("GET", url, headers)
        assert refusal.status == 401
        assert cause in refusal.denial.denial_reason
    assert proxy.seen == []


def test_a_large_header_that_is_not_covered_does_no_harm(kit, platform, elsewhere, agent):
    assert kit.Gate(platform).check("GET", URL, agent.sign_request("GET", URL) | {"Cookie": "x" * 70_000})


def test_origin_stands_for_the_host_behind_a_proxy(kit, platform, elsewhere, agent):
    headers = agent.sign_request("GET", URL)
    assert outcome(kit.Gate(platform).check("GET", "http://app:3000/posts", headers)) == 401
    assert outcome(kit.Gate(platform, origin=ORIGIN).check("GET", "http://app:3000/posts", headers)) == "service"


def test_a_malformed_request_is_the_agents_fault_and_not_a_503(kit, platform, elsewhere, agent, token):
    gate = kit.Gate(platform)
    signed = agent.sign_request("GET", URL)
    cases = [
        ("https://forum.example:99999/posts", signed),
        ("https://[:::]/posts", signed),
        ("https://me@forum.example/posts", signed),
        (f"{URL}\x00 \xff", signed),
        (URL, signed | {"Signature": "x" * 70_000}),
        (URL, signed | {"Signature-Input": "\udcff;expires=" + "9" * 5000}),
        (URL, {"Signature-Agent": ""}),
        (URL, {"Authorization": "Bearer \xff\udcff\x00"}),
        (URL, [("Authorization", f"Bearer {token}"), ("Authorization", "Bearer other")]),
    ]
    assert [outcome(gate.check("GET", url, headers)) for url, headers in cases] == [401] * len(cases)


@pytest.mark.parametrize("fault", [DOWN, hang_up, stall, answer(429), answer(200, b"OK"), rewrite(allowed="true")])
def test_by_default_every_request_needs_a_clear_yes(kit, platform, token, proxy, fault, caplog):
    assert visit(kit.Gate(platform), token) == "service"
    gate = kit.Gate(platform, timeout=0.05 if fault is stall else 10)
    visit(gate, token)
    proxy.always = fault
    refusal = gate.check("GET", URL, {"authorization": f"Bearer {token}"})
    assert (refusal.status, refusal.headers["retry-after"]) == (503, "1")
    assert str(refusal.error) in caplog.text
    assert token not in caplog.text


def test_a_dead_service_keeps_everyone_out(kit, api_key, token):
    with dead_url() as url:
        assert visit(kit.Gate(kit.Platform(api_key, url=url), cache_seconds=60, outage_seconds=60), token) == 503


def test_one_failure_is_tried_again_at_once(kit, platform, token, proxy, clock):
    proxy.once(VERIFY, answer(503))
    assert visit(kit.Gate(platform), token) == "service"
    assert clock.monotonic() == 0


def test_the_gate_follows_its_platforms_new_key(kit, platform, token):
    gate = kit.Gate(platform)
    platform.rotate_key()
    assert visit(gate, token) == "service"


def test_the_cache_lasts_its_seconds_and_keeps_no_denial(kit, platform, elsewhere, agent, token, clock):
    gate = kit.Gate(platform, cache_seconds=5)
    assert visit(gate, token) == "service"
    elsewhere.attest(agent.passport_id, -1)
    clock.advance(4.9)
    assert visit(gate, token) == "cache"
    clock.advance(0.2)
    assert visit(gate, token) == 403
    elsewhere.attest(agent.passport_id, 0)
    assert visit(gate, token) == "service"


def test_an_outage_admits_only_the_same_credential_and_not_for_ever(kit, platform, agent, token, proxy, clock):
    gate = kit.Gate(platform, outage_seconds=60)
    assert [visit(gate, token), visit(gate, token)] == ["service", "service"]
    proxy.always = DOWN
    clock.advance(59)
    assert visit(gate, token) == "outage"
    forged = token.rpartition(".")[0] + ".AAAA"
    assert [visit(gate, forged), visit(gate, agent.token())] == [503, 503]
    clock.advance(1)
    assert visit(gate, token) == 503


def test_a_server_that_is_killed_is_an_outage(kit, own_server):
    gate = kit.Gate(kit.Platform(own_server.api_key(), url=own_server.url), outage_seconds=60)
    token = own_server.agent().token()
    assert visit(gate, token) == "service"
    own_server.stop()
    assert visit(gate, token) == "outage"


@pytest.mark.parametrize("fault", [answer(429), answer(200, b"OK"), answer(404, b"Gone"), answer(501)])
def test_a_throttle_or_a_lie_is_no_outage(kit, platform, token, proxy, fault):
    gate = kit.Gate(platform, outage_seconds=60)
    assert visit(gate, token) == "service"
    proxy.always = fault
    assert visit(gate, token) == 503


def refusing(status, message):
    return answer(status, {"error": {"code": "invalid_request", "message": message}})


@pytest.mark.parametrize(
    ("fault", "status"),
    [
        (refusing(400, "passport_token must be text."), 401),
        (refusing(400, "signed_request is wrong."), 401),
        (refusing(413, "The body is too large."), 401),
        (refusing(400, "min_trust must be a number."), 503),
        (answer(400, b"Bad Request"), 503),
        (answer(413, {"message": "Request Entity Too Large"}), 503),
        (answer(431), 503),
    ],
)
def test_a_refusal_of_what_was_sent_is_no_outage(kit, platform, token, proxy, fault, status):
    gate = kit.Gate(platform, outage_seconds=60)
    assert visit(gate, token) == "service"
    proxy.always = fault
    assert visit(gate, token) == status


def test_a_refused_api_key_ends_every_admission(kit, platform, elsewhere, token, proxy):
    gate = kit.Gate(platform, outage_seconds=60)
    assert visit(gate, token) == "service"
    elsewhere.rotate_key()
    assert visit(gate, token) == 503
    proxy.always = DOWN
    assert visit(gate, token) == 503


@pytest.mark.parametrize(("kind", "life"), [("token", 900), ("signature", 60)])
def test_neither_option_outlives_the_credential(kit, platform, elsewhere, agent, token, proxy, clock, kind, life):
    gate = kit.Gate(platform, cache_seconds=3600, outage_seconds=3600)
    headers = {"authorization": f"Bearer {token}"} if kind == "token" else agent.sign_request("GET", URL)
    assert outcome(gate.check("GET", URL, headers)) == "service"
    proxy.always = DOWN
    clock.advance(life - 2)
    assert outcome(gate.check("GET", URL, headers)) == "cache"
    # The clock stood still while the credential was made, which takes a moment.
    clock.advance(12)
    assert outcome(gate.check("GET", URL, headers)) == 503


def test_setting_the_system_clock_back_revives_nothing(kit, platform, token, proxy, clock):
    gate = kit.Gate(platform, outage_seconds=3600)
    assert visit(gate, token) == "service"
    proxy.always = DOWN
    start = clock.now()
    clock.now = lambda: start
    clock.advance(910)
    assert visit(gate, token) == 503


BANS = {
    "flag": lambda platform, agent: platform.attest(agent.passport_id, -1),
    "block": lambda platform, agent: platform.block([f" {agent.passport_id.upper()} "]),
    "block by an id in full-width digits": lambda platform, agent: platform.block(
        [agent.passport_id.translate(str.maketrans("0123456789", "０１２３４５６７８９"))]
    ),
    "revoke the parent": lambda platform, agent: platform.revoke(agent.token()),
    "policy": lambda platform, agent: platform.configure(policy=Policy(min_trust=50)),
}


@pytest.mark.parametrize("ban", BANS)
@pytest.mark.parametrize("when", ["before the outage", "during it"])
def test_neither_option_outlasts_a_ban_through_the_same_object(kit, platform, agent, token, proxy, clock, ban, when):
    gate = kit.Gate(platform, cache_seconds=600, outage_seconds=600)
    assert visit(gate, token) == "service"
    proxy.always = forward if when == "before the outage" else DOWN
    with contextlib.nullcontext() if when == "before the outage" else pytest.raises(MoltIDError):
        BANS[ban](platform, agent)
    proxy.always = DOWN
    assert visit(gate, token) == 503
    clock.advance(500)
    with pytest.raises(MoltIDError):
        platform.block(["ab" * 32])
    assert visit(gate, token) == 503


def test_a_ban_leaves_other_agents_cached_and_can_be_lifted(kit, platform, server, agent, token, clock):
    gate = kit.Gate(platform, cache_seconds=600)
    other = server.agent().token()
    assert [visit(gate, token), visit(gate, other)] == ["service", "service"]
    platform.block([agent.passport_id])
    assert [visit(gate, token), visit(gate, other)] == [403, "cache"]
    platform.block([agent.passport_id], blocked=False)
    assert [visit(gate, token), visit(gate, token)] == ["service", "service"]
    clock.advance(36)
    assert [visit(gate, token), visit(gate, token)] == ["service", "cache"]


@pytest.mark.parametrize("by", ["this object", "a denial"])
def test_a_yes_that_a_ban_overtook_is_not_remembered(kit, platform, elsewhere, agent, token, proxy, clock, by):
    gate = kit.Gate(platform, timeout=30, cache_seconds=600, outage_seconds=600)
    held = HeldAnswer()
    proxy.once(VERIFY, held)
    with ThreadPoolExecutor() as pool:
        early = pool.submit(visit, gate, token)
        assert held.asked.wait(30)
        if by == "this object":
            platform.block([agent.passport_id])
        else:
            elsewhere.block([agent.passport_id])
            assert visit(gate, agent.token()) == 403
        clock.advance(100)
        held.release.set()
        assert early.result() == "service"
    proxy.always = DOWN
    assert visit(gate, token) == 503


def test_memory_is_bounded(kit, platform, server):
    gate = kit.Gate(platform, cache_seconds=60, max_entries=2)
    first, second, third = (server.agent().token() for _ in range(3))
    outcomes = [visit(gate, token) for token in [first, second, third, third, first]]
    assert outcomes == ["service", "service", "service", "cache", "service"]
