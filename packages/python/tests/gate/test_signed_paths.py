"""A signature gets in for the path that it signs, however that is escaped or served, and for no other."""

import contextlib
import http.client
import json
from datetime import datetime, timedelta
from typing import Annotated

import fastapi
import httpx
import pytest
import requests
from http_message_signatures import HTTPMessageSigner, HTTPMessageVerifier, MappingKeyResolver, algorithms
from servers import serving_asgi, serving_wsgi, serving_wsgiref
from werkzeug import Response
from werkzeug.middleware.dispatcher import DispatcherMiddleware

from moltid import Admission, ASGIMiddleware, AsyncGate, AsyncPlatform, Gate, Platform, WSGIMiddleware
from moltid._gate.middleware import RequestPath
from moltid.fastapi import Admitted

ODD_PATHS = ["/users/idp|42", "/users/idp%7C42", "/a^b", "/a%2fb", "/a%2Fb", "/a//b", "/café", "/caf%c3%a9", "/a[1]"]
KINDS = ["ASGI", "FastAPI", "WSGI"]


def behind_a_prefix(app, root):
    """As `ProxyFix` does for a proxy that strips a prefix."""
    return lambda environ, start_response: app(environ | {"SCRIPT_NAME": root}, start_response)


class Sites:
    """Serves gated apps that answer 200 on any path."""

    def __init__(self, server, stack):
        self._api_key = server.api_key()
        self._stack = stack
        self.platform = Platform(self._api_key, url=server.url)

    def wsgi_app(self, **options):
        return WSGIMiddleware(Response("ok"), Gate(self.platform), **options)

    def asgi_app(self, kind, root_path="", **options):
        gate = AsyncGate(AsyncPlatform(self._api_key, url=self.platform.url))
        app = fastapi.FastAPI(root_path=root_path)
        route = app.api_route("/{rest:path}", methods=["GET", "POST"])
        if kind == "ASGI":
            app.add_middleware(ASGIMiddleware, gate=gate, **options)
            route(lambda: "ok")
            return app

        @route
        def anything(_agent: Annotated[Admission, fastapi.Depends(Admitted(gate))]):
            return "ok"

        return app

    def start(self, serving):
        origin = self._stack.enter_context(serving)
        self.platform.configure(origins=[origin])
        return origin

    def of_kind(self, kind):
        return self.start(serving_wsgi(self.wsgi_app()) if kind == "WSGI" else serving_asgi(self.asgi_app(kind)))


@pytest.fixture
def sites(server):
    with contextlib.ExitStack() as stack:
        yield Sites(server, stack)


@pytest.fixture
def agent(server):
    return server.agent()


def get(origin, target, headers=None):
    """Sends the target byte for byte. Gives the status and the body."""
    with contextlib.closing(http.client.HTTPConnection(origin.removeprefix("http://"), timeout=30)) as connection:
        connection.request("GET", target, headers=headers or {})
        response = connection.getresponse()
        return response.status, response.read().decode()


def keys_of(agent):
    identity = agent.identity
    public_key = identity._key.public_key()
    return MappingKeyResolver(
        public_keys={identity.thumbprint: public_key}, private_keys={identity.thumbprint: identity.to_pem().encode()}
    )


