"""Reads rustdoc's JSON: the public items of the crates, their paths, and their types as Rust source."""

import collections
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

Json = Any
# The format is unstable. Compare rustdoc-json-types' changelog with this file before changing the number.
FORMAT_VERSION = 57
# rustdoc names an item by where it is defined, which may be a private module. These are the exceptions to `name_at`.
FOREIGN_PATHS = {
    "core::sync::atomic::AtomicBool": "std::sync::atomic::AtomicBool",
    "serde_core::de::DeserializeOwned": "serde::de::DeserializeOwned",
    # The tests do not depend on jsonwebtoken.
    "jsonwebtoken::errors::Error": "impl std::error::Error + Send + Sync + 'static",
}
FOREIGN_CRATES = {"serde_core": "serde"}
PRELUDE = set(
    "AsRef Box Clone Copy Default Eq Fn FnMut FnOnce From Future Into IntoIterator Iterator Option Ord PartialEq"
    " PartialOrd Result Send Sized String Sync TryFrom Unpin Vec".split()
)


class Unnameable(Exception):
    """A type has no documented path, so a user's program cannot name it."""


def tagged(value: Json) -> tuple[str, Json]:
    """The name and the content of one of rustdoc's enum values."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


@dataclass(eq=False)
class Item:
    crate: Json
    json: Json
    paths: list[str] = field(default_factory=list)

    @property
    def kind(self) -> str:
        return tagged(self.json["inner"])[0]

    @property
    def inner(self) -> Json:
        return tagged(self.json["inner"])[1]

    @property
    def name(self) -> str:
        return str(self.json["name"])

    @property
    def is_exhaustive(self) -> bool:
        return "non_exhaustive" not in self.json["attrs"]

    def children(self, ids: list[int]) -> list["Item"]:
        return [Item(self.crate, self.crate["index"][str(child)]) for child in ids]


def definition(crate: Json, item_id: int) -> str:
    """Where an item is defined. Unlike its id, this is the same in every crate's file."""
    if str(item_id) not in crate["paths"]:
        raise Unnameable(f"item {item_id}")
    return "::".join(crate["paths"][str(item_id)]["path"])


class Api:
    """Every documented item of `crates`, which are in the order of their dependencies."""

    def __init__(self, crates: list[Json]) -> None:
        self.items: dict[str, Item] = {}
        self.modules: dict[str, list[str]] = {}
        self.crate_names = [definition(crate, crate["root"]) for crate in crates]
        for crate, name in zip(crates, self.crate_names, strict=True):
            if crate["format_version"] != FORMAT_VERSION:
                raise NotImplementedError(f"rustdoc wrote format {crate['format_version']}, not {FORMAT_VERSION}")
            self.add(Item(crate, crate["index"][str(crate["root"])]), name)
        self.name_counts = collections.Counter(item.name for item in self.items.values() if item.kind != "module")

    def add(self, found: Item, path: str) -> None:
        item = self.items.setdefault(definition(found.crate, found.json["id"]), found)
        item.paths.append(path)
        if item.kind == "module":
            members = dict(self.members(item))
            self.modules[path] = sorted(members)
            for name, member in members.items():
                self.add(member, f"{path}::{name}")

    def members(self, module: Item) -> Iterator[tuple[str, Item]]:
        for child in module.children(module.inner["items"]):
            if child.kind != "use":
                yield child.name, child
                continue
            target_id = child.inner["id"]
            if str(target_id) in module.crate["index"]:
                target = module.children([target_id])[0]
            else:
                target = self.items[definition(module.crate, target_id)]
            if child.inner["is_glob"]:
                yield from self.members(target)
            else:
                yield child.inner["name"], target

    def is_imported(self, item: Item) -> bool:
        """Whether the generated file imports the item, and so calls it by its name alone."""
        is_type = item.kind in ("struct", "enum", "trait", "type_alias")
        return is_type and self.name_counts[item.name] == 1 and item.name not in PRELUDE

    def name_of(self, item: Item) -> str:
        return item.name if self.is_imported(item) else item.paths[0]

    def name_at(self, defined: str) -> str:
        """How to name the item that is defined at this path. Another crate's is looked for at that crate's root."""
        if defined in self.items:
            return self.name_of(self.items[defined])
        crate, module, *_ = defined.split("::")
        name = defined.rpartition("::")[2]
        if crate in self.crate_names:
            raise Unnameable(defined)
        if defined in FOREIGN_PATHS:
            return FOREIGN_PATHS[defined]
        if crate not in ("core", "alloc", "std"):
            return f"{FOREIGN_CRATES.get(crate, crate)}::{name}"
        return name if name in PRELUDE and module not in ("fmt", "io") else f"std::{module}::{name}"


