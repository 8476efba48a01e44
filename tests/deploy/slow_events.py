"""A change's way to a webhook, through the template's stream, filter and queue, with the real routes and workers.

The template differs from the real one in one setting: its webhooks go to loopback, and nowhere else.
"""

import io
import json
import os
import re
import time
import urllib.request
import zipfile

import boto3
from checkout import FIRST, ROOT, Checkout, dynamodb, lambdas
from receiver import Receiver

logs, ses, sqs = (boto3.client(name) for name in ("logs", "sesv2", "sqs"))
ROUTES = ["request-otp", "verify-otp", "webhook", "create-key", "events"]
WORKERS = ["events", "late-events", "webhooks"]
# Stands in for the events worker. It puts each record in a queue, and fails on a row named BAD.
RECORDER = """
import json, os, boto3
def handler(event, context):
    for record in event["Records"]:
        if record["dynamodb"]["Keys"]["pk"]["S"] == "OUTBOX#BAD":
            raise ValueError("a bad record")
        boto3.client("sqs").send_message(QueueUrl=os.environ["QUEUE"], MessageBody=json.dumps(record))
"""


def eventually(find):
    """The first answer of `find` that is not empty."""
    deadline = time.monotonic() + 120
    while not (found := find()):
        assert time.monotonic() < deadline, "It did not happen within two minutes."
        time.sleep(0.2)
    return found


def receive(queue):
    [message] = eventually(lambda: sqs.receive_message(QueueUrl=queue).get("Messages"))
    sqs.delete_message(QueueUrl=queue, ReceiptHandle=message["ReceiptHandle"])
    return message["Body"]


def is_empty(queue):
    counts = ["ApproximateNumberOfMessages", "ApproximateNumberOfMessagesNotVisible"]
    return set(sqs.get_queue_attributes(QueueUrl=queue, AttributeNames=counts)["Attributes"].values()) == {"0"}


def key(pk):
    return {"pk": {"S": pk}, "sk": {"S": "EVENT"}}


