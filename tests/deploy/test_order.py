"""What waits for what, in the template as SAM's transform writes it. The emulator makes one resource at a time."""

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
def resources():
    text = re.sub(r"CodeUri: \S+", "CodeUri: s3://bucket/key", (ROOT / "template.yaml").read_text())
    translator = Translator({}, Parser())
    return translator.translate(yaml_parse(text), {"MailFrom": "id@example.com"})["Resources"]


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

    def test_no_route_asks_for_the_iam_authorizer(self):
        body = resources()["Api"]["Properties"]["Body"]
        self.assertIn("AWS_IAM", body["components"]["securitySchemes"])
        self.assertNotIn('"security"', json.dumps(body))
