"""The Python package from outside: its README's examples, and the key's variables.

These run on the package's source. `scripts/test-python-package` runs `Readme` again on each install, by naming that
install's interpreter in INSTALLED_PYTHON.
"""

import os
import re
import sys
import unittest

from support.recipes import DoorsGuideCase, bearer, send
from support.server import MOLTID, ROOT, ServerCase

from clients.test_skill import KeyVariableTests

PACKAGE = ROOT / "packages/python"
INSTALLED_PYTHON = os.environ.get("INSTALLED_PYTHON")
PYTHON = INSTALLED_PYTHON or sys.executable
FROM_SOURCE = {"PYTHONPATH": str(PACKAGE / "src")}
PRINT_A_TOKEN = """
import sys
import moltid

try:
    print(moltid.Agent().token())
except (moltid.MoltIDError, ValueError) as error:
    sys.exit(str(error))
"""


class Variables(KeyVariableTests, ServerCase):
    agent = [sys.executable, "-c", PRINT_A_TOKEN]

    def setUp(self):
        super().setUp()
        self.env |= FROM_SOURCE


class Readme(DoorsGuideCase):
    """The guide's set-up has registered `myforum`."""

    def setUp(self):
        super().setUp()
        self.port = self.mcp_port
        self.env |= {"MOLTID_API_KEY": self.admin_key, "MOLTID_BIN": MOLTID, "OTEL_SDK_DISABLED": "true"}
        if not INSTALLED_PYTHON:
            self.env |= FROM_SOURCE | {"PYTEST_PLUGINS": "moltid.testing.fixtures"}
        readme = (PACKAGE / "README.md").read_text().replace("8000", str(self.port))
        blocks = re.findall(r"```python\n(.*?)```", readme, re.DOTALL)
        names = ["forum", "agent", "flask_forum", "tiers", "tools", "moderate", "feed", "test_gate"]
        for name, code in zip(names, blocks, strict=True):
            (self.folder / f"{name}.py").write_text(code)

    def assert_only_the_agent_gets_in(self):
        # With no identity, the example must enrol from nothing.
        self.env["MOLTID_IDENTITY"] = "new.json"
        self.assertEqual(self.output(PYTHON, "agent.py"), str({"hello": self.output(MOLTID, "agent", "init")}))
        self.assertEqual(send(self.port, path="/hello").status, 401)

    def test_the_first_two_examples(self):
        self.start([PYTHON, "-m", "uvicorn", "forum:app", "--port", str(self.port)], self.port)
        self.assert_only_the_agent_gets_in()

    def test_the_tiers_example(self):
        self.output(PYTHON, "tiers.py")
        tiers = self.post("/v1/platform/me", api_key=self.admin_key)["tiers"]
        self.assertEqual([tier["name"] for tier in tiers], ["member", "newcomer"])

    def test_the_flask_example(self):
        self.start([PYTHON, "-m", "flask", "--app", "flask_forum", "run", "--port", str(self.port)], self.port)
        self.assert_only_the_agent_gets_in()

    @unittest.skipIf(INSTALLED_PYTHON, "the installs are tried without the optional SDK")
    def test_the_mcp_example(self):
        self.start([PYTHON, "-m", "uvicorn", "tools:app", "--port", str(self.port)], self.port)
        client = ROOT / "examples/python/mcp_client.py"
        self.assertEqual(self.output(PYTHON, client, f"http://127.0.0.1:{self.port}/mcp", "myforum"), self.passport_id)
        self.assertEqual(send(self.port, bearer(self.token()), "/mcp", "POST", "{}").status, 401)

    def test_the_platform_example(self):
        self.post("/dev/clock", advance_seconds=7 * 86400)
        self.env["TOKEN"] = self.token()
        self.post("/v1/platform/block", api_key=self.admin_key, passport_ids=["ab" * 32])
        code = (self.folder / "moderate.py").read_text()
        blocked = self.output(PYTHON, "-c", f"import os\ntoken = os.environ['TOKEN']\n{code}print(*blocked)")
        self.assertEqual(blocked, "ab" * 32)
        decision = self.post("/v1/platform/lookup", api_key=self.admin_key, passport_id=self.passport_id)
        self.assertEqual(decision["trust_breakdown"]["attestations"], 5)

    def test_the_feed_example(self):
        for name in ["first", "second"]:
            self.post("/v1/platform/create-key", api_key=self.admin_key, name=name, role="gate")
            self.post("/dev/run-workers")
            printed = self.output(PYTHON, "feed.py")
        self.assertRegex(printed, r"\Akey\.created .*name='second'.*\Z")

    def test_the_fixture_example(self):
        self.assertIn("1 passed", self.output(PYTHON, "-m", "pytest", "-p", "no:schemathesis", "test_gate.py"))
