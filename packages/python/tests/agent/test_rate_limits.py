"""`auth=` at a gate's rate limit: it waits if that is short and safe, and otherwise gives the 429."""

import pytest
from clients import CLIENTS
from servers import answer, serving_wsgi
from werkzeug import Request, Response

from moltid import Gate, Identity, Limits, RateLimit, Tier, WSGIMiddleware

LIMITED = answer(429, retry_after="2", x_moltid_denial_code="limit_reached")


@pytest.fixture(params=CLIENTS)
def client(request):
    return CLIENTS[request.param]


@Request.application
def echo(request):
    return Response(request.get_data())


@pytest.mark.parametrize("way", ["token", "signature", "realm"])
def test_it_waits_for_a_real_gate_as_long_as_it_may_and_never_solves_again(client, way, own_server, shared_clock):
    agent_type, send = client
    platform = own_server.platform()
    identity = Identity.generate()
    with serving_wsgi(WSGIMiddleware(echo, Gate(platform))) as url:
        platform.configure(origins=[url], tiers=[Tier(name="newcomer", limit=RateLimit(calls=1, seconds=120))])
        how = {"token": {"audience": platform.id}, "signature": {"sign": True}, "realm": {}}[way]
        hasty, patient = [
            agent_type(identity, url=own_server.url, clock=shared_clock, limits=limits).auth(url, **how)
            for limits in [Limits(), Limits(longest_wait=120)]
        ]
        start = shared_clock.monotonic()

        # They share a passport, and so a limit.
        assert send("POST", url, patient, b"first").text == "first"
        refused = send("POST", url, hasty, b"second")
        assert (refused.status_code, shared_clock.monotonic()) == (429, start)
        assert 60 < int(refused.headers["retry-after"]) <= 120

        # The wait outlasts a signature.
        assert send("POST", url, patient, b"third").text == "third"
        assert 60 < shared_clock.monotonic() - start <= 120
    assert platform.lookup(identity.passport_id).challenge_count == 2, "each of the two solves once"


@pytest.fixture
def site(scripted):
    return scripted()


@pytest.fixture
def post(client, server, site, clock):
    agent_type, send = client
    auth = agent_type(url=server.url, clock=clock).auth(site.url, audience=server.platform().id)
    return lambda body=b"hi": send("POST", f"{site.url}/posts", auth, body)


def test_it_gives_up_after_its_attempts(post, site, clock):
    site.always = LIMITED
    assert post().status_code == 429
    assert [seen.body for seen in site.seen] == [b"hi"] * 3
    assert 4 <= clock.monotonic() < 5


def test_it_does_not_repeat_a_429_that_is_not_a_gates_or_gives_no_wait(post, site):
    site.once("/posts", answer(429, retry_after="1"), answer(429, x_moltid_denial_code="limit_reached"))
    assert [post().status_code for _ in range(2)] == [429, 429]


def test_it_does_not_repeat_a_streamed_body(post, site, clock):
    site.always = LIMITED
    assert post(iter([b"hi"])).status_code == 429
    assert (len(site.seen), clock.monotonic()) == (1, 0)


def test_after_a_redirect_it_repeats_only_the_last_request(post, site):
    site.once("/posts", answer(303, location="/done"))
    site.once("/done", LIMITED)
    assert post().status_code == 200
    assert [seen.path for seen in site.seen] == ["/posts", "/done", "/done"]


def test_another_origin_cannot_make_it_wait(post, site, scripted, clock):
    other = scripted()
    other.always = LIMITED
    site.always = answer(307, location=other.url)
    assert post().status_code == 429
    assert (len(other.seen), clock.monotonic()) == (1, 0)
