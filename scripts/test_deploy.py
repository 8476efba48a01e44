"""An operator's life with one stack, in a scratch copy of the checkout. scripts/test-deploy starts the emulator."""

import io
import os
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

import boto3
from samcli.yamlhelper import yaml_parse

ROOT = Path(__file__).resolve().parent.parent
# Like cargo-lambda, it builds for its host unless it is told --arm64.
CARGO = r"""#!/usr/bin/env bash
target=$STAND_IN_TARGET
[ "$1" != metadata ] || { echo "{\"target_directory\": \"$target\", \"packages\": []}"; exit; }
[ "$1" = lambda ] || exit 0
machine='\x3e'
[[ "$*" != *--arm64* && $STAND_IN_HOST != arm64 ]] || machine='\xb7'
folder=$target/lambda/${*: -1}
mkdir -p "$folder"
printf "\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0$machine\0%s" "$STAND_IN_RELEASE" >"$folder/bootstrap"
"""
# What `sam deploy --guided` leaves behind when every default is taken.
GUIDED = (
    r'parameter_overrides = "MailFrom=\"old@example.com\" Architecture=\"arm64\" RestoredTableName=\"\" '
    r'DomainName=\"\" CertificateArn=\"\" TelegramBotName=\"\""'
)
CONTACT = r""""Ops" at Name=x, 'ask' C:\ \"d\' $HOME #1 "now\""""

assert os.environ.get("AWS_ENDPOINT_URL", "").startswith("http://127.0.0.1:"), "Run scripts/test-deploy."
cloudformation, dynamodb, s3 = (boto3.client(name) for name in ("cloudformation", "dynamodb", "s3"))
passed = 0


def ok(what: str) -> None:
    global passed
    passed += 1
    print("ok", what, flush=True)


def deploy(*words: str, refusal: str = "", release: str = "1", host: str = "x86_64", typed: str = "") -> str:
    """With nothing `typed`, any prompt fails the run."""
    environment = os.environ | {"STAND_IN_RELEASE": release, "STAND_IN_HOST": host}
    command = ["scripts/deploy", *words, *([] if typed else ["--yes"])]
    run = subprocess.run(command, env=environment, input=typed, capture_output=True, text=True, timeout=600)
    said = run.stdout + run.stderr
    assert bool(run.returncode) == bool(refusal) and refusal in said and "Traceback" not in said, said
    return said


def stack(part: str) -> dict[str, str]:
    found = cloudformation.describe_stacks(StackName="moltid")["Stacks"][0]
    assert found["StackStatus"] in ("CREATE_COMPLETE", "UPDATE_COMPLETE"), found
    return {entry[f"{part}Key"]: entry[f"{part}Value"] for entry in found[f"{part}s"]}


def functions() -> set[tuple[str, str, str, str]]:
    """Each function's declared processor, its uploaded binary's processor and release, and its table."""
    body = cloudformation.get_template(StackName="moltid", TemplateStage="Processed")["TemplateBody"]
    resources = (yaml_parse(body) if isinstance(body, str) else body)["Resources"]
    found, client = set(), boto3.client("lambda")
    for name, resource in resources.items():
        if resource["Type"] == "AWS::Lambda::Function":
            bucket, key = (resource["Properties"]["Code"][part] for part in ("S3Bucket", "S3Key"))
            binary = zipfile.ZipFile(io.BytesIO(s3.get_object(Bucket=bucket, Key=key)["Body"].read())).read("bootstrap")
            detail = cloudformation.describe_stack_resource(StackName="moltid", LogicalResourceId=name)
            live = client.get_function_configuration(FunctionName=detail["StackResourceDetail"]["PhysicalResourceId"])
            built = {0x3E: "x86_64", 0xB7: "arm64"}[binary[18]]
            table = live["Environment"]["Variables"]["MOLTID_TABLE"]
            found.add((live["Architectures"][0], built, binary[20:].decode(), table))
    return found


