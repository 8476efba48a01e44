"""An owner's calls, and what a platform and its gate see of an owner."""

from functools import partial

import pytest
from owners import prove_a_domain
from werkzeug import Response
from werkzeug.test import Client

from moltid import AsyncOwner, Gate, Owner, WSGIMiddleware, admission_of, pages


@pytest.fixture
def api_key(server):
    return server.api_key()


@pytest.fixture
def owner(server, api_key):
    with Owner(api_key, url=server.url) as owner:
        yield owner


@pytest.fixture
def scout(server, owner):
    agent = server.agent()
    agent.join(owner.new_join_code().join_code, "scout")
    return agent


def visit(gate, token):
    return gate.check("GET", "https://forum.example", {"authorization": f"Bearer {token}"})


def test_a_pause_stops_one_agent_or_all(kit, server, api_key, scout):
    owner = kit.Owner(api_key, url=server.url)
    platform = server.platform()
    token = scout.token()
    assert owner.pause_all().changed == 1
    assert (owner.me().all_paused, platform.verify(token).denial_code) == (True, "passport_inactive")
    owner.resume_all()
    assert platform.verify(token).allowed

    owner.pause([scout.passport_id])
    assert platform.verify(token).denial_code == "token_revoked"
    assert platform.lookup(scout.passport_id).denial_code == "passport_inactive"
    owner.resume([scout.passport_id])
    assert scout.status().valid


def test_an_agent_is_renamed_and_released(owner, scout):
    owner.rename(scout.passport_id, "ranger")
    assert [agent.name for agent in owner.agents(passport_id=scout.passport_id)] == ["ranger"]
    with pytest.raises(TypeError, match="passport_ids must be a list"):
        owner.release(scout.passport_id)
    assert owner.release([scout.passport_id]).changed == 1
    assert list(owner.agents()) == []


@pytest.mark.anyio
@pytest.mark.parametrize("anyio_backend", ["asyncio"])
async def test_agents_goes_past_the_first_page(server, api_key, owner, anyio_backend):
    code = owner.new_join_code().join_code
    ids = []
    for _ in range(101):
        with server.agent() as agent:
            agent.join(code)
        ids.append(agent.passport_id)
    assert [agent.passport_id for agent in owner.agents()] == sorted(ids)
    async with AsyncOwner(api_key, url=server.url) as async_owner:
        assert [agent.passport_id async for agent in async_owner.agents()] == sorted(ids)


def test_the_app_gets_the_owner_and_the_name_while_the_proof_stands(server, owner, scout):
    def app(environ, start_response):
        agent = admission_of(environ)
        return Response(f"{agent.name} {agent.owner and agent.owner.id}")(environ, start_response)

    client = Client(WSGIMiddleware(app, Gate(server.platform())))
    headers = {"authorization": f"Bearer {scout.token()}", "x-moltid-owner-id": "domain:forged.com"}
    owner_id = prove_a_domain(server, owner)
    assert client.get(headers=headers).text == f"scout {owner_id}"
    assert owner.remove_proof().status == "none"
    assert client.get(headers=headers).text == "None None"


@pytest.mark.parametrize("is_released", [False, True])
def test_an_owners_block_drops_cached_admissions(server, owner, scout, is_released):
    owner_id = prove_a_domain(server, owner)
    if is_released:
        owner.release([scout.passport_id])
    gate = Gate(server.platform(), cache_seconds=600)
    assert [visit(gate, scout.token()).source for _ in range(2)] == ["service", "cache"]
    gate.platform.block(owner_ids=[owner_id])
    assert visit(gate, scout.token()).denial.denial_code == "passport_blocked"
    assert gate.platform.unblock(owner_ids=[owner_id]).changed == 1
    assert visit(gate, scout.token()).allowed


def test_blocked_owners_have_a_list_of_their_own(server):
    platform = server.platform()
    owner_ids = ["domain:example.com", "domain:example.org"]
    platform.block(owner_ids=owner_ids, note="Adverts")
    listed = [block for page in pages(partial(platform.owner_blocks, limit=1)) for block in page.blocks]
    assert [(block.owner_id, block.note) for block in listed] == [(owner_id, "Adverts") for owner_id in owner_ids]
    assert platform.blocks().blocks == ()
    with pytest.raises(TypeError, match="either passport_ids or owner_ids"):
        platform.block(["0" * 64], owner_ids=owner_ids)


def test_visitors_are_listed_by_owner(server, owner, scout):
    owner_id = prove_a_domain(server, owner)
    platform = server.platform()
    for agent in [scout, server.agent()]:
        platform.verify(agent.token())
    server.run_workers()
    [visitor] = platform.visitors(owner_id=owner_id).visitors
    assert (visitor.passport_id, visitor.name) == (scout.passport_id, "scout")
