"""Writes a program that uses every documented item of the Rust crates, and so compiles only while they all hold.

It names each item by its public path alone, so the item may move behind a re-export or become `#[doc(hidden)]`.
Its macros are in `tests/released/macros.rs`.
"""

import textwrap
from collections.abc import Iterator

from .rustdoc import Api, Item, Json, Printer, Unnameable, definition, tagged

HEADER = """\
//! Every documented item of `moltid-client` and `moltid-shared` at {commit}. Written by `scripts/pin-release`.
#![allow(dead_code, unused_imports, unused_variables, reason = "this is compiled and never run")]
#![allow(clippy::all, reason = "each signature is as it was released")]
"""
# rustdoc lists these as implemented, but stable Rust cannot name them.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}
# A generic type's fields and traits are checked on one instance of it.
SAMPLE_ARGUMENTS = {"lifetime": "'static", "type": "String", "const": "true"}
# Those that a wire format is likely to use as a field's name.
KEYWORDS = {"in", "ref", "type", "use"}


def program(crates: list[Json], commit: str) -> str:
    api = Api(crates)
    sections = [HEADER.format(commit=commit), *(imports(api, path) for path in sorted(api.modules))]
    for item in sorted(api.items.values(), key=lambda item: item.paths[0]):
        if lines := list(checks(api, item)):
            body = textwrap.indent("\n".join(lines), "    ")
            sections.append(f"\n// {item.paths[0]}\nconst _: () = {{\n{body}\n}};\n")
    return sections[0] + "\n" + "".join(sections[1:])


def imports(api: Api, module: str) -> str:
    """Each name of a module, so that every path to an item is checked."""
    by_name = {item.paths[0] for item in api.items.values() if api.is_imported(item)}
    names = [name if f"{module}::{name}" in by_name else f"{name}\0as\0_" for name in api.modules[module]]
    statement = textwrap.fill(f"use {module}::{{{', '.join(names)}}};", width=120, subsequent_indent="    ")
    return statement.replace("\0", " ") + "\n"


def checks(api: Api, item: Item) -> Iterator[str]:
    printer = Printer(api, item.crate)
    name = api.name_of(item)
    match item.kind:
        case "module":
            pass
        case "function":
            yield call(printer, item, name)
        case "constant":
            yield f"const _: {printer.type(item.inner['type'])} = {name};"
        case "type_alias":
            yield f"same_type!({name}, {printer.type(item.inner['type'])});"
        case "trait":
            yield from trait_checks(printer, item)
        case "struct" | "enum":
            # A builder's own type has a parameter that cannot be named, so it is checked with what it builds.
            if not is_builder(item):
                yield from type_checks(printer, item)
        case _:
            raise NotImplementedError(f"Teach {__name__} to check the {item.kind} {name}")


def samples(generics: Json) -> dict[str, str]:
    return {parameter["name"]: SAMPLE_ARGUMENTS[tagged(parameter["kind"])[0]] for parameter in generics["params"]}


def type_checks(printer: Printer, item: Item) -> Iterator[str]:
    arguments = samples(item.inner["generics"])
    suffix = f"<{', '.join(arguments.values())}>" if arguments else ""
    name = printer.api.name_of(item)
    yield f"type This = {name}{suffix};"
    for path in item.paths[1:]:
        yield f"same_type!(This, {path}{suffix});"
    sampled = printer.replacing(arguments | {"Self": "This"})
    yield from struct_checks(sampled, item, name) if item.kind == "struct" else enum_checks(sampled, item)

    impls = item.children(item.inner["impls"])
    yield from trait_impls(printer, [block for block in impls if block.inner["trait"]])
    for block in impls:
        if not block.inner["trait"]:
            yield from inherent_checks(printer, block)


def identifier(name: str) -> str:
    return f"r#{name}" if name in KEYWORDS else name


def typed_fields(printer: Printer, owner: Item, ids: list[int | None]) -> list[str]:
    """Each public field as `name: Type`. A private field of a tuple has no id."""
    fields = owner.children([field_id for field_id in ids if field_id is not None])
    return [f"{identifier(field.name)}: {printer.type(field.inner)}" for field in fields]


def braced(macro: str, subject: str, entries: list[str]) -> str:
    line = f"{macro}!({subject} {{ {', '.join(entries)} }});"
    if len(line) <= 116:
        return line
    return "\n".join([f"{macro}!({subject} {{", *(f"    {entry}," for entry in entries), "});"])


