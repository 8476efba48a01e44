"""`moltid admin erase` at a terminal."""

import json
import os
import pty
import subprocess

from support.server import ENV, MOLTID, ServerCase


class ErasePrompt(ServerCase):
    def erase(self, *arguments: str, answer: str) -> tuple[int, str]:
        """The exit code, and what the terminal showed."""
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        os.write(keyboard, f"{answer}\n".encode())
        command = [MOLTID, "admin", "--endpoint", self.url, "erase", *arguments, "--reason", "asked"]
        ran = subprocess.run(
            command, env=ENV, stdin=terminal, stdout=terminal, stderr=terminal, timeout=60, check=False
        )
        os.write(terminal, b"THE END")
        shown = b""
        while not shown.endswith(b"THE END"):
            shown += os.read(keyboard, 4096)
        return ran.returncode, shown.decode()

    def show(self, kind: str, record: str, field: str) -> object:
        return json.loads(self.output(MOLTID, "admin", "--endpoint", self.url, kind, "show", record, "--json"))[field]

    def test_it_says_what_a_platform_loses_and_erases_only_after_a_yes(self) -> None:
        self.post("/dev/platform", name="forum")
        for answer in ["", "no"]:
            code, shown = self.erase("platform", "forum", answer=answer)
            self.assertEqual(code, 1)
            self.assertIn("forum@example.com", shown)
            self.assertIn("never recover a lost key", shown)
            self.assertNotIn("Telegram", shown)
            self.assertEqual(self.show("platform", "forum", "contact_email"), "forum@example.com")
        self.assertEqual(self.erase("platform", "forum", answer="y")[0], 0)
        self.assertIsNone(self.show("platform", "forum", "contact_email"))

    def test_it_names_a_passports_link_and_does_not_ask_with_the_yes_flag(self) -> None:
        passport_id = self.post("/dev/agent", telegram="my_owner")["passport_id"]
        code, shown = self.erase("passport", passport_id, answer="n")
        self.assertEqual((code, self.show("passport", passport_id, "telegram")), (1, "my_owner"))
        self.assertIn("@my_owner", shown)
        code, shown = self.erase("passport", passport_id, "--yes", answer="n")
        self.assertEqual((code, self.show("passport", passport_id, "telegram")), (0, None))
        self.assertNotIn("[y/N]", shown)