@dataclass
class Printer:
    """Writes one crate's types as source. `replaced` maps `Self`, a generic parameter or `'_` to what stands for it."""

    api: Api
    crate: Json
    replaced: dict[str, str] = field(default_factory=dict)

    def replacing(self, more: dict[str, str]) -> "Printer":
        return Printer(self.api, self.crate, self.replaced | more)

    def word(self, name: str) -> str:
        return self.replaced.get(name, name)

    def type(self, value: Json) -> str:
        kind, inner = tagged(value)
        match kind:
            case "primitive" | "generic":
                return self.word(inner)
            case "resolved_path":
                return self.path(inner)
            case "borrowed_ref":
                lifetime = self.word(inner["lifetime"] or "'_")
                prefix = "&" if lifetime == "'_" else f"&{lifetime} "
                return prefix + ("mut " if inner["is_mutable"] else "") + self.referent(inner["type"])
            case "tuple":
                return f"({self.types(inner)}{',' if len(inner) == 1 else ''})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {self.word(inner['len'])}]"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                traits = [self.path(entry["trait"]) for entry in inner["traits"]]
                return "dyn " + " + ".join(traits + ([inner["lifetime"]] if inner["lifetime"] else []))
            case "qualified_path":
                return f"{self.type(inner['self_type'])}::{inner['name']}"
        raise NotImplementedError(f"Teach {__name__} the type {value}")

    def referent(self, value: Json) -> str:
        """`&dyn A + B` does not parse without parentheses."""
        text = self.type(value)
        return f"({text})" if tagged(value)[0] in ("dyn_trait", "impl_trait") and " + " in text else text

    def types(self, values: list[Json]) -> str:
        return ", ".join(map(self.type, values))

    def returns(self, output: Json) -> str:
        return f" -> {self.type(output)}" if output else ""

    def path(self, path: Json, more_arguments: tuple[str, ...] = ()) -> str:
        name = self.api.name_at(definition(self.crate, path["id"]))
        kind, inner = tagged(path["args"] or "none")
        if kind == "parenthesized":
            return f"{name}({self.types(inner['inputs'])}){self.returns(inner['output'])}"
        arguments: list[str] = []
        if kind == "angle_bracketed":
            arguments += map(self.argument, inner["args"])
            arguments += map(self.constraint, inner["constraints"])
        arguments += more_arguments
        return f"{name}<{', '.join(arguments)}>" if arguments else name

    def argument(self, argument: Json) -> str:
        kind, inner = tagged(argument)
        if kind == "type":
            return self.type(inner)
        return self.word(inner["expr"] if kind == "const" else inner)

    def constraint(self, constraint: Json) -> str:
        kind, inner = tagged(constraint["binding"])
        if kind == "equality":
            return f"{constraint['name']} = {self.type(inner['type'])}"
        return f"{constraint['name']}: {self.bounds(inner)}"

    def bounds(self, bounds: list[Json]) -> str:
        return " + ".join(map(self.bound, bounds))

    def bound(self, bound: Json) -> str:
        kind, inner = tagged(bound)
        if kind == "outlives":
            return self.word(inner)
        if kind == "use":
            return f"use<{', '.join(tagged(captured)[1] for captured in inner)}>"
        return ("?" if inner["modifier"] == "maybe" else "") + self.path(inner["trait"])

    def parameter(self, parameter: Json) -> str:
        """A generic parameter, as it is declared."""
        kind, inner = tagged(parameter["kind"])
        if kind == "const":
            return f"const {parameter['name']}: {self.type(inner['type'])}"
        bounds = " + ".join(inner["outlives"]) if kind == "lifetime" else self.bounds(inner["bounds"])
        return f"{parameter['name']}: {bounds}" if bounds else str(parameter["name"])

    def where(self, predicates: list[Json]) -> str:
        parts = [predicate["bound_predicate"] for predicate in predicates]
        clause = ", ".join(f"{self.type(part['type'])}: {self.bounds(part['bounds'])}" for part in parts)
        return f" where {clause}" if clause else ""
