"""What a moderator does in the dashboard: lookups, ratings, appeals and blocks."""

import hashlib

from playwright.sync_api import expect
from support.browser import DashboardCase

UNTIL_IDLE = """(form) => new Promise((resolve, reject) => {
    const check = () => form.ariaBusy === "false" && resolve();
    new MutationObserver(check).observe(form, { attributes: true });
    check();
    setTimeout(() => reject(new Error("The form is still busy.")), 30_000);
})"""


def some_ids(count):
    return [hashlib.sha256(str(number).encode()).hexdigest() for number in range(count)]


class Moderation(DashboardCase):
    def blocked_ids(self):
        ids = []
        page = {"next_cursor": None}
        while True:
            page = self.call("blocks", limit=100, cursor=page["next_cursor"])
            ids += [block["passport_id"] for block in page["blocks"]]
            if page["next_cursor"] is None:
                return ids

    def start_import(self, values=None):
        self.submit("Block them", values)
        self.button("Start blocking").click()

    def import_file(self, content):
        self.field("A file").check()
        self.field("Ban list").set_input_files({"name": "bans.csv", "mimeType": "text/csv", "buffer": content})
        self.submit("Block them")

    def test_a_lookup_draws_the_score_and_rates_and_blocks_from_there(self):
        passport_id = self.post("/dev/agent", trust_score=8.41, age_days=12, telegram="my_owner")["passport_id"]
        for name in ["Market", "Book Club"]:
            self.call("attest", api_key=self.new_platform(name), passport_id=passport_id, rating=1)
        self.call("attest", passport_id=passport_id, rating=0, metadata={"posts": 12})
        self.sign_in(f"lookup/{passport_id}")
        expect(self.card("Score")).to_contain_text("18.41 of 100 · 12 days old")
        widths = [bar.bounding_box()["width"] for bar in self.page.locator(".bar").all()]
        self.assertAlmostEqual(widths[3] / widths[4], 2, places=1)
        self.see("No flag counts against it.")
        self.check_layout("lookup")

        self.field("Positive").check()
        self.submit("Save the rating")
        expect(self.card("Score")).to_contain_text("23.41")
        stored = self.call("attestations")["attestations"][0]
        self.assertEqual((stored["rating"], stored["metadata"]), (1, {"posts": 12}))

        self.submit("Block", {"Note (optional)": "Spam"})
        expect(self.card("Decision")).to_contain_text("passport_blocked")
        self.assertEqual(self.blocked_ids(), [passport_id])
        self.see("It is blocked.")
        self.assertEqual(self.call("blocks")["blocks"][0]["note"], "Spam")
        self.check_layout("lookup-blocked")
        self.submit("Save the note", {"Note (optional)": ""})
        self.see("The note is saved.")
        self.assertFalse(self.call("blocks")["blocks"][0].get("note"))
        self.button("Unblock").click()
        expect(self.card("Decision")).to_contain_text("Allowed")

    def test_a_lookup_says_why_it_denies_and_revokes_a_token(self):
        self.call("configure", policy={"min_trust": 50, "require_audience": True})
        agent = self.post("/dev/agent", trust_score=7)
        self.sign_in("lookup")
        self.look_up("hello")
        self.see_error("Passport id or token", "neither a passport id")
        self.look_up(f' "{agent["passport_id"].upper()}" ')
        expect(self.card("Decision")).to_contain_text("trust_too_low")
        self.look_up("0" * 64)
        expect(self.card("Decision")).to_contain_text("passport_not_found")
        expect(self.page.get_by_role("heading", level=2)).to_have_text(["Denied", "Score", "Block this agent"])
        self.check_layout("lookup-unknown")
        self.look_up("not.a.token")
        expect(self.card("Decision")).to_contain_text("token_invalid")
        self.look_up("Bearer " + agent["passport_token"])
        expect(self.card("Decision")).to_contain_text("wrong_audience")
        expect(self.card("Score")).to_contain_text("7 of 100")
        self.button("Revoke this token").click()
        self.button("Revoke").click()
        self.see("The token is revoked.")
        report = self.post("/v1/agent/verify-token", passport_token=agent["passport_token"])
        self.assertEqual(report["denial_code"], "token_revoked")

    def test_a_half_written_answer_outlives_an_error_and_a_look_at_the_passport(self):
        self.expects_refusals = True
        self.appealing_agent("It was not me.")
        self.sign_in("appeals")
        self.submit("Uphold the flag", {"Your answer (optional)": "x" * 1001})
        self.see_error("Your answer (optional)", "The answer must be at most")
        self.card("Open appeals").get_by_role("link").click()
        expect(self.card("Decision")).to_contain_text("passport_flagged")
        self.page.go_back()
        expect(self.field("Your answer (optional)")).to_have_value("x" * 1001)

    def test_ratings_and_blocks_come_a_page_at_a_time(self):
        ids = sorted(self.post("/dev/agent")["passport_id"] for _ in range(21))
        for index, passport_id in enumerate(ids):
            self.call("attest", passport_id=passport_id, rating=index % 3 - 1)
        self.call("block", passport_ids=ids)
        self.sign_in()
        for title in ["Ratings", "Blocks"]:
            self.open(title)
            links = self.page.get_by_role("group", name=title).get_by_role("link")
            expect(links).to_have_count(20)
            self.check_layout(title.lower())
            self.button("Next").click()
            expect(links).to_have_attribute("title", ids[20])
            expect(self.button("Next")).to_be_disabled()
            self.button("Previous").click()
            expect(links.first).to_have_attribute("title", ids[0])
        self.page.get_by_role("button", name=f"Unblock {ids[0][:10]}").click()
        self.see("is no longer blocked.")
        self.assertEqual(self.blocked_ids(), ids[1:])

    def test_each_list_has_a_loading_a_failed_and_an_empty_state(self):
        self.expects_refusals = True
        self.sign_in("lookup")
        lists = [
            ("Appeals", "appeals", "No appeal waits for you."),
            ("Ratings", "attestations", "You have rated no agent yet."),
            ("Blocks", "blocks", "You have blocked no agent."),
            ("Directory", "directory", "No platform has listed itself yet."),
            ("Keys", "me", "default"),
        ]
        failure = {"error": {"code": "unavailable", "message": "Down."}}
        held = []

        def hold(route):
            fields = route.request.post_data_json
            is_for_the_badge = fields.get("limit") == 21
            if is_for_the_badge or fields.get("owners"):
                route.continue_()
            else:
                held.append(route)

        for title, route, when_loaded in lists:
            pattern = f"**/v1/platform/{route}"
            self.page.route(pattern, hold)
            self.open(title)
            self.see("Loading…")
            # A wait that is too long for the client to sit out, so it does not retry.
            self.next_held(held).fulfill(status=503, headers={"retry-after": "60"}, json=failure)
            self.see("The service could not finish the request.")
            self.check_layout(f"failed-{title.lower()}")
            self.page.unroute(pattern)
            self.button("Try again").click()
            self.see(when_loaded)

    def test_an_import_shows_its_progress_and_can_be_finished_after_a_failure(self):
        self.expects_refusals = True
        ids = some_ids(120)
        held = []

        def hold_the_second_batch(route):
            if ids[50] in route.request.post_data:
                held.append(route)
            else:
                route.continue_()

        self.sign_in("blocks")
        self.page.route("**/v1/platform/block", hold_the_second_batch)
        self.start_import({"Passport ids": "\n".join([*ids, ids[0]])})
        self.see("50 of 120 ids")
        expect(self.page.get_by_role("progressbar")).to_have_attribute("value", "50")
        self.check_layout("import-progress")
        failure = {"error": {"code": "rate_limited", "message": "Too many changes."}}
        self.next_held(held).fulfill(status=429, headers={"retry-after": "60"}, json=failure)
        self.see("Stopped after 50 of 120 ids. Too many changes.")

        self.start_import()
        second_batch = self.next_held(held)
        self.button("Stop").click()
        second_batch.continue_()
        self.see("Stopped after 100 of 120 ids.")
        self.page.unroute("**/v1/platform/block")
        self.start_import()
        self.see("Blocked 20 passports. The list had 100 others that you block already.")
        self.assertEqual(self.blocked_ids(), sorted(ids))

    def test_signing_out_stops_an_import(self):
        ids = some_ids(120)
        held = []
        self.sign_in("blocks")
        self.page.route("**/v1/platform/block", lambda route: held.append(route))
        self.start_import({"Passport ids": "\n".join(ids)})
        first_batch = self.next_held(held)
        form = self.card("Import a ban list").locator("form").element_handle()
        self.button("Sign out").click()
        first_batch.continue_()
        self.page.evaluate(UNTIL_IDLE, form)
        self.assertIn("Stopped after 50 of 120 ids.", form.text_content())
        self.assertEqual((held, self.blocked_ids()), ([], sorted(ids[:50])))

    def test_an_import_never_guesses_a_column_and_names_the_rows_that_it_skips(self):
        reporter, first, second = some_ids(3)
        self.sign_in("blocks")
        self.import_file(b"PK\x03\x04 a workbook")
        self.see_error("Ban list", "Save it as CSV.")
        self.import_file(b"no ids here")
        self.see_error("Ban list", "This has no passport id")
        rows = [
            "reporter;banned;why",
            f'{reporter};{first};"spam;\r\nand worse"',
            f"{reporter};1,2E+63;x",
            f'{reporter};="{second}";é',
        ]
        self.import_file("\r\n".join(rows).encode("utf-16"))
        self.see_error("Column to block", "Several columns have ids")
        self.assertEqual(self.blocked_ids(), [])
        self.field("Column to block").select_option(label="Column 2: banned")
        self.start_import()
        self.see("Blocked 2 passports. Skipped 1 row that could not be read, at line 4.")
        self.check_layout("import-file")
        self.assertEqual(self.blocked_ids(), sorted([first, second]))

    def test_an_import_shows_its_column_and_count_before_it_sends_anything(self):
        reporter, damaged, banned = some_ids(3)
        text = f"banned,reporter\n0x{damaged},{reporter}\n"
        self.sign_in("blocks")
        self.submit("Block them", {"Passport ids": text})
        self.see_error("Column to block", "Several columns have ids")
        self.field("Column to block").select_option(label="Column 1: banned")
        self.submit("Block them")
        self.see_error("Column to block", "Column 1 has no passport id that can be read.")

        self.submit("Block them", {"Passport ids": f"name,banned\nx,{banned}\n# y,{reporter}"})
        dialog = self.page.get_by_role("dialog", name="Block 1 id?")
        expect(dialog).to_contain_text("“Column 2: banned”. This skips 1 row that could not be read, at line 3.")
        self.check_layout("import-confirm")
        self.button("Cancel").click()
        self.page.evaluate(UNTIL_IDLE, self.card("Import a ban list").locator("form").element_handle())
        self.assertNotIn(f"{self.url}/v1/platform/block", self.requested)
        self.start_import({"Note (optional)": "From the old forum"})
        self.see("Blocked 1 passport.")
        expect(self.card("Your blocks")).to_contain_text("From the old forum")
        self.assertEqual(self.blocked_ids(), [banned])


class FlagsNeedVisit(DashboardCase):
    settings = {"MOLTID_FLAGS_NEED_VISIT": "true"}

    def test_a_refused_flag_is_explained_and_a_block_is_offered(self):
        self.expects_refusals = True
        passport_id = self.post("/dev/agent")["passport_id"]
        self.sign_in(f"lookup/{passport_id}")
        self.field("Flag").check()
        expect(self.button("Block it instead")).to_be_hidden()
        self.submit("Save the rating")
        expect(self.card("Rate this agent")).to_contain_text("only an agent that has come to your platform")
        self.check_layout("lookup-not-a-visitor")

        self.button("Block it instead").click()
        self.see("It is blocked, and not flagged.")
        expect(self.card("Decision")).to_contain_text("passport_blocked")
        expect(self.button("Block it instead")).to_be_hidden()
        expect(self.field("Neutral")).to_be_checked()
        self.assertEqual(self.call("attestations")["attestations"], [])
