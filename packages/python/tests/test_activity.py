"""Seeing who came: the routes `activity` and `visitors`, and the gate's log of denials."""

import functools
import logging
from datetime import datetime, timedelta, timezone

import pytest
from servers import rewrite

from moltid import ConflictError, Gate, Platform, Policy, UnexpectedAnswerError, pages
from moltid.testing import LocalServer

URL = "https://forum.example/posts"


@pytest.fixture
def platform(server, proxy):
    with Platform(server.api_key(), url=proxy.url) as platform:
        yield platform


def test_visitors_since_a_time_come_page_by_page(own_server):
    with own_server.platform() as platform:
        early, *wave = [own_server.agent() for _ in range(4)]
        platform.verify(early.token())
        own_server.advance_clock(7_200)
        for agent in wave:
            platform.verify(agent.token())
        own_server.run_workers()

        since = datetime.now(timezone(timedelta(hours=-5))) + timedelta(hours=1)
        for given in [since, since.isoformat()]:
            found = list(pages(functools.partial(platform.visitors, order="first_seen", since=given, limit=2)))
            assert [len(page.visitors) for page in found] == [2, 1]
            ids = {visitor.passport_id for page in found for visitor in page.visitors}
            assert ids == {agent.passport_id for agent in wave}


def test_a_time_with_no_zone_is_refused(platform):
    with pytest.raises(ValueError, match="since must have a time zone"):
        platform.visitors(since=datetime(2027, 1, 15))


def test_a_denial_count_must_be_a_number(platform, proxy):
    hour = {"start": "2027-01-15T08:00:00Z", "allowed": 0, "denied": {"too_young": "2"}, "new_visitors": 0}
    proxy.once("/v1/platform/activity", rewrite(hours=[hour]))
    with pytest.raises(UnexpectedAnswerError, match="denied"):
        platform.activity()


def test_a_denial_is_logged_with_its_code_and_passport_and_nothing_that_the_caller_wrote(platform, server, caplog):
    caplog.set_level(logging.INFO, "moltid.denials")
    gate = Gate(platform, Policy(min_trust=10))
    weak = server.agent()
    for token in [server.agent(trust_score=10).token(), weak.token(), "x\nDenied: denial_code=forged"]:
        gate.check("GET", f"{URL}%0Aforged", {"authorization": f"Bearer {token}"})
    assert caplog.messages == [
        f"Denied: denial_code=trust_too_low passport_id={weak.passport_id}",
        "Denied: denial_code=token_invalid passport_id=-",
    ]
    assert (caplog.records[0].denial_code, caplog.records[0].passport_id) == ("trust_too_low", weak.passport_id)


def test_a_broken_logger_changes_no_decision(platform, caplog, monkeypatch):
    caplog.set_level(logging.INFO, "moltid.denials")
    monkeypatch.setattr(logging.getLogger("moltid.denials"), "filters", [lambda record: 1 / 0])
    assert Gate(platform).check("GET", URL, {}).status == 401


def test_a_strangers_flag_is_refused_with_the_offer_of_a_block_unless_it_has_the_token():
    with LocalServer(settings={"MOLTID_FLAGS_NEED_VISIT": "true"}) as server, server.platform() as platform:
        agent = server.agent()
        with pytest.raises(ConflictError, match="use block") as refused:
            platform.attest(agent.passport_id, -1)
        assert refused.value.code == "not_a_visitor"
        assert platform.attest(agent.passport_id, -1, passport_token=agent.token()).abuse_flags == 1
