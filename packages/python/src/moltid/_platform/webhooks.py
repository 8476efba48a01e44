"""Checks a webhook's delivery: the `v1` signatures of Standard Webhooks, an HMAC-SHA256 of `id.timestamp.body`."""

import hmac
import re
from collections.abc import Iterable
from typing import Any, Protocol

from .._checks import check_type
from .._clock import Clock
from .._http.decoding import DecodeError, decode, parse_json
from .._text import from_base64, normalize, to_base64
from ..answers import FeedEvent
from ..errors import WebhookError

_SECRET_PREFIX = "whsec_"
_TOLERANCE_SECONDS = 300


class HasItems(Protocol):
    def items(self) -> Iterable[tuple[Any, Any]]: ...


Headers = HasItems | Iterable[tuple[Any, Any]]


def verify_webhook(
    secret: str, headers: Headers, body: bytes | bytearray | memoryview | str, *, clock: Clock | None = None
) -> FeedEvent:
    """Gives the event of a delivery that the service signed within 5 minutes of now. Any other is a `WebhookError`.

    Args:
        secret: The `whsec_…` that `webhook` gave.
        headers: The request's, in any case: a framework's own object, a dict, ASGI's pairs or WSGI's environ.
        body: The request's, as it came. JSON that was parsed and written again has other bytes.
    """
    key = _key_of(secret)
    raw_body = _raw_bytes(body)
    pairs = _header_pairs(headers)
    delivery_id = _required_header(pairs, "webhook-id")
    timestamp = _required_header(pairs, "webhook-timestamp")
    signatures = _required_header(pairs, "webhook-signature")

    _check_timestamp(timestamp, clock or Clock())
    signed = _utf8(f"{delivery_id}.{timestamp}.") + raw_body
    expected = _utf8("v1," + to_base64(hmac.digest(key, signed, "sha256")))
    if not any(hmac.compare_digest(given, expected) for given in _utf8(signatures).split()):
        message = "webhook-signature is not this secret's signature of the body as it was sent"
        raise WebhookError(message, reason="signature")
    try:
        event: FeedEvent = decode(FeedEvent, parse_json(raw_body), "the event")
    except DecodeError as cause:
        raise WebhookError(f"the delivery is signed, but is not an event: {cause}", reason="body") from None
    return event


def _key_of(secret: str) -> bytes:
    check_type("secret", secret, str)
    text = normalize(secret)
    key = from_base64(text.removeprefix(_SECRET_PREFIX)) if text.startswith(_SECRET_PREFIX) else None
    if key is None or not 24 <= len(key) <= 64:
        raise ValueError(f"secret must be {_SECRET_PREFIX} and 24 to 64 bytes in base64")
    return key


def _raw_bytes(body: object) -> bytes:
    if isinstance(body, str):
        return _utf8(body)
    if isinstance(body, (bytes, bytearray, memoryview)):
        return bytes(body)
    raise TypeError(
        f"body must be the request's raw bytes or text, not {type(body).__name__}: parsed JSON cannot be checked. "
        "Use `await request.body()` in FastAPI, `request.get_data()` in Flask, or `request.body` in Django"
    )


def _header_pairs(headers: Headers) -> list[tuple[str, Any]]:
    """Each name is in lower case, and WSGI's `HTTP_WEBHOOK_ID` is `webhook-id`."""
    try:
        pairs = headers.items() if hasattr(headers, "items") else headers
        return [(_text(name).lower().removeprefix("http_").replace("_", "-"), value) for name, value in pairs]
    except (TypeError, ValueError):
        raise TypeError(f"headers must be a mapping or a list of pairs, not {type(headers).__name__}") from None


def _required_header(pairs: list[tuple[str, Any]], name: str) -> str:
    """A repeated header's values are joined, as HTTP says."""
    values = []
    for given_name, value in pairs:
        if given_name == name and value is not None:
            values += value if isinstance(value, list) else [value]
    joined = ", ".join(map(_text, values)).strip()
    if not joined:
        raise WebhookError(f"the request has no {name} header", reason="headers")
    return joined


def _check_timestamp(timestamp: str, clock: Clock) -> None:
    if not re.fullmatch("[0-9]{1,15}", timestamp):
        raise WebhookError("webhook-timestamp is not a number of seconds", reason="timestamp")
    if abs(int(timestamp) - int(clock.now())) > _TOLERANCE_SECONDS:
        raise WebhookError("webhook-timestamp is not within 5 minutes of this machine's clock", reason="timestamp")


def _text(value: object) -> str:
    return value.decode("latin-1") if isinstance(value, bytes) else str(value)


def _utf8(text: str) -> bytes:
    """A lone surrogate must fail as a bad signature does, and not as an encoding error."""
    return text.encode(errors="surrogatepass")
