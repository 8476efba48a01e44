"""The gate's results. A refusal is the same HTTP response as forward auth gives."""

import json
from dataclasses import dataclass
from typing import Any, Literal

from .._generated.codes import DENIAL_CODES
from .._http.decoding import encode
from ..answers import Admission, Denial
from ..errors import MoltIDError

_HEADERS = {
    "content-type": "application/json",
    "cache-control": "no-store",
    # The app never sees a refused request, so it cannot let a browser read the refusal.
    "access-control-allow-origin": "*",
    "access-control-expose-headers": "WWW-Authenticate, X-MoltID-Denial-Code, Retry-After",
}


@dataclass(frozen=True)
class Pass:
    """Let the agent in."""

    agent: Admission
    source: Literal["service", "cache", "outage"]
    allowed: Literal[True] = True


@dataclass(frozen=True)
class Refusal:
    """Keep the request out, with this response. It is false in an `if`."""

    status: Literal[401, 403, 429, 503]
    """401 if another credential could help, 429 if waiting could, and 503 if there is no decision."""
    headers: dict[str, str]
    document: dict[str, Any]
    """The body, before it is JSON."""
    denial: Denial | None = None
    """With a 401, a 403 or a 429."""
    error: MoltIDError | None = None
    """With a 503."""
    allowed: Literal[False] = False

    @property
    def body(self) -> bytes:
        return json.dumps(self.document).encode()

    def __bool__(self) -> bool:
        return False


Verdict = Pass | Refusal


def denied(denial: Denial, service_url: str, platform_id: str, *, had_token: bool) -> Refusal:
    data = encode(denial)
    # Warnings are about the platform's policy, and are not for the agent.
    data.pop("warnings", None)
    headers = _HEADERS | {"x-moltid-denial-code": denial.denial_code}
    status = DENIAL_CODES.get(denial.denial_code)
    if status == 429:
        headers["retry-after"] = str(max(denial.retry_in or 0, 1))
        return Refusal(429, headers, {"data": data}, denial)
    if status != 401:
        return Refusal(403, headers, {"data": data}, denial)
    headers["www-authenticate"] = f'Bearer realm="{platform_id}"' + (', error="invalid_token"' if had_token else "")
    data["enrol"] = f"{service_url}/skill.md"
    return Refusal(401, headers, {"data": data}, denial)


def undecided(error: MoltIDError) -> Refusal:
    document = {"error": {"code": "unavailable", "message": "Your passport could not be checked. Try again shortly."}}
    return Refusal(503, _HEADERS | {"retry-after": "1"}, document, error=error)
