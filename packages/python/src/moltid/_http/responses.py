"""Turns an HTTP reply into a route's answer, or into an error."""

import re
from typing import Any, TypeVar

from .._routes import FORWARD_AUTH, Route
from .._text import safe_to_show
from ..answers import Code, Denial
from ..errors import (
    ApiError,
    AuthenticationError,
    BadRequestError,
    ConflictError,
    ForbiddenError,
    NotFoundError,
    RateLimitedError,
    UnavailableError,
    UnexpectedAnswerError,
)
from .decoding import ShapeError, body_text, parse_json, read
from .runtime import Reply

T = TypeVar("T")

_ERROR_TYPES: dict[int, type[ApiError]] = {
    400: BadRequestError,
    401: AuthenticationError,
    403: ForbiddenError,
    404: NotFoundError,
    409: ConflictError,
    429: RateLimitedError,
    501: ApiError,  # A feature that is turned off stays off, so this is no outage.
}


def read_reply(route: Route[T], reply: Reply, service_url: str) -> T:
    is_proxy_denial = route is FORWARD_AUTH and reply.status in (401, 403) and "x-moltid-denial-code" in reply.headers
    try:
        if reply.status != route.status and not is_proxy_denial:
            raise _error_in(reply)
        answer: T = read(Denial if is_proxy_denial else route.answer, _content_of(route, reply), "data")
    except ShapeError as fault:
        raise UnexpectedAnswerError(
            f"{service_url}{route.path} answered {reply.status}, but not as MoltID does: {fault}"
        ) from None
    return answer


def _content_of(route: Route[T], reply: Reply) -> Any:
    if route.format == "text":
        return body_text(reply.body)
    document = parse_json(reply.body)
    if route.format != "envelope":
        return document
    if not isinstance(document, dict) or "error" in document:
        raise ShapeError("its body is not a success")
    return document.get("data")


def _error_in(reply: Reply) -> ApiError:
    if reply.status < 400:
        raise ShapeError("that is not the route's status, and no redirect is followed")
    denial_code = None
    try:
        code, message, denial_code = _stated_error(reply.body)
    except ShapeError:
        # The gateway's own throttles and failures are not in the envelope.
        if reply.status != 429 and reply.status < 500:
            raise
        code = "rate_limited" if reply.status == 429 else "unavailable"
        message = f"The gateway answered {reply.status}. Try again shortly."
    retry_after = reply.headers.get("retry-after", "")
    error_type = _ERROR_TYPES.get(reply.status, UnavailableError if reply.status >= 500 else ApiError)
    return error_type(
        f"{safe_to_show(message)} ({code})",
        code=code,
        status=reply.status,
        retry_after=int(retry_after) if re.fullmatch("[0-9]{1,9}", retry_after) else None,
        request_id=safe_to_show(reply.headers.get("x-request-id", "")) or None,
        denial_code=denial_code,
    )


def _stated_error(body: bytes) -> tuple[str, str, str | None]:
    """The code, the message and any denial code, from the envelope or as OAuth writes them."""
    document = read(dict, parse_json(body), "the body")
    error = document.get("error")
    if isinstance(error, dict):
        return read(Code, error.get("code"), "code"), read(str, error.get("message"), "message"), None
    code = read(Code, error, "error").removeprefix("temporarily_")
    message = read(str, document.get("error_description"), "error_description")
    return code, message, read((Code, type(None)), document.get("denial_code"), "denial_code")
