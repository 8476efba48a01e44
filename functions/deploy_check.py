"""The handler of the stack's DeployCheck. `cargo generate-routes` copies it from functions/deploy_check.py.

It is Python because a binary for the wrong processor cannot answer CloudFormation. The rules are in the canary.

The resource's id is the ARN of the table's stream. So a new stream replaces the resource, and a rollback returns to
the old one by itself, with no call that could fail.
"""

import json
import time
import urllib.request
from typing import Any

import boto3
from botocore.config import Config
from botocore.exceptions import ClientError

LIMITS = Config(connect_timeout=5, read_timeout=25, retries={"total_max_attempts": 1})
# One attempt is four calls at their limits. The answer needs some time too.
RESERVED_MILLISECONDS = 150_000


class Refusal(Exception):
    """Why the deploy must stop."""


def table_in_use(cloudformation: Any, functions: Any, stack: str) -> str | None:
    """Asks the gate, which waits for this check. An upgrade from 0.1.1 or earlier has no old properties to ask."""
    try:
        gate = cloudformation.describe_stack_resource(StackName=stack, LogicalResourceId="PlatformVerify")
    except ClientError as error:
        if "does not exist" in str(error):
            return None
        raise
    gate = functions.get_function_configuration(FunctionName=gate["StackResourceDetail"]["PhysicalResourceId"])
    return str(gate["Environment"]["Variables"]["MOLTID_TABLE"])


def check(event: dict[str, Any]) -> str | None:
    """The stream's ARN, or None to keep the id. Another attempt may get past any error but a Refusal."""
    if event["RequestType"] == "Delete":
        return None
    cloudformation, functions = (boto3.client(name, config=LIMITS) for name in ("cloudformation", "lambda"))
    stack, properties = event["StackId"], event["ResourceProperties"]
    status = cloudformation.describe_stacks(StackName=stack)["Stacks"][0]["StackStatus"]
    if "ROLLBACK" in status:
        return None
    question = {
        "table_in_use": None if status == "CREATE_IN_PROGRESS" else table_in_use(cloudformation, functions, stack),
        "is_restored": bool(properties.get("RestoredTableName")),
    }
    result = functions.invoke(FunctionName=properties["Canary"], Payload=json.dumps(question))
    answer = json.load(result["Payload"])
    if "FunctionError" in result:
        raise Refusal(
            f"The binaries do not run on {properties['Architecture']}. Give sam build and sam deploy the same "
            f"Architecture, and build x86_64 on an x86_64 machine. Lambda said: {json.dumps(answer)}"
        )
    if answer["verdict"] == "failed":
        raise RuntimeError(answer["cause"])
    if answer["verdict"] == "refused":
        raise Refusal(answer["cause"])
    return str(answer["stream_arn"])


def check_with_retries(event: dict[str, Any], context: Any) -> str | None:
    """IAM takes a while to apply the canary's rights on a new table, and DynamoDB to start a stream."""
    while True:
        try:
            return check(event)
        except Refusal:
            raise
        except Exception as error:
            if context.get_remaining_time_in_millis() < RESERVED_MILLISECONDS:
                raise Refusal(f"The deploy could not be checked: {error}") from error
            time.sleep(5)


def handler(event: dict[str, Any], context: Any) -> None:
    answer = {name: event[name] for name in ("StackId", "RequestId", "LogicalResourceId")}
    old_id = event.get("PhysicalResourceId", "deploy-check")
    try:
        stream_arn = check_with_retries(event, context)
        answer |= {"Status": "SUCCESS", "Reason": "", "PhysicalResourceId": stream_arn or old_id}
    except Refusal as refusal:
        # CloudFormation takes at most 4,096 bytes.
        reason = str(refusal).encode("ascii", "replace").decode()[:1_000]
        answer |= {"Status": "FAILED", "Reason": reason, "PhysicalResourceId": old_id}
    # The URL is signed for an empty content type. If this raises, Lambda runs the handler again.
    request = urllib.request.Request(
        event["ResponseURL"], json.dumps(answer).encode(), {"Content-Type": ""}, method="PUT"
    )
    urllib.request.urlopen(request, timeout=15).close()