def test_the_signer_follows_web_bot_auth_and_a_stock_verifier_agrees(agent):
    url = "https://forum.example/posts"
    headers = agent.sign_request("GET", url)
    assert headers["Signature-Agent"] == f'sig1="{agent.url}/agents/{agent.passport_id}/jwks.json"'
    verifier = HTTPMessageVerifier(signature_algorithm=algorithms.ED25519, key_resolver=keys_of(agent))
    [result] = verifier.verify(requests.Request("GET", url, headers).prepare())
    assert list(result.covered_components)[:-1] == [
        '"@method"',
        '"@authority"',
        '"@path"',
        '"signature-agent";key="sig1"',
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_odd_paths_get_in_from_each_client(sites, agent, kind):
    origin = sites.of_kind(kind)
    auth = agent.auth(origin, sign=True)
    for client in [httpx.Client(auth=auth, verify=False), requests.Session()]:
        with client:
            statuses = {path: client.get(origin + path, auth=auth, timeout=30).status_code for path in ODD_PATHS}
        assert statuses == dict.fromkeys(ODD_PATHS, 200)


@pytest.mark.parametrize("kind", KINDS)
def test_a_signature_may_cover_the_content_length(sites, agent, kind):
    origin = sites.of_kind(kind)
    headers = {"Signature-Agent": agent.sign_request("POST", origin)["Signature-Agent"]}
    request = requests.Request("POST", f"{origin}/posts", headers, data=b"hello").prepare()
    HTTPMessageSigner(signature_algorithm=algorithms.ED25519, key_resolver=keys_of(agent)).sign(
        request,
        key_id=agent.identity.thumbprint,
        label="sig1",
        tag="web-bot-auth",
        expires=datetime.now() + timedelta(seconds=60),
        covered_component_ids=["@method", "@authority", "@path", "content-length", '"signature-agent";key="sig1"'],
    )
    with requests.Session() as session:
        assert session.send(request, timeout=30).status_code == 200
        request.prepare_body(b"hello again", None)
        assert session.send(request, timeout=30).status_code == 401


@pytest.mark.parametrize("kind", [*KINDS, "wsgiref"])
def test_a_signature_does_not_hold_for_a_longer_path(sites, agent, kind):
    origin = sites.start(serving_wsgiref(sites.wsgi_app())) if kind == "wsgiref" else sites.of_kind(kind)
    headers = agent.sign_request("GET", f"{origin}/files/a")
    assert get(origin, "/files/a", headers)[0] == 200
    for rest in ["#/../secret", "%23/../secret", "%3F/../secret", "?#/../secret", "/", "%20"]:
        assert get(origin, f"/files/a{rest}", headers)[0] == 401, rest


def test_white_space_after_a_signed_path_is_part_of_the_path(sites, agent):
    sites.platform.configure(origins=["https://forum.example"])
    url = "https://forum.example/files/a"
    headers = agent.sign_request("GET", url)
    gate = Gate(sites.platform)
    assert gate.check("GET", url, headers)
    assert not any(gate.check("GET", url + space, headers) for space in " \t\x85\xa0\u2003")


def test_a_server_that_loses_the_raw_path_is_named_as_the_cause(sites, agent):
    origin = sites.start(serving_wsgiref(sites.wsgi_app()))
    for path in ["/users/idp|42", "/users/idp%7C42", "/a^b", "/a//b", "/caf%C3%A9", "/caf%c3%a9", "/a%5B1%5D"]:
        assert get(origin, path, agent.sign_request("GET", origin + path))[0] == 200, path
    for path in ["/a%2fb", "/a[1]"]:
        status, body = get(origin, path, agent.sign_request("GET", origin + path))
        assert status == 401
        assert "does not keep the path as it was sent" in json.loads(body)["data"]["denial_reason"]


def test_two_leading_slashes_get_in_or_the_server_that_merges_them_is_named(sites, agent):
    origin = sites.of_kind("ASGI")
    assert get(origin, "//a", agent.sign_request("GET", f"{origin}//a"))[0] == 200
    origin = sites.of_kind("WSGI")
    assert "turns // at the start of a path into /" in get(origin, "//a", agent.sign_request("GET", f"{origin}//a"))[1]


@pytest.mark.anyio
async def test_an_asgi_server_with_no_raw_path_is_named_as_the_cause(sites, agent):
    origin = "http://forum.test"
    sites.platform.configure(origins=[origin])
    app = sites.asgi_app("ASGI")
    transport = httpx.ASGITransport(lambda scope, *channels: app(scope | {"raw_path": None}, *channels))
    async with httpx.AsyncClient(transport=transport, auth=agent.auth(origin, sign=True)) as client:
        assert (await client.get(f"{origin}/café")).status_code == 200
        assert "does not keep the path as it was sent" in (await client.get(f"{origin}/a%2fb")).text


# Each serves the app at /api. The second item is what reaches the server of that prefix: a proxy may strip it.
ROOTS = {
    "uvicorn's root path": lambda sites, **how: (serving_asgi(sites.asgi_app("ASGI", **how), root_path="/api"), ""),
    "the same with a slash": lambda sites, **how: (serving_asgi(sites.asgi_app("ASGI", **how), root_path="/api/"), ""),
    "FastAPI's root path": lambda sites, **how: (serving_asgi(sites.asgi_app("ASGI", "/api", **how)), ""),
    "the same, unstripped": lambda sites, **how: (serving_asgi(sites.asgi_app("ASGI", "/api", **how)), "/api"),
    "the dependency": lambda sites: (serving_asgi(sites.asgi_app("FastAPI", "/api")), ""),
    "SCRIPT_NAME": lambda sites, **how: (serving_wsgi(behind_a_prefix(sites.wsgi_app(**how), "/api")), ""),
    "a WSGI mount": lambda sites, **how: (
        serving_wsgi(DispatcherMiddleware(Response(status=404), {"/api": sites.wsgi_app(**how)})),
        "/api",
    ),
}


@pytest.mark.filterwarnings("ignore:.*root_path")
@pytest.mark.parametrize("root", ROOTS)
def test_under_a_root_path_the_signed_path_is_the_one_that_the_agent_asked_for(sites, agent, root):
    serving, prefix = ROOTS[root](sites)
    origin = sites.start(serving)
    for path in ["/posts", "/a%2fb|c", "/apiary"]:
        assert get(origin, prefix + path, agent.sign_request("GET", f"{origin}/api{path}"))[0] == 200, path
    # This one is for another app at the same origin.
    status, body = get(origin, f"{prefix}/posts", agent.sign_request("GET", f"{origin}/posts"))
    assert status == 401
    assert "served under a root path" in body


@pytest.mark.filterwarnings("ignore:.*root_path")
@pytest.mark.parametrize("root", [root for root in ROOTS if root != "the dependency"])
def test_a_public_path_is_the_apps_own_path(sites, root):
    serving, prefix = ROOTS[root](sites, public=["/health"])
    origin = sites.start(serving)
    statuses = [get(origin, prefix + path)[0] for path in ["/health", "/health/x", "/x/health", "/posts"]]
    assert statuses == [200, 401, 401, 401]


@pytest.mark.parametrize("root", ["uvicorn's root path", "SCRIPT_NAME"])
def test_a_public_path_that_starts_with_the_root_path_opens_one_path(sites, root):
    origin = sites.start(ROOTS[root](sites, public=["/api/health"])[0])
    assert [get(origin, path)[0] for path in ["/health", "/api/health"]] == [200, 401]


@pytest.mark.parametrize(
    ("root", "own", "raw", "sent"),
    [
        (b"/api/v1", b"/a|b", b"/v1/a%7cb", "/api/v1/a%7cb"),
        (b"/api", b"/api/a", b"/api/a", "/api/api/a"),
        (b"/api", b"/a", b"//a", "/api//a"),
        (b"/api", b"/a", b"/api//a", "/api//a"),
        (b"/my api", b"/a", b"/a", "/my%20api/a"),
        (b"/api", b"/a b", None, "/api/a%20b"),
        (b"", "/é".encode(), "/é".encode(), "/%C3%A9"),
    ],
)
def test_only_the_stripped_part_of_a_root_path_is_put_back(root, own, raw, sent):
    assert RequestPath(root, own, raw).as_sent() == sent
