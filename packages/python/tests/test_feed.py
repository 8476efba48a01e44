"""Reading and following the feed, sync and async."""

import contextlib
import threading

import pytest
from servers import answer, rewrite

from moltid import (
    AsyncOwner,
    AsyncPlatform,
    AuthenticationError,
    Limits,
    Listing,
    Owner,
    Platform,
    Policy,
    UnavailableError,
    UnexpectedAnswerError,
    pages,
)

EVENTS = "/v1/platform/events"
OUTAGE = answer(503, {"error": {"code": "unavailable", "message": "Try again"}})


@pytest.fixture
def key(server):
    return server.api_key()


@pytest.fixture
def platform(key, proxy, clock):
    with Platform(key, url=proxy.url, clock=clock, limits=Limits(attempts=1)) as platform:
        yield platform


@pytest.fixture
def change(server, key):
    """Makes one `settings.changed` for each number, which `numbers` reads back."""
    with Platform(key, url=server.url) as admin:

        def make(*days):
            for number in days:
                admin.configure(policy=Policy(min_age_days=number))
                server.run_workers()

        yield make


def numbers(*batches):
    return [event.data.after.policy.min_age_days for batch in batches for event in batch.events]


def page(cursor, has_more, events=()):
    return answer(200, {"data": {"events": list(events), "next_cursor": cursor, "has_more": has_more}})


@pytest.mark.parametrize("account_type", [Platform, Owner])
def test_a_kept_cursor_gives_each_later_event_once(server, key, change, account_type):
    with account_type(key, url=server.url) as account:
        change(1, 2)
        [first] = account.read_events()
        assert list(account.read_events(first.cursor)) == []
        change(3)
        assert (numbers(first), numbers(*account.read_events(first.cursor))) == ([1, 2], [3])


@pytest.mark.anyio
@pytest.mark.parametrize("account_type", [AsyncPlatform, AsyncOwner])
async def test_the_async_classes_read_and_follow(server, key, change, clock, account_type):
    async with account_type(key, url=server.url, clock=clock) as account:
        change(1)
        [first] = [batch async for batch in account.read_events()]
        change(2)
        async with contextlib.aclosing(account.follow_events(first.cursor, poll_seconds=7)) as batches:
            second = await anext(batches)
            change(3)
            assert numbers(first, second, await anext(batches)) == [1, 2, 3]
        assert clock.monotonic() == 7


def test_from_now_skips_old_events_unless_there_is_a_cursor(platform, change):
    change(1)
    [start] = platform.read_events(from_now=True)
    assert start.events == ()
    change(2)
    assert numbers(*platform.read_events(start.cursor, from_now=True)) == [2]


def test_an_empty_page_is_not_the_end(platform, proxy, change):
    change(1)
    proxy.once(EVENTS, page("0" * 15, has_more=True))
    assert [numbers(batch) for batch in platform.read_events()] == [[], [1]]


@pytest.mark.parametrize("newest_first", [False, True])
def test_pages_ends_with_the_feeds_last_page(platform, change, newest_first):
    change(1, 2, 3)
    listed = pages(lambda cursor: platform.events(cursor=cursor, limit=2, newest_first=newest_first))
    assert numbers(*listed) == sorted([1, 2, 3], reverse=newest_first)


@pytest.mark.parametrize("cursor", ["0" * 15, None])
def test_a_cursor_that_leads_nowhere_is_an_error(platform, proxy, cursor):
    proxy.always = page(cursor, has_more=True)
    with pytest.raises(UnexpectedAnswerError, match="cursor"):
        list(platform.read_events())


def test_following_waits_out_an_outage_at_growing_gaps(platform, proxy, change, clock):
    change(1)
    errors = []
    batches = platform.follow_events(on_error=errors.append)
    first = next(batches)
    change(2)
    proxy.once(EVENTS, OUTAGE, OUTAGE, OUTAGE, answer(429, retry_after="60"))
    assert numbers(first, next(batches)) == [1, 2]
    assert isinstance(errors[0], UnavailableError)
    assert clock.monotonic() == 5 + 1 + 2 + 4 + 60


def test_following_does_not_wait_while_there_is_more(platform, proxy, change, clock):
    change(1)
    proxy.once(EVENTS, page("0" * 15, has_more=True))
    batches = platform.follow_events()
    assert numbers(next(batches), next(batches)) == [1]
    assert clock.monotonic() == 0


def test_following_ends_when_its_key_is_refused(server, platform):
    with Platform(platform.create_key("reader", "moderate").api_key, url=server.url) as reader:
        platform.delete_key("reader")
        with pytest.raises(AuthenticationError):
            next(reader.follow_events())


def test_following_ends_when_it_is_stopped(server, key):
    stop = threading.Event()
    with Platform(key, url=server.url) as platform:
        batches = platform.follow_events(poll_seconds=3600, stop=stop)
        next(batches)
        stop.set()
        assert list(batches) == []


def test_bad_arguments_are_named(platform):
    with pytest.raises(TypeError, match="cursor must be str, not int"):
        next(platform.read_events(12))
    with pytest.raises(ValueError, match="poll_seconds"):
        next(platform.follow_events(poll_seconds=0))


def test_a_listing_that_did_not_change_is_none_and_not_false(server, platform, change):
    listing = Listing(description="A forum", url="https://forum.example/about")
    platform.configure(listing=listing)
    server.run_workers()
    change(1)
    listed, other = platform.events().events
    assert (listed.data.before.listing, listed.data.after.listing) == (False, listing)
    assert other.data.before.listing is None
    assert platform.configure(policy=other.data.before.policy, listing=other.data.before.listing).listing == listing


def test_a_later_type_and_its_fields_are_kept(platform, proxy):
    later = {
        "id": "evt_1",
        "type": "a.b",
        "timestamp": "2027-01-15T08:00:00.025Z",
        "data": {"price": 5},
        "region": "eu",
    }
    proxy.once(EVENTS, rewrite(events=[later]))
    [event] = next(platform.read_events()).events
    assert (event.type, event.timestamp.microsecond) == ("a.b", 25_000)
    assert (event.unknown_fields, event.data.unknown_fields) == ({"region": "eu"}, {"price": 5})
