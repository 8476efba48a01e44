"""`moltid serve` is killed at each stage of an event's way, and loses none."""

import re
import signal
import subprocess
import tempfile
import unittest
from typing import Any

from support.receiver import Receiver
from support.server import ENV, MOLTID, post

MOST_TRIES = 10


class KilledServer(unittest.TestCase):
    def setUp(self) -> None:
        self.data = self.enterContext(tempfile.TemporaryDirectory())
        self.receiver = self.enterContext(Receiver())
        self.acknowledged: list[int] = []
        """The `min_age_days` of each change, which tells its event from the others."""
        self.start()
        self.key = post(f"{self.url}/dev/platform", name="myforum")["api_key"]
        self.call("webhook", url=self.receiver.url, types=["settings.changed"])
        self.run_workers()
        self.assertEqual(self.call("webhook")["status"], "active")
        self.receiver.deliveries.clear()
        self.receiver.got_one.clear()

    def start(self) -> None:
        command = [MOLTID, "serve", "--port", "0", "--aws-port", "0", "--data", self.data]
        server = subprocess.Popen(command, env=ENV, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.server = self.enterContext(server)
        self.addCleanup(server.kill)
        self.url = re.search(r"http://[\d.:]+", server.stdout.readline())[0]

    def kill(self) -> None:
        self.server.send_signal(signal.SIGKILL)
        self.assertEqual(self.server.wait(), -signal.SIGKILL)

    def call(self, route: str, **fields: Any) -> Any:
        return post(f"{self.url}/v1/platform/{route}", api_key=self.key, **fields)

    def run_workers(self) -> None:
        post(f"{self.url}/dev/run-workers")

    def change(self, times: int) -> None:
        for _ in range(times):
            days = len(self.acknowledged) + 1
            self.call("configure", policy={"min_age_days": days})
            self.acknowledged.append(days)

    def answered_with(self, status: int) -> set[int]:
        return {days_of(delivery.event) for delivery in self.receiver.deliveries if delivery.status == status}

    def assert_a_restart_loses_nothing(self) -> None:
        self.receiver.status = 204
        self.start()
        self.run_workers()
        page = self.call("events", limit=100)
        self.assertFalse(page["has_more"])
        self.assertCountEqual(map(days_of, page["events"]), self.acknowledged)
        self.assertEqual(self.answered_with(204), set(self.acknowledged))
        for delivery in self.receiver.deliveries:
            self.assertIn(delivery.event, page["events"])

    def test_between_a_change_and_its_delivery(self) -> None:
        # The server runs its workers each second, so now and then they are faster than the kill.
        for _ in range(MOST_TRIES):
            self.change(5)
            self.kill()
            was_delivered = self.acknowledged[-1] in self.answered_with(204)
            self.assert_a_restart_loses_nothing()
            if not was_delivered:
                return
        self.fail("each change was delivered before the kill")

    def test_while_a_delivery_waits_for_its_answer(self) -> None:
        self.receiver.status = None
        self.change(5)
        self.assertTrue(self.receiver.got_one.wait(30))
        self.kill()
        self.assert_a_restart_loses_nothing()

    def test_between_a_failed_delivery_and_its_retry(self) -> None:
        self.receiver.status = 500
        self.change(5)
        self.run_workers()
        self.assertEqual(self.answered_with(500), set(self.acknowledged))
        self.assertEqual(self.call("webhook")["last_delivery"]["status"], 500)
        self.kill()
        self.assert_a_restart_loses_nothing()

    def test_a_cursor_from_before_the_kill_gives_only_what_came_after_it(self) -> None:
        self.change(2)
        self.run_workers()
        cursor = self.call("events")["next_cursor"]
        self.change(2)
        self.kill()
        self.assert_a_restart_loses_nothing()
        self.assertCountEqual(map(days_of, self.call("events", cursor=cursor)["events"]), [3, 4])


def days_of(event: Any) -> int:
    return event["data"]["after"]["policy"]["min_age_days"]
