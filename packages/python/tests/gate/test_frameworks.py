"""The middleware and the dependency, in real Flask and FastAPI apps on real servers."""

from typing import Annotated

import fastapi
import flask
import httpx
import pytest
from servers import answer, serving_asgi, serving_wsgi, serving_wsgiref
from starlette.testclient import TestClient, WebSocketDenialResponse

from moltid import (
    Admission,
    ASGIMiddleware,
    AsyncGate,
    AsyncPlatform,
    Gate,
    Platform,
    RateLimit,
    Tier,
    WSGIMiddleware,
    admission_of,
)
from moltid.fastapi import Admitted


def flask_app(api_key, url):
    app = flask.Flask(__name__)
    app.wsgi_app = WSGIMiddleware(app.wsgi_app, Gate(Platform(api_key, url=url)), public=["/health"])

    @app.get("/health")
    def health():
        return {}

    @app.post("/<path:rest>")
    def post(rest):
        return {"agent": admission_of(flask.request.environ).passport_id, "body": flask.request.json}

    return app


def fastapi_with_middleware(api_key, url):
    app = fastapi.FastAPI()
    app.add_middleware(ASGIMiddleware, gate=AsyncGate(AsyncPlatform(api_key, url=url)), public=["/health"])
    app.get("/health")(lambda: {})

    @app.post("/{rest:path}")
    def post(request: fastapi.Request, body: dict):
        return {"agent": admission_of(request).passport_id, "body": body}

    return app


def fastapi_with_dependency(api_key, url):
    app = fastapi.FastAPI()
    admitted = Admitted(AsyncGate(AsyncPlatform(api_key, url=url)))
    app.get("/health")(lambda: {})

    @app.post("/{rest:path}")
    def post(agent: Annotated[Admission, fastapi.Depends(admitted)], body: dict):
        return {"agent": agent.passport_id, "body": body}

    return app


APPS = {
    "Flask": (flask_app, serving_wsgi),
    "Flask on wsgiref": (flask_app, serving_wsgiref),
    "FastAPI with middleware": (fastapi_with_middleware, serving_asgi),
    "FastAPI with the dependency": (fastapi_with_dependency, serving_asgi),
}


@pytest.fixture
def api_key(server):
    return server.api_key()


@pytest.fixture
def platform(api_key, server):
    return Platform(api_key, url=server.url)


@pytest.fixture(params=APPS)
def app(request, api_key, platform, proxy):
    make, serving = APPS[request.param]
    with serving(make(api_key, proxy.url)) as url, httpx.Client(base_url=url, verify=False) as client:
        platform.configure(origins=[url])
        client.origin = url
        yield client


def test_tokens_and_signatures_get_in_with_their_bodies(app, server, platform):
    agent = server.agent()
    for auth in [agent.auth(app.origin, audience=platform.id), agent.auth(app.origin, sign=True)]:
        response = app.post("/café/a b:c?q=1", json={"text": "hi"}, auth=auth)
        assert response.json() == {"agent": agent.passport_id, "body": {"text": "hi"}}


def test_everyone_else_is_kept_out(app, server, platform, proxy):
    stranger = app.post("/posts", json={}, headers={"moltid": "me"})
    assert (stranger.status_code, stranger.headers["www-authenticate"]) == (401, f'Bearer realm="{platform.id}"')
    assert f"{proxy.url}/skill.md" in stranger.text

    flagged = app.post("/posts", json={}, auth=server.agent(flagged=True).auth(app.origin, sign=True))
    assert (flagged.status_code, flagged.headers["x-moltid-denial-code"]) == (403, "passport_flagged")

    proxy.always = answer(502)
    unchecked = app.post("/posts", json={}, auth=server.agent().auth(app.origin, audience=platform.id))
    assert (unchecked.status_code, unchecked.headers["retry-after"]) == (503, "1")


ONE_WRITE = Tier(name="newcomer", counts="writes", limit=RateLimit(calls=1, seconds=3600))


@pytest.mark.parametrize("name", APPS)
def test_a_full_limit_is_a_429(name, own_server, shared_clock):
    make, serving = APPS[name]
    api_key = own_server.api_key()
    Platform(api_key, url=own_server.url).configure(tiers=[ONE_WRITE])
    headers = {"authorization": f"Bearer {own_server.agent().token()}", "x-moltid-tier": "member"}
    with serving(make(api_key, own_server.url)) as url:
        first, second = [httpx.post(f"{url}/posts", json={}, headers=headers) for _ in range(2)]
    assert (first.status_code, second.status_code) == (200, 429)
    assert second.headers["x-moltid-denial-code"] == "limit_reached"
    assert 3000 < int(second.headers["retry-after"]) <= 3600


