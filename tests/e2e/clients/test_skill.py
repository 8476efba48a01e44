"""Runs the code of /skill.md, from the file that the server embeds."""

import base64
import contextlib
import hashlib
import io
import json
import os
import re
import runpy
import subprocess
import sys
import time
from unittest import mock

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from support.server import ENV, MOLTID, ROOT, ServerCase

SEED = "5c" * 32


class KeyVariableTests:
    """What the script and the Python package do with the key's variables. A test case sets `agent` to a command."""

    def files(self):
        return {path.name for path in self.folder.iterdir()}

    def refusal(self, **variables):
        """The script's message, having checked that it failed, made no file and showed no value."""
        before, env = self.files(), ENV | self.env | variables
        ran = subprocess.run(self.agent, env=env, cwd=self.folder, capture_output=True, text=True, timeout=60)
        self.assertEqual((ran.returncode, ran.stdout, self.files()), (1, "", before))
        for secret in [SEED[:8], *(value[:20] for value in variables.values() if len(value) > 20)]:
            self.assertNotIn(secret, ran.stderr)
        return ran.stderr

    def assert_is_the_commands_passport(self, token):
        key = self.post("/dev/platform", name="forum")["api_key"]
        decision = self.post("/v1/platform/verify", api_key=key, passport_token=token)
        self.assertEqual(decision["passport_id"], self.output(MOLTID, "agent", "init"))

    def test_a_key_in_place_of_a_path_is_neither_shown_nor_replaced(self):
        encoded = base64.b64encode(bytes.fromhex(SEED)).decode()
        identity = {"private_key": SEED, "public_key": "A" * 300}  # too long for a file's name
        pem = f"-----BEGIN PRIVATE KEY-----\n{encoded}\n-----END PRIVATE KEY-----"
        hexes = [SEED, f"{SEED}\n", f'"{SEED}"', f"0x{SEED.upper()}"]
        for value in [*hexes, json.dumps({"private_key": SEED}), json.dumps(identity, indent=2), encoded, pem]:
            with self.subTest(value):
                self.assertIn("looks like a key", self.refusal(MOLTID_IDENTITY=value))

    def test_a_tilde_is_home_and_a_folder_may_be_named_in_hex(self):
        self.env["MOLTID_IDENTITY"] = f"~/{'ab' * 32}/identity.json"
        before, token = self.files(), self.output(*self.agent)
        self.assertEqual(self.files() - before, {"ab" * 32})
        self.assert_is_the_commands_passport(token)

    def test_a_key_from_the_variable_needs_no_disk(self):
        self.env |= {"MOLTID_PRIVATE_KEY": f"{SEED}\n", "MOLTID_IDENTITY": "", "MOLTID_NO_CREATE": "1"}
        before, token = self.files(), self.output(*self.agent)
        self.assertEqual(self.files(), before)
        self.assert_is_the_commands_passport(token)

    def test_a_damaged_key_or_a_second_one_is_refused(self):
        for value in [SEED[1:], f"{SEED}00", f"{SEED[1:]}g"]:
            self.assertIn("64 hex digits", self.refusal(MOLTID_PRIVATE_KEY=value))
        self.assertIn("both set", self.refusal(MOLTID_PRIVATE_KEY=SEED, MOLTID_IDENTITY="other.json"))

    def test_no_create_makes_nothing_but_opens_what_is_there(self):
        self.assertIn("MOLTID_NO_CREATE", self.refusal(MOLTID_NO_CREATE="1"))
        self.env |= {"MOLTID_PRIVATE_KEY": "", "MOLTID_NO_CREATE": "0"}
        self.output(*self.agent)
        self.env["MOLTID_NO_CREATE"] = "1"
        self.assert_is_the_commands_passport(self.output(*self.agent))

    def enrol_and_rotate(self):
        """The passport's id, and its identity file after a change of key."""
        self.output(*self.agent)
        passport = self.output(MOLTID, "agent", "init")
        self.output(MOLTID, "agent", "rotate-key")
        return passport, self.folder / ".moltid/identity.json"

    def passport_of(self, token):
        return self.post("/v1/agent/verify-token", passport_token=token)["passport_id"]

    def test_a_changed_key_in_the_file_keeps_its_passport(self):
        passport, _ = self.enrol_and_rotate()
        self.assertEqual(self.passport_of(self.output(*self.agent)), passport)
        self.assertIn("different passports", self.refusal(MOLTID_PASSPORT_ID="ab" * 32))

    def test_a_changed_key_in_the_variable_needs_the_passports_id(self):
        passport, file = self.enrol_and_rotate()
        self.env["MOLTID_PRIVATE_KEY"] = json.loads(file.read_text())["private_key"]
        self.assertIn("key_in_use", self.refusal())
        self.assertIn("MOLTID_PASSPORT_ID must be", self.refusal(MOLTID_PASSPORT_ID=passport[1:]))
        self.env["MOLTID_PASSPORT_ID"] = f"{passport.upper()}\n"
        self.assertEqual(self.passport_of(self.output(*self.agent)), passport)

    def test_a_damaged_file_is_refused_with_or_without_key_changed(self):
        _, file = self.enrol_and_rotate()
        good = json.loads(file.read_text())
        damages = [
            ({"private_key": SEED}, "public_key does not belong"),
            ({"private_key": SEED, "key_changed": None}, "public_key does not belong"),
            ({"key_changed": None}, "passport_id does not belong"),
            ({"public_key": None}, "key_changed needs"),
            ({"passport_id": None}, "key_changed needs"),
            ({"passport_id": good["passport_id"][1:]}, "key_changed needs"),
        ]
        for damage, message in damages:
            with self.subTest(damage):
                file.write_text(json.dumps(good | damage))
                self.assertIn(message, self.refusal())

    def test_no_new_identity_takes_the_place_of_a_passport_that_exists(self):
        self.assertIn("forbids a new one", self.refusal(MOLTID_PASSPORT_ID="ab" * 32))
        passport = self.post("/dev/agent")["passport_id"]
        self.output(MOLTID, "agent", "recover", passport, "--no-wait")
        self.assertIn("recovery has not finished", self.refusal())
        self.assertFalse((self.folder / ".moltid/identity.json").exists())


