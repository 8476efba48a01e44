"""What the JavaScript package keeps from its release. A new route, option or field needs no entry here."""

import json

from openapi import ROOT, Api, Array, Constant, Field, Model, Reference, Route, Scalar, Type, Union

METHOD_NAMES = {
    "agent_rotate_key": "rotateAgentKey",
    "flags": "agentFlags",
    "metadata": "issuerMetadata",
    "openapi": "openApi",
    "platform_flags": "flags",
    "platform_webhook": "webhook",
    "token": "accessToken",
}
"""By operation id. Any other method has that id in camel case."""

FIRST_OPTIONS = ("min_trust", "min_age_days", "min_positive_ratings")
"""The other options are listed after these."""

_NEVER_SENT = "@deprecated The service does not send it here."
UNSENT_FIELDS = {
    "InvalidToken": [
        Field("guardian", Reference("GuardianKind"), False, False, None, _NEVER_SENT),
        Field("key_changed_at", Scalar("string"), False, False, None, _NEVER_SENT),
    ],
}
"""By schema. The released types declare these, so a program that reads one must still compile."""

_RELEASED = json.loads((ROOT / "tests/released/e68fc9c/openapi.json").read_text(encoding="utf-8"))["routes"]


def added_fields(api: Api, routes: list[Route]) -> set[tuple[str, str]]:
    """Each (schema, field) that a released service may leave out of an answer, and that so must be optional."""
    added: set[tuple[str, str]] = set()

    def visit(type_: Type, path: str, released: dict[str, dict[str, object]]) -> None:
        match type_, api.resolve(type_):
            case _, Array(item):
                visit(item, f"{path}[]", released)
            case _, Union(members):
                for member in members:
                    visit(member, path + _variant(api.resolve(member)), released)
            case Reference(name), Model(fields) if any(key.startswith(f"{path}.") for key in released):
                for field in fields:
                    if not released.get(f"{path}.{field.name}", {}).get("required"):
                        added.add((name, field.name))
                    visit(field.type, f"{path}.{field.name}", released)

    for route in routes:
        answers = _RELEASED.get(f"{route.method} {route.path}", {}).get("answers", {})
        path = "body.data" if route.answer_format == "envelope" else "body"
        visit(route.answer, path, answers.get(str(route.status), {}))
    return added


def _variant(member: Type) -> str:
    """As the release's file names a member of a union, such as `(allowed=true)`."""
    fields = member.fields if isinstance(member, Model) else ()
    tags = [f"({field.name}={json.dumps(field.type.value)})" for field in fields if isinstance(field.type, Constant)]
    return "".join(tags[:1])
