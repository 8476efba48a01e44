"""Pieces of Python source that every generated file uses."""

import json
import re
import textwrap

HEADER = """\
# Written by `cargo generate-routes` from functions/assets/openapi.json. Do not edit.
# ruff: noqa: E501, F401, I001
# fmt: off
"""


def docstring(text: str, indent: int = 4) -> list[str]:
    """No lines for no text."""
    if not text:
        return []
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    margin = " " * indent
    return textwrap.wrap(
        f'"""{escaped}"""', 120, initial_indent=margin, subsequent_indent=margin, break_long_words=False
    )


def constant_name(route_name: str) -> str:
    """`OAuthToken` gives `OAUTH_TOKEN`."""
    return re.sub("(?<=[a-z])(?=[A-Z])", "_", route_name).upper()


def literal(value: str | int | bool) -> str:
    return json.dumps(value) if isinstance(value, str) else repr(value)
