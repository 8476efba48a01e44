"""Writes the tables of docs/reference that restate the route table.

A page marks a table's place with `<!-- generated: NAME -->` and `<!-- end generated -->`.
The rest of the page is hand-written.
"""

import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from openapi import ROOT, Api, Array, Code, Enum, Field, Model, Reference, Route, Scalar, Type, Union

MARKED_TABLE = re.compile(r"(<!-- generated: (?P<name>[^>]+) -->\n).*?(<!-- end generated -->)", re.DOTALL)
ROLES = ["gate", "moderate", "admin"]
"""From the lowest. Each may use the routes of those before it."""
PAGING = {"limit", "cursor"}


def write_docs(api: Api) -> dict[Path, str]:
    tables = _tables(api)

    def fill(marked: re.Match[str]) -> str:
        return f"{marked[1]}\n{tables.pop(marked['name'])}\n{marked[3]}"

    pages = {
        path: MARKED_TABLE.sub(fill, path.read_text(encoding="utf-8"))
        for path in sorted((ROOT / "docs/reference").glob("*.md"))
    }
    if tables:
        raise LookupError(f"no page in docs/reference has a marker for: {', '.join(tables)}")
    return pages


def _tables(api: Api) -> dict[str, str]:
    platform = [route for route in api.routes if route.path.startswith("/v1/platform/")]
    agent = [route for route in api.routes if route.path.startswith("/v1/agent/")]
    owner = [route for route in api.routes if route.path.startswith("/v1/owner/")]
    oauth = [route for route in api.routes if "/oauth/" in route.path]
    return {
        "platform routes": _table(
            ["Route", "Role", "Does", "Takes", "Gives"],
            ([f"`{route.path}`", _role(route), *_describe(api, route)] for route in platform),
        ),
        "owner routes": _table(
            ["Route", "Role", "Does", "Takes", "Gives"],
            ([f"`{route.path}`", _role(route), *_describe(api, route)] for route in owner),
        ),
        "agent routes": _table(
            ["Route", "Does", "Takes", "Gives"],
            ([f"`{route.path}`", *_describe(api, route)] for route in agent),
        ),
        "OAuth routes": _table(
            ["Route", "Does", "Takes", "Gives"],
            ([f"`{route.method} {route.path}`", *_describe(api, route)] for route in oauth),
        ),
        "objects": _objects(api, platform + owner + agent + oauth),
        "roles": _roles(api),
        "policy options": _table(
            ["Option", "Value", "Meaning"],
            ([f"`{option.name}`", _value(api, option.type), option.description] for option in api.policy_options),
        ),
        "admission": _described_fields(api, "Admission"),
        "denial": _described_fields(api, "Denial"),
        "denial codes": _codes(["`denial_code`", "Status", "Meaning"], api.denial_codes),
        "error codes": _codes(["Code", "Status", "Usual message"], sorted(api.error_codes, key=lambda row: row.code)),
    }


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str]) -> str:
        escaped = [cell.replace("|", r"\|").replace("\n", " ").removesuffix(".") for cell in cells]
        return f"| {' | '.join(escaped)} |\n"

    return line(headings) + "|---" * len(headings) + "|\n" + "".join(map(line, rows))


def _codes(headings: Sequence[str], codes: Iterable[Code]) -> str:
    return _table(headings, ([f"`{row.code}`", str(row.status), row.meaning] for row in codes))


def _roles(api: Api) -> str:
    rows = []
    for role in ROLES:
        routes = [f"`{route.path.rpartition('/')[2]}`" for route in api.routes if route.role == role]
        also = "Forward auth, introspection" if role == ROLES[0] else "All of the above"
        rows.append([f"`{role}`", ", ".join([also, *routes])])
    return _table(["Role", "May use"], rows)


def _role(route: Route) -> str:
    return f"`{route.role}`" if route.role else "No key"


def _describe(api: Api, route: Route) -> list[str]:
    return [route.summary, _request(api, route), _answer(api, route)]


def _request(api: Api, route: Route) -> str:
    """The body's fields, with a link in place of each group that several routes share."""
    fields = _fields(api, route.request)
    names = {field.name for field in fields}
    options = {option.name for option in api.policy_options}
    cells = [_field(api, field) for field in fields if field.name not in {"api_key", *PAGING, *options}]
    if names & options:
        cells.append("[options](gate.md#options)")
    if names & PAGING:
        cells.append("[paging](api.md#paging)")
    return ", ".join(cells) or "Nothing"


def _answer(api: Api, route: Route) -> str:
    answer = api.resolve(route.answer)
    if isinstance(answer, Union):
        contents = " or ".join(_object_names(api, answer))
    else:
        contents = ", ".join(_field(api, field) for field in _fields(api, answer))
    return f"{route.status} {contents}"


def _objects(api: Api, routes: Iterable[Route]) -> str:
    """Every object that these routes' answers hold, at any depth."""
    named: set[str] = set()

    def visit(type_: Type) -> None:
        held = [field.type for field in _fields(api, type_)]
        resolved = api.resolve(type_)
        for inner in resolved.members if isinstance(resolved, Union) else held:
            for name in set(_object_names(api, inner)) - named:
                named.add(name)
                visit(Reference(name))

    for route in routes:
        visit(route.answer)
    rows = ([name, ", ".join(_field(api, field) for field in _fields(api, Reference(name)))] for name in sorted(named))
    return _table(["Object", "Fields"], rows)


def _described_fields(api: Api, name: str) -> str:
    fields = _fields(api, Reference(name))
    return _table(["Field", "Meaning"], ([_field(api, field), field.description] for field in fields))


def _fields(api: Api, type_: Type | None) -> tuple[Field, ...]:
    resolved = api.resolve(type_) if type_ else None
    return resolved.fields if isinstance(resolved, Model) else ()


def _field(api: Api, field: Field) -> str:
    """Such as `policy?` (Policy), or `flags` (Flag list)."""
    name = f"`{field.name}`" if field.required else f"`{field.name}?`"
    objects = " or ".join(_object_names(api, field.type))
    if not objects:
        return name
    return f"{name} ({objects} list)" if isinstance(field.type, Array) else f"{name} ({objects})"


def _object_names(api: Api, type_: Type) -> list[str]:
    match type_, api.resolve(type_):
        case Reference(name), Model():
            return [name]
        case _, Array(item):
            return _object_names(api, item)
        case _, Union(members):
            return [name for member in members for name in _object_names(api, member)]
    return []


def _value(api: Api, type_: Type) -> str:
    match api.resolve(type_):
        case Scalar("boolean"):
            return "`true` or `false`"
        case Scalar(kind, minimum=minimum, maximum=maximum) if minimum is not None and maximum is not None:
            return f"{kind}, {minimum:g} to {maximum:g}"
        case Scalar(kind):
            return kind
        case Enum(values):
            return " or ".join(f"`{json.dumps(value)}`" for value in values)
        case Array(item, max_items):
            return f"list of {_value(api, item)}" + (f", at most {max_items}" if max_items else "")
    return "object"
