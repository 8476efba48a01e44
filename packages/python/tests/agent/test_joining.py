"""An agent joins an owner, from its configuration or by a call."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from servers import answer, lose_answer

from moltid import Agent, ApiError, Identity, Owner

JOIN = "/v1/agent/join"
WRONG_CODE = "join_acme_" + "x" * 32


@pytest.fixture
def owner(server):
    with Owner(server.api_key(), url=server.url) as owner:
        yield owner


@pytest.fixture
def code(owner):
    return owner.new_join_code().join_code


def members(owner):
    return {agent.passport_id: agent.name for agent in owner.agents()}


def joins(proxy):
    return sum(seen.path == JOIN for seen in proxy.seen)


@pytest.mark.parametrize(
    "use",
    [
        lambda agent, _: agent.token(),
        lambda agent, owner: agent.token_for(owner.id),
        lambda agent, owner: agent.access_token(owner.id),
        lambda agent, _: agent.heartbeat(),
        lambda agent, _: agent.sign_request("GET", "https://forum.example"),
        lambda agent, _: agent.set_guardian(key=Identity.generate()),
    ],
)
def test_the_variables_make_it_join_once_on_first_use(kit, proxy, owner, code, monkeypatch, use):
    monkeypatch.setenv("MOLTID_JOIN_CODE", f'"{code}"\n')
    monkeypatch.setenv("MOLTID_AGENT_NAME", "scout")
    agent = kit.Agent(url=proxy.url)
    use(agent, owner)
    assert members(owner) == {agent.passport_id: "scout"}
    agent.revoke_tokens()
    agent.token()
    assert joins(proxy) == 1


def test_an_enrolled_agent_joins_and_its_file_stays_as_it_is(proxy, owner, code, home, monkeypatch):
    file = home / "identity.json"
    token = Agent(file, url=proxy.url).token()
    before = file.read_bytes()
    monkeypatch.setenv("MOLTID_JOIN_CODE", WRONG_CODE)
    agent = Agent(file, url=proxy.url, join_code=code, agent_name="scout")
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: agent.token(), range(4))) == {token}
    assert (members(owner), joins(proxy), file.read_bytes()) == ({agent.passport_id: "scout"}, 1, before)


def test_a_member_starts_again_with_a_dead_code(server, owner, code):
    token = Agent(url=server.url, join_code=code).token()
    owner.new_join_code()
    assert Agent(url=server.url, join_code=code).token() == token


def test_a_wrong_code_is_an_error_that_keeps_the_passport(kit, server, owner, code):
    agent = kit.Agent(url=server.url, join_code=WRONG_CODE)
    for _ in range(2):
        with pytest.raises(ApiError, match="join_code") as refused:
            agent.token()
    assert refused.value.code == "join_code_invalid"
    assert WRONG_CODE not in f"{refused.value!r} {agent!r}"
    agent.revoke_tokens()
    assert Agent(url=server.url).status().passport_id == agent.passport_id

    assert agent.join(code).platform_id == owner.id
    assert agent.status().valid


@pytest.mark.parametrize(
    ("variable", "value"),
    [("MOLTID_JOIN_CODE", "pk_live_acme_hunter2"), ("MOLTID_AGENT_NAME", "Hunter2"), ("MOLTID_AGENT_NAME", WRONG_CODE)],
)
def test_a_malformed_variable_is_named_and_makes_no_file(home, monkeypatch, variable, value):
    monkeypatch.setenv("MOLTID_JOIN_CODE", WRONG_CODE)
    monkeypatch.setenv(variable, value)
    with pytest.raises(ValueError, match=variable) as refused:
        Agent()
    assert value not in str(refused.value)
    assert not list(home.iterdir())


def test_a_code_that_is_echoed_is_redacted(proxy):
    proxy.once(JOIN, answer(400, {"error": {"code": "invalid_request", "message": f"Not {WRONG_CODE}"}}))
    with pytest.raises(ApiError, match=r"^Not \(redacted\)"):
        Agent(url=proxy.url).join(WRONG_CODE)


def test_a_join_outlives_a_lost_answer(proxy, owner, code):
    proxy.once(JOIN, lose_answer)
    assert Agent(url=proxy.url).join(code, "scout").name == "scout"


def test_a_guarded_passport_joins_with_its_recovery_key(kit, server, owner, code):
    agent = kit.Agent(url=server.url)
    recovery_key = Identity.generate()
    agent.set_guardian(key=recovery_key)
    with pytest.raises(ApiError) as refused:
        agent.join(code, "scout")
    assert (refused.value.code, members(owner)) == ("guardian_set", {})
    agent.join(code, "scout", recovery_key=recovery_key)
    assert members(owner) == {agent.passport_id: "scout"}


def test_the_test_servers_agents_ignore_the_variable(server, monkeypatch):
    monkeypatch.setenv("MOLTID_JOIN_CODE", WRONG_CODE)
    assert server.agent().status().valid
