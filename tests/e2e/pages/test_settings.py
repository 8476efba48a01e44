"""The dashboard's ways in, and what an admin changes: the policy, the keys and the profile."""

import urllib.error

from playwright.sync_api import expect
from support.browser import MARKUP, DashboardCase


class Settings(DashboardCase):
    def assert_is_refused(self, key):
        with self.assertRaises(urllib.error.HTTPError) as refusal:
            self.call("me", api_key=key)
        self.assertEqual(refusal.exception.code, 401)

    def test_a_bad_key_name_address_or_code_is_explained_beside_its_field(self):
        self.expects_refusals = True
        self.page.goto(self.url + "/dashboard")
        self.submit("Sign in", {"API key": "hello"})
        self.see_error("API key", "That is not an API key.")
        self.submit("Sign in", {"API key": "pk_live_myforum_" + "a" * 48})
        self.see_error("API key", "This key is unknown")
        self.check_layout("sign-in-error")

        self.page.get_by_role("link", name="Register").click()
        self.submit("Mail me a code", {"Account name": "MyForum", "Contact email": "nobody"})
        self.see_error("Contact email", "Contact email must")
        self.submit("Mail me a code", {"Contact email": "owner@example.com"})
        self.see_error("Account name", "That name is registered")
        self.submit("Mail me a code", {"Account name": "Market"})
        expect(self.field("Mailed code")).to_be_visible()
        wrong_code = f"{(int(self.mailed_code('owner@example.com')) + 1) % 10**6:06}"
        self.submit("Register", {"Mailed code": wrong_code})
        self.see_error("Mailed code", "That does not match")
        self.button("Back").click()
        expect(self.field("Account name")).to_have_value("Market")
        expect(self.field("Contact email")).to_have_value("owner@example.com")

    def test_a_recovery_gives_a_new_key_and_retires_the_old(self):
        old_key = self.register("Market", "owner@example.com")
        self.page.goto(self.url + "/dashboard#recover")
        self.check_layout("recover")
        self.submit("Mail me a code", {"Account name": "Market", "Contact email": "owner@example.com"})
        self.see("a 24-digit code is on its way")
        self.submit("Recover", {"Mailed code": self.mailed_code("owner@example.com")})
        new_key = self.save_new_key()
        self.see("Your gate")
        self.assertEqual(self.call("me", api_key=new_key)["platform_id"], "market")
        self.assert_is_refused(old_key)

    def test_a_policy_is_built_from_the_directory_and_its_errors_lose_nothing(self):
        self.expects_refusals = True
        for name, description in [("Market", "Agents buy and sell here."), ("Book Club", "We rate after a month.")]:
            listing = {"description": description, "url": "https://rules.example/agents"}
            self.call("configure", api_key=self.new_platform(name), listing=listing)
        self.sign_in("policy")
        self.see("a call’s own list replaces yours, and so can be looser")
        self.field("Require a linked Telegram account").check()
        self.field("Require signed requests").check()
        self.field("Only yours, and those that you pick").check()
        self.button("Trust market").click()
        expect(self.field("Trusted platforms")).to_have_value("market")
        self.field("Minimum positive ratings").fill("1")
        mistakes = [
            ("Minimum score", "lots", "Minimum score must be a number.", "2,5"),
            ("Minimum score", "101", "Minimum score must be from 0 to 100.", "2,5"),
            ("Minimum age in days", "1.5", "Minimum age in days must", "7"),
            (
                "Origins",
                "https://forum.example/path",
                "Entry 1 must have no path",
                "https://forum.example\nhttp://127.0.0.1:8080",
            ),
            ("Trusted platforms", "market\nnobody", 'names "nobody", which is not registered', "market"),
        ]
        for label, wrong, message, right in mistakes:
            self.submit("Save the policy", {label: wrong})
            self.see_error(label, message)
            expect(self.field(label)).to_have_value(wrong)
            self.check_layout("policy")
            self.field(label).fill(right)
        self.open("Directory")
        self.check_layout("directory")
        self.open("Policy")
        self.submit("Save the policy")
        self.see("Saved.")
        wanted = {
            "min_trust": 2.5,
            "min_age_days": 7,
            "min_positive_ratings": 1,
            "require_linked": ["telegram"],
            "require_signature": True,
            "trusted_platforms": ["market"],
        }
        self.assertEqual(self.call("me")["policy"], wanted)

        self.button("Trust market").click()
        self.submit("Save the policy")
        self.see("Saved.")
        self.assertEqual(self.call("me")["policy"], wanted | {"trusted_platforms": []})

    def test_the_policy_shows_a_change_that_was_made_elsewhere(self):
        self.sign_in("policy")
        expect(self.field("Minimum score")).to_have_value("")
        self.open("Keys")
        self.call("configure", policy={"min_trust": 9, "trusted_platforms": []})
        self.open("Policy")
        expect(self.field("Minimum score")).to_have_value("9")
        expect(self.field("Only yours, and those that you pick")).to_be_checked()

    def test_an_admin_chooses_the_token_algorithm(self):
        self.sign_in("setup")
        expect(self.field("EdDSA")).to_be_checked()
        self.field("RS256").check()
        self.submit("Save the algorithm")
        self.see("New access tokens are signed with RS256.")
        self.assertEqual(self.call("me")["token_algorithm"], "RS256")

    def test_keys_are_deleted_and_rotated_only_once_confirmed(self):
        self.expects_refusals = True
        proxy_key = self.call("create-key", name="proxy", role="gate")["api_key"]
        laptop_key = self.call("create-key", name="laptop", role="admin")["api_key"]
        self.sign_in("keys", laptop_key)
        self.submit("Make the key", {"Key name": "proxy"})
        self.see_error("Key name", "has a key of that name")
        self.button("Delete proxy").click()
        self.check_layout("keys-confirm")
        self.page.keyboard.press("Escape")
        expect(self.button("Delete proxy")).to_be_focused()
        self.assertEqual(self.call("me", api_key=proxy_key)["role"], "gate")
        self.button("Delete proxy").click()
        self.button("Delete the key").click()
        self.see("The key “proxy” is deleted.")
        self.assert_is_refused(proxy_key)

        self.button("Rotate this key").click()
        self.button("Rotate the key").click()
        self.assertEqual(self.call("me", api_key=self.save_new_key())["role"], "admin")
        self.assert_is_refused(laptop_key)
        self.button("Delete laptop").click()
        self.button("Delete the key").click()
        self.see("has been deleted or retired")
        self.assertEqual([key["name"] for key in self.call("me")["keys"]], ["default"])

    def test_the_listing_and_the_contact_change(self):
        self.expects_refusals = True
        self.key = self.register("Market", "old@example.com")
        self.sign_in("profile")
        self.field("Listed").check()
        self.submit("Save the listing", {"Description": "x" * 281, "Web address": "https://market.example/rules"})
        self.see_error("Description", "must be at most 280 characters")
        self.submit("Save the listing", {"Description": "Agents buy and sell here."})
        self.see("You are in the directory.")
        self.check_layout("profile")
        self.assertEqual(self.call("directory")["platforms"][0]["description"], "Agents buy and sell here.")
        self.field("Not listed").check()
        self.submit("Save the listing")
        self.see("You are not in the directory.")
        self.assertEqual(self.call("directory")["platforms"], [])

        self.submit("Mail the codes", {"New contact email": "new@example.org"})
        self.see("another to n***@example.org")
        labels = ["Code from the present address", "Code from the new address"]
        codes = [self.mailed_code("old@example.com"), self.mailed_code("new@example.org")]
        self.submit("Change the contact", dict(zip(labels, reversed(codes), strict=True)))
        self.see("the two are swapped")
        self.check_layout("profile-codes")
        self.submit("Change the contact", dict(zip(labels, codes, strict=True)))
        self.see("The contact is changed.")
        self.assertEqual(self.call("me")["email_hint"], "n***@example.org")


