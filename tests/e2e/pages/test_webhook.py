"""The Webhook screen, with an endpoint of the test's own."""

import json
import sys

from playwright.sync_api import expect
from support.browser import DashboardCase
from support.receiver import Receiver
from support.server import ROOT

STORED_TEXT = "JSON.stringify([localStorage, sessionStorage, document.cookie, location.href])"


class Webhook(DashboardCase):
    def setUp(self):
        super().setUp()
        self.endpoint = self.enterContext(Receiver())

    def check_last_delivery(self, language, secret):
        """Runs the page's snippet as it is copied, and gives the type of the event that it accepts."""
        delivery = self.endpoint.deliveries[-1]
        headers, body = json.dumps(delivery.headers), json.dumps(delivery.body.decode())
        snippet = self.copy(f"the {language} check")
        if language == "Python":
            (self.folder / "check.py").write_text(f"headers, body = {headers}, {body}\n{snippet}\nprint(event.type)")
            command = f"PYTHONPATH='{ROOT}/packages/python/src' '{sys.executable}' check.py"
        else:
            source = f"const [headers, body] = [{headers}, {body}];\n{snippet}\nconsole.log(event.type);"
            (self.folder / "check.mjs").write_text(source)
            (self.folder / "node_modules").mkdir()
            (self.folder / "node_modules/moltid").symlink_to(ROOT / "packages/js")
            command = "node check.mjs"
        return self.shell(command, MOLTID_WEBHOOK_SECRET=secret).strip()

    def expect_outcome(self, text):
        expect(self.card("Status").locator(".notice")).to_have_text(text)

    def test_a_new_webhook_shows_its_secret_once_and_passes_its_test(self):
        self.expects_refusals = True
        self.sign_in("webhook")
        expect(self.field("URL")).to_be_visible()
        expect(self.page.get_by_role("heading", level=2)).to_have_text(["Endpoint", "Check the signature"])
        self.check_layout("webhook-none")
        self.submit("Save the webhook", {"URL": "not a url"})
        self.see_error("URL", "The URL must")
        self.field("Only those that you pick").check()
        self.submit("Save the webhook", {"URL": self.endpoint.url})
        self.see("Pick at least one type")

        self.field("An agent is flagged").check()
        self.field("Your settings change").check()
        self.button("Save the webhook").click()
        expect(self.card("Save the webhook’s secret")).to_be_focused()
        secret = self.copy("the secret")
        self.expect_outcome("Delivered: your endpoint answered 204.")
        self.assertEqual(self.check_last_delivery("Python", secret), "webhook.test")
        expect(self.card("Status").locator(".badge")).to_have_text("Active")
        self.assertEqual(self.call("webhook")["types"], ["passport.flagged", "settings.changed"])
        self.check_layout("webhook-new")

        self.open("Directory")
        self.open("Webhook")
        self.assertNotIn(secret, self.page.evaluate(STORED_TEXT))
        self.assertEqual(self.save_new_key(), secret)
        self.assertNotIn(secret, self.page.content())

    def test_a_disabled_webhook_is_revived_by_a_test_which_has_the_rotated_secret(self):
        self.endpoint.status = 410
        self.sign_in("webhook")
        self.submit("Save the webhook", {"URL": self.endpoint.url})
        old_secret = self.save_new_key()
        self.expect_outcome("Failed: your endpoint answered 410.")
        self.see("Fix it, then send a test")
        self.check_layout("webhook-disabled")

        self.button("Rotate the secret").click()
        self.button("Rotate it").click()
        secret = self.save_new_key()
        self.assertNotEqual(secret, old_secret)
        self.endpoint.status = 200
        self.button("Send a test").click()
        self.expect_outcome("Delivered: your endpoint answered 200.")
        self.assertEqual(self.check_last_delivery("JavaScript", secret), "webhook.test")
        expect(self.card("Status").locator(".badge")).to_have_text("Active")

    def test_a_failing_endpoint_is_explained_and_the_checks_end_with_the_visit(self):
        self.endpoint.status = 401
        self.page.clock.install()
        self.call("webhook", url=self.endpoint.url)
        self.post("/dev/run-workers")
        self.sign_in("webhook")
        self.see("Check that your endpoint is up and has the secret")
        for status, label, outcome in [
            (204, "Active", "Delivered: your endpoint answered 204."),
            (302, "Active, but failing", "Failed: your endpoint answered 302, and redirects are not followed."),
        ]:
            self.endpoint.status = status
            self.button("Send a test").click()
            self.expect_outcome(outcome)
            expect(self.card("Status").locator(".badge")).to_have_text(label)

        self.open("Directory")
        self.requested.clear()
        self.page.clock.run_for(60_000)
        self.open("Keys")
        expect(self.card("Your keys")).to_contain_text("default")
        self.assertNotIn(f"{self.url}/v1/platform/webhook", self.requested)

    def test_an_edit_keeps_someone_elses_and_a_new_url_or_a_removal_asks_first(self):
        self.call("webhook", url=self.endpoint.url, types=["key.created"])
        self.sign_in("webhook")
        expect(self.field("An API key is made")).to_be_checked()
        types = self.get("/openapi.json")["components"]["schemas"]["FeedEvent"]["properties"]["type"]["enum"]
        offered = self.page.locator(".event-types .hint").all_inner_texts()
        self.assertCountEqual([*offered, "webhook.test"], types)
        self.field("All").check()
        their_url = f"{self.endpoint.url}/theirs"
        self.call("webhook", url=their_url)
        self.button("Save the webhook").click()
        self.see("Saved.")
        expect(self.field("URL")).to_have_value(their_url)
        self.assertNotIn("types", self.call("webhook"))

        self.submit("Save the webhook", {"URL": self.endpoint.url})
        self.button("Cancel").click()
        self.assertEqual(self.call("webhook")["url"], their_url)
        self.button("Save the webhook").click()
        self.button("Change the URL").click()
        expect(self.card("Save the webhook’s secret")).to_be_visible()

        self.button("Remove the webhook").click()
        self.button("Remove it").click()
        expect(self.page.get_by_text("The webhook is removed.")).to_be_focused()
        expect(self.page.get_by_role("heading", level=2)).to_have_text(["Endpoint", "Check the signature"])
        expect(self.field("URL")).to_have_value("")
        self.assertEqual(self.call("webhook"), {"status": "none"})
