"""Writes the Python package's dataclasses: one for each object that a route answers with, and `Policy`."""

import dataclasses
import re

from openapi import Api, Array, Constant, Enum, Field, Map, Model, Reference, Scalar, Type, Union
from python_policy import policy_class
from python_released import BASE_CLASSES, CLASS_NAMES, EMPTY_IF_ABSENT, FIELD_HINTS, may_be_required
from python_source import docstring, literal

_IMPORTS = '''\
"""The service's answers and its policy. `moltid.answers` is their public name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

from .._checks import check_number, check_type, checked_platform_ids, checked_tuple, checked_unknown_options, text_tuple
from .._http.decoding import UNKNOWN_FIELDS, Answer, ApiKey, Code, PassportId, Token
'''
_FALSE_IN_AN_IF = ["", "    def __bool__(self) -> bool:", "        return False"]
_SCALAR_HINTS = {"string": "str", "integer": "int", "number": "float", "boolean": "bool", "any": "Any"}
# Each of these can end up in a header or a signed text, so its type has a pattern.
_CHECKED_STRINGS = {
    "access_token": "Token",
    "api_key": "ApiKey",
    "challenge_id": "Token",
    "client_id": "PassportId",
    "denial_code": "Code",
    "nonce": "Token",
    "passport_id": "PassportId",
    "passport_token": "Token",
    "sub": "PassportId",
}
_SECRET_FIELD = re.compile(r"[._](token|secret|api_key|private_key|join_code)$|\.code$|^LinkCode\.(instructions|link)$")
# A class that requires one of these fields gets the base class, which has the fields that all such classes share.
_SHARED_BASES = {
    "denial_code": (
        "DenialDetails",
        "Why an agent is kept out, and what it can do. It is false in an `if`, so a careless check fails closed.",
    ),
    "next_cursor": ("Page", "Part of a list. `moltid.pages` walks through them all."),
}


class Models:
    def __init__(self, api: Api, answers: list[Type]) -> None:
        self._api = api
        self._types: dict[str, Model | Union] = {}
        """By Python name."""
        self._bases = dict(BASE_CLASSES)
        self._definitions: dict[str, str] = {}
        """By Python name, each after those that it uses."""
        for answer in answers:
            self._collect(answer)
        for field_name, (base, description) in _SHARED_BASES.items():
            self._add_shared_base(field_name, base, description)
        for name in sorted(self._types):
            self._define(name)

    def source(self) -> str:
        names = sorted([*self._definitions, "Answer", "ApiKey", "Code", "PassportId", "Token"])
        exports = "\n".join(["__all__ = [", *(f'    "{name}",' for name in names), "]"])
        return "\n\n\n".join([f"{_IMPORTS}\n{exports}", *self._definitions.values()]) + "\n"

    def hint(self, type_: Type, prefix: str = "") -> str:
        """Its annotation. `prefix` goes before the name of a class."""
        match type_:
            case Reference(name) if isinstance(self._api.types[name], Model | Union):
                class_name = CLASS_NAMES.get(name, name)
                self._define(class_name)
                return prefix + class_name
            case Reference(name):
                return self.hint(self._api.types[name], prefix)
            case Scalar(format="date-time"):
                return "datetime"
            case Scalar(kind):
                return _SCALAR_HINTS[kind]
            case Constant(value):
                return f"Literal[{literal(value)}]"
            case Enum(values):
                return type(values[0]).__name__
            case Array(item):
                return f"tuple[{self.hint(item, prefix)}, ...]"
            case Map(value):
                return f"dict[str, {self.hint(value, prefix)}]"
            case Union(members):
                return " | ".join(self.hint(member, prefix) for member in members)
            case Model():
                return "dict[str, Any]"  # It has no name to give a class.

    def _collect(self, type_: Type) -> None:
        """Adds every named object and union that `type_` leads to."""
        match type_:
            case Reference(name):
                self._add(CLASS_NAMES.get(name, name), self._api.types[name])
                self._collect(self._api.types[name])
            case Array(inner) | Map(inner):
                self._collect(inner)
            case Union(members):
                for member in members:
                    self._collect(member)
            case Model(fields):
                for field in fields:
                    self._collect(field.type)

    def _add(self, name: str, type_: Type) -> None:
        earlier = self._types.get(name)
        if isinstance(earlier, Model) and isinstance(type_, Model):
            fields = {field.name: field for field in (*earlier.fields, *type_.fields)}
            self._types[name] = Model(tuple(fields.values()), type_.description)
        elif isinstance(type_, Model | Union):
            self._types[name] = type_

    def _add_shared_base(self, field_name: str, base: str, description: str) -> None:
        children = {
            name: model
            for name, model in self._types.items()
            if isinstance(model, Model) and any(field.name == field_name and field.required for field in model.fields)
        }
        shared_names = set.intersection(*({field.name for field in model.fields} for model in children.values()))
        shared = tuple(field for field in children[min(children)].fields if field.name in shared_names)
        self._types[base] = Model(shared, description)
        self._bases |= dict.fromkeys(children, base)

    def _define(self, name: str) -> None:
        if name in self._definitions:
            return
        type_ = self._types[name]
        if name == "Policy":
            text = policy_class(self._api, self.hint)
        elif isinstance(type_, Union):
            text = "\n".join([f"{name} = {self.hint(type_)}", *docstring(type_.description, indent=0)])
        else:
            text = self._class(name, type_)
        self._definitions[name] = text

    def _class(self, name: str, model: Model) -> str:
        base = self._bases.get(name, "Answer")
        base_model = self._types.get(base)
        inherited = set()
        if isinstance(base_model, Model):
            self._define(base)
            inherited = {field.name for field in base_model.fields}
        lines = ["@dataclass(frozen=True, kw_only=True)", f"class {name}({base}):"]
        lines += [*docstring(model.description or name), ""]
        for field in model.fields:
            if field.name not in inherited:
                lines += [f"    {self._declaration(name, field)}", *docstring(self._description(field))]
        return "\n".join(lines + _FALSE_IN_AN_IF if name == "DenialDetails" else lines)

    def _declaration(self, class_name: str, field: Field) -> str:
        path = f"{class_name}.{field.name}"
        hint = FIELD_HINTS.get(path) or self.hint(field.type)
        if hint == "str":
            hint = _CHECKED_STRINGS.get(field.name, hint)
        field = dataclasses.replace(field, required=field.required and may_be_required(class_name, field.name))
        default = '""' if path in EMPTY_IF_ABSENT else self._default(field)
        if field.nullable or default == "None":
            hint += " | None"
        if _SECRET_FIELD.search(path):
            default = "field(repr=False)" if default is None else f"field(default={default}, repr=False)"
        return f"{field.name}: {hint}" if default is None else f"{field.name}: {hint} = {default}"

    def _default(self, field: Field) -> str | None:
        if field.required:
            return None
        match self._api.resolve(field.type):
            case Array() if not field.nullable:
                return "()"
            case Union(members) if Constant(False) in members and not field.nullable:
                return "False"
        return "None"

    def _description(self, field: Field) -> str:
        type_ = self._api.resolve(field.type)
        if not isinstance(type_, Enum) or not isinstance(type_.values[0], str):
            return field.description
        values = ", ".join(f"`{value}`" for value in type_.values)
        return f"{field.description} Known values: {values}.".strip()
