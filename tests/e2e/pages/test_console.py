"""The local console, in Chromium."""

import json
import sys

from playwright.sync_api import expect
from support.browser import MARKUP, BrowserCase
from support.server import listening


class Console(BrowserCase):
    def ask_for_a_code(self, name, address):
        """The answer moves the focus to the code's field, which would take whatever is being typed elsewhere."""
        self.submit("Mail me a code", {"Account name": name, "Contact email": address})
        expect(self.field("Mailed code")).to_be_focused()
        expect(self.page.locator("#mail")).to_contain_text(address)

    def test_it_registers_a_platform_with_the_code_that_it_shows(self):
        page = self.page
        page.goto(self.url)
        page.get_by_role("link", name="the console").click()
        for text in ["No mail yet.", "No platform yet.", "No passport yet."]:
            self.see(text)
        self.assertNotIn("`", page.locator("main").inner_text())
        self.check_layout("console-empty")
        self.ask_for_a_code("My Forum", "gate@example.com")
        code = self.mailed_code("gate@example.com")
        expect(page.locator("#mail")).to_contain_text(f"code is {code}")
        self.submit("Register", {"Mailed code": code})
        key = page.locator(".new-key code").inner_text()
        self.assertEqual(self.post("/v1/platform/me", api_key=key)["platform_id"], "my-forum")
        expect(page.locator("#platforms")).to_contain_text("My Forum")
        self.check_layout("console-key")

    def test_it_shows_the_bot_a_score_the_clock_and_requests(self):
        page = self.page
        page.goto(self.url + "/dev")
        self.ask_for_a_code("My Forum", "gate@example.com")
        agent = self.post("/dev/agent")
        token = agent["passport_token"]
        passport_id = agent["passport_id"]
        link_code = self.post("/v1/agent/telegram-connect", passport_token=token, telegram_handle="my_owner")["code"]
        self.submit("Send to the bot", {"Message": link_code})
        expect(page.locator("#chat")).to_contain_text(passport_id)
        self.post("/dev/agent", trust_score=42)
        self.post("/dev/agent", flagged=True)
        for name in ["Book Club", "Market"]:
            key = self.new_platform(name)
            self.post("/v1/platform/attest", api_key=key, passport_id=passport_id, rating=1)
        for _ in range(4):
            hour_before = self.get("/dev/console")["now"][:13].replace("T", " ")
            with page.expect_response("**/dev/clock"):
                self.submit("+1 hour")
            expect(page.locator("#now")).not_to_contain_text(hour_before)
            self.post("/v1/agent/heartbeat", passport_token=token)

        expect(page.locator("#passports").get_by_role("listitem")).to_have_count(3)
        expect(page.locator("#passports")).to_contain_text("flagged")
        page.locator("#passports").get_by_title(passport_id).click()
        expect(page.locator("#passport")).to_contain_text("16.41 of 100")
        widths = [bar.bounding_box()["width"] for bar in page.locator(".bar").all()]
        self.assertAlmostEqual(widths[3] / widths[4], 2, places=1)

        for minimum in [50, 2]:
            self.post("/v1/platform/verify", api_key=key, passport_token=token, min_trust=minimum)
        self.assertEqual(self.context.request.get(self.url + "/v1/platform/verfiy").status, 404)
        expect(page.locator("#requests")).to_contain_text("/v1/platform/verfiy")
        expect(page.locator("#requests")).to_contain_text("trust_too_low")
        expect(page.locator("#requests")).not_to_contain_text("/assets/")
        self.check_layout("console")

    def test_it_says_when_the_server_is_gone_and_goes_on_when_it_is_back(self):
        self.expects_refusals = True
        self.page.route("**/dev/lists", lambda route: route.abort())
        self.page.goto(self.url + "/dev")
        self.see("The local server does not answer.")
        expect(self.page.locator("#platforms")).to_contain_text("could not be loaded")
        self.check_layout("console-failed")
        self.page.unroute("**/dev/lists")
        self.see("No platform yet.")
        expect(self.page.locator("#problem")).to_be_empty()

    def test_markup_stays_text(self):
        self.expects_refusals = True
        page = self.page
        page.goto(self.url + "/dev")
        key = self.new_platform(MARKUP)
        passport_id = self.post("/dev/agent")["passport_id"]
        self.post("/v1/platform/attest", api_key=key, passport_id=passport_id, rating=-1)
        self.ask_for_a_code("<b>2</b>", "a&amp@example.com")
        expect(page.locator("#platforms")).to_contain_text(MARKUP)
        # Each answer can move the cards below it, so it is awaited before the next click.
        self.submit("Send to the bot", {"Message": MARKUP})
        expect(page.locator("#chat")).to_contain_text(MARKUP)
        expect(page.locator("#chat")).to_contain_text("/unlink <passport id>")
        self.submit("Show", {"Passport id": passport_id})
        expect(page.locator("#passport")).to_contain_text("img-src-x-onerror")
        self.submit("Show", {"Passport id": MARKUP})
        self.see_error("Passport id", "must be 64 hex")
        self.assert_no_markup_was_made()
        self.check_layout("console-markup")

    def test_another_sites_page_can_use_neither_dev_nor_the_second_port(self):
        aws = self.get("/dev/stack")["aws_endpoint"]
        mail = {
            "Destination": {"ToAddresses": ["a@example.com"]},
            "Content": {"Simple": {"Subject": {"Data": "s"}, "Body": {"Text": {"Data": "t"}}}},
        }
        # A tab of its own, since this one's errors and its requests elsewhere are the point.
        page = self.context.new_page()
        with listening(
            [sys.executable, "-u", "-m", "http.server", "-b", "127.0.0.1", "-d", self.folder, "0"]
        ) as other_site:
            page.goto(other_site)
            for url, body in [
                (self.url + "/dev/platform", {"name": "planted"}),
                (aws + "/v2/email/outbound-emails", mail),
            ]:
                # "opaque" shows that the request was sent and answered, so it was the server that refused it.
                script = "([url, body]) => fetch(url, {method: 'POST', mode: 'no-cors', body}).then(r => r.type)"
                self.assertEqual(page.evaluate(script, [url, json.dumps(body)]), "opaque")
            self.assertEqual(
                page.evaluate("url => fetch(url).then(() => 'read', () => 'refused')", self.url + "/dev/mail"),
                "refused",
            )
        self.assertEqual(self.get("/dev/mail")["messages"], [])
        self.assertEqual(self.post("/dev/platform", name="planted")["platform_id"], "planted")
