"""Checks on arguments. An error names the argument and never quotes it, since a key may be in the wrong place."""

import copy
import dataclasses
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from ._text import read_passport_id, read_platform_id

T = TypeVar("T")


def check_number(name: str, value: object, lowest: float, highest: float, *, whole: bool = False) -> None:
    kind = "a whole number" if whole else "a number"
    if isinstance(value, bool) or not isinstance(value, int if whole else (int, float)):
        raise TypeError(f"{name} must be {kind}, not {type(value).__name__}")
    # NaN fails this too.
    if not lowest <= value <= highest:
        raise ValueError(f"{name} must be {kind} from {lowest} to {highest}")


def check_type(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be {kind.__name__}, not {type(value).__name__}")


def checked_tuple(name: str, values: Iterable[T]) -> tuple[T, ...]:
    """A lone string would otherwise pass for a list of its letters."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a list, not {type(values).__name__}")
    return tuple(values)


def text_tuple(name: str, values: Iterable[str]) -> tuple[str, ...]:
    items = checked_tuple(name, values)
    for item in items:
        check_type(f"each of {name}", item, str)
    return items


def checked_passport_id(name: str, value: str) -> str:
    passport_id = read_passport_id(value)
    if passport_id is None:
        raise ValueError(f"{name} must be a passport's id: 64 hex characters")
    return passport_id


def checked_platform_id(name: str, value: str) -> str:
    platform_id = read_platform_id(value)
    if platform_id is None:
        raise ValueError(f"{name} must be a platform's id, such as myforum")
    return platform_id


def checked_platform_ids(name: str, values: Iterable[str], max_items: int | None) -> tuple[str, ...]:
    ids = text_tuple(name, values)
    if max_items is not None and len(ids) > max_items:
        raise ValueError(f"{name} must have at most {max_items} ids")
    return tuple(checked_platform_id(f"each of {name}", platform_id) for platform_id in ids)


def checked_unknown_options(policy: Any) -> dict[str, Any]:
    """A copy of `policy.unknown_options`."""
    check_type("unknown_options", policy.unknown_options, Mapping)
    for field in dataclasses.fields(policy):
        if field.name in policy.unknown_options and field.name != "unknown_options":
            raise ValueError(f"unknown_options must not have {field.name}, which is an argument of its own")
    return copy.deepcopy(dict(policy.unknown_options))
