"""Reads functions/assets/openapi.json into plain dataclasses, so that no writer has to know JSON Schema."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

ROOT = Path(__file__).resolve().parents[3]

Json = dict[str, Any]
Value = str | int | bool


@dataclass(frozen=True)
class Scalar:
    kind: Literal["string", "integer", "number", "boolean", "any"]
    format: str | None = None
    """Such as `date-time` or `uint32`."""
    pattern: str | None = None
    minimum: float | None = None
    maximum: float | None = None


@dataclass(frozen=True)
class Constant:
    """Always this value, as `allowed` is true in an admission."""

    value: Value


@dataclass(frozen=True)
class Enum:
    """One of these values today. A later service may add others."""

    values: tuple[Value, ...]
    description: str = ""


@dataclass(frozen=True)
class Array:
    item: "Type"
    max_items: int | None = None


@dataclass(frozen=True)
class Map:
    """An object with any keys."""

    value: "Type"


@dataclass(frozen=True)
class Reference:
    """The type `Api.types[name]`."""

    name: str


@dataclass(frozen=True)
class Union:
    members: tuple["Type", ...]
    description: str = ""


@dataclass(frozen=True)
class Field:
    name: str
    type: "Type"
    required: bool
    """Whether it is always present. It may still be null."""
    nullable: bool
    default: Any
    """None if the schema gives none."""
    description: str


@dataclass(frozen=True)
class Model:
    """An object with named fields."""

    fields: tuple[Field, ...]
    description: str = ""


Type = Scalar | Constant | Enum | Array | Map | Reference | Union | Model


@dataclass(frozen=True)
class Code:
    code: str
    status: int
    meaning: str


@dataclass(frozen=True)
class Route:
    name: str
    """The Rust type's, such as `AnswerAppeal`."""
    operation_id: str
    """Such as `answer_appeal`."""
    method: str
    path: str
    summary: str
    access: str
    """`anyone`, `holder`, `platform`, `proxy`, `oauth_client`, `signer` or `telegram`."""
    role: str | None
    """The lowest role that a platform's key needs."""
    idempotent: bool
    request_format: Literal["json", "form"] | None
    request: Type | None
    status: int
    """Of a success. A route that always refuses has its refusal's."""
    answer_format: Literal["envelope", "json", "text"]
    answer: Type
    """In an envelope, the type of `data`."""


@dataclass(frozen=True)
class Api:
    routes: tuple[Route, ...]
    types: dict[str, Type]
    """Every named schema."""
    policy_options: tuple[Field, ...]
    denial_codes: tuple[Code, ...]
    error_codes: tuple[Code, ...]

    def resolve(self, type_: Type) -> Type:
        return self.types[type_.name] if isinstance(type_, Reference) else type_


def read_api(path: Path = ROOT / "functions/assets/openapi.json") -> Api:
    document = json.loads(path.read_text(encoding="utf-8"))
    schemas = document["components"]["schemas"]
    return Api(
        routes=tuple(
            _route(method, route_path, operation)
            for route_path, operations in document["paths"].items()
            for method, operation in operations.items()
        ),
        types={name: _type(schema) for name, schema in schemas.items()},
        policy_options=_fields(schemas["Policy"]),
        denial_codes=_codes(schemas["DenialCode"]),
        error_codes=_codes(schemas["Error"]["properties"]["error"]["properties"]["code"]),
    )


def _route(method: str, path: str, operation: Json) -> Route:
    status = min(operation["responses"])
    answer_format, answer = _answer(operation["responses"][status]["content"])
    request_format, request = _request(operation["requestBody"]["content"]) if method == "post" else (None, None)
    return Route(
        name=operation["x-route"],
        operation_id=operation["operationId"],
        method=method.upper(),
        path=path,
        summary=operation["summary"],
        access=operation["x-access"],
        role=operation.get("x-role"),
        idempotent=operation["x-idempotent"],
        request_format=request_format,
        request=request,
        status=int(status),
        answer_format=answer_format,
        answer=answer,
    )


def _request(content: Json) -> tuple[Literal["json", "form"], Type]:
    [(media_type, body)] = content.items()
    return "json" if media_type == "application/json" else "form", _type(body["schema"])


def _answer(content: Json) -> tuple[Literal["envelope", "json", "text"], Type]:
    if "application/json" not in content:
        return "text", Scalar("string")
    schema = content["application/json"]["schema"]
    if schema.get("required") == ["data"]:
        return "envelope", _type(schema["properties"]["data"])
    return "json", _type(schema)


def _codes(schema: Json) -> tuple[Code, ...]:
    return tuple(Code(row["code"], row["status"], row["meaning"]) for row in schema["x-codes"])


def _fields(schema: Json) -> tuple[Field, ...]:
    """The required ones in the order of the Rust struct, and then the others by name."""
    properties = schema["properties"]
    required = schema.get("required", [])
    return tuple(
        Field(
            name=name,
            type=_type(properties[name]),
            required=name in required,
            nullable=_is_nullable(properties[name]),
            default=properties[name].get("default"),
            description=properties[name].get("description", ""),
        )
        for name in dict.fromkeys([*required, *properties])
    )


def _type(schema: Json) -> Type:
    """Without null, which `Field.nullable` records."""
    description = schema.get("description", "")
    if "$ref" in schema:
        return Reference(schema["$ref"].removeprefix("#/components/schemas/"))
    if "const" in schema:
        return Constant(schema["const"])
    if "enum" in schema:
        return Enum(tuple(value for value in schema["enum"] if value is not None), description)
    if "oneOf" in schema:
        return Enum(tuple(member["const"] for member in schema["oneOf"]), description)
    if "anyOf" in schema:
        members = tuple(_type(member) for member in schema["anyOf"] if member.get("type") != "null")
        return members[0] if len(members) == 1 else Union(members, description)
    if "properties" in schema:
        return Model(_fields(schema), description)
    [kind] = [kind for kind in _kinds(schema) if kind != "null"]
    if kind == "array":
        return Array(_type(schema["items"]), schema.get("maxItems"))
    if kind == "object":
        values = schema.get("additionalProperties")
        return Map(_type(values if isinstance(values, dict) else {}))
    return Scalar(kind, schema.get("format"), schema.get("pattern"), schema.get("minimum"), schema.get("maximum"))


def _kinds(schema: Json) -> list[Any]:
    kinds = schema.get("type", "any")
    return kinds if isinstance(kinds, list) else [kinds]


def _is_nullable(schema: Json) -> bool:
    return any("null" in _kinds(member) for member in [schema, *schema.get("anyOf", [])])
