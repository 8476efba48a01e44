"""Turns an HTTP response into a route's answer, or into an error."""

from typing import Any, TypeVar

from .._generated.routes import FORWARD_AUTH
from .._text import sanitize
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
from .decoding import DecodeError, body_text, decode, parse_json
from .limits import read_retry_after
from .route import Route
from .runtime import RawResponse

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


def read_response(route: Route[T], response: RawResponse, service_url: str) -> T:
    is_proxy_denial = (
        route is FORWARD_AUTH and response.status in (401, 403, 429) and "x-moltid-denial-code" in response.headers
    )
    try:
        if response.status != route.status and not is_proxy_denial:
            raise _error_in(response)
        answer: T = decode(Denial if is_proxy_denial else route.answer, _content_of(route, response), "data")
    except DecodeError as cause:
        raise UnexpectedAnswerError(
            f"{service_url}{route.path} answered {response.status}, but not as MoltID does: {cause}"
        ) from None
    return answer


def _content_of(route: Route[T], response: RawResponse) -> Any:
    if route.answer_format == "text":
        return body_text(response.body)
    document = parse_json(response.body)
    if route.answer_format != "envelope":
        return document
    if not isinstance(document, dict) or "error" in document:
        raise DecodeError("its body is not a success")
    return document.get("data")


def _error_in(response: RawResponse) -> ApiError:
    if response.status < 400:
        raise DecodeError("that is not the route's status, and no redirect is followed")
    denial_code = None
    try:
        code, message, denial_code = _parse_error(response.body)
    except DecodeError:
        # The gateway's own throttles and failures are not in the envelope.
        if response.status != 429 and response.status < 500:
            raise
        code = "rate_limited" if response.status == 429 else "unavailable"
        message = f"The gateway answered {response.status}. Try again shortly."
    error_type = _ERROR_TYPES.get(response.status, UnavailableError if response.status >= 500 else ApiError)
    return error_type(
        f"{sanitize(message)} ({code})",
        code=code,
        status=response.status,
        retry_after=read_retry_after(response.headers),
        request_id=sanitize(response.headers.get("x-request-id", "")) or None,
        denial_code=denial_code,
    )


def _parse_error(body: bytes) -> tuple[str, str, str | None]:
    """The code, the message and any denial code, from the envelope or as OAuth writes them."""
    document = decode(dict, parse_json(body), "the body")
    error = document.get("error")
    if isinstance(error, dict):
        return decode(Code, error.get("code"), "code"), decode(str, error.get("message"), "message"), None
    code = decode(Code, error, "error").removeprefix("temporarily_")
    message = decode(str, document.get("error_description"), "error_description")
    return code, message, decode((Code, type(None)), document.get("denial_code"), "denial_code")
