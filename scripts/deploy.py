"""Checks your settings, then runs `sam build` and `sam deploy`. A setting that you do not name stays as it is.

scripts/deploy MailFrom=id@example.com   the first deploy
scripts/deploy TelegramBotName=MyBot     a change; `TelegramBotName=` empties it
scripts/deploy                           an upgrade
scripts/deploy --show                    the settings
"""

import argparse
import difflib
import json
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

import boto3
from botocore.exceptions import BotoCoreError, ClientError
from samcli.yamlhelper import yaml_parse

BUILD = Path(".aws-sam/build")

Settings = dict[str, str]


class Refusal(Exception):
    """A reason to stop before anything has changed."""


def arguments() -> argparse.Namespace:
    # SAM takes these three from samconfig.toml, so the stack that is read here must be found in the same way.
    config = tomllib.loads(Path("samconfig.toml").read_text(encoding="utf-8")).get("default", {})
    saved = config.get("global", {}).get("parameters", {}) | config.get("deploy", {}).get("parameters", {})
    parser = argparse.ArgumentParser(
        prog="scripts/deploy", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("settings", nargs="*", metavar="Name=value", help="a parameter of template.yaml")
    parser.add_argument("--stack", default=saved.get("stack_name", "moltid"), help="default: %(default)s")
    parser.add_argument("--region", default=saved.get("region") or os.environ.get("AWS_REGION"))
    parser.add_argument("--profile", default=saved.get("profile"))
    parser.add_argument("--show", action="store_true", help="print the stack's settings, and change nothing")
    parser.add_argument("--yes", action="store_true", help="apply the change set without asking")
    parsed = parser.parse_intermixed_args()
    if parsed.show and parsed.settings:
        parser.error("--show changes nothing, so it takes no settings")
    return parsed


def parse_changes(words: list[str], parameters: dict[str, Any]) -> Settings:
    """SAM drops an unknown name in silence, and CloudFormation sees a bad value only after the build."""
    changes: Settings = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not equals:
            raise Refusal(f"'{word}' is not Name=value. Put quotes around a value that has spaces.")
        if name not in parameters:
            near = difflib.get_close_matches(name, parameters, 1)
            hint = f"Did you mean {near[0]}?" if near else f"They are {', '.join(parameters)}."
            raise Refusal(f"{name} is not a setting. {hint}")
        if name in changes:
            raise Refusal(f"{name} is given twice.")
        if fault := fault_in(value, parameters[name]):
            raise Refusal(f"{name} {fault}.")
        changes[name] = value
    return changes


def fault_in(value: str, parameter: dict[str, Any]) -> str | None:
    allowed = [str(choice) for choice in parameter.get("AllowedValues", [])]
    if allowed and value not in allowed:
        return f"must be one of {', '.join(allowed)}"
    if "AllowedPattern" in parameter and not re.fullmatch(parameter["AllowedPattern"], value):
        return str(parameter.get("ConstraintDescription", f"must match {parameter['AllowedPattern']}"))
    if "MinValue" in parameter and "MaxValue" in parameter:
        least, most = parameter["MinValue"], parameter["MaxValue"]
        if not (re.fullmatch("[0-9]{1,18}", value) and least <= int(value) <= most):
            return f"must be a whole number from {least} to {most}"
    return None


def deployed_settings(session: boto3.Session, stack: str) -> Settings | None:
    try:
        found = session.client("cloudformation").describe_stacks(StackName=stack)["Stacks"][0]
    except ClientError as error:
        if "does not exist" in str(error):
            return None
        raise
    # A first change set that was declined leaves a stack with nothing in it.
    if found["StackStatus"] == "REVIEW_IN_PROGRESS":
        return None
    if found["StackStatus"] in ("ROLLBACK_COMPLETE", "ROLLBACK_FAILED"):
        raise Refusal(f"The first deploy of {stack} failed. Run `sam delete --stack-name {stack}`, and start again.")
    return {parameter["ParameterKey"]: parameter["ParameterValue"] for parameter in found.get("Parameters", [])}


def quote(value: str) -> str:
    """SAM strips one pair of quotes from a value, and a backslash from before a space or a quote."""
    return '"' + re.sub(r"""\\(?=[ "'])""", r"\\\\", value) + '"'


def sam(*words: str, overrides: Settings) -> None:
    """Given overrides replace the whole list in samconfig.toml, so what `sam deploy --guided` saved is never sent."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "settings.yaml")
        # SAM unquotes a file's values twice.
        file.write_text(json.dumps({name: quote(quote(value)) for name, value in overrides.items()}), encoding="utf-8")
        if status := subprocess.run(["sam", *words, "--parameter-overrides", f"file://{file}"]).returncode:
            sys.exit(status)


def main() -> None:
    options = arguments()
    parameters = yaml_parse(Path("template.yaml").read_text(encoding="utf-8"))["Parameters"]
    changes = parse_changes(options.settings, parameters)
    session = boto3.Session(profile_name=options.profile, region_name=options.region)
    if not session.region_name:
        raise Refusal("No region is set. Give --region, or set one in your AWS profile.")
    place = f"{options.stack} in {session.region_name}"
    deployed = deployed_settings(session, options.stack)
    if options.show:
        if deployed is None:
            raise Refusal(f"There is no stack {place}.")
        print("\n".join(f"{name}={value}" for name, value in sorted(deployed.items())))
        return

    defaults = {name: str(parameter["Default"]) for name, parameter in parameters.items() if "Default" in parameter}
    before = defaults | (deployed or {})
    after = before | changes
    if missing := [name for name in parameters if name not in after]:
        needs = f"There is no stack {place}. To make one, give" if deployed is None else "Give"
        raise Refusal(f"{needs} {' '.join(f'{name}=...' for name in missing)}")
    if after["DomainName"] and not after["CertificateArn"]:
        raise Refusal("DomainName needs a CertificateArn.")

    architecture = after["Architecture"]
    print(f"{'Making' if deployed is None else 'Updating'} the stack {place}, for {architecture}.")
    for name, value in changes.items():
        print(f"  {name}: {before.get(name, '')!r} -> {value!r}")
    sys.stdout.flush()

    # The architecture goes to both steps. SAM tells CloudFormation to keep each parameter that it is not given.
    overrides = changes | {"Architecture": architecture}
    target = ["--region", session.region_name, *(["--profile", options.profile] if options.profile else [])]
    sam("build", "--no-cached", "--build-dir", str(BUILD), *target, overrides=overrides)
    sam(
        "deploy",
        *("--template-file", str(BUILD / "template.yaml"), "--config-file", os.path.abspath("samconfig.toml")),
        *("--stack-name", options.stack, *target),
        "--no-confirm-changeset" if options.yes else "--confirm-changeset",
        "--no-fail-on-empty-changeset",
        overrides=overrides,
    )


if __name__ == "__main__":
    try:
        main()
    except (Refusal, BotoCoreError, ClientError) as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
