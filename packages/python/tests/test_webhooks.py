"""`verify_webhook`, on the shared vectors, on each framework's headers, and on real deliveries."""

import email
import json

import httpx
import pytest
import starlette.datastructures
import werkzeug.datastructures
from conftest import ROOT
from servers import answer
from test_vectors import each

from moltid import ApiError, Clock, Platform, WebhookError, verify_webhook

GOOD = json.loads((ROOT / "tests/vectors/webhooks.json").read_text(encoding="utf-8"))["accepted"][0]


class StoppedClock(Clock):
    def __init__(self, seconds):
        self._seconds = seconds

    def now(self):
        return self._seconds


def verify(case, **changes):
    given = case | changes
    return verify_webhook(given["secret"], given["headers"], given["body"], clock=StoppedClock(given["now"]))


@each("webhooks.json", "accepted")
def test_a_good_delivery_gives_its_event_from_text_or_bytes(case):
    event = verify(case)
    assert (event.type, event.timestamp.timestamp() * 1000) == (case["type"], case["milliseconds"])
    for kind in (bytes, bytearray, memoryview):
        assert verify(case, body=kind(case["body"].encode())) == event


@each("webhooks.json", "refused")
def test_a_bad_delivery_is_refused_with_its_reason(case):
    with pytest.raises(WebhookError) as refusal:
        verify(case)
    assert refusal.value.reason == case["reason"]


@each("webhooks.json", "bad_secrets")
def test_a_bad_secret_is_the_callers_mistake_and_is_not_quoted(case):
    with pytest.raises(ValueError, match="^secret must be whsec_ and 24 to 64 bytes in base64$"):
        verify(GOOD, secret=case["secret"])


def as_asgi(headers):
    return [(name.encode(), value.encode()) for name, value in headers.items()]


def as_environ(headers):
    variables = {f"HTTP_{name.upper().replace('-', '_')}": value for name, value in headers.items()}
    return variables | {"wsgi.version": (1, 0)}


HEADER_FORMS = {
    "upper case": lambda headers: {name.upper(): value for name, value in headers.items()},
    "lists of values": lambda headers: {name.title(): [value] for name, value in headers.items()},
    "ASGI": as_asgi,
    "WSGI": as_environ,
    "Starlette": lambda headers: starlette.datastructures.Headers(raw=as_asgi(headers)),
    "Flask": lambda headers: werkzeug.datastructures.EnvironHeaders(as_environ(headers)),
    "httpx": httpx.Headers,
    "http.server": lambda headers: email.message_from_string("\n".join(map(": ".join, headers.items()))),
}


@pytest.mark.parametrize("form", HEADER_FORMS)
def test_headers_are_read_as_each_framework_gives_them(form):
    assert verify(GOOD, headers=HEADER_FORMS[form](GOOD["headers"])).id == "evt_1"


@pytest.mark.parametrize("name", GOOD["headers"])
@pytest.mark.parametrize("value", [None, "", " "])
def test_a_missing_header_is_named(name, value):
    with pytest.raises(WebhookError, match=f"no {name} header") as refusal:
        verify(GOOD, headers=GOOD["headers"] | {name: value})
    assert refusal.value.reason == "headers"


def test_a_parsed_body_gets_advice():
    with pytest.raises(TypeError, match=r"raw bytes or text, not dict.*request\.body\(\)"):
        verify(GOOD, body=json.loads(GOOD["body"]))


def test_headers_and_body_in_each_others_place_are_named():
    with pytest.raises(TypeError, match="headers must be a mapping"):
        verify(GOOD, headers=GOOD["body"])


@pytest.mark.parametrize("body", [b"\xff\xfe", "\udcff", ""])
def test_a_body_that_is_not_text_is_only_a_bad_signature(body):
    with pytest.raises(WebhookError, match="webhook-signature"):
        verify(GOOD, body=body)


@pytest.mark.parametrize("account_type", ["Platform", "Owner"])
def test_a_real_delivery_is_the_event_in_the_feed(kit, server, scripted, account_type):
    receiver = scripted()
    key = server.api_key()
    account = getattr(kit, account_type)(key, url=server.url)
    webhook = account.webhook(url=receiver.url, types=["key.created"])
    assert webhook.secret not in repr(webhook)
    server.run_workers()
    with Platform(key, url=server.url) as admin:
        admin.create_key("proxy", "gate")
    server.run_workers()

    test, created = [verify_webhook(webhook.secret, seen.headers, seen.body) for seen in receiver.seen]
    assert test.type == "webhook.test"
    assert created in account.events().events
    assert (created.type, created.data.name) == ("key.created", "proxy")
    shown = account.webhook()
    assert (shown.status, shown.last_delivery.status, shown.secret) == ("active", 200, None)
    assert account.webhook(url="").status == "none"


def test_a_secret_that_is_echoed_is_redacted(server, proxy):
    proxy.always = answer(400, {"error": {"code": "invalid_request", "message": f"Not {GOOD['secret']}"}})
    with Platform(server.api_key(), url=proxy.url) as platform, pytest.raises(ApiError, match=r"^Not \(redacted\)"):
        platform.webhook(url=GOOD["secret"])
