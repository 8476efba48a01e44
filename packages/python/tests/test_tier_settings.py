"""Storing, reading and previewing tiers."""

import dataclasses
import functools
import json

import pytest
from servers import rewrite

from moltid import BadRequestError, Platform, Policy, RateLimit, Tier, TierConditions, pages

MEMBER = Tier(name="member", when=TierConditions(rated_by_us=True), ignore_flags=True)
NEWCOMER = Tier(name="newcomer", counts="writes", shared_limit=RateLimit(calls=50, seconds=3600))


@pytest.fixture
def platform(server, proxy):
    with Platform(server.api_key(), url=proxy.url) as platform:
        yield platform


def test_tiers_are_stored_until_an_empty_list_replaces_them(kit, server):
    platform = kit.Platform(server.api_key(), url=server.url)
    platform.configure(tiers=[MEMBER, NEWCOMER])
    platform.update_policy(min_trust=1)
    assert platform.me().tiers == (MEMBER, NEWCOMER)
    assert platform.configure(tiers=[]).tiers == ()


def test_a_dict_is_a_tier_too_and_a_condition_of_zero_survives_a_round_trip(platform):
    stored = platform.configure(tiers=[{"name": "any", "when": {"min_age_days": 0}}]).tiers
    assert stored == (Tier(name="any", when=TierConditions(min_age_days=0)),)
    assert platform.configure(tiers=stored).tiers == stored


def test_tiers_are_written_back_with_their_unknown_fields(platform, proxy):
    limit = {"calls": 5, "seconds": 60, "burst": 2}
    stored = {
        "name": "paid",
        "when": {"require_deposit": True},
        "counts": "posts",
        "limit": limit,
        "daily_limit": limit,
    }
    proxy.once("/v1/platform/me", rewrite(tiers=[stored]))
    [tier] = platform.me().tiers
    # This service does not know them either.
    with pytest.raises(BadRequestError, match="tiers item 1"):
        platform.configure(tiers=[dataclasses.replace(tier, name="renamed")])
    assert json.loads(proxy.seen[-1].body) == {"tiers": [stored | {"name": "renamed"}]}


@pytest.mark.parametrize("tiers", [MEMBER, "member", ["member"], {"name": "member"}, iter([MEMBER])])
def test_what_is_no_list_of_tiers_is_named(platform, tiers):
    for call in [platform.configure, platform.preview]:
        with pytest.raises(TypeError, match="tiers must be"):
            call(tiers=tiers)


def test_a_preview_pages_through_the_visitors_and_stores_nothing(platform, server):
    member, *strangers = [server.agent() for _ in range(3)]
    platform.attest(member.passport_id, 1)
    for agent in [member, *strangers]:
        platform.verify(agent.token())
    server.run_workers()

    previews = list(pages(functools.partial(platform.preview, tiers=[MEMBER], limit=2)))
    after = {change.passport_id: change.after for preview in previews for change in preview.changes}
    assert [preview.checked for preview in previews] == [2, 1]
    assert after[member.passport_id].tier == "member"
    assert [after[agent.passport_id].denial_code for agent in strangers] == ["too_few_ratings"] * 2
    assert len(platform.preview(policy=Policy(min_trust=5)).changes) == 2
    assert platform.me().tiers == ()
