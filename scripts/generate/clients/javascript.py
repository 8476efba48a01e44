"""Writes packages/js/src/generated: each module as JavaScript, with its declarations beside it."""

import json
from pathlib import Path

from javascript_models import Models, doc_comment
from javascript_released import FIRST_OPTIONS, METHOD_NAMES
from openapi import ROOT, Api, Code, Enum, Field, Model, Route, Scalar

_PACKAGE = ROOT / "packages/js"
_HEADER = "// Written by `cargo generate-routes` from functions/assets/openapi.json. Do not edit.\n\n"
_NOT_FOR_CLIENTS = {"assets", "pages", "webhook"}
_TAKES_API_KEY = {"platform", "proxy", "oauth_client"}
# The arguments of these are not just their route's body, so `Platform` or `Service` has the method.
_HAND_WRITTEN_METHODS = {"forward_auth", "token", "verify"}


def javascript_files(api: Api) -> dict[Path, str]:
    routes = [route for route in api.routes if route.operation_id not in _NOT_FOR_CLIENTS]
    models = Models(api, routes)
    modules = {
        "routes": _routes_module(routes, models),
        "policy": _policy_module(api),
        "codes": _codes_module(api),
        "models": (models.decoders(), models.declarations()),
    }
    files = {}
    for name, (code, declarations) in modules.items():
        files[_PACKAGE / f"src/generated/{name}.js"] = _HEADER + code
        # tsc reads these in place of the code, and does not copy them to the published types.
        for folder in ("src", "types"):
            files[_PACKAGE / f"{folder}/generated/{name}.d.ts"] = _HEADER + declarations
    return files


def _routes_module(routes: list[Route], models: Models) -> tuple[str, str]:
    code = ['import * as decode from "../http/decoding.js";\nimport * as models from "./models.js";']
    declarations = [
        'import type { Call, CallOptions, Route } from "../http/transport.js";\n'
        'import type * as models from "./models.js";'
    ]
    for side, takes_key in (("platform", True), ("service", False)):
        own = [route for route in routes if (route.access in _TAKES_API_KEY) == takes_key]
        entries = "".join(_route_entry(route, models) for route in own)
        entry_types = "".join(_route_entry_type(route, models) for route in own)
        code.append(f"export const {side}Routes = {{\n{entries}}};")
        declarations.append(f"export const {side}Routes: {{\n{entry_types}}};")

        called = [route for route in own if route.operation_id not in _HAND_WRITTEN_METHODS]
        methods = "".join(_method(route, side, models) for route in called)
        method_types = "".join(_method_type(route, takes_key, models) for route in called)
        start = f"export class {side.title()}Methods {{\n"
        code.append(f"{start}  #call;\n\n  constructor(call) {{\n    this.#call = call;\n  }}\n{methods}}}")
        declarations.append(f"{start}  constructor(call: Call);\n{method_types}}}")
    return "\n\n".join(code) + "\n", "\n\n".join(declarations) + "\n"


def _method_name(route: Route) -> str:
    first, *rest = route.operation_id.split("_")
    return METHOD_NAMES.get(route.operation_id, first + "".join(word.title() for word in rest))


def _route_entry(route: Route, models: Models) -> str:
    facts = {
        "method": route.method,
        "path": route.path,
        "status": route.status,
        "idempotent": route.idempotent,
        "role": route.role,
        "requestFormat": route.request_format,
        "answerFormat": route.answer_format,
    }
    lines = [f"    {name}: {json.dumps(value)},\n" for name, value in facts.items() if value is not None]
    lines.append(f"    decode: {models.decoder(route.answer, 'models.')},\n")
    return f"  {_method_name(route)}: {{\n{''.join(lines)}  }},\n"


def _route_entry_type(route: Route, models: Models) -> str:
    role = " & { role: models.Role }" if route.role else ""
    return f"  {_method_name(route)}: Route<{models.type(route.answer, 'models.')}>{role};\n"


def _method(route: Route, side: str, models: Models) -> str:
    name = _method_name(route)
    has_fields = bool(models.request_fields(route, with_path=side == "service"))
    parameters, fields = ("fields, options", "fields") if has_fields else ("options", "{}")
    return f"\n  {name}({parameters}) {{\n    return this.#call({side}Routes.{name}, {fields}, options);\n  }}\n"


def _method_type(route: Route, takes_key: bool, models: Models) -> str:
    # A platform's own id fills the parameter in its routes' paths.
    fields = models.request_fields(route, with_path=not takes_key)
    parameters = ["options?: CallOptions"]
    if fields:
        mark = "" if any(field.required for field in fields) else "?"
        parameters.insert(0, f"fields{mark}: models.{models.add_request(route, fields)}")
    signature = f"{_method_name(route)}({', '.join(parameters)}): Promise<{models.type(route.answer, 'models.')}>"
    return f"{doc_comment(route.summary + '.', '  ')}  {signature};\n"


def _policy_module(api: Api) -> tuple[str, str]:
    [lookup] = [route.request for route in api.routes if route.operation_id == "lookup"]
    assert isinstance(lookup, Model)
    about_passport = {field.name for field in lookup.fields}
    by_name = {option.name: option for option in api.policy_options}
    options = [
        {
            "name": name,
            "kind": _option_kind(api, by_name[name]),
            "subject": "passport" if name in about_passport else "credential",
            "description": by_name[name].description,
        }
        for name in dict.fromkeys([*FIRST_OPTIONS, *by_name])
    ]
    roles = api.types["Role"]
    assert isinstance(roles, Enum)
    code = f"export const POLICY_OPTIONS = {_literal(options)};\n\nexport const ROLES = {_literal(roles.values)};\n"
    declarations = """\
import type { Policy, Role } from "./models.js";

export type PolicyOption = {
  name: keyof Policy;
  kind: "integer" | "number" | "boolean" | "other";
  /** What it checks. `lookup` takes only the options about the passport. */
  subject: "passport" | "credential";
  description: string;
};

export const POLICY_OPTIONS: PolicyOption[];

/** Each may do all that the ones before it may. */
export const ROLES: Role[];
"""
    return code, declarations


def _option_kind(api: Api, option: Field) -> str:
    type_ = api.resolve(option.type)
    return type_.kind if isinstance(type_, Scalar) and type_.kind in ("integer", "number", "boolean") else "other"


def _codes_module(api: Api) -> tuple[str, str]:
    statuses = [[denial.code, denial.status] for denial in api.denial_codes]
    entries = "".join(f"  {json.dumps(entry)},\n" for entry in statuses)
    declarations = [
        f"/** The codes of today's denials. A later service may add some. */\n"
        f"export type DenialCode ={_code_union(api.denial_codes)};",
        f"/** The codes of today's errors. A later service may add some. */\n"
        f"export type ErrorCode ={_code_union(api.error_codes)};",
        "/** By denial code: 401 if another credential could help, 429 if waiting could, and otherwise 403. */\n"
        "export const DENIAL_STATUSES: ReadonlyMap<string, 401 | 403 | 429>;",
    ]
    return f"export const DENIAL_STATUSES = new Map([\n{entries}]);\n", "\n\n".join(declarations) + "\n"


def _code_union(codes: tuple[Code, ...]) -> str:
    return "".join(f'\n  | "{code}"' for code in dict.fromkeys(row.code for row in codes))


def _literal(value: object) -> str:
    return json.dumps(value, indent=2, ensure_ascii=False)