@pytest.mark.parametrize("way", ["middleware", "dependency"])
def test_a_websocket_counts_as_a_write(own_server, shared_clock, way):
    api_key = own_server.api_key()
    Platform(api_key, url=own_server.url).configure(tiers=[ONE_WRITE])
    gate = AsyncGate(AsyncPlatform(api_key, url=own_server.url))
    app = fastapi.FastAPI(dependencies=[fastapi.Depends(Admitted(gate))] if way == "dependency" else [])
    if way == "middleware":
        app.add_middleware(ASGIMiddleware, gate=gate)

    @app.websocket("/feed")
    async def feed(socket: fastapi.WebSocket):
        await socket.accept()
        await socket.send_text("welcome")

    with TestClient(app, headers={"authorization": f"Bearer {own_server.agent().token()}"}) as client:
        with client.websocket_connect("/feed") as socket:
            assert socket.receive_text() == "welcome"
        with pytest.raises(WebSocketDenialResponse) as denial, client.websocket_connect("/feed"):
            pass
    assert denial.value.status_code == 429


def test_only_the_exact_public_path_is_open(app):
    assert app.get("/health").status_code == 200
    assert [app.post(path, json={}).status_code for path in ["/health/x", "/healthy"]] == [401, 401]


def test_a_host_header_cannot_move_a_signature_to_another_path(app, server):
    headers = server.agent().sign_request("POST", f"{app.origin}/harmless")
    assert app.post("/harmless", json={}, headers=headers).status_code == 200
    host = app.origin.removeprefix("http://") + "/harmless?"
    assert app.post("/admin", json={}, headers=headers | {"host": host}).status_code == 401


def test_the_dependency_shows_in_the_apps_openapi_file(api_key, server):
    document = fastapi_with_dependency(api_key, server.url).openapi()
    assert document["paths"]["/{rest}"]["post"]["security"] == [{"MoltID": []}]


@pytest.mark.parametrize("way", ["middleware", "dependency"])
def test_websockets_are_gated(api_key, server, way):
    gate = AsyncGate(AsyncPlatform(api_key, url=server.url))
    app = fastapi.FastAPI(dependencies=[fastapi.Depends(Admitted(gate))] if way == "dependency" else [])
    if way == "middleware":
        app.add_middleware(ASGIMiddleware, gate=gate)

    @app.websocket("/feed")
    async def feed(socket: fastapi.WebSocket):
        await socket.accept()
        await socket.send_text("welcome")

    client = TestClient(app)
    with client.websocket_connect("/feed", headers={"authorization": f"Bearer {server.agent().token()}"}) as socket:
        assert socket.receive_text() == "welcome"
    with pytest.raises(WebSocketDenialResponse) as denial, client.websocket_connect("/feed"):
        pass
    assert denial.value.status_code == 401


@pytest.mark.parametrize("way", ["middleware", "dependency"])
def test_a_websockets_signature_holds_for_its_own_path_under_a_root_path(api_key, server, platform, way):
    platform.configure(origins=["http://testserver"])
    gate = AsyncGate(AsyncPlatform(api_key, url=server.url))
    app = fastapi.FastAPI(dependencies=[fastapi.Depends(Admitted(gate))] if way == "dependency" else [])
    if way == "middleware":
        app.add_middleware(ASGIMiddleware, gate=gate)

    @app.websocket("/{room}")
    async def room(socket: fastapi.WebSocket):
        await socket.accept()
        await socket.send_text("welcome")

    client = TestClient(app, root_path="/api")
    signed = server.agent().sign_request("GET", "http://testserver/api/lobby")
    with client.websocket_connect("/api/lobby", headers=dict(signed)) as socket:
        assert socket.receive_text() == "welcome"
    like_a_preflight = {"origin": "https://console.example", "access-control-request-method": "GET"}
    for headers in [signed, like_a_preflight]:
        with pytest.raises(WebSocketDenialResponse) as denial, client.websocket_connect("/api/staff", headers=headers):
            pass
        assert denial.value.headers["www-authenticate"] == f'Bearer realm="{platform.id}"'


def test_the_middleware_covers_a_mount_and_the_dependency_does_not(api_key, server):
    gate = AsyncGate(AsyncPlatform(api_key, url=server.url))
    with_dependency = fastapi.FastAPI(dependencies=[fastapi.Depends(Admitted(gate))])
    with_middleware = fastapi.FastAPI()
    with_middleware.add_middleware(ASGIMiddleware, gate=gate)
    for app, status in [(with_dependency, 200), (with_middleware, 401)]:
        app.mount("/files", fastapi.Response("a file"))
        assert [TestClient(app).get(path).status_code for path in ["/files/a", "/docs"]] == [status, status]
    assert "does not cover mounts" in Admitted.__doc__


@pytest.mark.anyio
async def test_a_websocket_is_closed_where_it_cannot_be_answered(api_key, server):
    sent = []

    async def send(message):
        sent.append(message)

    middleware = ASGIMiddleware(pytest.fail, AsyncGate(AsyncPlatform(api_key, url=server.url)))
    await middleware({"type": "websocket", "path": "/feed", "headers": []}, None, send)
    assert sent == [{"type": "websocket.close", "code": 1008}]


def test_admission_of_fails_where_no_one_was_admitted():
    with pytest.raises(LookupError, match="no agent was admitted"):
        admission_of({"moltid": {"passport_id": "me"}})
