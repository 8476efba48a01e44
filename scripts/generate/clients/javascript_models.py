"""Writes the JavaScript package's models: a TypeScript type for each, and a decoder for each that is in an answer."""

import dataclasses
import json
import re

from javascript_released import UNSENT_FIELDS, added_fields
from openapi import Api, Array, Constant, Enum, Field, Map, Model, Reference, Route, Scalar, Type, Union

_SCALAR_TYPES = {"string": "string", "integer": "number", "number": "number", "boolean": "boolean", "any": "unknown"}
_SCALAR_DECODERS = {"string": "text", "integer": "integer", "number": "number", "boolean": "boolean", "any": "anything"}
# Each of these can end up in a header or a signed text, so its decoder checks its characters.
_CHECKED_FIELDS = {
    "access_token": "token",
    "api_key": "apiKey",
    "challenge_id": "signable",
    "client_id": "passportId",
    "denial_code": "denialCode",
    "nonce": "signable",
    "passport_id": "passportId",
    "passport_token": "token",
    "sub": "passportId",
}


def doc_comment(text: str, indent: str = "") -> str:
    words = " ".join(text.split()).replace("*/", "*\\/")
    return f"{indent}/** {words} */\n" if words else ""


class Models:
    def __init__(self, api: Api, routes: list[Route]) -> None:
        self._api = api
        self._added_fields = added_fields(api, routes)
        self._answers: dict[str, Type] = {}
        """By schema, each after those that it uses."""
        self._requests: dict[str, Model] = {}
        for route in routes:
            self._collect(route.answer)

    def _collect(self, type_: Type) -> None:
        match type_:
            case Reference(name) if name not in self._answers:
                named = self._compatible_with_release(name, self._api.types[name])
                self._collect(named)
                self._answers[name] = named
            case Array(item) | Map(item):
                self._collect(item)
            case Union(members):
                for member in members:
                    self._collect(member)
            case Model(fields):
                for field in fields:
                    self._collect(field.type)

    def _compatible_with_release(self, name: str, type_: Type) -> Type:
        if not isinstance(type_, Model):
            return type_
        fields = [
            dataclasses.replace(field, required=False) if (name, field.name) in self._added_fields else field
            for field in type_.fields
        ]
        return dataclasses.replace(type_, fields=(*fields, *UNSENT_FIELDS.get(name, [])))

    def request_fields(self, route: Route, with_path: bool) -> list[Field]:
        """What the caller gives. The API key goes in a header."""
        parameters = re.findall(r"\{(\w+)\}", route.path) if with_path else []
        fields = [Field(name, Scalar("string"), True, False, None, "") for name in parameters]
        body = route.request and self._api.resolve(route.request)
        if isinstance(body, Model):
            fields += [field for field in body.fields if field.name != "api_key"]
        return fields

    def add_request(self, route: Route, fields: list[Field]) -> str:
        name = route.operation_id.title().replace("_", "") + "Request"
        self._requests[name] = Model(tuple(map(self._accepting_dates, fields)))
        return name

    def _accepting_dates(self, field: Field) -> Field:
        """`JSON.stringify` writes a `Date` as the text that the service reads."""
        type_ = self._api.resolve(field.type)
        if isinstance(type_, Scalar) and type_.format == "date-time":
            return dataclasses.replace(field, type=Union((type_, Reference("Date"))))
        return field

    def declarations(self) -> str:
        parts = ['import type { Decoder } from "../http/decoding.js";']
        for name, type_ in sorted((self._answers | self._requests).items()):
            description = getattr(type_, "description", "")
            parts.append(f"{doc_comment(description)}export type {name} = {self.type(type_)};")
        parts.append("\n".join(f"export const decode{name}: Decoder<{name}>;" for name in sorted(self._answers)))
        return "\n\n".join(parts) + "\n"

    def type(self, type_: Type, prefix: str = "", indent: str = "") -> str:
        """Its TypeScript. `prefix` goes before a model's name."""
        match type_:
            case Reference(name):
                return prefix + name
            case Scalar(kind):
                return _SCALAR_TYPES[kind]
            case Constant(value):
                return json.dumps(value)
            case Enum(values):
                return " | ".join(json.dumps(value) for value in values)
            case Array(item) if isinstance(self._api.resolve(item), Enum):
                # Callers read such a list from the service and send it back, with any values that are new.
                return "string[]"
            case Array(item):
                return f"Array<{self.type(item, prefix, indent)}>"
            case Map(value):
                return f"Record<string, {self.type(value, prefix, indent)}>"
            case Union(members):
                return " | ".join(self.type(member, prefix, indent) for member in members)
            case Model(fields):
                lines = "".join(self._field_type(field, prefix, indent + "  ") for field in fields)
                return f"{{\n{lines}{indent}}}"

    def _field_type(self, field: Field, prefix: str, indent: str) -> str:
        # A decoder drops an optional field that is null. A request's cursor is the last page's `next_cursor`.
        may_be_null = field.nullable and (field.required or field.name == "cursor")
        type_ = "string" if field.name in _CHECKED_FIELDS else self.type(field.type, prefix, indent)
        declaration = f"{field.name}{'' if field.required else '?'}: {type_}{' | null' if may_be_null else ''}"
        return f"{doc_comment(field.description, indent)}{indent}{declaration};\n"

    def decoders(self) -> str:
        parts = ['import * as decode from "../http/decoding.js";']
        for name, type_ in self._answers.items():
            decoder = f"decode.ifEd25519({self.decoder(type_)})" if name == "Jwk" else self.decoder(type_)
            parts.append(f"export const decode{name} = {decoder};")
        return "\n\n".join(parts) + "\n"

    def decoder(self, type_: Type, prefix: str = "") -> str:
        """The expression that decodes it. `prefix` goes before the name of a model's decoder."""
        match type_:
            case Reference(name):
                return f"{prefix}decode{name}"
            case Scalar("integer", minimum=minimum) if minimum is not None and minimum >= 0:
                return "decode.count"
            case Scalar(kind):
                return f"decode.{_SCALAR_DECODERS[kind]}"
            case Constant(value):
                return f"decode.exactly({json.dumps(value)})"
            case Enum(values):
                # A later service may add values, so only their type is checked.
                return "decode.text" if isinstance(values[0], str) else "decode.integer"
            case Array(item):
                return f"decode.list({self.decoder(item, prefix)})"
            case Map(Scalar("any")):
                return "decode.anyObject"
            case Map(value):
                return f"decode.record({self.decoder(value, prefix)})"
            case Union((member, Constant(False))):
                return f"decode.falseOr({self.decoder(member, prefix)})"
            case Union(members):
                return self._either(members, prefix)
            case Model(fields):
                required = self._field_decoders([field for field in fields if field.required], prefix)
                optional = self._field_decoders([field for field in fields if not field.required], prefix)
                return f"decode.object({required}, {optional})"

    def _field_decoders(self, fields: list[Field], prefix: str) -> str:
        lines = []
        for field in fields:
            checked = _CHECKED_FIELDS.get(field.name)
            decoder = f"decode.{checked}" if checked else self.decoder(field.type, prefix)
            if field.required and field.nullable:
                decoder = f"decode.nullable({decoder})"
            lines.append(f"  {field.name}: {decoder},\n")
        return "{\n" + "".join(lines) + "}" if lines else "{}"

    def _either(self, members: tuple[Type, ...], prefix: str) -> str:
        tags: dict[object, tuple[str, str]] = {}
        for member in members:
            model = self._api.resolve(member)
            for field in model.fields if isinstance(model, Model) else ():
                if isinstance(field.type, Constant):
                    tags[field.type.value] = (field.name, self.decoder(member, prefix))
        if len(members) != 2 or set(tags) != {True, False}:
            raise ValueError(f"{members} need a field that is true in one and false in the other")
        (tag, when_true), (_, when_false) = tags[True], tags[False]
        return f'decode.either("{tag}", {when_true}, {when_false})'
