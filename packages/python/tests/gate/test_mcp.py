"""The token verifier, in a server of the official MCP SDK."""

import asyncio
import contextlib
import json
import socket
from urllib.parse import parse_qs

import httpx
import httpx2
import pytest
from mcp import Client
from mcp.client.oauth import ClientCredentialsAuth
from mcp.client.streamable_http import streamable_http_client
from mcp.server.auth.middleware.auth_context import get_access_token
from mcp.server.mcpserver import MCPServer
from owners import prove_a_domain
from servers import answer, forward, hang_up, rewrite, serving_asgi, stall

from moltid import AsyncAgent, AsyncGate, AsyncPlatform, Owner, Platform, Policy, RateLimit, Tier
from moltid._claims import unverified_claims
from moltid.mcp import PassportVerifier

PING = {"jsonrpc": "2.0", "id": 1, "method": "ping"}


@pytest.fixture
def api_key(server):
    return server.api_key()


@pytest.fixture
def platform(api_key, server):
    return Platform(api_key, url=server.url)


@pytest.fixture
def agent(server):
    return server.agent()


@pytest.fixture
def start(api_key, platform, proxy):
    """Starts an MCP server, and gives its URL."""

    def start(*, accept_scoped_tokens=False, installed=True, **gate_options):
        listener = socket.create_server(("127.0.0.1", 0))
        origin = f"http://127.0.0.1:{listener.getsockname()[1]}"
        platform.configure(origins=[origin, "https://other.example"])
        gate = AsyncGate(AsyncPlatform(api_key, url=proxy.url), **gate_options)
        verifier = PassportVerifier(gate, f"{origin}/mcp", accept_scoped_tokens=accept_scoped_tokens)
        server = MCPServer("forum", token_verifier=verifier, auth=verifier.auth_settings())

        @server.tool()
        def whoami() -> str:
            token = get_access_token()
            return f"{token.client_id} {token.claims['trust_score']}"

        @server.tool()
        def claims() -> str:
            return json.dumps(get_access_token().claims)

        app = server.streamable_http_app(stateless_http=True, json_response=True)
        stack.enter_context(serving_asgi(verifier.install(app) if installed else app, listener))
        return f"{origin}/mcp"

    with contextlib.ExitStack() as stack:
        yield start


def ping(url, token=None, auth=None, message=PING):
    headers = {"accept": "application/json, text/event-stream"}
    if token is not None:
        headers["authorization"] = f"Bearer {token}"
    return httpx.post(url, json=message, headers=headers, auth=auth, verify=False, timeout=30)


def token_for(resource, agent, platform):
    return agent.access_token(platform.id, resource=resource).access_token


def test_the_official_client_calls_a_tool_with_the_issuer_as_its_assertions_audience(start, platform, proxy):
    url = start()
    agent = AsyncAgent(url=proxy.url)
    issuer = f"{proxy.url}/oauth/{platform.id}"

    async def call_whoami():
        auth = ClientCredentialsAuth(
            url, issuer=issuer, client_id=agent.passport_id, assertion_provider=agent.assertion, scopes=[]
        )
        async with (
            agent,
            httpx2.AsyncClient(auth=auth) as http,
            Client(streamable_http_client(url, http_client=http)) as client,
        ):
            return (await client.call_tool("whoami")).content[0].text

    assert asyncio.run(call_whoami()) == f"{agent.passport_id} 1.01"
    [form] = [parse_qs(seen.body.decode()) for seen in proxy.seen if seen.path.endswith("/token")]
    assert unverified_claims(form["client_assertion"][0])["aud"] == issuer


def test_only_a_token_for_this_server_gets_in(start, server, agent, platform):
    url = start()
    origin = url.removesuffix("/mcp")
    impostor = server.platform()
    impostor.configure(origins=[origin])
    good = token_for(url, agent, platform)
    for token in [good, token_for(f"{url}/", agent, platform), token_for(origin, agent, platform)]:
        assert ping(url, token).status_code == 200
    refused = {
        "another path": token_for(f"{origin}/other", agent, platform),
        "a longer path": token_for(f"{url}2", agent, platform),
        "another origin": token_for("https://other.example/mcp", agent, platform),
        "another platform's issuer": token_for(url, agent, impostor),
        "no resource": token_for(None, agent, platform),
        "scoped": agent.token_for(platform.id),
        "unscoped": agent.token(),
        "forged": good.rpartition(".")[0] + ".AAAA",
        "no JWT": "junk",
    }
    assert {name: ping(url, token).status_code for name, token in refused.items()} == dict.fromkeys(refused, 401)


