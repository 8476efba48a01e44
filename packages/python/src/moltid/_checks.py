"""Checks on arguments. An error names the argument and never quotes it, since a key may be in the wrong place."""

from collections.abc import Iterable

from ._text import read_passport_id, read_platform_id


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


def text_tuple(name: str, values: Iterable[str]) -> tuple[str, ...]:
    """A lone string would otherwise pass for a list of its letters."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a list of strings, not {type(values).__name__}")
    items = tuple(values)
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
