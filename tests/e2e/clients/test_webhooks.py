"""Stock Standard Webhooks libraries check real deliveries."""

from contextlib import AbstractContextManager
from datetime import datetime, timedelta, tzinfo
from typing import Any
from unittest import mock

import standardwebhooks
import svix.webhooks
from support.receiver import Delivery, Receiver
from support.server import ServerCase

LIBRARIES = [standardwebhooks, svix.webhooks]
DAY = 86400


def clock_ahead(seconds: int) -> AbstractContextManager[Any]:
    """Moves the libraries' clock, as `/dev/clock` moves the server's. svix reads the time through standardwebhooks."""

    class Later(datetime):
        @classmethod
        def now(cls, tz: tzinfo | None = None) -> datetime:
            return datetime.now(tz) + timedelta(seconds=seconds)

    return mock.patch("standardwebhooks.webhooks.datetime", Later)


class StockLibraries(ServerCase):
    def setUp(self) -> None:
        super().setUp()
        self.receiver = self.enterContext(Receiver())
        self.key = self.post("/dev/platform", name="myforum")["api_key"]
        self.secret = self.post("/v1/platform/webhook", api_key=self.key, url=self.receiver.url)["secret"]
        self.post("/dev/run-workers")

    def deliver(self, description: str) -> Delivery:
        listing = {"description": description, "url": "https://forum.example/"}
        self.post("/v1/platform/configure", api_key=self.key, listing=listing)
        self.post("/dev/run-workers")
        delivery = self.receiver.deliveries[-1]
        self.assertEqual(delivery.event["data"]["after"]["listing"], listing)
        return delivery

    def assert_accepted(self, secret: str, delivery: Delivery) -> None:
        self.assertEqual(standardwebhooks.Webhook(secret).verify(delivery.body, delivery.headers), delivery.event)
        svix.webhooks.Webhook(secret).verify(delivery.body, delivery.headers)

    def assert_refused(self, secret: str, headers: dict[str, str], body: bytes, cause: str) -> None:
        for library in LIBRARIES:
            with self.assertRaisesRegex(library.WebhookVerificationError, cause):
                library.Webhook(secret).verify(body, headers)

    def test_they_accept_the_first_test_whose_id_is_the_events(self) -> None:
        [delivery] = self.receiver.deliveries
        self.assert_accepted(self.secret, delivery)
        self.assertEqual(delivery.event["type"], "webhook.test")
        self.assertEqual(delivery.headers["webhook-id"], delivery.event["id"])

    def test_they_refuse_a_changed_body(self) -> None:
        delivery = self.deliver("Café 論壇")
        self.assert_accepted(self.secret, delivery)
        changed = delivery.body.replace(b"forum.example", b"other.example")
        self.assert_refused(self.secret, delivery.headers, changed, "No matching signature")

    def test_both_secrets_are_accepted_for_a_day_after_a_rotation(self) -> None:
        before = self.deliver("Before")
        new_secret = self.post("/v1/platform/webhook", api_key=self.key, rotate_secret=True)["secret"]
        self.assert_accepted(self.secret, before)
        self.assert_refused(new_secret, before.headers, before.body, "No matching signature")

        during = self.deliver("At once")
        self.assert_accepted(self.secret, during)
        self.assert_accepted(new_secret, during)

        self.post("/dev/clock", advance_seconds=DAY - 600)
        late = self.deliver("Nearly a day later")
        with clock_ahead(DAY - 600):
            self.assert_accepted(self.secret, late)
            self.assert_accepted(new_secret, late)

        self.post("/dev/clock", advance_seconds=601)
        after = self.deliver("A day later")
        with clock_ahead(DAY):
            self.assert_accepted(new_secret, after)
            self.assert_refused(self.secret, after.headers, after.body, "No matching signature")

    def test_a_retry_is_signed_for_its_own_time(self) -> None:
        self.receiver.status = 500
        failed = self.deliver("Tried twice")
        self.receiver.status = 204
        self.post("/dev/clock", advance_seconds=3600)
        self.post("/dev/run-workers")
        retry = self.receiver.deliveries[-1]
        self.assertEqual((retry.status, retry.body), (204, failed.body))
        with clock_ahead(3600):
            self.assert_accepted(self.secret, retry)
            self.assert_refused(self.secret, failed.headers, failed.body, "too old")
