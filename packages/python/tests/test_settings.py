"""A change of settings loses neither another admin's change nor an option that this package does not know."""

import dataclasses
import json

import pytest
from servers import answer, forward, lose_answer, rewrite

from moltid import ConflictError, Platform, Policy

ME = "/v1/platform/me"
CONFIGURE = "/v1/platform/configure"
NEWER_POLICY = {"min_age_days": 7, "max_visits": {"per_day": 5, "tier": None}, "unknown_options": 1}


@pytest.fixture
def api_key(server):
    return server.api_key()


@pytest.fixture
def platform(kit, api_key, proxy, clock):
    return kit.Platform(api_key, url=proxy.url, clock=clock)


@pytest.fixture
def other_admin(api_key, server):
    return Platform(api_key, url=server.url)


def written(proxy):
    return [json.loads(seen.body) for seen in proxy.seen if seen.path == CONFIGURE]


def after(change):
    """Passes a call on once `change` has been made."""

    def behave(handler):
        change()
        forward(handler)

    return behave


def test_a_stale_version_changes_nothing(platform):
    first = platform.me().settings_version
    assert platform.configure(policy=Policy(min_age_days=7), if_version=first).settings_version > first
    with pytest.raises(ConflictError) as conflict:
        platform.configure(policy=Policy(), if_version=first)
    assert conflict.value.code == "settings_changed"
    assert platform.me().policy == Policy(min_age_days=7)


def test_an_update_keeps_what_another_admin_changed_meanwhile(platform, other_admin, proxy):
    proxy.once(CONFIGURE, after(lambda: other_admin.update_policy(min_age_days=7)))
    assert platform.update_policy(min_trust=5).policy == Policy(min_trust=5, min_age_days=7)
    assert platform.update_policy(min_trust=0).policy == Policy(min_age_days=7)

    proxy.once(CONFIGURE, after(lambda: other_admin.update_origins(add=["https://a.example", "https://b.example"])))
    settings = platform.update_origins(
        add=["https://c.example", "https://b.example"], remove=["HTTPS://A.example:443/"]
    )
    assert settings.origins == ("https://b.example", "https://c.example")


def test_an_update_whose_answer_is_lost_succeeds(platform, proxy):
    proxy.once(CONFIGURE, lose_answer)
    assert platform.update_policy(min_trust=5).policy == Policy(min_trust=5)


def test_an_update_gives_up_after_three_conflicts(platform, proxy):
    conflict = answer(409, {"error": {"code": "settings_changed", "message": "The settings have changed."}})
    proxy.once(CONFIGURE, *[conflict] * 4)
    with pytest.raises(ConflictError):
        platform.update_policy(min_trust=5)
    assert len(written(proxy)) == 3


def test_options_of_a_newer_service_are_written_back(platform, proxy, other_admin):
    stored = answer(200, {"data": dataclasses.asdict(other_admin.me()) | {"policy": NEWER_POLICY, "keys": None}})
    proxy.always = stored
    platform.update_policy(min_trust=5)
    policy = dataclasses.replace(platform.me().policy, min_trust=5)
    platform.configure(policy=policy)
    assert [body["policy"] for body in written(proxy)] == [NEWER_POLICY | {"min_trust": 5}] * 2
    assert policy in {policy}, "a policy must stay hashable"


def test_an_older_service_is_sent_no_version(platform, proxy):
    proxy.once(ME, rewrite(settings_version=None))
    platform.update_policy(min_trust=5)
    assert written(proxy) == [{"policy": {"min_trust": 5}}]


def test_a_bad_argument_is_named_and_costs_no_call(platform, proxy):
    with pytest.raises(TypeError, match="min_trsut"):
        platform.update_policy(min_trsut=5)
    with pytest.raises(ValueError, match="each of remove"):
        platform.update_origins(remove=["forum.example"])
    with pytest.raises(TypeError, match="if_version"):
        platform.configure(if_version="1")
    with pytest.raises(ValueError, match="must not have min_trust"):
        Policy(unknown_options={"min_trust": 5})
    assert proxy.seen == []