def test_a_token_that_never_reaches_the_gate_is_logged_as_a_denial(start, agent, caplog):
    caplog.set_level("INFO", "moltid.denials")
    url = start()
    for token in [agent.token(), "junk"]:
        ping(url, token)
    codes = [record.denial_code for record in caplog.records if record.name == "moltid.denials"]
    assert codes == ["wrong_audience", "token_invalid"]


def test_a_tool_gets_the_owner_and_the_name(start, server, agent, platform):
    owner = Owner(server.api_key(), url=server.url)
    owner_id = prove_a_domain(server, owner)
    agent.join(owner.new_join_code().join_code, "scout")
    url = start()
    call = {"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": {"name": "claims"}}
    result = ping(url, token_for(url, agent, platform), message=call).json()["result"]
    claims = json.loads(result["content"][0]["text"])
    assert (claims["owner_id"], claims["owner"]["id"], claims["name"]) == (owner_id, owner_id, "scout")


def test_the_option_adds_tokens_that_are_scoped_to_this_platform_alone(start, server, agent, platform):
    url = start(accept_scoped_tokens=True)
    tokens = [agent.token_for(platform.id), agent.token_for(server.platform().id), agent.token()]
    assert [ping(url, token).status_code for token in tokens] == [200, 401, 401]


def test_the_gates_policy_and_a_flag_apply_at_once(start, server, agent, platform):
    url = start(policy=Policy(min_trust=10))
    assert ping(url, token_for(url, agent, platform)).status_code == 401
    trusted = server.agent(trust_score=10)
    token = token_for(url, trusted, platform)
    assert ping(url, token).status_code == 200
    platform.attest(trusted.passport_id, -1)
    assert ping(url, token).status_code == 401


def test_a_401_names_the_realm_so_an_agent_needs_only_the_url(start, agent, platform):
    url = start()
    for token in [None, "junk"]:
        challenge = ping(url, token).headers["www-authenticate"]
        assert challenge.startswith(f'Bearer realm="{platform.id}", ')
        assert "resource_metadata=" in challenge
    assert ping(url, auth=agent.auth(url.removesuffix("/mcp"))).status_code == 200


@pytest.mark.parametrize("fault", [answer(503, retry_after="30"), answer(429, retry_after="30"), hang_up, stall])
def test_an_outage_is_a_503_after_at_most_two_tries(start, agent, platform, proxy, fault):
    url = start(timeout=0.05 if fault is stall else 10)
    token = token_for(url, agent, platform)
    proxy.always = fault
    response = ping(url, token)
    assert (response.status_code, response.headers["retry-after"]) == (503, "1")
    assert "www-authenticate" not in response.headers
    assert len(proxy.seen) <= 2


def test_a_tool_sees_the_tier_and_only_a_write_is_counted(start, server, platform):
    url = start()
    limit = RateLimit(calls=5, seconds=3600)
    platform.configure(tiers=[Tier(name="newcomer", counts="writes", limit=limit)])
    token = token_for(url, server.agent(), platform)
    assert httpx.options(url, headers={"authorization": f"Bearer {token}"}).status_code == 405
    result = ping(url, token, message=PING | {"method": "tools/call", "params": {"name": "claims"}}).json()["result"]
    claims = json.loads(result["content"][0]["text"])
    assert (claims["tier"], claims["limited"], claims["limit"]["remaining"]) == ("newcomer", True, 4)


def test_a_limit_is_a_429_and_never_a_401(start, agent, platform, proxy):
    url = start()
    proxy.always = rewrite(allowed=False, denial_code="limit_reached", denial_reason="Wait", retry_in=90)
    response = ping(url, token_for(url, agent, platform))
    assert (response.status_code, response.headers["retry-after"]) == (429, "90")
    assert response.headers["x-moltid-denial-code"] == "limit_reached"
    assert "www-authenticate" not in response.headers


def test_an_outage_admits_no_one_where_install_was_left_out(start, agent, platform, proxy):
    url = start(installed=False)
    token = token_for(url, agent, platform)
    proxy.always = answer(503)
    assert ping(url, token).status_code == 500
    proxy.always = forward
    assert ping(url, token).status_code == 200


@pytest.mark.parametrize("resource", ["forum.example/mcp", "https://forum.example/mcp#x", "https://a:b@forum.example"])
def test_a_bad_resource_is_named(api_key, resource):
    with pytest.raises(ValueError, match="^resource must"):
        PassportVerifier(AsyncGate(AsyncPlatform(api_key)), resource)
