"""The Timeline screen, and restoring settings from it."""

import re

from playwright.sync_api import expect
from support.browser import MARKUP, DashboardCase

CHECK_GAP_MS = 10_000
PASSPORT = r"\S{10}…\S{4}"
MEMBERS = {"name": "members", "when": {"rated_by_us": True}}
NEWCOMERS = {"name": "newcomers", "limit": {"calls": 5, "seconds": 3600}}


class TimelineCase(DashboardCase):
    def open_timeline(self, place="timeline", key=None):
        self.post("/dev/run-workers")
        self.sign_in(place, key)

    def rows(self):
        return self.page.get_by_role("group", name="Events").get_by_role("listitem")

    def expect_sentences(self, *patterns):
        expect(self.rows().locator(".event-line > p")).to_have_text([re.compile(f"^{each}$") for each in patterns])

    def side(self, within, title):
        return within.get_by_role("group", name=title).locator("dt, dd")

    def answer_with(self, events):
        page = {"events": events, "next_cursor": None, "has_more": False}
        self.page.route("**/v1/platform/events", lambda route: route.fulfill(json={"data": page}))


def event(kind, **data):
    return {"id": f"evt_{kind}", "type": kind, "timestamp": "2027-01-15T08:00:00.250Z", "data": data}


class Timeline(TimelineCase):
    def test_it_tells_what_happened_and_a_moderator_sees_no_settings_or_keys(self):
        agent = self.appealing_agent("It was not me.")
        self.call("attest", passport_id=agent["passport_id"], rating=1)
        self.post("/dev/run-workers")
        self.call("attest", api_key=self.new_platform("Shop"), passport_id=agent["passport_id"], rating=-1)
        self.post("/dev/run-workers")
        moderator = self.call("create-key", name="alice", role="moderate")["api_key"]
        self.open_timeline()
        public = [f"shop flagged {PASSPORT}.", f"{PASSPORT} appealed against your flag. See the open appeals"]
        self.expect_sentences("The key “default” made the key “alice”.", *public)
        self.field("Show").select_option(label="Flags")
        self.expect_sentences(public[0])
        expect(self.page).to_have_url(f"{self.url}/dashboard#timeline/flags")
        self.rows().get_by_role("link").click()
        expect(self.field("Passport id or token")).to_have_value(agent["passport_id"])

        self.button("Sign out").click()
        self.sign_in("timeline/keys", moderator)
        self.expect_sentences(*public)
        expect(self.field("Show").get_by_role("option", name=re.compile("Settings|API keys"))).to_have_count(0)

    def test_every_type_has_a_sentence_and_an_unknown_one_is_named(self):
        agent = {"passport_id": self.post("/dev/agent")["passport_id"]}
        flag = {**agent, "platform_id": "shop"}
        cases = [
            (event("passport.flagged", **flag), "shop flagged ID."),
            (event("passport.unflagged", **flag), "The flag from shop on ID no longer counts."),
            (event("passport.key_changed", **agent), "ID has a new key."),
            (event("passport.stopped", by="guardian", **agent), "ID was stopped by its guardian."),
            (event("passport.resumed", by="operator", **agent), "ID was resumed by the operator."),
            (event("appeal.opened", **agent), "ID appealed against your flag. See the open appeals"),
            (event("appeal.answered", status="upheld", **flag), "shop upheld its flag on ID, so .* operator."),
            (event("appeal.answered", status="lifted", **flag), "The flag from shop on ID was lifted on appeal."),
            (event("appeal.answered", status="dismissed", **flag), "The operator dismissed the appeal by ID .* shop."),
            (event("agent.joined", **agent), "ID joined your account."),
            (event("owner.lapsed", owner_id="domain:example.com"), "Your proof of example.com has lapsed. .*"),
            (event("settings.changed", key="ci", before={"hue": 1}, after={"hue": 2}), "The key “ci” changed .*"),
            (event("key.created", key="ci", name="proxy"), "The key “ci” made the key “proxy”."),
            (event("key.deleted", key="ci", name="proxy"), "The key “ci” deleted the key “proxy”."),
            (event("key.rotated", key="ci", name="ci"), "The key “ci” was rotated."),
            (event("key.rotated", name="default"), "A recovery by mail replaced the key “default”."),
            (event("passport.sold", price=3, **agent), "An event of the type passport.sold, about ID."),
            (event(MARKUP), f"An event of the type {re.escape(MARKUP)}."),
        ]
        self.answer_with([each for each, _ in cases])
        self.open_timeline()
        self.expect_sentences(*(sentence.replace("ID", PASSPORT) for _, sentence in cases))
        expect(self.side(self.rows(), "Before")).to_have_text(["Hue", "1"])
        self.assert_no_markup_was_made()
        self.check_layout("timeline")

    def test_it_pages_and_a_filter_reads_past_a_page_with_no_match(self):
        self.call("create-key", name="proxy", role="gate")
        self.post("/dev/run-workers")
        for days in range(1, 102):
            self.call("configure", policy={"min_age_days": days})
        self.open_timeline()
        expect(self.rows()).to_have_count(20)
        first_page = self.side(self.rows(), "After").all_inner_texts()
        self.button("Next").click()
        self.see("Page 2")
        expect(self.rows()).to_have_count(20)
        self.assertEqual(set(first_page) & set(self.side(self.rows(), "After").all_inner_texts()), {"Requires"})
        self.field("Show").select_option(label="API keys")
        self.expect_sentences("The key “default” made the key “proxy”.")
        self.field("Show").select_option(label="Appeals")
        self.see("No event of this kind")

    def test_new_events_appear_but_never_under_the_keyboards_focus(self):
        def make_key_and_wait(name):
            self.call("create-key", name=name, role="gate")
            self.post("/dev/run-workers")
            self.page.clock.fast_forward(CHECK_GAP_MS)

        self.page.clock.install()
        self.open_timeline()
        self.see("An event appears here when")
        self.check_layout("timeline-empty")
        make_key_and_wait("first")
        self.expect_sentences(".*“first”.")

        self.page.locator("[aria-label=Events] > [tabindex]").focus()
        make_key_and_wait("second")
        expect(self.button("Show 1 new event")).to_be_visible()
        self.expect_sentences(".*“first”.")
        self.check_layout("timeline-new")
        self.button("Show 1 new event").click()
        self.expect_sentences(".*“second”.", ".*“first”.")
        expect(self.button("Show 1 new event")).to_be_hidden()

        self.expects_refusals = True
        refusal = {"error": {"code": "forbidden", "message": "Not now."}}
        self.page.route("**/v1/platform/events", lambda route: route.fulfill(status=403, json=refusal), times=1)
        make_key_and_wait("third")
        self.see("New events may be missing. Not now.")
        self.page.clock.fast_forward(CHECK_GAP_MS)
        expect(self.rows()).to_have_count(3)
        expect(self.page.get_by_text("New events may be missing.")).to_have_count(0)


