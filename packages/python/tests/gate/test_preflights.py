"""A browser can ask before it calls a gated app, and can read a refusal."""

import itertools

import httpx
import pytest
from servers import dead_url
from starlette.testclient import TestClient
from werkzeug import Client, Response

from moltid import ASGIMiddleware, AsyncGate, AsyncPlatform, Gate, Platform, WSGIMiddleware

API_KEY = "pk_live_forum_secret"
PREFLIGHT = {"origin": "https://console.example", "access-control-request-method": "POST"}

CORS_HEADERS = {"access-control-allow-origin": "https://console.example", "vary": "Origin", "allow": "POST"}
PRIVATE_HEADERS = {"set-cookie": "session=secret", "location": "/secret", "content-length": "6"}


def headers_for(has_identity, body, query):
    """Both apps ignore the method, and report what they were given in a header that a preflight keeps."""
    report = {"access-control-seen": f"identity={has_identity} body={body.decode()}", "access-control-query": query}
    return CORS_HEADERS | PRIVATE_HEADERS | report


def wsgi_app(environ, start_response):
    headers = headers_for("moltid" in environ, environ["wsgi.input"].read(), environ["QUERY_STRING"])
    write = start_response("202 Accepted", [(name.title(), value) for name, value in headers.items()])
    write(b"sec")
    yield b"ret"


async def asgi_app(scope, receive, send):
    headers = headers_for("moltid" in scope, (await receive())["body"], scope["query_string"].decode())
    raw_headers = [(name.encode(), value.encode()) for name, value in headers.items()]
    await send({"type": "http.response.start", "status": 202, "headers": raw_headers})
    await send({"type": "http.response.body", "body": b"sec", "more_body": True})
    await send({"type": "http.response.body", "body": b"ret"})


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
    assert client_for().options("/posts", headers=PREFLIGHT).headers["access-control-seen"] == "identity=False body="


def test_a_preflight_gets_only_the_status_and_the_cors_headers(client_for):
    response = client_for().options("/posts", headers=PREFLIGHT)
    assert (response.status_code, response.content) == (202, b"")
    assert response.headers.keys() - {"access-control-seen", "access-control-query"} == {
        *CORS_HEADERS,
        "content-length",
    }
    assert {name: response.headers[name] for name in CORS_HEADERS} == CORS_HEADERS
    assert response.headers["content-length"] == "0"


def test_a_preflights_query_does_not_reach_the_app(client_for):
    assert client_for().options("/posts?delete=1", headers=PREFLIGHT).headers["access-control-query"] == ""


def test_a_wsgi_preflight_loses_its_raw_query_and_closes_an_endless_body():
    seen = []

    def app(environ, start_response):
        seen.extend([environ["RAW_URI"], environ["REQUEST_URI"]])
        response = Response(itertools.repeat(b"secret"))
        response.call_on_close(lambda: seen.append("closed"))
        return response(environ, start_response)

    client = Client(WSGIMiddleware(app, Gate(Platform(API_KEY))))
    assert client.options("/posts?delete=1", headers=PREFLIGHT).data == b""
    assert seen == ["/posts", "/posts", "closed"]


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
    assert client.send(request).headers["access-control-seen"] == "identity=False body="


@pytest.mark.parametrize(("headers", "status"), [({}, 401), ({"authorization": "Bearer token"}, 503)])
def test_a_browser_may_read_a_refusal(client_for, headers, status):
    response = client_for().get("/posts", headers=headers)
    assert response.status_code == status
    assert response.headers["access-control-allow-origin"] == "*"
    assert response.headers["access-control-expose-headers"] == "WWW-Authenticate, X-MoltID-Denial-Code, Retry-After"
