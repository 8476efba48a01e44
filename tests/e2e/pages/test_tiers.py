"""The dashboard's tiers: the editor, its preview, and where a tier is shown."""

import hashlib
import json
import re

from playwright.sync_api import expect
from support.browser import DashboardCase
from support.server import ROOT

GUIDE = (ROOT / "docs/guides/trust.md").read_text(encoding="utf-8")
MEMBERS_FIRST, UNDER_ATTACK = [json.loads(block) for block in re.findall(r"```json\n(.*?)```", GUIDE, re.DOTALL)[:2]]
READ_AND_SHOW = """async ([texts, limits]) => {
    const { parseLimit, formatLimit } = await import("./assets/pages/dashboard/policy/tiers/limit.js");
    return [texts.map((text) => parseLimit(text).limit ?? null), limits.map((limit) => formatLimit(limit))];
}"""


class TiersCase(DashboardCase):
    def tier(self, name):
        return self.page.get_by_role("group", name=f"Tier {name}", exact=True)

    def tier_field(self, name, label):
        return self.tier(name).get_by_label(label, exact=True)

    def write(self, agent):
        return self.call("verify", passport_token=agent["passport_token"], method="POST")

    def stored_tiers(self):
        return self.call("me")["tiers"]


class Editor(TiersCase):
    def test_limits_are_read_and_shown_as_the_vectors_say(self):
        vectors = json.loads((ROOT / "tests/vectors/limits.json").read_text(encoding="utf-8"))
        wanted = {case["text"]: {"calls": case["calls"], "seconds": case["seconds"]} for case in vectors["accepted"]}
        wanted |= dict.fromkeys(vectors["refused"])
        self.page.goto(self.url)
        read, shown = self.page.evaluate(READ_AND_SHOW, [list(wanted), vectors["shown"]])
        self.assertEqual(dict(zip(wanted, read, strict=True)), wanted)
        self.assertEqual(shown, [case["text"] for case in vectors["shown"]])

    def test_the_presets_store_the_trust_guides_lists(self):
        self.sign_in("policy")
        for preset, tiers in [("Members first", MEMBERS_FIRST), ("Under attack", UNDER_ATTACK), ("Open", [])]:
            self.button(preset).click()
            self.submit("Save the policy")
            self.see("There was no preview, as you have had no visitors")
            self.assertEqual(self.stored_tiers(), tiers)
            expect(self.card("Tiers").get_by_role("button", pressed=True)).to_have_accessible_name(preset)

    def test_tiers_are_added_reordered_and_removed_and_each_error_is_explained(self):
        self.expects_refusals = True
        self.call("configure", tiers=[MEMBERS_FIRST[0], MEMBERS_FIRST[-1]])
        self.sign_in("policy")
        self.button("Add a tier").click()
        self.page.keyboard.type("regular")
        self.see("No agent can reach the tiers below this one.")
        self.submit("Save the policy")
        self.see("The list of tiers has newcomer after regular, which has no conditions")
        for label, wrong, message, right in [
            ("Minimum score", "101", "Minimum score must be from 0 to 100.", "3"),
            ("Limit for each agent", "5/week", "must have a window in seconds", "100/10min"),
        ]:
            field = self.tier_field("regular", label)
            field.fill(wrong)
            self.button("Edit regular").click()
            self.submit("Save the policy")
            expect(field).to_be_focused()
            expect(field).to_have_accessible_description(re.compile(message))
            field.fill(right)
        self.tier_field("regular", "Shared limit").fill("1,000 per day")
        self.see("Up to 100 calls per 10 minutes each, and 1,000 calls per day between them.")
        self.check_layout("tiers-editor")

        self.button("Move regular up").press("Enter")
        expect(self.button("Move regular up")).to_be_focused()
        self.button("Remove newcomer").click()
        self.see("An agent that fits no tier is denied")
        self.submit("Save the policy")
        self.see("Saved.")
        limits = {"limit": {"calls": 100, "seconds": 600}, "shared_limit": {"calls": 1000, "seconds": 86400}}
        self.assertEqual(
            self.stored_tiers(), [{"name": "regular", "when": {"min_trust": 3}, **limits}, MEMBERS_FIRST[0]]
        )

    def test_tiers_that_someone_else_stored_are_shown_before_they_are_replaced(self):
        self.expects_refusals = True
        self.sign_in("policy")
        self.button("Members first").click()
        self.call("configure", tiers=UNDER_ATTACK)
        self.submit("Save the policy")
        self.see("“Tiers” is now “member, established”, and saving would make it “member, owned, newcomer”.")
        self.check_layout("tiers-changed-meanwhile")
        self.assertEqual(self.stored_tiers(), UNDER_ATTACK)
        expect(self.button("Members first")).to_have_attribute("aria-pressed", "true")
        self.button("Discard changes").click()
        expect(self.button("Under attack")).to_have_attribute("aria-pressed", "true")

    def test_fields_of_a_later_release_are_sent_back_and_a_501_is_explained(self):
        self.expects_refusals = True
        later = {"name": "later", "when": {"min_stars": 3}, "burst_limit": {"calls": 9, "seconds": 60}}
        settings = self.call("me") | {"tiers": [later]}
        no_visitors = {"checked": 0, "changes": [], "next_cursor": None}
        refusal = {"code": "upgrade_needed", "message": "This needs table format 3."}
        self.page.route("**/v1/platform/me", lambda route: route.fulfill(json={"data": settings}))
        self.page.route("**/v1/platform/preview", lambda route: route.fulfill(json={"data": no_visitors}))
        self.page.route("**/v1/platform/configure", lambda route: route.fulfill(status=501, json={"error": refusal}))
        self.sign_in("policy")
        self.button("Edit later").click()
        self.tier_field("later", "You rate it +1").check()
        with self.page.expect_request("**/v1/platform/configure") as sent:
            self.submit("Save the policy")
        self.assertEqual(sent.value.post_data_json["tiers"], [later | {"when": {"min_stars": 3, "rated_by_us": True}}])
        self.see("Ask its operator to run “moltid admin upgrade”.")