def struct_checks(printer: Printer, item: Item, name: str) -> Iterator[str]:
    shape, inner = tagged(item.inner["kind"])
    if shape == "unit":
        if item.is_exhaustive:
            yield f"const _: This = {name};"
        return
    ids = inner if shape == "tuple" else inner["fields"]
    has_private_fields = None in ids if shape == "tuple" else inner["has_stripped_fields"]
    fields = typed_fields(printer, item, ids)
    if item.is_exhaustive and not has_private_fields:
        if shape == "tuple":
            yield f"const _: fn({printer.types([field.inner for field in item.children(ids)])}) -> This = {name};"
        else:
            yield braced("exact_fields", "This", fields)
    elif fields:
        yield braced("fields", "This", fields)


def enum_checks(printer: Printer, item: Item) -> Iterator[str]:
    variants = item.children(item.inner["variants"])
    units = [variant.name for variant in variants if variant.inner["kind"] == "plain"]
    if units:
        yield braced("unit_variants", "This", units)
    for variant in variants:
        shape, inner = tagged(variant.inner["kind"])
        if not variant.is_exhaustive:
            raise NotImplementedError(f"Teach {__name__} to check the non-exhaustive variant {variant.name}")
        if shape == "tuple":
            types = printer.types([field.inner for field in item.children(inner)])
            yield f"const _: fn({types}) -> This = This::{variant.name};"
        elif shape == "struct":
            yield braced("exact_variant_fields", f"This::{variant.name}", typed_fields(printer, item, inner["fields"]))
    if item.is_exhaustive and not item.inner["has_stripped_variants"]:
        yield braced("exact_variants", "This", [variant.name for variant in variants])


def trait_impls(printer: Printer, impls: list[Item]) -> Iterator[str]:
    """One line for each type that implements something, with each trait's associated types."""
    bounds: dict[str, set[str]] = {}
    for block in impls:
        trait = block.inner["trait"]
        is_unstable = trait["path"].rpartition("::")[2] in UNSTABLE_TRAITS
        if block.inner["blanket_impl"] or block.inner["is_negative"] or is_unstable:
            continue
        sampled = printer.replacing(samples(block.inner["generics"]))
        try:
            subject = sampled.type(block.inner["for"])
            sampled = sampled.replacing({"Self": subject, "'_": "'any", "'de": "'any"})
            members = [member for member in block.children(block.inner["items"]) if member.kind == "assoc_type"]
            bound = sampled.path(trait, tuple(f"{m.name} = {sampled.type(m.inner['type'])}" for m in members))
        except Unnameable as hidden:
            yield f"// An impl is left out, since {hidden} is not documented."
            continue
        # Such as `From<&str>` or `Deserialize<'de>`, which hold for every lifetime.
        if "'any" in bound:
            bound = f"for<'any> {bound}"
        bounds.setdefault(subject, set()).add(bound)
    for subject, traits in sorted(bounds.items()):
        yield f"has_traits!({subject}: {' + '.join(sorted(traits))});"


def inherent_checks(printer: Printer, block: Item) -> Iterator[str]:
    subject = printer.type(block.inner["for"])
    printer = printer.replacing({"Self": subject})
    for member in block.children(block.inner["items"]):
        path = f"<{subject}>::{member.name}" if "<" in subject else f"{subject}::{member.name}"
        if member.kind == "assoc_const":
            yield f"const _: {printer.type(member.inner['type'])} = {path};"
        elif builder := builder_of(printer.api, member):
            yield from builder_checks(printer, builder, path)
        else:
            yield call(printer, member, path, block.inner["generics"])


def declared(generics: Json) -> list[Json]:
    """The generic parameters, without those that rustdoc makes up for `impl Trait` arguments."""
    return [parameter for parameter in generics["params"] if not tagged(parameter["kind"])[1].get("is_synthetic")]


def is_lifetime(parameter: Json) -> bool:
    return "lifetime" in parameter["kind"]


