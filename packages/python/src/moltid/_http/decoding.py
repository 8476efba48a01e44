"""Decodes JSON into dataclasses, by their annotations. Nothing is coerced, so "true" is not true."""

import contextlib
import dataclasses
import functools
import json
import math
import re
import types
from collections.abc import Sequence
from datetime import datetime
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

UNKNOWN_FIELDS = {"unknown_fields": True}
"""The `metadata` of a dataclass field that collects every JSON field that the class does not name."""

_MAX_INTEGER = 2**53
_TIME = re.compile(r"(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d+))?(Z|[+-]\d\d:\d\d)")


class DecodeError(Exception):
    """Names the field at fault, and never quotes its value."""


def body_text(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        raise DecodeError("its body is not UTF-8") from None


def parse_json(data: bytes) -> Any:
    try:
        return json.loads(data, object_pairs_hook=_refuse_duplicate_keys)
    except (ValueError, RecursionError):
        raise DecodeError("its body is not JSON") from None


def _refuse_duplicate_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) != len(pairs):
        raise DecodeError("its body gives a field twice")
    return fields


def decode(hint: Any, value: Any, name: str) -> Any:
    """`value` as the type `hint`, or as the first in a tuple of types that fits."""
    origin = get_origin(hint)
    arguments = get_args(hint)
    if isinstance(hint, tuple):
        return _decode_union(hint, value, name)
    if origin in (Union, types.UnionType):
        return _decode_union(arguments, value, name)
    if origin is Annotated:
        return _require(isinstance(value, str) and arguments[1].fullmatch(value), value, name)
    if origin is Literal:
        return _require(any(value == option and type(value) is type(option) for option in arguments), value, name)
    if origin in (tuple, Sequence):
        _require(isinstance(value, list), value, name)
        return tuple(decode(arguments[0], item, name) for item in value)
    if origin is dict:
        return _require(isinstance(value, dict), value, name)
    if dataclasses.is_dataclass(hint):
        return _decode_dataclass(hint, value, name)
    return _decode_scalar(hint, value, name)


def _decode_scalar(hint: type, value: Any, name: str) -> Any:
    if hint is datetime:
        return _decode_time(value, name)
    if type(value) is int:
        _require(hint in (int, float) and abs(value) <= _MAX_INTEGER, value, name)
        return hint(value)
    is_finite = type(value) is not float or math.isfinite(value)
    return _require(type(value) is hint and is_finite, value, name)


def _decode_union(options: tuple[Any, ...], value: Any, name: str) -> Any:
    causes = []
    for option in options:
        try:
            return decode(option, value, name)
        except DecodeError as cause:
            causes.append(cause)
    raise causes[0]


def _decode_dataclass(hint: Any, value: Any, name: str) -> Any:
    _require(isinstance(value, dict), value, name)
    hints = _hints_of(hint)
    fields = {}
    for field in dataclasses.fields(hint):
        given = value.get(field.name)
        if field.metadata == UNKNOWN_FIELDS:
            known = hints.keys() - {field.name}
            fields[field.name] = {key: item for key, item in value.items() if key not in known}
        elif given is not None or field.default is dataclasses.MISSING:
            fields[field.name] = decode(hints[field.name], given, field.name)
    try:
        return hint(**fields)
    except (TypeError, ValueError):
        raise DecodeError(f"{name} is out of range") from None


@functools.cache
def _hints_of(hint: Any) -> dict[str, Any]:
    return get_type_hints(hint, include_extras=True)


def _decode_time(value: Any, name: str) -> datetime:
    """Python 3.10 reads no `Z`, and only some numbers of decimals."""
    parts = _TIME.fullmatch(value) if isinstance(value, str) else None
    if parts is not None:
        microseconds = (parts[2] or "").ljust(6, "0")[:6]
        offset = parts[3].replace("Z", "+00:00")
        with contextlib.suppress(ValueError):
            return datetime.fromisoformat(f"{parts[1]}.{microseconds}{offset}")
    raise DecodeError(f"{name} is not a time")


def _require(holds: object, value: Any, name: str) -> Any:
    if not holds:
        raise DecodeError(f"{name} is missing or malformed")
    return value
