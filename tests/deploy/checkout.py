"""A scratch copy of the checkout with a stack of its own, on the emulator that scripts/test-deploy starts."""

import io
import os
import re
import shutil
import subprocess
import tempfile
import unittest
import uuid
import zipfile
from pathlib import Path

import boto3
from samcli.yamlhelper import yaml_parse

ROOT = Path(__file__).resolve().parents[2]
FIRST = "MailFrom=id@example.com"

assert os.environ.get("AWS_ENDPOINT_URL", "").startswith("http://127.0.0.1:"), "Run scripts/test-deploy."
cloudformation, dynamodb, lambdas, s3 = (boto3.client(name) for name in ("cloudformation", "dynamodb", "lambda", "s3"))


class Checkout(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.name = f"moltid-{uuid.uuid4().hex[:8]}"
        shutil.copytree(ROOT / "scripts", self.folder / "scripts")
        (self.folder / ".tools").symlink_to(ROOT / ".tools")
        # Release 0.1.1 has its doors at the top.
        for package in ("functions", "functions/doors", "doors"):
            (self.folder / package).mkdir()
            (self.folder / package / "Cargo.toml").touch()
        self.environment = os.environ | {
            "PATH": f"{ROOT / 'tests/deploy'}:{os.environ['PATH']}",
            "STAND_IN_TARGET": str(self.folder / "target"),
            "STAND_IN_LAMBDA": "arm64",
        }
        self.check_out("today")

    def check_out(self, release):
        """A release's template and configuration. Any name that is not a commit's stands for today's."""
        self.environment["STAND_IN_RELEASE"] = release
        for name in ("template.yaml", "samconfig.toml"):
            if re.fullmatch("[0-9a-f]{7}", release):
                text = subprocess.check_output(["git", "show", f"{release}:{name}"], cwd=ROOT, text=True)
            else:
                text = (ROOT / name).read_text()
            (self.folder / name).write_text(text.replace('stack_name = "moltid"', f'stack_name = "{self.name}"'))

    def edit(self, name, old, new):
        file = self.folder / name
        self.assertIn(old, file.read_text())
        file.write_text(file.read_text().replace(old, new, 1))

    def command(self, *words, typed="", fails=False):
        """What it printed. With nothing `typed`, any prompt fails it."""
        run = subprocess.run(
            words, cwd=self.folder, env=self.environment, input=typed, capture_output=True, text=True, timeout=600
        )
        said = run.stdout + run.stderr
        self.assertEqual(bool(run.returncode), fails, said[-6000:])
        self.assertNotIn("Traceback", said)
        return said

    def build(self, *settings):
        self.command("sam", "build", *overrides(settings))

    def deploy(self, *settings, **options):
        return self.command("sam", "deploy", *overrides(settings), **options)

    def assert_refused(self, cause, *settings):
        """The deploy fails with `cause`, and has touched no function or policy but the check's own."""
        before, seen = self.state(), len(self.events())
        said = self.deploy(*settings, fails=True)
        events = self.events()[seen:]
        failures = {name: reason for name, status, reason in events if status.endswith("_FAILED")}
        self.assertEqual(list(failures), ["DeployCheck"])
        self.assertIn(cause, failures["DeployCheck"])
        # SAM wraps the reason in a narrow column.
        self.assertIn(cause.split()[-1][:20], said)
        guarded = {name for name, resource in self.resources().items() if resource.get("DependsOn") == "DeployCheck"}
        self.assertEqual({name for name, _, _ in events} & (guarded | {"PlatformVerify", "ReadRows"}), set())
        self.assertEqual(self.stack()["StackStatus"], "UPDATE_ROLLBACK_COMPLETE")
        self.assertEqual(self.state(), before)

    def state(self):
        return self.parameters(), self.outputs(), self.functions(), dynamodb.list_tables()["TableNames"]

    def stack(self):
        return cloudformation.describe_stacks(StackName=self.name)["Stacks"][0]

    def parameters(self):
        return {entry["ParameterKey"]: entry["ParameterValue"] for entry in self.stack()["Parameters"]}

    def outputs(self):
        return {entry["OutputKey"]: entry["OutputValue"] for entry in self.stack()["Outputs"]}

    def events(self):
        """Oldest first."""
        pages = cloudformation.get_paginator("describe_stack_events").paginate(StackName=self.name)
        events = reversed([event for page in pages for event in page["StackEvents"]])
        return [(e["LogicalResourceId"], e["ResourceStatus"], e.get("ResourceStatusReason", "")) for e in events]

    def resources(self):
        """As SAM's transform has written them."""
        body = cloudformation.get_template(StackName=self.name, TemplateStage="Processed")["TemplateBody"]
        return (yaml_parse(body) if isinstance(body, str) else body)["Resources"]

    def physical_id(self, name):
        detail = cloudformation.describe_stack_resource(StackName=self.name, LogicalResourceId=name)
        return detail["StackResourceDetail"]["PhysicalResourceId"]

    def assert_streams_from(self, table):
        """The table's stream is on, and is the only one that the events worker reads."""
        described = dynamodb.describe_table(TableName=table)["Table"]
        self.assertEqual(described["StreamSpecification"], {"StreamEnabled": True, "StreamViewType": "KEYS_ONLY"})
        mappings = lambdas.list_event_source_mappings(FunctionName=self.physical_id("WorkerEvents"))
        sources = [mapping["EventSourceArn"] for mapping in mappings["EventSourceMappings"]]
        self.assertEqual(sources, [described["LatestStreamArn"]])

    def functions(self):
        """Each Rust function's declared processor, its uploaded binary's processor and release, and its table."""
        found = set()
        for name, resource in self.resources().items():
            if resource["Type"] == "AWS::Lambda::Function" and name != "DeployCheckHandler":
                code = resource["Properties"]["Code"]
                archive = s3.get_object(Bucket=code["S3Bucket"], Key=code["S3Key"])["Body"].read()
                binary = zipfile.ZipFile(io.BytesIO(archive)).read("bootstrap")
                built = binary.rpartition(b"\n")[2].decode().split()
                live = lambdas.get_function_configuration(FunctionName=self.physical_id(name))
                found.add((live["Architectures"][0], *built, live["Environment"]["Variables"]["MOLTID_TABLE"]))
        return found

    def restore(self, prefix="restored", rows=1):
        """A copy of the stack's table, with `rows` rows added."""
        name = f"{prefix}-{self.name}"
        dynamodb.restore_table_to_point_in_time(
            SourceTableName=self.outputs()["TableName"], TargetTableName=name, UseLatestRestorableTime=True
        )
        for number in range(rows):
            dynamodb.put_item(TableName=name, Item={"pk": {"S": f"PASSPORT#{number}"}, "sk": {"S": "PROFILE"}})
        return name


def overrides(settings):
    return ["--parameter-overrides", *settings] if settings else []


def has_stream(table):
    return dynamodb.describe_table(TableName=table)["Table"].get("StreamSpecification", {}).get("StreamEnabled", False)


def protections(table):
    """The states of its TTL and of its point-in-time recovery."""
    ttl = dynamodb.describe_time_to_live(TableName=table)["TimeToLiveDescription"]
    backups = dynamodb.describe_continuous_backups(TableName=table)["ContinuousBackupsDescription"]
    return ttl["TimeToLiveStatus"], backups["PointInTimeRecoveryDescription"]["PointInTimeRecoveryStatus"]