def signature(printer: Printer, function: Item, outer: Json = None) -> str:
    """A method's signature becomes a free function's, whose first parameter is `this`."""
    all_generics = [generics for generics in (outer, function.inner["generics"]) if generics]
    parameters = [parameter for generics in all_generics for parameter in declared(generics)]
    generics = [printer.parameter(parameter) for parameter in sorted(parameters, key=is_lifetime, reverse=True)]
    inputs = [printer.type(value) for _, value in function.inner["sig"]["inputs"]]
    output = printer.returns(function.inner["sig"]["output"])

    # Without `self`, the compiler no longer knows which parameter an elided lifetime in the result comes from.
    borrowing = printer.replacing({"'_": "'this"})
    borrowed_output = borrowing.returns(function.inner["sig"]["output"])
    if argument_names(function)[:1] == ["this"] and inputs[0].startswith("&") and borrowed_output != output:
        generics.insert(0, "'this")
        inputs[0] = borrowing.type(function.inner["sig"]["inputs"][0][1])
        output = borrowed_output

    qualifiers = "".join(f"{word} " for word in ("const", "async") if function.inner["header"][f"is_{word}"])
    brackets = f"<{', '.join(generics)}>" if generics else ""
    arguments = ", ".join(f"{name}: {text}" for name, text in zip(argument_names(function), inputs, strict=True))
    where = printer.where([predicate for generics in all_generics for predicate in generics["where_predicates"]])
    return f"{qualifiers}fn {function.name}{brackets}({arguments}){output}{where}"


def argument_names(function: Item) -> list[str]:
    names = ["this" if name == "self" else name for name, _ in function.inner["sig"]["inputs"]]
    return [name if name.isidentifier() and name != "_" else f"argument_{place}" for place, name in enumerate(names)]


def call(printer: Printer, function: Item, path: str, outer: Json = None) -> str:
    """A function with the released signature, which passes its arguments on to today's."""
    generics = [parameter["name"] for parameter in declared(function.inner["generics"]) if not is_lifetime(parameter)]
    turbofish = f"::<{', '.join(generics)}>" if generics else ""
    body = f"{path}{turbofish}({', '.join(argument_names(function))})"
    if function.inner["header"]["is_async"]:
        # Whether a generic function's future is `Send` depends on its caller's types.
        body = f"{body}.await" if function.inner["generics"]["params"] else f"crate::macros::sendable({body}).await"
    return f"{signature(printer, function, outer)} {{ {body} }}"


def trait_checks(printer: Printer, item: Item) -> Iterator[str]:
    """A user's own impl, which a new required member would break, and the impls that the crate provides."""
    yield "struct Own;"
    yield f"impl {printer.api.name_of(item)} for Own {{"
    for member in item.children(item.inner["items"]):
        if member.kind == "assoc_type":
            yield f"    type {member.name} = ();"
        elif member.kind == "assoc_const":
            yield f"    const {member.name}: {printer.type(member.inner['type'])} = unimplemented!();"
        else:
            yield f"    {signature(printer, member).replace('(this:', '(self:')} {{ unimplemented!() }}"
    yield "}"
    impls = item.children(item.inner["implementations"])
    yield from trait_impls(printer, [block for block in impls if not is_own_type(printer, block.inner["for"])])


def is_own_type(printer: Printer, value: Json) -> bool:
    """Such a type's impls are checked with the type."""
    kind, inner = tagged(value)
    return kind == "resolved_path" and definition(printer.crate, inner["id"]) in printer.api.items


def is_builder(item: Item) -> bool:
    """Whether bon derived the type. Its one parameter records which fields are set."""
    parameters = [parameter["name"] for parameter in item.inner["generics"]["params"]]
    return item.name.endswith("Builder") and parameters == ["S"]


def builder_of(api: Api, function: Item) -> Item | None:
    if function.name != "builder":
        return None
    return api.items[definition(function.crate, function.inner["sig"]["output"]["resolved_path"]["id"])]


def builder_checks(printer: Printer, builder: Item, start: str) -> Iterator[str]:
    """Builds with the required setters alone, which a new required field would break. Then calls each other setter."""
    setters = {}
    for block in builder.children(builder.inner["impls"]):
        if not block.inner["trait"]:
            for method in block.children(block.inner["items"]):
                if method.name != "build":
                    setters[method.name] = printer.type(method.inner["sig"]["inputs"][1][1])
    required = [name for name in setters if not name.startswith("maybe_") and f"maybe_{name}" not in setters]
    arguments = ", ".join(f"{name}: {setters[name]}" for name in required)
    chain = "".join(f".{name}({name})" for name in required)
    yield f"const _: fn() -> {printer.api.name_of(builder)} = {start};"
    yield f"fn build({arguments}) -> This {{ {start}(){chain}.build() }}"
    for name, text in setters.items():
        if name not in required:
            yield f"fn set_{name}(value: {text}) {{ let _ = {start}().{name}(value); }}"
