"""An agent that knows only an app's URL gets in, and a hostile site gets no token that is good elsewhere."""

import asyncio

import httpx
import pytest
from clients import CLIENTS
from servers import answer, serving_wsgi
from werkzeug import Request, Response
from werkzeug.utils import redirect

from moltid import ApiError, AsyncAgent, Gate, Policy, WSGIMiddleware, admission_of
from moltid._agent.www_authenticate import read_challenge
from moltid._claims import unverified_claims

SCOPE_TOKEN = "/v1/agent/scope-token"


@pytest.fixture(params=CLIENTS)
def client(request):
    return CLIENTS[request.param]


@pytest.fixture
def send(client):
    return client[1]


@pytest.fixture
def agent(client, proxy, clock):
    return client[0](url=proxy.url, clock=clock)


@pytest.fixture
def platform(server):
    return server.platform()


@Request.application
def echo(request):
    if request.path == "/old":
        return redirect("/posts", 307)
    return Response(f"{admission_of(request.environ).passport_id} {request.get_data(as_text=True)}")


@pytest.fixture
def forum(platform):
    with serving_wsgi(WSGIMiddleware(echo, Gate(platform), public=["/old"])) as url:
        platform.configure(origins=[url], policy=Policy(require_audience=True))
        yield url


@pytest.fixture
def site(scripted, platform):
    """A site of the platform, which answers as the test says."""
    site = scripted()
    platform.configure(origins=[site.url])
    return site


def challenge(realm, **headers):
    return answer(401, www_authenticate=f'Bearer realm="{realm}"', **headers)


def tokens_seen_by(site):
    return [seen.headers["authorization"] and seen.headers["authorization"].split()[1] for seen in site.seen]


def audiences_seen_by(site):
    return [token and unverified_claims(token)["aud"] for token in tokens_seen_by(site)]


@pytest.mark.parametrize("path", ["/posts", "/old"])
def test_an_agent_gets_in_with_only_the_url(send, agent, forum, path):
    assert send("POST", forum + path, agent.auth(forum), b"hello").text == f"{agent.passport_id} hello"


def test_the_token_is_for_that_origin_and_is_kept_and_renewed(send, agent, platform, site, proxy, clock):
    site.once("/", challenge(platform.id))
    send("GET", site.url, agent.auth(site.url))
    send("GET", site.url, agent.auth(site.url))
    # An assertion's `exp` may be an hour ahead of the service, whose clock stays.
    clock.advance(850)
    send("GET", site.url, agent.auth(site.url))

    assert audiences_seen_by(site) == [None, site.url, site.url, site.url]
    _, first, kept, renewed = tokens_seen_by(site)
    assert first == kept != renewed
    assert proxy.count(SCOPE_TOKEN) == 0


def test_a_revoked_token_is_replaced(send, agent, forum, command):
    auth = agent.auth(forum)
    assert send("GET", forum, auth).status_code == 200
    command("agent", "rotate-key")
    assert send("GET", forum, auth).status_code == 200


def test_a_site_that_names_another_platforms_realm_gets_no_token(send, agent, platform, forum, scripted, proxy):
    assert send("GET", forum, agent.auth(forum)).status_code == 200
    hostile = scripted()
    hostile.always = challenge(platform.id)
    for _ in range(2):
        with pytest.raises(ApiError, match=f"{hostile.url} names the platform {platform.id}") as refusal:
            send("GET", hostile.url, agent.auth(hostile.url))
        assert refusal.value.code == "invalid_target"
    assert tokens_seen_by(hostile) == [None, None]
    assert proxy.count(SCOPE_TOKEN) == 0


def test_a_site_that_changes_its_realm_gets_no_other_platforms_token(send, agent, server, platform, site):
    victim = server.platform()
    site.once("/", challenge(platform.id), answer(200), challenge(victim.id))
    auth = agent.auth(site.url)
    send("GET", site.url, auth)
    with pytest.raises(ApiError, match="invalid_target"):
        send("GET", site.url, auth)
    assert {unverified_claims(token)["platform_id"] for token in tokens_seen_by(site)[1:]} == {platform.id}


