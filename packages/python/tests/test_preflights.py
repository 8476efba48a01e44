"""A browser can ask before it calls a gated app, and can read a refusal."""

import httpx
import pytest
from servers import dead_url
from starlette.testclient import TestClient
from werkzeug import Request, Response

from moltid import ASGIMiddleware, AsyncGate, AsyncPlatform, Gate, Platform, WSGIMiddleware

API_KEY = "pk_live_forum_secret"
PREFLIGHT = {"origin": "https://console.example", "access-control-request-method": "POST"}


@Request.application
def wsgi_app(request):
    return Response(f"identity={'moltid' in request.environ} body={request.environ['wsgi.input'].read().decode()}")


async def asgi_app(scope, receive, send):
    body = (await receive())["body"].decode()
    await send({"type": "http.response.start", "status": 200, "headers": []})
    await send({"type": "http.response.body", "body": f"identity={'moltid' in scope} body={body}".encode()})


@pytest.fixture(params=["ASGI", "WSGI"])
def client_for(request):
    """The service is down, so whatever gets in was not checked."""

    def make(**options):
        if request.param == "ASGI":
            return TestClient(ASGIMiddleware(asgi_app, AsyncGate(AsyncPlatform(API_KEY, url=url)), **options))
        app = WSGIMiddleware(wsgi_app, Gate(Platform(API_KEY, url=url)), **options)
        return httpx.Client(transport=httpx.WSGITransport(app), base_url="http://forum.test")

    with dead_url() as url:
        yield make


def test_a_preflight_reaches_the_app_with_no_identity(client_for):
    assert client_for().options("/posts", headers=PREFLIGHT).text == "identity=False body="


def test_the_option_gates_preflights_too(client_for):
    assert client_for(allow_preflights=False).options("/posts", headers=PREFLIGHT).status_code == 401


def test_what_only_resembles_a_preflight_is_gated(client_for):
    client = client_for()
    responses = [
        client.options("/posts"),
        *(client.options("/posts", headers={name: value}) for name, value in PREFLIGHT.items()),
        client.post("/posts", headers=PREFLIGHT),
        client.request("OPTIONS", "/posts", headers=PREFLIGHT, content=b"x"),
        client.request("OPTIONS", "/posts", headers=PREFLIGHT, content=iter([b"x"])),
    ]
    assert [response.status_code for response in responses] == [401] * 6


def test_a_body_that_no_header_announces_does_not_reach_the_app(client_for):
    client = client_for()
    request = client.build_request("OPTIONS", "/posts", headers=PREFLIGHT, content=b"x")
    del request.headers["content-length"]
    assert client.send(request).text == "identity=False body="


@pytest.mark.parametrize(("headers", "status"), [({}, 401), ({"authorization": "Bearer token"}, 503)])
def test_a_browser_may_read_a_refusal(client_for, headers, status):
    response = client_for().get("/posts", headers=headers)
    assert response.status_code == status
    assert response.headers["access-control-allow-origin"] == "*"
    assert response.headers["access-control-expose-headers"] == "WWW-Authenticate, X-MoltID-Denial-Code, Retry-After"
