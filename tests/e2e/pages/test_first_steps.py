"""A new platform's first steps in the dashboard, how its key is stored, and how other people's text is shown."""

from playwright.sync_api import expect
from support.browser import MARKUP, PHONE, SCRIPT_URL, DashboardCase


class FirstSteps(DashboardCase):
    def test_a_platform_goes_from_the_front_page_to_an_answered_appeal(self):
        page = self.page
        page.goto(self.url)
        page.get_by_role("link", name="Register a platform").click()
        self.see("It takes a name and a mailbox")
        self.check_layout("register")
        self.submit("Mail me a code", {"Account name": "Book Club", "Contact email": "owner@example.com"})
        expect(self.field("Mailed code")).to_be_focused()
        self.check_layout("register-code")
        code = self.mailed_code("owner@example.com")
        self.submit("Register", {"Mailed code": code})
        self.see("book-club is ready")
        self.check_layout("register-key")
        self.key = self.save_new_key()

        self.open("Policy")
        self.field("Require a token that is scoped to you").check()
        self.submit("Save the policy", {"Minimum score": "2", "Origins": "HTTPS://Books.example/"})
        self.see("Saved.")
        settings = self.call("me")
        self.assertEqual(settings["policy"], {"min_trust": 2, "require_audience": True})
        self.assertEqual(settings["origins"], ["https://books.example"])

        self.open("Keys")
        self.submit("Make the key", {"Key name": "proxy"})
        expect(self.card("Your keys")).to_contain_text("proxy")
        self.check_layout("keys")
        with page.expect_download() as download:
            self.button("Download").click()
        gate_key = self.save_new_key()
        self.assertEqual(download.value.suggested_filename, "gate.key")
        download.value.save_as(self.folder / "gate.key")
        self.assertEqual(self.call("me", api_key=gate_key)["role"], "gate")

        self.open("Overview")
        self.see("A score of 2 or more; a token that is scoped to you")
        self.open("Setup")
        expect(self.card("OAuth issuer")).to_contain_text(f"{self.url}/oauth/book-club")
        self.button("nginx").click()
        self.check_layout("setup")
        self.shell(self.copy("the proxy-config command"))
        self.assertIn(gate_key, (self.folder / "nginx.conf").read_text())

        agent = self.post("/dev/agent", trust_score=12, age_days=9)
        own_token = agent["passport_token"]
        token = self.post("/v1/agent/scope-token", passport_token=own_token, audience="book-club")["passport_token"]
        self.open("Look up")
        self.check_layout("lookup-empty")
        self.look_up(token)
        expect(self.card("Decision")).to_contain_text("Allowed")
        self.field("Flag").check()
        self.submit("Save the rating", {"Public reason (optional)": "Posted adverts"})
        expect(self.card("Decision")).to_contain_text("passport_flagged")
        expect(self.card("Flags")).to_contain_text("Posted adverts")
        self.check_layout("lookup-flagged")
        self.assertEqual(self.call("verify", api_key=gate_key, passport_token=token)["denial_code"], "passport_flagged")

        self.post("/v1/agent/appeal", passport_token=own_token, platform_id="book-club", text="The bug is fixed.")
        self.open("Ratings")
        self.see("Posted adverts")
        expect(self.menu().get_by_role("link", name="Appeals")).to_have_accessible_name("Appeals 1 waiting")
        self.open("Appeals")
        self.see("The bug is fixed.")
        self.see("Posted adverts")
        self.check_layout("appeals")
        self.submit("Lift the flag", {"Your answer (optional)": "Welcome back."})
        self.see("is lifted")
        self.see("No appeal waits for you.")
        expect(self.menu().get_by_role("link", name="Appeals")).to_have_accessible_name("Appeals")
        self.check_layout("appeals-empty")
        self.assertIs(self.call("verify", api_key=gate_key, passport_token=token)["allowed"], True)

        kept = [*self.requested, page.content()]
        for secret in [self.key, gate_key, token]:
            self.assertEqual([place for place in kept if secret in place], [])
        self.assertEqual(page.evaluate("[localStorage.length, sessionStorage.length, document.cookie]"), [0, 0, ""])
        page.reload()
        expect(self.field("API key")).to_have_value("")

    def test_markup_and_script_urls_stay_text(self):
        self.expects_refusals = True
        words = f"{MARKUP} {SCRIPT_URL}"
        other_key = self.new_platform(MARKUP)
        other_id = self.call("me", api_key=other_key)["platform_id"]
        agent = self.appealing_agent(words)
        passport_id = agent["passport_id"]
        self.call("attest", api_key=other_key, passport_id=passport_id, rating=-1, public_reason=words)
        self.call("attest", passport_id=passport_id, rating=-1, public_reason=SCRIPT_URL, metadata={"note": "<b>x</b>"})

        self.sign_in("profile", other_key)
        expect(self.page.locator(".platform-name")).to_have_text(MARKUP)
        self.field("Listed").check()
        self.submit("Save the listing", {"Description": words, "Web address": SCRIPT_URL})
        self.see_error("Web address", "must be a whole http or https URL")
        self.submit("Save the listing", {"Web address": "https://other.example/"})
        self.see("You are in the directory.")
        self.check_layout("markup-profile")
        self.assert_no_markup_was_made()
        self.button("Sign out").click()

        self.sign_in()
        for title, text in [("Appeals", words), ("Ratings", "<b>x</b>"), ("Directory", words), ("Directory", MARKUP)]:
            self.open(title)
            self.see(text)
            self.check_layout(f"markup-{title.lower()}")
            self.assert_no_markup_was_made()
        self.open("Look up")
        self.look_up(passport_id)
        expect(self.card("Flags").locator("blockquote")).to_have_text([words, SCRIPT_URL])
        expect(self.field("Public reason (optional)")).to_have_value(SCRIPT_URL)
        self.assert_no_markup_was_made()

        # The service refuses such a URL. The page must not rely on that.
        directory = self.call("directory")
        directory["platforms"][0]["url"] = SCRIPT_URL
        directory["platforms"][0]["description"] = "Plain"
        self.page.route("**/directory", lambda route: route.fulfill(json={"data": directory}))
        self.open("Policy")
        self.field("Only yours, and those that you pick").check()
        expect(self.button(f"Trust {other_id}")).to_be_visible()
        self.see(SCRIPT_URL)
        self.assert_no_markup_was_made()

    def test_the_keyboard_alone_signs_in_and_upholds_a_flag(self):
        agent = self.appealing_agent("It was not me.")
        keyboard = self.page.keyboard

        def tab_to(target):
            expect(target).to_be_visible()
            for _ in range(30):
                keyboard.press("Tab")
                if target.evaluate("(part) => part === document.activeElement"):
                    return
            self.fail(f"Tab does not reach {target}")

        self.page.goto(self.url + "/dashboard")
        tab_to(self.field("API key"))
        keyboard.insert_text(self.key)
        keyboard.press("Enter")
        expect(self.page.get_by_role("heading", name="Overview")).to_be_focused()
        tab_to(self.menu().get_by_role("link", name="Appeals"))
        keyboard.press("Enter")
        expect(self.page.get_by_role("heading", name="Appeals", exact=True)).to_be_focused()
        tab_to(self.field("Your answer (optional)"))
        keyboard.insert_text("The logs say that it was.")
        tab_to(self.button("Uphold the flag"))
        keyboard.press("Space")
        expect(self.page.get_by_text("the appeal goes to the operator")).to_be_focused()
        flags = self.post("/v1/agent/flags", passport_token=agent["passport_token"])["flags"]
        self.assertEqual(flags[0]["appeal"], {"status": "upheld", "answer": "The logs say that it was."})

    def test_a_phone_has_the_menu_behind_a_button(self):
        self.sign_in()
        self.page.set_viewport_size(PHONE)
        expect(self.menu()).to_be_hidden()
        self.button("Menu").click()
        self.open("Blocks")
        expect(self.menu()).to_be_hidden()

    def test_each_role_sees_only_what_it_can_do(self):
        passport_id = self.post("/dev/agent")["passport_id"]
        moderating = ["Appeals", "Ratings", "Blocks"]
        cases = [
            ("gate", ["Overview", "Look up", "Setup", "Directory"], ["Allowed", "Score"]),
            (
                "moderate",
                ["Overview", "Timeline", "Visitors", "Look up", *moderating, "Setup", "Directory", "Agents"],
                ["Allowed", "Score", "Visits", "Flags", "Rate this agent", "Block this agent"],
            ),
        ]
        for role, places, cards in cases:
            self.sign_in("keys", self.call("create-key", name=role, role=role)["api_key"])
            expect(self.page.get_by_role("heading", level=1)).to_have_text("Overview")
            expect(self.menu().get_by_role("link")).to_have_text(places)
            self.assertEqual(self.page.locator("a[href='#policy'], a[href='#keys']").count(), 0)
            self.open("Look up")
            self.look_up(passport_id)
            expect(self.page.get_by_role("heading", level=2)).to_have_text(cards)
            self.check_layout(f"role-{role}")
            self.button("Sign out").click()
            expect(self.field("API key")).to_have_value("")
