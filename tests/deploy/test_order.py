"""Order, rights and limits in the template as SAM's transform writes it. The emulator enforces none of them."""

import functools
import json
import re
import unittest

from checkout import ROOT
from samcli.yamlhelper import yaml_parse
from samtranslator.parser.parser import Parser
from samtranslator.translator.translator import Translator

STAGE = "ApiApiGatewayDefaultStage"


@functools.cache
def transformed():
    text = re.sub(r"CodeUri: \S+", "CodeUri: s3://bucket/key", (ROOT / "template.yaml").read_text())
    translator = Translator({}, Parser())
    return translator.translate(yaml_parse(text), {"MailFrom": "id@example.com"})


def resources():
    return transformed()["Resources"]


@functools.cache
def awaited_by(name):
    """Every resource that CloudFormation finishes before it starts on this one."""
    resource = resources()[name]
    references = re.findall(r'(?:"Ref": "|"Fn::GetAtt": \["|\$\{)(\w+)', json.dumps(resource.get("Properties")))
    stated = resource.get("DependsOn", [])
    direct = {*references, *([stated] if isinstance(stated, str) else stated)} & resources().keys()
    return direct.union(*map(awaited_by, direct))


class Order(unittest.TestCase):
    def test_all_that_names_the_table_waits_for_the_deploy_check(self):
        naming = {name for name, resource in resources().items() if '"RestoredTableName"' in json.dumps(resource)}
        self.assertLess({"PlatformVerify", "SiteNotFound", "ReadRows"}, naming)
        early = {name for name in naming if "DeployCheck" not in awaited_by(name)}
        self.assertEqual(early, {"DeployCheck", "DeployCanary", "PrepareTable"})

    def test_the_stage_is_last_so_a_rollback_finds_no_throttle_of_a_removed_route(self):
        always_made = {name for name, resource in resources().items() if "Condition" not in resource}
        later = always_made - awaited_by(STAGE)
        self.assertEqual(later, {STAGE, "TooManyRequests"}, "Add the others to the DependsOn of AccessLogs.")

    def test_a_mapping_waits_for_its_rights_which_lambda_checks_as_it_makes_it(self):
        for worker in ("WorkerEvents", "WorkerWebhooks"):
            self.assertIn(f"{worker}TriggerRights", awaited_by(f"{worker}Trigger"))

    def test_no_route_asks_for_the_iam_authorizer(self):
        body = resources()["Api"]["Properties"]["Body"]
        self.assertIn("AWS_IAM", body["components"]["securitySchemes"])
        self.assertNotIn('"security"', json.dumps(body))


def of_type(kind):
    return {name: resource["Properties"] for name, resource in resources().items() if resource["Type"] == kind}


def statements(role):
    """Those of the stack's own policies, managed or inline."""
    properties = resources()[role]["Properties"]
    managed = [resources()[arn["Ref"]]["Properties"] for arn in properties["ManagedPolicyArns"] if "Ref" in arn]
    inline = [policy for policy in of_type("AWS::IAM::Policy").values() if {"Ref": role} in policy["Roles"]]
    policies = managed + inline + properties.get("Policies", [])
    return [statement for policy in policies for statement in policy["PolicyDocument"]["Statement"]]


def actions(statement):
    return [statement["Action"]] if isinstance(statement["Action"], str) else statement["Action"]


class Rights(unittest.TestCase):
    def test_sam_adds_no_policy_but_the_one_for_logs(self):
        added = set(re.findall(r"aws:policy/([\w/-]+)", json.dumps(of_type("AWS::IAM::Role"))))
        self.assertEqual(added, {"service-role/AWSLambdaBasicExecutionRole"})

    def test_the_webhook_worker_reads_only_its_queue_and_writes_only_delivery_state_and_its_log(self):
        granted = {action: entry for entry in statements("WorkerWebhooksRole") for action in actions(entry)}
        on_queue = {"sqs:ReceiveMessage", "sqs:DeleteMessage", "sqs:GetQueueAttributes", "sqs:ChangeMessageVisibility"}
        others = {"dynamodb:BatchGetItem", "dynamodb:UpdateItem", "secretsmanager:GetSecretValue", "ses:SendEmail"}
        self.assertEqual(set(granted), on_queue | others | {"logs:*"})
        for action in on_queue:
            self.assertEqual(granted[action]["Resource"], {"Fn::GetAtt": ["WorkerWebhooksQueue", "Arn"]})
        delivery_state = {"ForAllValues:StringLike": {"dynamodb:LeadingKeys": ["DELIVERY#*"]}}
        self.assertEqual(granted["dynamodb:UpdateItem"]["Condition"], delivery_state)
        self.assertEqual(granted["secretsmanager:GetSecretValue"]["Resource"], {"Ref": "DeliverySecret"})
        own_log = {"Fn::GetAtt": ["WorkerWebhooksLogs", "Arn"]}
        self.assertEqual(granted["logs:*"], {"Effect": "Deny", "Action": "logs:*", "NotResource": own_log})

    def test_the_events_worker_reads_only_the_stream_of_its_mapping(self):
        [reading] = [entry for entry in statements("WorkerEventsRole") if "dynamodb:GetRecords" in actions(entry)]
        self.assertEqual(reading["Resource"], resources()["WorkerEventsTrigger"]["Properties"]["EventSourceArn"])


class Limits(unittest.TestCase):
    def test_no_role_has_more_than_10_managed_policies(self):
        for name, role in of_type("AWS::IAM::Role").items():
            self.assertLessEqual(len(role.get("ManagedPolicyArns", [])), 10, name)

    def test_the_stack_has_at_most_500_resources_and_a_megabyte_of_template(self):
        self.assertLessEqual(len(resources()), 500)
        self.assertLessEqual(len(json.dumps(transformed(), indent=2)), 1_000_000)
