"""A new key exists only on the page, so the dashboard never drops one unasked."""

from playwright.sync_api import expect
from support.browser import DashboardCase

ASKS_BEFORE_LEAVING = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))"


class NewKeys(DashboardCase):
    def shown_key(self):
        return self.page.locator(".new-key code")

    def rotate_at_once(self):
        self.sign_in("keys")
        self.button("Rotate this key").click()
        self.button("Rotate the key").click()
        return self.shown_key().inner_text()

    def test_a_key_stays_in_every_view_and_closing_the_tab_asks(self):
        key = self.rotate_at_once()
        self.open("Overview")
        expect(self.shown_key()).to_have_text(key)
        self.check_layout("unsaved-key")
        with self.page.expect_event("dialog") as asked:
            self.page.close(run_before_unload=True)
        self.assertEqual(asked.value.type, "beforeunload")
        asked.value.dismiss()
        expect(self.shown_key()).to_have_text(key)

    def test_nothing_asks_once_the_key_is_saved(self):
        self.rotate_at_once()
        self.open("Directory")
        self.save_new_key()
        expect(self.page.get_by_role("heading", level=1)).to_be_focused()
        self.assertFalse(self.page.evaluate(ASKS_BEFORE_LEAVING))
        self.button("Sign out").click()
        expect(self.field("API key")).to_be_visible()

    def test_signing_out_asks_before_it_discards_a_key(self):
        key = self.rotate_at_once()
        self.open("Directory")
        self.button("Sign out").click()
        self.check_layout("unsaved-key-sign-out")
        self.button("Cancel").click()
        expect(self.shown_key()).to_have_text(key)
        self.button("Sign out").click()
        self.button("Discard it and sign out").click()
        expect(self.field("API key")).to_be_visible()
        self.assertNotIn(key, self.page.content())
        self.assertFalse(self.page.evaluate(ASKS_BEFORE_LEAVING))

    def test_a_key_outlives_the_deletion_of_the_one_that_is_signed_in(self):
        self.expects_refusals = True
        self.sign_in("keys", self.call("create-key", name="laptop", role="admin")["api_key"])
        self.submit("Make the key", {"Key name": "proxy"})
        key = self.shown_key().inner_text()
        self.button("Delete laptop").click()
        self.button("Delete the key").click()
        self.see("has been deleted or retired")
        self.check_layout("unsaved-key-signed-out")
        self.assertTrue(self.page.evaluate(ASKS_BEFORE_LEAVING))
        self.assertEqual(self.save_new_key(), key)
