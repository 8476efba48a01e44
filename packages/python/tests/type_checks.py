"""Read by `mypy --strict`, and never run. An ignore that is not needed is an error, so each marks a caught mistake."""

import functools

import httpx
import requests
from mcp.server.auth.provider import TokenVerifier
from typing_extensions import assert_type

from moltid import (
    Admission,
    Agent,
    AsyncGate,
    AsyncPlatform,
    Denial,
    Gate,
    Owner,
    Platform,
    RateLimit,
    Tier,
    TierConditions,
    answers,
    apages,
    pages,
    verify_webhook,
)
from moltid.mcp import PassportVerifier


def the_sync_classes_keep_their_types(agent: Agent, platform: Platform) -> None:
    assert_type(agent.token_for(audience="forum"), str)
    assert_type(next(pages(platform.blocks)), answers.Blocks)
    assert_type(platform.activity().hours[0].denied, dict[str, int])
    platform.visitors(since="2027-01-15T08:00:00Z")
    decision = platform.verify("token")
    if decision.allowed:
        assert_type(decision, Admission)
    else:
        assert_type(decision, Denial)
    httpx.Client(auth=agent.auth("https://forum.example", sign=True))
    requests.Session().auth = agent.auth("https://forum.example", sign=True)


async def the_async_classes_keep_their_types(platform: AsyncPlatform) -> None:
    assert_type(AsyncGate(platform).platform, AsyncPlatform)
    async for page in apages(platform.appeals):
        assert_type(page, answers.OpenAppeals)


def tiers_are_typed(platform: Platform) -> None:
    linked = Tier(name="linked", when=TierConditions(require_linked=["telegram"]), limit=RateLimit(calls=5, seconds=60))
    platform.configure(tiers=[linked, *platform.me().tiers])
    assert_type(next(pages(functools.partial(platform.preview, tiers=[linked]))), answers.Preview)
    Tier(name="newcomer", counts="posts")  # type: ignore[arg-type]


def owners_are_typed(owner: Owner, platform: Platform) -> None:
    assert_type(next(owner.agents()), answers.OwnedAgent)
    assert_type(next(pages(platform.owner_blocks)).blocks[0].owner_id, str)


def events_are_typed(owner: Owner, platform: Platform, headers: httpx.Headers) -> None:
    assert_type(next(owner.read_events()).cursor, str)
    assert_type(next(platform.follow_events()).events[0], answers.FeedEvent)
    platform.webhook(types=["passport.flagged"])
    assert_type(verify_webhook("whsec_", headers, b""), answers.FeedEvent)
    verify_webhook("whsec_", headers, {"id": "evt_1"})  # type: ignore[arg-type]


def the_verifier_is_what_the_mcp_sdk_takes(gate: AsyncGate) -> TokenVerifier:
    return PassportVerifier(gate, "https://forum.example/mcp")


def mistakes_are_caught(platform: Platform) -> None:
    platform.attest("id", 2)  # type: ignore[arg-type]
    platform.blocks(size=1)  # type: ignore[call-arg]
    print(platform.verify("token").trust_score)  # type: ignore[union-attr]
    print(Gate(platform).check("GET", "url", {}).agent)  # type: ignore[union-attr]
    AsyncGate(platform)  # type: ignore[arg-type]
