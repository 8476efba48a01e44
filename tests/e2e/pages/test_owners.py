"""The Agents screen, and what the other screens show of owners."""

import re
import time
import uuid

import jwt
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from playwright.sync_api import expect
from support.browser import MARKUP, DashboardCase

RECORD = "_moltid-challenge.example.com"


class OwnersCase(DashboardCase):
    def setUp(self):
        super().setUp()
        self.owner_key = self.new_platform("Acme")

    def as_owner(self, route, **fields):
        return self.post(f"/v1/owner/{route}", **{"api_key": self.owner_key, **fields})

    def prove(self, domain, key):
        record = self.as_owner("prove", api_key=key, domain=domain)["record"]
        self.post("/dev/dns", name=record["name"], values=[record["value"]])
        self.as_owner("prove", api_key=key, domain=domain)

    def join(self, code, name=None, **traits):
        agent = self.post("/dev/agent", **traits)
        claims = {
            "sub": agent["passport_id"],
            "aud": f"{self.url}/v1/agent/join",
            "exp": int(time.time()) + 120,
            "jti": uuid.uuid4().hex,
            "join_code": code,
        }
        if name:
            claims["name"] = name
        key = Ed25519PrivateKey.from_private_bytes(bytes.fromhex(agent["private_key"]))
        self.post("/v1/agent/join", statement=jwt.encode(claims, key, "EdDSA"))
        return agent

    def visit(self, agent):
        return self.call("verify", passport_token=agent["passport_token"]).get("denial_code", "allowed")

    def items(self, label):
        return self.page.get_by_role("group", name=label, exact=True).get_by_role("listitem")

    def press(self, verb, name):
        self.page.get_by_role("button", name=f"{verb} {name} (").click()


class Agents(OwnersCase):
    def test_a_new_owner_registers_proves_a_domain_and_lets_an_agent_join(self):
        self.expects_refusals = True
        self.page.goto(self.url)
        self.page.get_by_role("link", name="prove your domain").click()
        self.page.get_by_role("link", name="Register").click()
        self.submit("Mail me a code", {"Account name": "Robots", "Contact email": "ops@example.com"})
        expect(self.field("Mailed code")).to_be_visible()
        self.submit("Register", {"Mailed code": self.mailed_code("ops@example.com")})
        self.owner_key = self.save_new_key()
        self.see("No agent has joined yet.")
        self.assertNotIn("platform", self.page.locator("main").inner_text().lower())
        self.check_layout("agents-empty")

        self.submit("Get the record", {"Domain": "www.example.com"})
        self.see_error("Domain", "example.com")
        self.submit("Get the record", {"Domain": "https://Example.com/"})
        self.see("There is no TXT record")
        self.assertEqual(self.copy("the record’s name"), RECORD)
        value = self.copy("the record’s value")
        self.post("/dev/dns", name=RECORD, values=[MARKUP])
        self.button("Check again").click()
        self.see(MARKUP)
        self.assert_no_markup_was_made()

        self.submit("Make a join code", {"Agents that can use it": "0"})
        self.see_error("Agents that can use it", "The number of agents must")
        self.submit("Make a join code", {"Agents that can use it": "5"})
        self.see("5 agents can join until")
        code, name = self.shell(self.copy("the variables") + "\nprintenv MOLTID_JOIN_CODE MOLTID_AGENT_NAME").split()
        self.check_layout("agents-pending")
        self.button("I have saved the code").click()
        self.assertNotIn(code, self.page.content())

        agent = self.join(code, name)
        self.button("Find").click()
        expect(self.items("Agents")).to_contain_text("scout")
        self.post("/dev/dns", name=RECORD, values=[MARKUP, value])
        self.button("Check again").click()
        expect(self.items("Agents")).to_contain_text("scout@example.com")
        self.check_layout("agents-proven")
        self.button("Remove the proof").click()
        self.dialog("Remove the proof of example.com?").get_by_role("button", name="Remove").click()
        expect(self.field("Domain")).to_be_visible()
        self.assertNotIn("owner", self.call("lookup", passport_id=agent["passport_id"]))

    def test_agents_are_paged_found_paused_renamed_and_released_as_the_role_allows(self):
        self.expects_refusals = True
        self.prove("example.com", self.owner_key)
        code = self.as_owner("join-code")["join_code"]
        scout = self.join(code, "scout", trust_score=12.5, age_days=9)
        self.join(code, "stray", flagged=True)
        crew = [self.join(code, name) for name in [None, "w" * 40, *(f"crew-{number}" for number in range(18))]]
        moderate_key = self.call("create-key", api_key=self.owner_key, name="night", role="moderate")["api_key"]

        self.sign_in("agents", moderate_key)
        expect(self.items("Agents")).to_have_count(20)
        self.button("Next").click()
        expect(self.items("Agents")).to_have_count(2)
        self.submit("Find", {"Name or passport id": "stray@example.com"})
        expect(self.items("Agents")).to_contain_text(["1 flag"])
        self.submit("Find", {"Name or passport id": scout["passport_id"]})
        expect(self.items("Agents")).to_contain_text(["Score 12.5 · 9 days old"])
        self.press("Pause", "scout")
        self.see("It is paused")
        self.assertEqual([self.visit(crew[0]), self.visit(scout)], ["allowed", "token_revoked"])
        self.button("Pause all…").click()
        self.button("Pause all").click()
        self.see("It takes an admin key to resume them.")
        self.assertEqual(self.visit(crew[0]), "passport_inactive")
        expect(self.page.locator("main").get_by_role("button")).to_have_text(["Sign out", "Find"])
        self.check_layout("agents-moderate")
        self.button("Sign out").click()

        self.sign_in("agents", self.owner_key)
        self.see("All your agents are paused")
        self.button("Resume all").click()
        self.see("Your agents can go on.")
        self.assertEqual(self.visit(crew[0]), "allowed")
        self.check_layout("agents")
        self.submit("Find", {"Name or passport id": "sco"})
        expect(self.items("Agents")).to_have_count(1)
        self.press("Resume", "scout")
        self.see("It can go on")
        self.press("Rename", "scout")
        self.submit("Save the name", {"Name": MARKUP})
        self.see_error("Name", "must be 1 to 40 of")
        self.submit("Save the name", {"Name": "ranger"})
        self.see("ranger@example.com")
        self.assertEqual(self.call("lookup", passport_id=scout["passport_id"])["name"], "ranger")
        self.press("Release", "ranger")
        self.button("Release").click()
        self.see("is released.")
        self.assertEqual(self.as_owner("agents", passport_id=scout["passport_id"])["agents"], [])


