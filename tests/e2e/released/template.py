"""The parameters, outputs and throttled routes of `template.yaml`."""

import re
from typing import Any

import yaml

from .values import narrowings

# CloudFormation's words, as JSON Schema spells them.
WORDS = {"Type": "type", "Default": "default", "AllowedValues": "enum", "AllowedPattern": "pattern"}
BOUNDS = {"MinValue": "minimum", "MaxValue": "maximum", "MinLength": "minLength", "MaxLength": "maxLength"}


def load(text: str) -> Any:
    """`BaseLoader` passes over tags such as `!Ref`, and reads each value as text, as CloudFormation does."""
    return yaml.load(text, yaml.BaseLoader)


def describe(template: dict[str, Any]) -> dict[str, Any]:
    return {
        "parameters": {name: describe_parameter(parameter) for name, parameter in template["Parameters"].items()},
        "outputs": {name: output.get("Condition", "always") for name, output in template["Outputs"].items()},
        "throttles": list(template["Resources"]["Api"]["Properties"]["RouteSettings"]),
    }


def describe_parameter(parameter):
    facts = {word: parameter[key] for key, word in WORDS.items() if key in parameter}
    facts |= {word: int(parameter[key]) for key, word in BOUNDS.items() if key in parameter}
    if "Default" not in parameter:
        facts["required"] = True
    return facts


def breaks(released, today):
    for name, old in released["parameters"].items():
        if name not in today["parameters"]:
            yield f"the parameter {name} is gone"
            continue
        new = today["parameters"][name]
        if new["type"] != old["type"]:
            yield f"the parameter {name} is now a {new['type']}"
        for problem in narrowings(old, new, re.fullmatch):
            yield f"the parameter {name} {problem}"
    for name, new in today["parameters"].items():
        if name not in released["parameters"] and new.get("required"):
            yield f"the parameter {name} is new and has no default"
    for name, condition in released["outputs"].items():
        if name not in today["outputs"]:
            yield f"the output {name} is gone"
        elif today["outputs"][name] not in ["always", condition]:
            yield f"the output {name} now depends on {today['outputs'][name]}"
    # A stage keeps the throttle of a route that is gone, and then refuses its next update.
    for route in released["throttles"]:
        if route not in today["throttles"]:
            yield f"the throttled route {route} is gone"
