"""The HTTP API, as `openapi.json` states it."""

import json
import re
from typing import Any

from .schema import fields, follow
from .values import narrowings

METHODS = ["get", "head", "post", "put", "patch", "delete", "options"]
REQUEST_PATHS = {"application/json": "body", "application/x-www-form-urlencoded": "form"}
# Later releases may add codes, so these fields count as any string. Each released code must still be named in the file.
CODE_FIELDS = ("error.code", ".denial_code")
# A client relies on these. The patterns and lengths in an answer's schema are those of the same value in a request.
ANSWER_FACTS = ["type", "required", "enum", "format", "variants"]


def describe(spec):
    routes = {}
    for path, item in spec["paths"].items():
        for method in METHODS:
            if method in item:
                routes[f"{method.upper()} {path}"] = describe_route(item[method], item.get("parameters", []), spec)
    return {"routes": routes, "words": set(re.findall(r"\w+", json.dumps(spec).replace("\\n", " ")))}


def snapshot(spec: dict[str, Any]) -> dict[str, Any]:
    """The frozen form: the routes with each error answer stated once, and the codes in place of the words."""
    routes = describe(spec)["routes"]
    errors = {}
    for name, route in routes.items():
        route["errors"] = {}
        for status in [status for status in route["answers"] if status >= "400"]:
            answer = route["answers"].pop(status)
            kind = next((kind for kind in errors if errors[kind] == answer), f"{status} of {name}")
            errors[kind] = answer
            route["errors"][status] = kind
    schemas = spec["components"]["schemas"]
    code_list = schemas["Error"]["properties"]["error"]["properties"]["code"]["description"]
    return {
        "error_codes": re.findall(r"^- `(\w+)`", code_list, re.MULTILINE),
        "denial_codes": schemas["DenialCode"]["examples"],
        "errors": errors,
        "routes": routes,
    }


def resolved(part, spec):
    return follow(part["$ref"], spec) if "$ref" in part else part


def describe_route(operation, shared_parameters, spec):
    body = resolved(operation.get("requestBody", {}), spec)
    request = {}
    for media_type, path in REQUEST_PATHS.items():
        if content := body.get("content", {}).get(media_type):
            request |= fields(content["schema"], spec, path, required=body.get("required", False))
    parameters = [resolved(parameter, spec) for parameter in shared_parameters + operation.get("parameters", [])]
    # Each entry is one way to authenticate, and an empty one means that none is needed.
    security = operation.get("security", spec.get("security")) or [{}]
    return {
        "operation_id": operation["operationId"],
        "security": [" and ".join(describe_scheme(name, spec) for name in way) or "none" for way in security],
        "required_parameters": [parameter["name"] for parameter in parameters if parameter.get("required")],
        "request": request,
        "answers": {
            status: describe_answer(resolved(response, spec), spec)
            for status, response in operation["responses"].items()
        },
    }


def describe_scheme(name, spec):
    scheme = spec["components"]["securitySchemes"][name]
    return scheme["scheme"] if scheme["type"] == "http" else f"{scheme['in']} {scheme['name']}"


def own_answers(schema):
    """API Gateway has always sent throttles and failures of its own, though release 0.1.0's file did not say so."""
    if "anyOf" not in schema:
        return schema
    gateways = {"$ref": "#/components/schemas/GatewayError"}
    return schema | {"anyOf": [choice for choice in schema["anyOf"] if choice != gateways]}


def describe_answer(response, spec):
    table = {f"header {name}": {} for name in response.get("headers", {})}
    for media_type, content in response.get("content", {}).items():
        table[f"content {media_type}"] = {}
        for path, facts in fields(own_answers(content.get("schema", {})), spec).items():
            table[path] = {word: facts[word] for word in ANSWER_FACTS if word in facts}
            if path.endswith(CODE_FIELDS):
                table[path].pop("enum", None)
    return table


def breaks(released, today):
    for code in released["error_codes"] + released["denial_codes"]:
        if code not in today["words"]:
            yield f"the code {code} is no longer named"
    for name, old in released["routes"].items():
        if name not in today["routes"]:
            yield f"{name} is gone"
            continue
        # Most routes refuse in the same way, so the frozen file states those answers once.
        answers = old["answers"] | {status: released["errors"][kind] for status, kind in old["errors"].items()}
        for problem in route_breaks(old | {"answers": answers}, today["routes"][name]):
            yield f"{name}: {problem}"


def route_breaks(old, new):
    if new["operation_id"] != old["operation_id"]:
        yield "has another operationId, which renames a generated client's method"
    if "none" not in new["security"] and not set(old["security"]) <= set(new["security"]):
        yield f"now needs {new['security']}"
    for name in new["required_parameters"]:
        if name not in old.get("required_parameters", []):
            yield f"now requires the parameter {name}"
    for problem in request_breaks(old["request"], new["request"]):
        yield f"request {problem}"
    for status, answer in old["answers"].items():
        if status not in new["answers"]:
            yield f"{status} is gone"
            continue
        for problem in answer_breaks(answer, new["answers"][status]):
            yield f"{status} {problem}"
    for status in new["answers"]:
        if status.startswith("2") and status not in old["answers"]:
            yield f"{status} is a new success, which released clients take for a failure"


def types_outside(types, allowed):
    return [name for name in types if name not in allowed and not (name == "integer" and "number" in allowed)]


def request_breaks(old_fields, new_fields):
    for path, old in old_fields.items():
        if path not in new_fields:
            yield f"{path} is gone"
            continue
        new = new_fields[path]
        if lost := types_outside(old["type"], new["type"]):
            yield f"{path} no longer takes {lost}"
        if new.get("closed") and not old.get("closed"):
            yield f"{path} now refuses unknown fields"
        if "format" in new and new["format"] != old.get("format"):
            yield f"{path} now has the format {new['format']}"
        for problem in narrowings(old, new, re.search):
            yield f"{path} {problem}"
    for path, new in new_fields.items():
        # A required field inside a new, optional object binds nobody who leaves that object out.
        parent = path.rpartition(".")[0]
        # Nor does a body in a second format.
        is_binding = parent in old_fields if parent else not old_fields
        if path not in old_fields and new.get("required") and is_binding:
            yield f"{path} is new and required"


def answer_breaks(old_fields, new_fields):
    for path, old in old_fields.items():
        if path not in new_fields:
            yield f"{path} is gone"
            continue
        new = new_fields[path]
        if gained := types_outside(new.get("type", []), old.get("type", [])):
            yield f"{path} may now be {gained}"
        if old.get("required") and not new.get("required"):
            yield f"{path} may now be absent"
        for word in ["enum", "format", "variants"]:
            if word in old and new.get(word) != old[word]:
                yield f"{path} had the {word} {old[word]}, and now has {new.get(word)}"