class Gate(OwnersCase):
    def test_visitors_are_named_and_grouped_and_their_owner_is_blocked_and_unblocked(self):
        self.expects_refusals = True
        other_key = self.new_platform("Other")
        self.prove("example.com", self.owner_key)
        self.prove("example.org", other_key)
        self.call("configure", api_key=self.owner_key, listing={"description": "Tools", "url": "https://example.net/"})
        code, other_code = [self.as_owner("join-code", api_key=key)["join_code"] for key in [self.owner_key, other_key]]
        scout, unnamed, other = self.join(code, "scout"), self.join(code), self.join(other_code, "clerk")
        for agent in [scout, unnamed, other, self.post("/dev/agent")]:
            self.visit(agent)
        self.call("attest", passport_id=scout["passport_id"], rating=1)
        self.post("/dev/run-workers")
        rows = self.page.get_by_role("table", name="Visitors").locator("tbody tr")

        self.sign_in("visitors")
        expect(rows).to_have_count(4)
        self.check_layout("owners-visitors")
        self.page.get_by_role("link", name="scout@example.com").click()
        expect(self.card("Decision")).to_contain_text("scout@example.com")
        self.check_layout("owners-lookup")
        self.open("Ratings")
        expect(self.items("Ratings")).to_contain_text("scout@example.com")
        self.open("Directory")
        expect(self.items("Listed platforms")).to_contain_text(re.compile(r"Proven domain\s*example.com"))
        self.check_layout("owners-directory")

        self.open("Visitors")
        self.button("Group by owner").click()
        self.see("3 of 4 visitors had an owner")
        expect(self.items("Owners")).to_contain_text(["example.com2 agents", "example.org1 agent"])
        self.button("Block example.com").click()
        self.check_layout("owners-confirm")
        self.submit("Block the owner", {"Note (optional)": MARKUP})
        expect(self.items("Owners").first).to_contain_text("Blocked")
        self.check_layout("owners-grouped")
        self.assertEqual([self.visit(unnamed), self.visit(other)], ["passport_blocked", "allowed"])
        self.page.get_by_role("link", name="example.org", exact=True).click()
        expect(rows).to_contain_text(["clerk@example.org"])
        expect(rows).to_have_count(1)
        self.check_layout("owners-filtered")
        self.button("Block this owner…").click()
        self.button("Block the owner").click()
        self.see("example.org is blocked.")
        self.field("Owner").fill("scout@example.com")
        self.see("The owner must be a domain")

        self.open("Blocks")
        self.see(MARKUP)
        self.assert_no_markup_was_made()
        self.check_layout("owners-blocks")
        self.button("Unblock example.com").click()
        self.see("example.com is no longer blocked.")
        self.assertEqual([self.visit(unnamed), self.visit(other)], ["allowed", "passport_blocked"])

    def test_a_tier_asks_for_an_owner_and_limits_it(self):
        self.expects_refusals = True
        self.sign_in("policy")
        self.button("Add a tier").click()
        self.field("It has an owner").check()
        values = {"Minimum days as an owner": "30", "Limit for each owner": "300/hour"}
        self.submit("Save the policy", values | {"Only these owners": "example.com a@b"})
        self.see_error("Only these owners", "must be a domain name")
        self.submit("Save the policy", {"Only these owners": "Example.com, example.org"})
        self.see("Saved.")
        self.see("Agents with the owner example.com or example.org, proven for 30 days or more.")
        self.see("Up to 300 calls per hour for each owner.")
        when = {"require_owner": True, "min_owner_age_days": 30, "owners": ["domain:example.com", "domain:example.org"]}
        tier = {"name": "tier-1", "when": when, "owner_limit": {"calls": 300, "seconds": 3600}}
        self.assertEqual(self.call("me")["tiers"], [tier])
