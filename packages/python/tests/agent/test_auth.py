"""`auth=` with each HTTP client: it gets an agent in, and its credential goes nowhere else."""

import io
import threading

import httpx
import pytest
import requests
from clients import CLIENTS, with_async_httpx, with_httpx, with_requests
from servers import answer, serving_wsgi
from werkzeug import Request, Response
from werkzeug.utils import redirect

from moltid import Agent, AsyncAgent, Gate, Identity, WSGIMiddleware, admission_of
from moltid._agent import work

CREDENTIAL_HEADERS = {"authorization", "signature", "signature-input", "signature-agent"}


@pytest.fixture(params=CLIENTS)
def client(request):
    return CLIENTS[request.param]


@pytest.fixture
def send(client):
    return client[1]


@pytest.fixture
def agent(client, proxy):
    return client[0](url=proxy.url)


@pytest.fixture
def platform(server):
    return server.platform()


@pytest.fixture(params=["token", "signature"])
def auth_for(request, agent, platform):
    how = {"audience": platform.id} if request.param == "token" else {"sign": True}
    return lambda origin: agent.auth(origin, **how)


@Request.application
def echo(request):
    if request.path.startswith("/redirect/"):
        return redirect("/posts", int(request.path.removeprefix("/redirect/")))
    return Response(f"{admission_of(request.environ).passport_id} {request.method} {request.get_data(as_text=True)}")


@pytest.fixture
def forum(platform):
    with serving_wsgi(WSGIMiddleware(echo, Gate(platform))) as url:
        platform.configure(origins=[url])
        yield url


def credentials_in(seen):
    return CREDENTIAL_HEADERS & {name.lower() for name in seen.headers}


def test_an_agent_gets_in(send, agent, auth_for, forum):
    response = send("POST", f"{forum}/café/a%2Fb/x y?q=1", auth_for(forum), b"hello")
    assert response.text == f"{agent.passport_id} POST hello"


@pytest.mark.parametrize(("status", "arrives"), [(303, "GET "), (307, "POST hello")])
def test_a_redirect_within_the_origin_gets_in(send, agent, auth_for, forum, status, arrives):
    response = send("POST", f"{forum}/redirect/{status}", auth_for(forum), b"hello")
    assert response.text == f"{agent.passport_id} {arrives}"


def test_a_request_recovers_from_a_rotation_by_another_process(send, agent, auth_for, forum, command):
    auth = auth_for(forum)
    assert send("GET", forum, auth).status_code == 200
    command("agent", "rotate-key")
    assert send("POST", forum, auth, b"hello").text == f"{agent.passport_id} POST hello"


def test_another_origin_gets_nothing(send, auth_for, scripted, proxy):
    home = scripted()
    other = scripted()
    other.always = answer(401)
    assert send("GET", other.url, auth_for(home.url)).status_code == 401
    assert [credentials_in(seen) for seen in other.seen] == [set()]
    assert proxy.seen == []


def test_a_redirect_away_gets_nothing_even_when_it_comes_back(send, auth_for, scripted):
    home = scripted()
    other = scripted()
    home.once("/start", answer(302, location="/next"))
    home.once("/next", answer(307, location=f"{other.url}/away"))
    other.once("/away", answer(302, location=f"{home.url}/delete-account"))
    home.always = answer(401)
    assert send("GET", f"{home.url}/start", auth_for(home.url)).status_code == 401
    assert credentials_in(home.seen[0])
    assert [credentials_in(seen) for seen in [*other.seen, *home.seen[2:]]] == [set(), set()]


def test_a_redirect_after_a_resend_gets_nothing(send, agent, platform, scripted):
    home = scripted()
    other = scripted()
    home.once("/", answer(401), answer(302, location=other.url))
    assert send("GET", home.url, agent.auth(home.url, audience=platform.id)).status_code == 200
    assert [credentials_in(seen) for seen in [*home.seen, *other.seen]] == [{"authorization"}, {"authorization"}, set()]


def test_a_platform_that_always_says_401_gets_two_tries_and_forces_no_solve(send, agent, platform, scripted, proxy):
    home = scripted()
    home.always = answer(401, x_moltid_denial_code="token_revoked")
    assert send("GET", home.url, agent.auth(home.url, audience=platform.id)).status_code == 401
    assert len({seen.headers["authorization"] for seen in home.seen}) == len(home.seen) == 2
    assert proxy.count("/v1/agent/solve") == 1


def test_a_denial_that_no_new_token_cures_is_not_tried_again(send, agent, platform, scripted):
    home = scripted()
    home.always = answer(401, x_moltid_denial_code="signature_required")
    assert send("GET", home.url, agent.auth(home.url, audience=platform.id)).status_code == 401
    assert len(home.seen) == 1


def test_a_streamed_body_is_sent_once_and_the_next_request_has_a_new_token(send, agent, platform, scripted):
    home = scripted()
    home.once("/", answer(401))
    auth = agent.auth(home.url, audience=platform.id)
    assert [send("POST", home.url, auth, iter([b"a", b"b"])).status_code for _ in range(2)] == [401, 200]
    assert [seen.body for seen in home.seen] == [b"ab", b"ab"]
    assert home.seen[0].headers["authorization"] != home.seen[1].headers["authorization"]


def test_a_token_for_plain_http_does_not_follow_an_upgrade(server, platform):
    """Both libraries would keep it, though the origin differs. No request here leaves the process."""
    auth = server.agent().auth("http://forum.test", audience=platform.id)
    had_token = []

    def upgrade(request):
        had_token.append(any(name.lower() == b"authorization" for name, _ in request.headers.raw))
        return httpx.Response(301 if request.url.scheme == "http" else 200, headers={"location": "https://forum.test"})

    class Upgrade(requests.adapters.BaseAdapter):
        def send(self, request, **_):
            had_token.append("authorization" in request.headers)
            response = requests.Response()
            response.status_code = 301 if request.url.startswith("http:") else 200
            response.headers["location"] = "https://forum.test"
            response.request = request
            response.url = request.url
            response.raw = io.BytesIO()
            return response

    httpx.Client(transport=httpx.MockTransport(upgrade), follow_redirects=True).get("http://forum.test", auth=auth)
    session = requests.Session()
    session.adapters = {"http": Upgrade()}
    session.get("http://forum.test", auth=auth)
    assert had_token == [True, False, True, False]


def test_a_sync_agent_does_not_solve_on_an_event_loop(server, platform, scripted, monkeypatch):
    threads = []

    def search(*arguments, real_search=work.search):
        threads.append(threading.current_thread())
        return real_search(*arguments)

    monkeypatch.setattr(work, "search", search)
    home = scripted()
    with_async_httpx("GET", home.url, Agent(url=server.url).auth(home.url, audience=platform.id))
    assert threads
    assert threading.current_thread() not in threads


def test_a_mistaken_auth_is_a_clear_error(scripted):
    agent = AsyncAgent(Identity.generate())
    home = scripted()
    for send in [with_httpx, with_requests]:
        with pytest.raises(TypeError, match="needs httpx.AsyncClient"):
            send("GET", home.url, agent.auth(home.url, sign=True))
    with pytest.raises(TypeError, match="either audience"):
        agent.auth(home.url, audience="forum", sign=True)
    for origin in ["forum.example", "https://forum.example/mine"]:
        with pytest.raises(ValueError, match="^origin"):
            agent.auth(origin, sign=True)
