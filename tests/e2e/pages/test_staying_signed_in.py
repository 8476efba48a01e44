"""The key is stored only for someone who asks, and only while it is of use."""

from playwright.sync_api import expect
from support.browser import DashboardCase


class StayingSignedIn(DashboardCase):
    def stay_signed_in(self, key):
        self.page.goto(f"{self.url}/dashboard#keys")
        self.field("Keep me signed in").check()
        self.submit("Sign in", {"API key": key})
        self.see("Your keys")

    def stored(self):
        return self.page.evaluate("Object.values(localStorage)")

    def test_it_outlives_a_reload_and_a_rotation_and_ends_in_every_tab(self):
        self.stay_signed_in(self.key)
        self.button("Rotate this key").click()
        self.button("Rotate the key").click()
        new_key = self.save_new_key()
        self.page.reload()
        self.see("Your keys")
        self.assertEqual(self.stored(), [new_key])

        other_tab = self.context.new_page()
        other_tab.goto(f"{self.url}/dashboard")
        other_tab.get_by_role("button", name="Sign out").click()
        self.see("You were signed out in another tab.")
        self.assertEqual(self.stored(), [])

    def test_a_deleted_key_is_forgotten_at_the_next_call_or_reload(self):
        self.expects_refusals = True
        for go_on in [lambda: self.menu().get_by_role("link", name="Blocks").click(), self.page.reload]:
            self.stay_signed_in(self.call("create-key", name="laptop", role="admin")["api_key"])
            expect(self.button("Delete laptop")).to_be_visible()
            self.call("delete-key", name="laptop")
            go_on()
            self.see("has been deleted or retired")
            self.assertEqual(self.stored(), [])

    def test_a_reload_draws_the_overview_with_three_calls(self):
        self.stay_signed_in(self.key)
        self.open("Overview")
        self.see("No calls in the last 24 hours")
        self.requested.clear()
        self.page.reload()
        self.see("No calls in the last 24 hours")
        calls = [url.rsplit("/", 1)[1] for url in self.requested if "/v1/" in url]
        self.assertCountEqual(calls, ["me", "activity", "appeals"])

    def test_an_outage_keeps_the_key(self):
        self.expects_refusals = True
        self.stay_signed_in(self.key)
        self.page.route("**/v1/platform/me", lambda route: route.abort())
        self.page.reload()
        self.see("The service did not answer.")
        self.check_layout("resume-failed")
        self.page.unroute("**/v1/platform/me")
        self.button("Try again").click()
        self.see("Your keys")
