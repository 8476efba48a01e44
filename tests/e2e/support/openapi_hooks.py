"""Loaded by Schemathesis. `moltid serve` would post to any port of this machine that a made-up `url` named."""

import os
from typing import Any

import schemathesis

RECEIVER_URL = os.environ["RECEIVER_URL"]


@schemathesis.hook
def before_call(_context: Any, case: Any, _options: Any) -> None:
    """Runs in every phase, for valid and invalid cases alike."""
    if case.path != "/v1/platform/webhook":
        return
    if isinstance(case.body, dict) and case.body.get("url") not in (None, ""):
        case.body = case.body | {"url": RECEIVER_URL}
    elif isinstance(case.body, bytes):
        # These are sent as they are, and could happen to be JSON.
        case.body = b"not JSON " + case.body