class Restoring(TimelineCase):
    def question(self):
        return self.dialog("Restore these settings?")

    def test_a_change_is_shown_in_words_and_is_restored_from_the_present_settings(self):
        self.call("configure", policy={"min_age_days": 7}, tiers=[MEMBERS, NEWCOMERS])
        self.post("/dev/run-workers")
        listing = {"description": MARKUP, "url": "https://forum.example/rules"}
        self.call("configure", policy={"trusted_platforms": []}, tiers=[MEMBERS], listing=listing)
        self.call("verify", passport_token=self.post("/dev/agent")["passport_token"])
        self.open_timeline()
        expect(self.rows()).to_have_count(2)
        change = self.rows().first
        before = {
            "Requires": "An age of 7 days or more",
            "Trusts": "The ratings and flags of every platform",
            "Tiers": "members, then newcomers.",
            "Tier newcomers": "Every other agent. Up to 5 calls per hour each.",
            "Directory": "Not listed",
        }
        expect(self.side(change, "Before")).to_have_text([text for line in before.items() for text in line])
        expect(change.get_by_role("group", name="After")).to_contain_text("members. Any other agent is denied.")
        expect(change.get_by_role("group", name="After")).to_contain_text(MARKUP)
        self.assert_no_markup_was_made()
        self.check_layout("timeline-settings")

        change.get_by_role("button").focus()
        self.call("configure", policy={"min_trust": 30}, listing=False, origins=["https://forum.example"])
        self.page.keyboard.press("Enter")
        now = ["Requires", "A score of 30 or more", "Tiers", "members. Any other agent is denied."]
        expect(self.side(self.question(), "Now")).to_have_text(now)
        self.check_layout("timeline-restore")
        self.page.keyboard.press("Escape")
        expect(change.get_by_role("button")).to_be_focused()
        self.assertEqual(self.call("me")["policy"], {"min_trust": 30})

        change.get_by_role("button").click()
        self.button("Restore").click()
        self.dialog("visitor").get_by_role("button", name="Save").click()
        expect(self.page.get_by_text("The settings are restored.")).to_be_focused()
        restored = self.call("me")
        self.assertEqual(restored["policy"], {"min_age_days": 7})
        self.assertEqual([tier["name"] for tier in restored["tiers"]], ["members", "newcomers"])
        self.assertEqual(restored["origins"], ["https://forum.example"])

    def test_it_asks_again_after_someone_elses_change_and_reports_a_refusal(self):
        self.expects_refusals = True
        self.call("configure", origins=["https://one.example"])
        self.open_timeline()
        self.button("Restore these settings").click()
        expect(self.question()).to_contain_text("https://one.example")
        self.call("configure", origins=["https://two.example"])
        self.button("Restore").click()
        expect(self.question()).to_contain_text("someone else has just changed the settings")
        expect(self.side(self.question(), "Now")).to_have_text(["Origins", "https://two.example"])
        self.assertEqual(self.call("me")["origins"], ["https://two.example"])

        refusal = {"error": {"code": "forbidden", "message": "This key may not."}}
        self.page.route("**/v1/platform/configure", lambda route: route.fulfill(status=403, json=refusal), times=1)
        self.button("Restore").click()
        self.see("Not restored: This key may not.")

        self.call("configure", origins=[])
        self.rows().last.get_by_role("button").click()
        self.see("These are your settings already.")

    def test_a_pause_of_all_agents_is_never_restored(self):
        self.call("configure", token_algorithm="RS256")
        paused = event("settings.changed", key="ci", before={"all_paused": False}, after={"all_paused": True})
        before = {"all_paused": True, "token_algorithm": "EdDSA"}
        both = event("settings.changed", key="ci", before=before, after={"token_algorithm": "RS256"})
        self.answer_with([paused, both])
        self.open_timeline()
        expect(self.rows().first).to_contain_text("The key “ci” paused all your agents.")
        expect(self.rows().first.get_by_role("button")).to_have_count(0)
        version = self.call("me")["settings_version"]
        self.button("Restore these settings").click()
        with self.page.expect_request("**/v1/platform/configure") as sent:
            self.button("Restore").click()
        self.assertEqual(sent.value.post_data_json, {"token_algorithm": "EdDSA", "if_version": version})
        self.see("The settings are restored.")
