"""The Overview's chart, the Visitors screen, and blocking many visitors at once."""

import hashlib
import re
from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect
from support.browser import MARKUP, DashboardCase


class TrafficCase(DashboardCase):
    def rows(self):
        return self.page.get_by_role("table", name="Visitors").locator("tbody tr")


class Traffic(TrafficCase):
    def visit(self, agent, times=1):
        for _ in range(times):
            self.call("verify", passport_token=agent["passport_token"])
        return agent["passport_id"]

    def notes(self):
        return {block["passport_id"]: block.get("note") for block in self.call("blocks", limit=100)["blocks"]}

    def test_a_wave_is_seen_on_the_chart_selected_and_blocked(self):
        self.visit(self.post("/dev/agent"))
        self.start_next_hour()
        member, banned, *wave = [self.visit(self.post("/dev/agent")) for _ in range(30)]
        self.call("attest", passport_id=member, rating=1)
        self.call("block", passport_ids=[banned], note="Spam")
        self.call("verify", passport_token="not.a.token")
        self.start_next_hour()
        self.visit(self.post("/dev/agent"))
        self.post("/dev/run-workers")

        self.sign_in()
        expect(self.card("Traffic").locator(".figure")).to_have_text(["33", "32", "1", "32"])
        expect(self.card("Why calls were denied")).to_contain_text("token_invalid")
        earlier, spike = [bar.bounding_box()["height"] for bar in self.page.locator(".bars .new").all()[:2]]
        self.assertAlmostEqual(spike / earlier, 30, delta=1)
        self.page.get_by_text("Show as a table").click()
        table = self.page.get_by_role("table", name="Traffic by period")
        expect(table.locator("tbody tr").nth(1).get_by_role("cell")).to_have_text(["30", "1", "30"])
        self.page.get_by_role("radio").last.click()
        self.page.keyboard.press("ArrowLeft")
        expect(self.page.get_by_role("radio", name="Allowed: 30. Denied: 1. New visitors: 30")).to_be_checked()
        self.check_layout("traffic")

        self.page.get_by_role("link", name="Review 30 new visitors").click()
        self.see("1–25 of 30")
        self.check_layout("visitors")
        self.button("Block all…").click()
        expect(self.dialog("Block 28 visitors?")).to_contain_text("1 that you rate +1, and 1 that you block already")
        self.check_layout("visitors-confirm")
        self.assertEqual(list(self.notes()), [banned])
        self.submit("Block 28 visitors", {"Note (optional)": MARKUP})
        self.see("Blocked 28 visitors.")
        self.assertEqual(self.notes(), {banned: "Spam"} | dict.fromkeys(wave, MARKUP))
        self.open("Blocks")
        self.see(MARKUP)
        self.assert_no_markup_was_made()

    def test_visitors_are_sorted_filtered_searched_opened_and_picked(self):
        self.call("configure", policy={"min_trust": 5})
        regular = self.visit(self.post("/dev/agent", trust_score=9), times=3)
        self.start_next_hour()
        weak = self.visit(self.post("/dev/agent"))
        self.post("/dev/run-workers")
        self.sign_in("visitors")
        expect(self.rows()).to_contain_text([weak[:10], regular[:10]])
        self.button("Allowed").click()
        expect(self.rows()).to_contain_text([regular[:10], weak[:10]])
        self.field("Status").select_option("Last denied")
        expect(self.rows()).to_have_text([re.compile(f"{weak[:10]}.*Score too low")])
        self.field("Passport id").fill(regular[:12].upper())
        self.see("No visitor matches these filters.")
        self.button("Clear filters").click()

        self.page.get_by_role("checkbox", name=f"Select {weak[:10]}").check()
        self.rows().first.get_by_role("cell").last.click()
        expect(self.card("Visits")).to_contain_text("3 allowed, 0 denied")
        self.page.go_back()
        self.button("Block selected…").click()
        self.button("Block 1 visitor").click()
        expect(self.rows().last).to_contain_text("Blocked")
        self.assertEqual(self.notes(), {weak: None})

    def test_a_new_platform_is_pointed_to_its_setup(self):
        self.sign_in()
        self.see("No calls in the last 24 hours")
        self.check_layout("traffic-empty")
        self.open("Visitors")
        self.see("No visitors yet")
        self.check_layout("visitors-empty")
        self.page.get_by_role("link", name="Put the gate in front of your app").click()
        self.see("Put a proxy in front of your app")


class ManyVisitors(TrafficCase):
    """The test answers `visitors` itself, with 10,000 of them."""

    def setUp(self):
        super().setUp()
        self.ids = [hashlib.sha256(str(number).encode()).hexdigest() for number in range(10_000)]
        self.page.route("**/v1/platform/visitors", self.answer)

    def answer(self, route):
        asked = route.request.post_data_json
        start = int(asked["cursor"] or 0)
        end = start + asked["limit"]
        visitors = [self.visitor(number) for number in range(start, end)]
        route.fulfill(json={"data": {"visitors": visitors, "next_cursor": str(end) if end < len(self.ids) else None}})

    def visitor(self, number):
        seen = (datetime(2026, 1, 2, tzinfo=UTC) - timedelta(seconds=number)).isoformat()
        counts = {"allowed": 1, "denied": 0, "last_result": "allowed", "blocked": False}
        return {"passport_id": self.ids[number], "first_seen": seen, "last_seen": seen, **counts}

    def test_a_page_reads_little_and_a_block_goes_on_after_a_failure(self):
        self.expects_refusals = True
        self.sign_in("visitors/since=2026-01-01T00:00:00Z")
        expect(self.rows()).to_have_count(25)
        self.assertEqual(self.requested.count(f"{self.url}/v1/platform/visitors"), 1)

        held = []
        self.page.route("**/v1/platform/block", lambda route: held.append(route))
        self.button("Block all…").click()
        self.button("Block 10,000 visitors").click()
        self.next_held(held).continue_()
        failure = {"error": {"code": "rate_limited", "message": "Too many changes."}}
        self.next_held(held).fulfill(status=429, headers={"retry-after": "60"}, json=failure)
        expect(self.dialog("Stopped after 50 of 10,000 visitors")).to_contain_text("Too many changes.")
        self.check_layout("visitors-stopped")

        self.button("Block the other 9,950").click()
        second_batch = self.next_held(held)
        self.page.keyboard.press("Escape")
        expect(self.page.locator("dialog")).to_have_count(0)
        second_batch.continue_()
        self.see("Stopped after 100 of 10,000 visitors.")
        self.see("1–25 of 100+")
        blocked = [block["passport_id"] for block in self.call("blocks", limit=100)["blocks"]]
        self.assertEqual((held, blocked), ([], sorted(self.ids[:100])))


class ActivityOff(DashboardCase):
    settings = {"MOLTID_ACTIVITY": "off"}

    def test_the_dashboard_says_so_and_shows_the_rest(self):
        self.expects_refusals = True
        self.sign_in()
        expect(self.card("Traffic")).to_contain_text("operator has turned off")
        self.see("Only a passport that is neither flagged nor blocked")
        self.check_layout("traffic-off")
        self.open("Visitors")
        self.see("operator has turned off")
        self.open("Look up")
        self.look_up(self.post("/dev/agent")["passport_id"])
        expect(self.button("Block")).to_be_visible()