class Preview(TiersCase):
    def test_members_first_is_previewed_and_saved_and_slows_a_newcomer(self):
        self.start_next_hour()
        member, newcomer = self.post("/dev/agent", flagged=True), self.post("/dev/agent")
        self.call("attest", passport_id=member["passport_id"], rating=1)
        self.assertEqual([self.write(agent)["allowed"] for agent in [member, newcomer]], [False, True])
        self.post("/dev/run-workers")
        self.sign_in("policy")
        self.button("Members first").click()
        self.see("10 keys can use it up")
        self.check_layout("tiers")
        self.submit("Save the policy")
        dialog = self.dialog("None of your last 2 visitors would be shut out")
        expect(dialog.locator("summary")).to_have_text(["Let in 1 member: 1", "Change tier 1 newcomer: 1"])
        self.assertEqual(self.stored_tiers(), [])
        self.button("Save").click()
        self.see("Saved.")
        results = [self.write(newcomer).get("denial_code") for _ in range(6)]
        self.assertEqual(results, [None] * 5 + ["limit_reached"])

        self.write(member)
        self.post("/dev/run-workers")
        self.open("Overview")
        figures = "Allowed as member: 1. Allowed as newcomer: 5. Allowed, no tier: 1. Denied: 2."
        expect(self.page.get_by_role("radio", name=figures)).to_have_count(1)
        expect(self.card("Why calls were denied")).to_contain_text("Rate limited")
        expect(self.card("Your gate")).to_contain_text("5 writes per hour each")
        self.page.get_by_text("Show as a table").click()
        latest = self.page.get_by_role("table", name="Traffic by period").locator("tbody tr").first
        expect(latest.get_by_role("cell")).to_have_text(["1", "5", "1", "2", "2"])
        self.check_layout("tiers-traffic")
        self.open("Visitors")
        expect(self.page.get_by_role("row", name=newcomer["passport_id"][:10])).to_contain_text("Tier newcomer")
        self.check_layout("tiers-visitors")
        self.open("Look up")
        self.look_up(member["passport_id"])
        expect(self.card("Decision")).to_contain_text(re.compile("Tier member.*1 flag from other platforms"))
        # Its writes are used up, so this is allowed only if the page asks as for a read.
        self.look_up(newcomer["passport_token"])
        expect(self.card("Decision")).to_contain_text(re.compile("Allowed.*Tier newcomer.*This tier is limited."))
        self.check_layout("tiers-decision")

    def test_going_back_or_opening_a_passport_saves_nothing_and_keeps_the_edit(self):
        young, old = self.post("/dev/agent"), self.post("/dev/agent", age_days=8)
        for agent in [young, old]:
            self.write(agent)
        self.post("/dev/run-workers")
        self.sign_in("policy")
        self.button("Under attack").click()
        self.submit("Save the policy")
        shut_out = self.dialog("1 of your last 2 visitors would be shut out").get_by_role("list", name="Shut out")
        expect(shut_out).to_contain_text("Too young")
        self.check_layout("tiers-preview")
        self.button("Go back").click()
        expect(self.button("Save the policy")).to_be_focused()
        expect(self.button("Save the policy")).to_be_enabled()
        self.submit("Save the policy")
        shut_out.get_by_role("link").click()
        expect(self.card("Decision")).to_contain_text(young["passport_id"])
        self.open("Policy")
        expect(self.button("Under attack")).to_have_attribute("aria-pressed", "true")
        self.assertEqual(self.stored_tiers(), [])

    def test_a_long_preview_stops_at_2000_and_goes_on_after_a_failure(self):
        self.expects_refusals = True
        asked = []
        failure = {"code": "rate_limited", "message": "Too many calls."}

        def answer(route):
            page = int(route.request.post_data_json["cursor"] or 0)
            asked.append(page)
            if asked == [0, 1]:
                route.fulfill(status=429, headers={"retry-after": "60"}, json={"error": failure})
                return
            results = {"before": {"allowed": True}, "after": {"allowed": False, "denial_code": "trust_too_low"}}
            change = {"passport_id": hashlib.sha256(bytes([page])).hexdigest(), **results}
            cursor = str(page + 1) if page < 24 else None
            route.fulfill(json={"data": {"checked": 100, "changes": [change], "next_cursor": cursor}})

        self.page.route("**/v1/platform/preview", answer)
        self.sign_in("policy")
        self.submit("Save the policy", {"Minimum score": "5"})
        expect(self.dialog("The preview failed")).to_contain_text("Save without a preview")
        self.button("Try again").click()
        expect(self.dialog("20 of your last 2,000 visitors")).to_contain_text("Earlier visitors were not checked.")
        self.check_layout("tiers-preview-long")
        self.button("Check more").click()
        expect(self.dialog("25 of your last 2,500 visitors")).not_to_contain_text("were not checked")


class ActivityOff(TiersCase):
    settings = {"MOLTID_ACTIVITY": "off"}

    def test_tiers_are_saved_with_no_preview(self):
        self.expects_refusals = True
        self.sign_in("policy")
        self.button("Members first").click()
        self.submit("Save the policy")
        self.see("There was no preview, as this service’s operator has turned off the recording of visitors.")
        self.assertEqual(self.stored_tiers(), MEMBERS_FIRST)
