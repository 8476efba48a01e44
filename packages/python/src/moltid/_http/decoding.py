"""Decodes JSON into dataclasses by their annotations, and back. Nothing is coerced, so "true" is not true."""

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

# Each of these can end up in a header, so an answer that breaks its pattern is refused.
PassportId = Annotated[str, re.compile("[0-9a-f]{64}")]
Code = Annotated[str, re.compile("[a-z0-9_]{1,64}")]
Token = Annotated[str, re.compile("[A-Za-z0-9_.-]{1,8192}")]
ApiKey = Annotated[str, re.compile("pk_live_[a-z0-9-]+_[A-Za-z0-9]+")]

_MAX_INTEGER = 2**53
_TIME = re.compile(r"(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d+))?(Z|[+-]\d\d:\d\d)")


@dataclasses.dataclass(frozen=True, kw_only=True)
class Answer:
    """The base of every object that the service answers with."""

    unknown_fields: dict[str, Any] = dataclasses.field(
        default_factory=dict, repr=False, compare=False, metadata=UNKNOWN_FIELDS
    )
    """The fields that a newer service has added, as JSON values."""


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
        # One value is a constant, such as `allowed: true`. Several are an enum, to which a newer service may add.
        is_enum = len(arguments) > 1
        return _require(type(value) is type(arguments[0]) and (is_enum or value == arguments[0]), value, name)
    if hint is Any:
        return value
    if origin in (tuple, Sequence):
        _require(isinstance(value, list), value, name)
        return tuple(decode(arguments[0], item, name) for item in value)
    if origin is dict:
        _require(isinstance(value, dict), value, name)
        return {key: decode(arguments[1], item, name) for key, item in value.items()}
    if dataclasses.is_dataclass(hint):
        return _decode_dataclass(hint, value, name)
    return _decode_scalar(hint, value, name)


def encode(value: Any) -> Any:
    """The reverse of `decode`. A field at its default is left out, and unknown fields are put back."""
    if isinstance(value, tuple):
        return [encode(item) for item in value]
    if isinstance(value, datetime):
        return value.isoformat()
    if not dataclasses.is_dataclass(value):
        return value
    document: dict[str, Any] = {}
    for field in dataclasses.fields(value):
        item = getattr(value, field.name)
        if field.metadata == UNKNOWN_FIELDS:
            document.update(item)
        elif item != field.default:
            document[field.name] = encode(item)
    return document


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