def story() -> None:
    first = ("MailFrom=id@example.com", "Architecture=x86_64")
    for words, refusal in [
        ((), "There is no stack moltid in us-east-1. To make one, give MailFrom="),
        (("--show",), "There is no stack"),
        (("Mailfrom=id@example.com",), "Did you mean MailFrom?"),
        (("MailFrom=Ops <id@example.com>",), "must be one bare ASCII address"),
        (("SupportContact=ask", "us"), "is not Name=value"),
        (("Architecture=amd64",), "must be one of arm64, x86_64"),
        (("PowDifficulty=1.5",), "must be a whole number from 0 to 40"),
        ((*first, "Architecture=arm64"), "given twice"),
        ((*first, "DomainName=id.example.com"), "needs a CertificateArn"),
    ]:
        assert "Building" not in deploy(*words, refusal=refusal)
    ok("bad settings are refused before the build")

    config = Path("samconfig.toml")
    tracked = config.read_text()
    assert deploy(*first, typed="y\n").count("[y/N]") == 1
    table, secret = stack("Output")["TableName"], stack("Output")["SigningSecretArn"]
    assert functions() == {("x86_64", "x86_64", "1", table)}, functions()
    ok("a first deploy asks one question")

    dynamodb.restore_table_to_point_in_time(
        SourceTableName=table, TargetTableName="moltid-restored", UseLatestRestorableTime=True
    )
    deploy("RestoredTableName=moltid-restord", refusal="there is no table moltid-restord")
    changes = {
        "RestoredTableName": "moltid-restored",
        "DomainName": "id.example.com",
        "CertificateArn": "arn:aws:acm:us-east-1:000000000000:certificate/test",
        "TelegramBotName": "MoltIDBot",
        "AlarmEmail": "ops@example.com",
        "SupportContact": CONTACT,
    }
    settings = stack("Parameter") | changes
    deploy(*(f"{name}={value}" for name, value in changes.items()))
    assert stack("Parameter") == settings, stack("Parameter")
    assert functions() == {("x86_64", "x86_64", "1", "moltid-restored")}, functions()
    assert deploy("--show").splitlines() == [f"{name}={value}" for name, value in sorted(settings.items())]
    assert config.read_text() == tracked
    dynamodb.describe_table(TableName=table)
    ok("a change sets what it names, letter for letter, and keeps the rest and the old table")

    config.write_text(tracked.replace("[default.deploy.parameters]", f"[default.deploy.parameters]\n{GUIDED}"))
    template = Path("template.yaml")
    template.write_text(template.read_text().replace("\nRules:", "\n  Later: {Type: String, Default: new}\n\nRules:"))
    shutil.rmtree(".aws-sam")
    deploy(release="2")
    settings["Later"] = "new"
    assert stack("Parameter") == settings, stack("Parameter")
    assert functions() == {("x86_64", "x86_64", "2", "moltid-restored")}, functions()
    outputs = stack("Output")
    assert (outputs["ApiUrl"], outputs["TelegramBotName"]) == ("https://id.example.com", "MoltIDBot")
    assert outputs["SigningSecretArn"] == secret
    ok("an upgrade keeps the restore, the domain, the bot and the processor, whatever --guided once saved")

    deploy("RestoredTableName=", refusal="a new, empty table")
    deploy(release="3", host="arm64", refusal="was built for arm64, but Architecture is x86_64")
    assert stack("Parameter") == settings
    assert functions() == {("x86_64", "x86_64", "2", "moltid-restored")}, functions()
    ok("undoing a restore, and binaries for another processor, are refused")

    deploy("Architecture=arm64", "TelegramBotName=", release="3")
    assert stack("Parameter") == settings | {"Architecture": "arm64", "TelegramBotName": ""}, stack("Parameter")
    assert functions() == {("arm64", "arm64", "3", "moltid-restored")}, functions()
    ok("a change of processor changes the binaries too, and a setting can be emptied")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        shutil.copytree(ROOT / "scripts", "scripts")
        for name in ("template.yaml", "samconfig.toml"):
            shutil.copy(ROOT / name, name)
        Path(".tools").symlink_to(ROOT / ".tools")
        for name in ("functions", "functions/doors", "bin"):
            Path(name).mkdir()
        Path("functions/Cargo.toml").touch()
        Path("functions/doors/Cargo.toml").touch()
        Path("bin/cargo").write_text(CARGO)
        Path("bin/cargo").chmod(0o755)
        os.environ.update(PATH=f"{folder}/bin:{os.environ['PATH']}", STAND_IN_TARGET=f"{folder}/target")
        story()
    print(f"{passed} passed, 0 failed")


if __name__ == "__main__":
    main()
