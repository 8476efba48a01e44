"""functions/deploy_check.py, in the cases that the emulator cannot bring about."""

import io
import json
import sys
import unittest
from unittest import mock

from botocore.exceptions import ClientError
from checkout import ROOT

sys.path.append(str(ROOT / "functions"))
import deploy_check  # noqa: E402

THROTTLED = ClientError({"Error": {"Code": "Throttling", "Message": "Rate exceeded"}}, "DescribeStacks")


def canary(verdict, cause=None):
    answer = {"verdict": verdict} | ({"stream_arn": "new-stream"} if verdict == "passed" else {"cause": cause})
    return {"Payload": io.StringIO(json.dumps(answer))}


class Handler(unittest.TestCase):
    def setUp(self):
        self.aws = self.enterContext(mock.patch("boto3.client")).return_value
        self.aws.describe_stacks.return_value = {"Stacks": [{"StackStatus": "UPDATE_IN_PROGRESS"}]}
        self.aws.get_function_configuration.return_value = {"Environment": {"Variables": {"MOLTID_TABLE": "live"}}}
        self.seconds_left = 270

    def sleep(self, seconds):
        self.seconds_left -= seconds

    def answer(self, kind="Update", expected_id="id"):
        event = {
            "RequestType": kind,
            "ResponseURL": "http://127.0.0.1:9/answer",
            "ResourceProperties": {"Canary": "canary", "Architecture": "arm64", "RestoredTableName": "restored"},
            **dict.fromkeys(["StackId", "RequestId", "LogicalResourceId", "PhysicalResourceId"], "id"),
        }
        context = mock.Mock(get_remaining_time_in_millis=lambda: self.seconds_left * 1_000)
        with mock.patch("time.sleep", self.sleep), mock.patch("urllib.request.urlopen") as send:
            deploy_check.handler(event, context)
        send.assert_called_once()
        body = send.call_args.args[0].data
        self.assertLessEqual(len(body), 4_096)
        self.assertEqual(json.loads(body)["PhysicalResourceId"], expected_id)
        return json.loads(body)["Status"], json.loads(body)["Reason"]

    def test_a_delete_passes_while_aws_fails(self):
        self.aws.describe_stacks.side_effect = THROTTLED
        self.assertEqual(self.answer("Delete"), ("SUCCESS", ""))

    def test_a_rollback_passes_after_a_throttle_and_never_asks_the_canary(self):
        self.aws.describe_stacks.side_effect = [THROTTLED, {"Stacks": [{"StackStatus": "UPDATE_ROLLBACK_IN_PROGRESS"}]}]
        self.assertEqual(self.answer(), ("SUCCESS", ""))
        self.aws.invoke.assert_not_called()

    def test_it_waits_for_the_canarys_rights(self):
        self.aws.invoke.side_effect = [canary("failed", "DescribeTable: AccessDeniedException"), canary("passed")]
        self.assertEqual(self.answer(expected_id="new-stream"), ("SUCCESS", ""))
        question = json.loads(self.aws.invoke.call_args.kwargs["Payload"])
        self.assertEqual(question, {"table_in_use": "live", "is_restored": True})

    def test_a_lasting_failure_is_answered_with_its_cause_and_time_to_spare(self):
        self.aws.invoke.side_effect = lambda **_: canary("failed", "Scan: timed out")
        self.assertEqual(self.answer(), ("FAILED", "The deploy could not be checked: Scan: timed out"))
        self.assertGreater(self.seconds_left, 120)

    def test_a_gate_that_cannot_be_asked_is_not_taken_for_a_first_deploy(self):
        self.aws.describe_stack_resource.side_effect = THROTTLED
        self.assertEqual(self.answer()[0], "FAILED")
        self.aws.invoke.assert_not_called()

    def test_a_refusal_is_not_tried_again_and_keeps_the_old_stream(self):
        self.aws.invoke.return_value = canary("refused", "The table is empty.")
        self.assertEqual(self.answer(expected_id="id"), ("FAILED", "The table is empty."))
        self.aws.invoke.assert_called_once()

    def test_a_long_cause_is_cut_to_fit(self):
        self.aws.invoke.return_value = canary("refused", "é" * 5_000)
        self.assertEqual(self.answer()[0], "FAILED")