class Events(Checkout):
    def setUp(self):
        super().setUp()
        real = [f"platform-{name}" for name in ROUTES] + [f"worker-{name}" for name in WORKERS]
        self.environment["STAND_IN_REAL"] = " ".join(real)
        self.edit("template.yaml", "MOLTID_WEBHOOK_TARGETS: public", "MOLTID_WEBHOOK_TARGETS: loopback")
        self.build()
        self.deploy(FIRST)
        self.table = self.outputs()["TableName"]
        self.queue = self.outputs()["DeliveryQueueUrl"]

    def invoke(self, function, event):
        result = lambdas.invoke(FunctionName=self.physical_id(function), Payload=json.dumps(event))
        answer = json.load(result["Payload"])
        self.assertNotIn("FunctionError", result, answer)
        return answer

    def call(self, route, **fields):
        event = json.loads((ROOT / f"events/platform-{route}.json").read_text())
        answer = self.invoke("Platform" + route.title().replace("-", ""), event | {"body": json.dumps(fields)})
        self.assertIn(answer["statusCode"], (200, 201), answer)
        return json.loads(answer["body"])["data"]

    def register_with_a_webhook(self):
        if not ses.list_email_identities()["EmailIdentities"]:
            ses.create_email_identity(EmailIdentity="id@example.com")
        address = f"{self.name}@example.com"
        self.call("request-otp", name="forum", contact_email=address)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"{os.environ['AWS_ENDPOINT_URL']}/_ministack/ses/messages") as answer:
            mails = [mail for sent in json.load(answer)["messages"].values() for mail in sent]
        [mail] = [mail for mail in mails if address in mail["To"]]
        code = re.search(r"\b\d{6}\b", mail["BodyText"])[0]
        self.api_key = self.call("verify-otp", platform_id="forum", otp=code)["api_key"]
        self.receiver = self.enterContext(Receiver())
        self.secret = self.call("webhook", api_key=self.api_key, url=self.receiver.url)["secret"]
        self.assertEqual(self.receiver.next_event(self.secret)["type"], "webhook.test")
        eventually(lambda: self.call("webhook", api_key=self.api_key)["status"] == "active")

    def create_key(self, name):
        self.call("create-key", api_key=self.api_key, name=name, role="gate")

    def assert_told_of_key(self, name):
        event = self.receiver.next_event(self.secret)
        self.assertEqual((event["type"], event["data"]["name"]), ("key.created", name))
        self.assertEqual(self.call("events", api_key=self.api_key)["events"].count(event), 1)
        return event

    def outbox(self):
        return [row for row in dynamodb.scan(TableName=self.table)["Items"] if row["pk"]["S"].startswith("OUTBOX#")]

    def change_stream_mapping(self, **settings):
        lambdas.update_event_source_mapping(UUID=self.physical_id("WorkerEventsTrigger"), **settings)

    def test_a_change_reaches_the_feed_and_the_webhook_after_a_failed_try_and_after_a_restore(self):
        self.register_with_a_webhook()
        self.create_key("first")
        self.assert_told_of_key("first")

        # The second try comes after 30 seconds. The queue's own 360 would be too late for the receiver.
        self.receiver.status = 500
        self.create_key("retried")
        failed = self.assert_told_of_key("retried")
        self.receiver.status = 204
        self.assertEqual(self.assert_told_of_key("retried"), failed)
        eventually(lambda: is_empty(self.queue) and not self.outbox())

        restored = self.restore(rows=0)
        self.deploy(f"RestoredTableName={restored}")
        self.assert_streams_from(restored)
        self.create_key("restored")
        self.assert_told_of_key("restored")

        self.deploy(f"RestoredTableName={self.table}")
        self.assert_streams_from(self.table)
        self.create_key("back")
        self.assert_told_of_key("back")

    def test_the_scheduled_worker_sends_what_the_stream_leaves_and_logs_what_the_alarms_count(self):
        self.register_with_a_webhook()
        self.change_stream_mapping(Enabled=False)
        self.create_key("late")
        [row] = self.outbox()
        # The first part of its order is the time when it was made.
        made_at, rest = row["list_sk"]["S"].split("#", 1)
        row["list_sk"]["S"] = f"{int(made_at) - 600_000:0{len(made_at)}}#{rest}"
        dynamodb.put_item(TableName=self.table, Item=row)
        dynamodb.put_item(TableName=self.table, Item=row | key("OUTBOX#damaged") | {"events": {"S": "damaged"}})

        self.assertEqual(self.invoke("WorkerLateEvents", {}), {"taken": 1, "failed": 1})
        self.assert_told_of_key("late")
        for name in ("EventsLeftByStreamFilter", "LateEventFailuresFilter"):
            counted = self.resources()[name]["Properties"]
            field = re.fullmatch(r'\{ \$\.(\w+) = "\*" \}', counted["FilterPattern"])[1]
            lines = logs.filter_log_events(logGroupName=self.physical_id(counted["LogGroupName"]["Ref"]))["events"]
            self.assertEqual(sum(f'"{field}":' in line["message"] for line in lines), 1, lines)

    def test_the_filter_passes_only_the_outboxs_inserts_and_what_keeps_failing_becomes_a_dead_letter(self):
        records = self.record_the_stream()
        dynamodb.put_item(TableName=self.table, Item=key("PASSPORT#1"))
        dynamodb.put_item(TableName=self.table, Item=key("HELD#1"))
        dynamodb.put_item(TableName=self.table, Item=key("OUTBOX#1") | {"step": {"S": "inserted"}})
        dynamodb.put_item(TableName=self.table, Item=key("OUTBOX#1") | {"step": {"S": "modified"}})
        dynamodb.delete_item(TableName=self.table, Key=key("OUTBOX#1"))
        dynamodb.put_item(TableName=self.table, Item=key("OUTBOX#2"))
        for pk in ("OUTBOX#1", "OUTBOX#2"):
            record = json.loads(receive(records))
            self.assertEqual((record["eventName"], record["dynamodb"]["Keys"]), ("INSERT", key(pk)))
            self.assertNotIn("NewImage", record["dynamodb"])

        # The emulator counts no retries, so only a record's age ends them.
        self.change_stream_mapping(MaximumRecordAgeInSeconds=1)
        dynamodb.put_item(TableName=self.table, Item=key("OUTBOX#BAD"))
        letter = json.loads(receive(self.outputs()["StreamDeadLettersUrl"]))
        self.assertEqual(letter["DDBStreamBatchInfo"]["streamArn"], self.physical_id("DeployCheck"))
        dynamodb.put_item(TableName=self.table, Item=key("OUTBOX#3"))
        self.assertEqual(json.loads(receive(records))["dynamodb"]["Keys"], key("OUTBOX#3"))

        # Its 50 receives would otherwise take five hours.
        sqs.set_queue_attributes(QueueUrl=self.queue, Attributes={"VisibilityTimeout": "0"})
        sqs.send_message(QueueUrl=self.queue, MessageBody="not a delivery")
        self.assertEqual(receive(self.physical_id("WorkerWebhooksDeadLetters")), "not a delivery")
        self.assertTrue(is_empty(self.queue))

    def record_the_stream(self):
        """Points the stack's mapping at RECORDER, as the real worker would hide a record that the filter let by."""
        name = f"{self.name}-recorder"
        queue = sqs.create_queue(QueueName=name)["QueueUrl"]
        archive = io.BytesIO()
        with zipfile.ZipFile(archive, "w") as files:
            files.writestr("index.py", RECORDER)
        lambdas.create_function(
            FunctionName=name,
            Runtime="python3.13",
            Handler="index.handler",
            Timeout=30,
            Role=lambdas.get_function_configuration(FunctionName=self.physical_id("WorkerEvents"))["Role"],
            Code={"ZipFile": archive.getvalue()},
            Environment={"Variables": {"QUEUE": queue}},
        )
        self.change_stream_mapping(FunctionName=name)
        return queue