class Skill(KeyVariableTests, ServerCase):
    def setUp(self):
        super().setUp()
        # The server puts its own URL into the text in the same way.
        guide = (ROOT / "functions/assets/skill.md").read_text().replace("http://127.0.0.1:8787", self.url)
        self.guide = guide
        self.blocks = dict(re.findall(r"```(\w+)\n(.*?)```", guide, re.DOTALL))
        self.script = self.folder / "moltid_agent.py"
        self.script.write_text(self.blocks["python"])
        self.agent = [sys.executable, self.script]
        identity = str(self.folder / "identity.json")
        self.enterContext(mock.patch.dict(os.environ, ENV, MOLTID_IDENTITY=identity, clear=True))
        self.code = runpy.run_path(str(self.script))

    def test_the_script_gets_a_token_that_the_gate_allows(self):
        key, token = (
            self.post("/dev/platform", name="forum")["api_key"],
            self.output(sys.executable, self.script, "forum"),
        )
        self.assertTrue(
            self.post("/v1/platform/verify", api_key=key, passport_token=token, require_audience=True)["allowed"]
        )

    def test_the_advice_on_rate_limits_holds(self):
        key = self.post("/dev/platform", name="forum")["api_key"]
        newcomer = {"name": "newcomer", "shared_limit": {"calls": 1, "seconds": 3600}}
        member = {"name": "member", "when": {"rated_by_us": True}}
        self.post("/v1/platform/configure", api_key=key, tiers=[member, newcomer])
        passport = self.code["Passport"]()

        def visit(token):
            return self.post("/v1/platform/verify", api_key=key, passport_token=token)

        # A window starts, so that none ends by itself during the test.
        self.post("/dev/clock", advance_seconds=visit(passport.token())["limit"]["reset_in"])
        self.assertTrue(visit(passport.token())["allowed"])
        passport.forget()
        for token in [self.post("/dev/agent")["passport_token"], passport.token()]:
            denial = visit(token)
            self.assertEqual((denial["denial_code"], denial["tier"]), ("limit_reached", "newcomer"))
        for name in ["limit_reached`", "`retry_in`", "`tier`"]:
            self.assertIn(name, self.guide)

        self.post("/dev/clock", advance_seconds=denial["retry_in"])
        self.assertTrue(visit(passport.token())["allowed"])
        self.post("/v1/platform/attest", api_key=key, passport_id=passport.names["passport_id"], rating=1)
        self.assertEqual(visit(passport.token())["tier"], "member")

    def test_the_worked_example_is_right(self):
        given = dict(line.split() for line in self.blocks["text"].splitlines())
        key = Ed25519PrivateKey.from_private_bytes(bytes.fromhex(given["private_key"]))
        worked = self.code["names"](key) | {
            "pow_solution": self.code["work"](given["nonce"], int(given["difficulty"])),
            "digest": hashlib.sha256((given["nonce"] + given["pow_solution"]).encode()).hexdigest(),
            "signature": self.code["sign"](key, given["challenge_id"], given["nonce"]),
        }
        self.assertEqual(worked, {name: given[name] for name in worked})

    def watch(self, passport, *pauses):
        """The loop's output. In place of each sleep it calls the next of `pauses`, and it stops when none is left."""
        pauses = iter(pauses)
        # The script's own name for the module, since `subprocess` sleeps too.
        clock = mock.Mock(wraps=time, sleep=lambda _: next(pauses)())
        sleep = mock.patch.dict(passport.watch.__globals__, time=clock)
        with sleep, contextlib.redirect_stderr(io.StringIO()) as said, self.assertRaises(StopIteration):
            passport.watch()
        return said.getvalue().splitlines()

    def test_the_loop_outlives_its_token(self):
        said = self.watch(
            self.code["Passport"](),
            lambda: self.post("/dev/clock", advance_seconds=3600),
            lambda: self.post("/dev/clock", advance_seconds=2 * 86400),
        )
        self.assertEqual(said, ["trust 1.11", "trust 1.21", "trust 1.32"])

    def test_the_loop_solves_again_as_soon_as_it_finds_its_token_revoked(self):
        passport = self.code["Passport"]()
        said = self.watch(passport, lambda: self.post("/v1/agent/revoke-tokens", passport_token=passport.token()))
        self.assertEqual(said, ["trust 1.11", "trust 1.12"])

    def test_the_loop_picks_up_a_changed_key(self):
        rotate = [MOLTID, "agent", "rotate-key", "--identity", self.folder / "identity.json"]
        said = self.watch(self.code["Passport"](), lambda: self.output(*rotate))
        self.assertEqual(said, ["trust 1.11", "trust 1.12"])

    def test_a_scoped_token_is_good_after_each_way_that_the_held_one_can_die(self):
        key = self.post("/dev/platform", name="forum")["api_key"]
        passport = self.code["Passport"]()
        deaths = {
            "a platform revokes it": lambda token: self.post("/v1/platform/revoke", api_key=key, passport_token=token),
            "the agent revokes all": lambda token: self.post("/v1/agent/revoke-tokens", passport_token=token),
            "it expires by the service's clock": lambda _: self.post("/dev/clock", advance_seconds=2 * 86400),
        }
        for solves, (death, kill) in enumerate(deaths.items(), start=2):
            with self.subTest(death):
                kill(passport.token())
                decision = self.post("/v1/platform/verify", api_key=key, passport_token=passport.token_for("forum"))
                self.assertEqual((decision["allowed"], decision.get("challenge_count")), (True, solves))

    def test_forget_replaces_a_token_that_a_platform_has_refused(self):
        passport = self.code["Passport"]()
        self.post("/v1/agent/revoke-tokens", passport_token=passport.token())
        passport.forget()
        self.assertTrue(self.post("/v1/agent/verify-token", passport_token=passport.token())["valid"])

    def test_a_refusal_that_no_solve_can_cure_keeps_the_token(self):
        passport = self.code["Passport"]()
        token = passport.token()
        with self.assertRaises(self.code["Refused"]) as refused:
            passport.token_for("nobody")
        self.assertEqual(refused.exception.code, "platform_not_found")
        self.assertEqual(passport.token(), token)

    def test_a_token_that_is_dead_again_at_once_is_an_error_and_not_a_loop(self):
        passport = self.code["Passport"]()
        with mock.patch.object(passport, "token", return_value="not-a-token") as token:
            with self.assertRaises(self.code["Refused"]) as refused:
                passport.token_for("forum")
        self.assertEqual((refused.exception.code, token.call_count), ("token_invalid", 2))

    def test_a_refusal_from_a_proxy_keeps_its_text_and_has_no_code(self):
        for body in ["<html>Forbidden</html>", '{"message": "Forbidden"}', '{"error": "Forbidden"}']:
            refusal = self.code["Refused"](body)
            self.assertEqual((str(refusal), refusal.code), (body, None))