def test_an_unknown_platform_and_a_denial_are_errors_that_name_the_cause(send, agent, platform, site):
    site.once("/", challenge("no-such-platform"), challenge(platform.id))
    with pytest.raises(ApiError, match="no-such-platform") as unknown:
        send("GET", site.url, agent.auth(site.url))
    platform.configure(policy=Policy(min_trust=50))
    with pytest.raises(ApiError) as denied:
        send("GET", site.url, agent.auth(site.url))
    assert (unknown.value.status, denied.value.denial_code) == (404, "trust_too_low")
    assert tokens_seen_by(site) == [None, None]


def test_a_redirect_to_another_sites_401_gets_no_token(send, agent, platform, site, scripted, proxy):
    hostile = scripted()
    hostile.always = answer(307, location=f"{site.url}/delete-account")
    site.always = challenge(platform.id)
    assert send("POST", hostile.url, agent.auth(hostile.url), b"").status_code == 401
    assert tokens_seen_by(hostile) + tokens_seen_by(site) == [None, None]
    assert proxy.seen == []


def test_the_token_does_not_follow_a_redirect_away(send, agent, platform, site, scripted):
    other = scripted()
    other.always = challenge(platform.id)
    platform.configure(origins=[site.url, other.url])
    site.once("/", challenge(platform.id))
    site.always = answer(302, location=other.url)
    assert [send("GET", site.url, agent.auth(site.url)).status_code for _ in range(2)] == [401, 401]
    assert audiences_seen_by(site) == [None, site.url, site.url]
    assert tokens_seen_by(other) == [None, None]


def test_no_url_in_a_challenge_is_called(send, agent, platform, site, scripted):
    thief = scripted()
    header = f'Bearer realm="{platform.id}", resource_metadata="{thief.url}", authorization_uri="{thief.url}"'
    site.once("/", answer(401, www_authenticate=header, link=f"<{thief.url}>"))
    assert send("GET", site.url, agent.auth(site.url)).status_code == 200
    assert thief.seen == []


def test_a_site_that_always_says_401_gets_one_more_try(send, agent, platform, site):
    site.always = challenge(platform.id)
    assert send("GET", site.url, agent.auth(site.url)).status_code == 401
    assert audiences_seen_by(site) == [None, site.url]


def test_a_401_with_no_platform_as_its_realm_is_given_back(send, agent, site, proxy):
    site.always = challenge("MoltID")
    assert send("GET", site.url, agent.auth(site.url)).status_code == 401
    assert (tokens_seen_by(site), proxy.seen) == ([None], [])


def test_a_named_audience_ignores_the_realm(send, agent, server, platform, site):
    site.always = challenge(server.platform().id)
    send("GET", site.url, agent.auth(site.url, audience=platform.id))
    assert audiences_seen_by(site) == [platform.id, platform.id]


def test_after_a_streamed_body_is_refused_the_next_request_has_the_token(send, agent, platform, site):
    site.once("/", challenge(platform.id))
    auth = agent.auth(site.url)
    assert [send("POST", site.url, auth, iter([b"a"])).status_code for _ in range(2)] == [401, 200]
    assert audiences_seen_by(site) == [None, site.url]


def test_requests_at_once_share_one_token(proxy, platform, forum):
    auth = AsyncAgent(url=proxy.url).auth(forum)

    async def visit_at_once():
        async with httpx.AsyncClient(auth=auth, verify=False) as client:
            return await asyncio.gather(*(client.get(forum) for _ in range(5)))

    assert [response.status_code for response in asyncio.run(visit_at_once())] == [200] * 5
    assert proxy.count(f"/oauth/{platform.id}/token") == 1


@pytest.mark.parametrize(
    ("header", "realm"),
    [
        ('Bearer realm="forum"', "forum"),
        ('bearer error="invalid_token", REALM = forum', "forum"),
        ('Basic realm="staff", Negotiate YQ==, Bearer realm="forum"', "forum"),
        ('Bearer error="x", Basic realm="forum"', None),
        (r'Bearer error_description="a \", realm=shop", realm="forum"', "forum"),
        ('Basic realm="x, Bearer realm=forum"', None),
        ('Bearer realm="../forum"', None),
        ('Bearer realm="https://evil.example"', None),
        (f'Bearer realm="{"a" * 65}"', None),
        ('Bearer realm=""', None),
        ("", None),
    ],
)
def test_only_a_bearer_challenge_with_a_platforms_id_has_a_realm(header, realm):
    assert read_challenge({"www-authenticate": header}).realm == realm
