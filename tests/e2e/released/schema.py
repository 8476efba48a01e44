"""Reduces a JSON Schema to a flat table of fields, so that two spellings of one meaning come out the same.

A field is named by its path, such as `body.keys[].kid`. Where a boolean constant tells the alternatives of an object
apart, each has its own path: `body.data(allowed=true).passport_id`.
"""

import itertools
import json

from .values import LOWER_BOUNDS, UPPER_BOUNDS

ALL_TYPES = ["array", "boolean", "integer", "null", "number", "object", "string"]
KEPT_AS_IS = ["format", "default", "pattern", *LOWER_BOUNDS, *UPPER_BOUNDS]
ANNOTATIONS = {"description", "title", "example", "examples", "deprecated", "$comment"}
UNDERSTOOD = {"$ref", "allOf", "anyOf", "oneOf", "type", "const", "enum", "properties", "required", "items"}
UNDERSTOOD |= {"additionalProperties", *KEPT_AS_IS, *ANNOTATIONS}


def follow(reference, spec):
    """What a `$ref` such as `#/components/schemas/Error` points at."""
    target = spec
    for name in reference.split("/")[1:]:
        target = target[name]
    return target


def alternatives(schema, spec):
    """Schemas with no `$ref`, `allOf`, `anyOf` or `oneOf` at their top, of which a value must fit at least one."""
    if schema is True:
        schema = {}
    if unknown := [word for word in schema if word not in UNDERSTOOD and not word.startswith("x-")]:
        raise NotImplementedError(f"Teach {__name__} what {unknown} means: to ignore it could hide a break.")
    parts = [[own_rules(schema)]]
    if "$ref" in schema:
        parts.append(alternatives(follow(schema["$ref"], spec), spec))
    parts += [alternatives(part, spec) for part in schema.get("allOf", [])]
    for word in ["anyOf", "oneOf"]:
        if word in schema:
            parts.append([found for choice in schema[word] for found in alternatives(choice, spec)])
    return [all_of(combination) for combination in itertools.product(*parts)]


def own_rules(schema):
    rules = {word: schema[word] for word in [*KEPT_AS_IS, "enum", "properties", "required", "items"] if word in schema}
    if "const" in schema:
        rules["enum"] = [schema["const"]]
    if schema.get("additionalProperties") is False:
        rules["closed"] = True
    types = schema.get("type", ALL_TYPES)
    rules["type"] = {types} if isinstance(types, str) else set(types)
    if "number" in rules["type"]:
        rules["type"].add("integer")
    return rules


def all_of(parts):
    """The rules of a value that must fit every one of `parts`."""
    merged = {}
    for word, value in (rule for part in parts for rule in part.items()):
        if word not in merged:
            merged[word] = value
        elif word == "type":
            merged[word] = merged[word] & value
        elif word == "enum":
            merged[word] = [member for member in merged[word] if member in value]
        elif word == "required":
            merged[word] = merged[word] + value
        elif word == "items":
            merged[word] = {"allOf": [merged[word], value]}
        elif word == "properties":
            both = {name: {"allOf": [merged[word][name], value[name]]} for name in value if name in merged[word]}
            merged[word] = merged[word] | value | both
        elif word == "pattern":
            merged[word] = rf"^(?=[\s\S]*?(?:{merged[word]}))(?=[\s\S]*?(?:{value}))"
        elif word in LOWER_BOUNDS:
            merged[word] = max(merged[word], value)
        elif word in UPPER_BOUNDS:
            merged[word] = min(merged[word], value)
    return merged


def any_of(choices):
    """The rules that hold whichever of `choices` a value fits."""
    facts = {"type": sorted(set().union(*(choice["type"] for choice in choices)))}
    if "number" in facts["type"]:
        facts["type"].remove("integer")
    not_null = [choice for choice in choices if choice["type"] != {"null"}]
    for word in ["enum", "closed", *KEPT_AS_IS]:
        values = [choice[word] for choice in not_null if word in choice]
        if not values or len(values) < len(not_null):
            continue
        if word == "enum":
            facts[word] = sorted({member for members in values for member in members if member is not None})
        elif word == "pattern":
            facts[word] = "|".join(dict.fromkeys(values))
        elif word in LOWER_BOUNDS:
            facts[word] = min(values)
        elif word in UPPER_BOUNDS:
            facts[word] = max(values)
        else:
            facts[word] = values[0]
    return facts


def tag(choice, spec):
    """Such as `(allowed=true)`, or empty if the object has no boolean constant."""
    for name, schema in sorted(choice.get("properties", {}).items()):
        facts = any_of(alternatives(schema, spec))
        if facts["type"] == ["boolean"] and len(facts.get("enum", [])) == 1:
            return f"({name}={json.dumps(facts['enum'][0])})"
    return ""


def fields(schema, spec, path="body", required=False):
    """The facts about the value at `path` and about every field inside it, by path."""
    choices = alternatives(schema, spec)
    table = {path: any_of(choices)}
    if required:
        table[path]["required"] = True

    if items := [choice["items"] for choice in choices if "items" in choice]:
        table |= fields({"anyOf": items}, spec, f"{path}[]")

    variants = {}
    for choice in choices:
        if "object" in choice["type"]:
            variants.setdefault(tag(choice, spec), []).append(choice)
    if len(variants) > 1:
        table[path]["variants"] = sorted(variants)
    for name_of_variant, objects in sorted(variants.items()):
        parent = path + name_of_variant if len(variants) > 1 else path
        for name in sorted({name for choice in objects for name in choice.get("properties", {})}):
            schemas = [choice["properties"][name] for choice in objects if name in choice.get("properties", {})]
            always = all(name in choice.get("required", []) for choice in objects)
            table |= fields({"anyOf": schemas}, spec, f"{parent}.{name}", always)
    return table