class ChangedMeanwhile(DashboardCase):
    """Another admin changes the settings while a form is being edited."""

    def setUp(self):
        super().setUp()
        self.expects_refusals = True

    def test_both_admins_changes_to_the_policy_are_kept(self):
        for name in ["Market", "Shop", "Club"]:
            self.new_platform(name)
        origins = ["https://a.example", "https://b.example"]
        self.call("configure", policy={"min_positive_ratings": 1, "trusted_platforms": ["market"]}, origins=origins)
        self.sign_in("policy")
        self.field("Minimum score").fill("5")
        self.field("Trusted platforms").fill("market\nshop")
        self.field("Origins").fill("https://b.example\nhttps://mine.example")
        policy = {"min_age_days": 7, "require_audience": True, "trusted_platforms": ["club"]}
        theirs = self.call("configure", policy=policy, origins=[*origins, "https://theirs.example"])
        # The view reads the settings again at each visit, which must not make the edit pass for one of the latest.
        self.open("Overview")
        self.see("An age of 7 days")
        self.open("Policy")

        self.submit("Save the policy")
        self.see("Not saved: someone else changed these settings while you were editing.")
        self.see("“Minimum age in days” is now 7. “Minimum positive ratings” is now empty.")
        self.check_layout("policy-changed-meanwhile")
        self.assertEqual(self.call("me")["settings_version"], theirs["settings_version"])
        expect(self.field("Minimum score")).to_have_value("5")
        expect(self.field("Minimum age in days")).to_have_value("7")

        self.submit("Save the policy")
        self.see("Every way in applies it")
        saved = self.call("me")
        self.assertEqual(saved["policy"], policy | {"min_trust": 5, "trusted_platforms": ["club", "shop"]})
        self.assertEqual(saved["origins"], ["https://b.example", "https://theirs.example", "https://mine.example"])

    def test_a_value_that_both_set_is_shown_before_it_is_replaced(self):
        self.sign_in("policy")
        self.field("Minimum score").fill("5")
        for theirs in [9, 12]:
            self.call("configure", policy={"min_trust": theirs})
            self.submit("Save the policy")
            self.see(f"“Minimum score” is now {theirs}, and saving would make it 5.")
            self.assertEqual(self.call("me")["policy"], {"min_trust": theirs})
        self.submit("Save the policy")
        self.see("Every way in applies it")
        self.assertEqual(self.call("me")["policy"], {"min_trust": 5})

    def test_both_admins_changes_to_the_listing_are_kept(self):
        self.call("configure", listing={"description": "A forum.", "url": "https://forum.example/"})
        self.sign_in("profile")
        self.field("Web address").fill("https://forum.example/rules")
        self.call("configure", listing={"description": MARKUP, "url": "https://forum.example/"})
        self.submit("Save the listing")
        self.see(f"“Description” is now “{MARKUP}”.")
        self.assert_no_markup_was_made()
        self.submit("Save the listing")
        self.see("You are in the directory.")
        self.assertEqual(self.call("me")["listing"], {"description": MARKUP, "url": "https://forum.example/rules"})

    def test_a_change_to_another_forms_settings_does_not_stop_the_save(self):
        self.sign_in("policy")
        self.field("Minimum score").fill("5")
        listing = {"description": "A forum.", "url": "https://forum.example/"}
        self.call("configure", listing=listing)
        self.submit("Save the policy")
        self.see("Every way in applies it")
        saved = self.call("me")
        self.assertEqual((saved["policy"], saved["listing"]), ({"min_trust": 5}, listing))

    def test_options_of_a_later_release_are_written_back(self):
        def add_options(route):
            answer = route.fetch().json()
            answer["data"]["policy"] = {"min_tier": "gold", "require_linked": ["mail", "telegram"]}
            route.fulfill(json=answer)

        self.page.route("**/v1/platform/me", add_options)
        # This release's own preview would refuse them.
        no_visitors = {"checked": 0, "changes": [], "next_cursor": None}
        self.page.route("**/v1/platform/preview", lambda route: route.fulfill(json={"data": no_visitors}))
        self.sign_in("policy")
        self.field("Require a linked Telegram account").uncheck()
        with self.page.expect_request("**/v1/platform/configure") as sent:
            self.submit("Save the policy")
        policy = sent.value.post_data_json["policy"]
        self.assertEqual((policy["min_tier"], policy["require_linked"]), ("gold", ["mail"]))
        self.page.unroute_all(behavior="wait")


class AwaitingApproval(DashboardCase):
    settings = {"MOLTID_PLATFORM_APPROVAL": "manual"}

    def test_a_platform_is_told_that_its_ratings_do_not_count_yet(self):
        self.sign_in(key=self.register("Market", "owner@example.com"))
        self.see("Waiting for approval")
        self.check_layout("overview-pending")
        self.open("Look up")
        self.look_up(self.post("/dev/agent")["passport_id"])
        self.field("Flag").check()
        self.submit("Save the rating")
        self.see("It counts once the operator approves your platform.")
        expect(self.card("Decision")).to_contain_text("Allowed")
