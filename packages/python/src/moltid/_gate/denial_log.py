"""Logs each denial to the logger `moltid.denials`, at INFO."""

import contextlib
import logging

_log = logging.getLogger("moltid.denials")


def log_denial(denial_code: str, passport_id: str | None) -> None:
    """Both have matched a pattern when they were decoded. A path or a reason could hold the caller's own text."""
    fields = {"denial_code": denial_code, "passport_id": passport_id}
    # A broken handler or filter must change no decision.
    with contextlib.suppress(Exception):
        _log.info("Denied: denial_code=%s passport_id=%s", denial_code, passport_id or "-", extra=fields)
