"""Runs the programs of examples/python as a user would, on the package's source."""

import json
import subprocess
import sys

from support.receiver import Receiver
from support.recipes import DoorsGuideCase, bearer, send
from support.server import ENV, MOLTID, ROOT

EXAMPLES = ROOT / "examples/python"


class Examples(DoorsGuideCase):
    """The guide's set-up has registered `myforum`, with `mcp_port` among its origins."""

    def setUp(self):
        super().setUp()
        self.port = self.mcp_port
        self.origin = f"http://127.0.0.1:{self.port}"
        self.env |= {
            "PYTHONPATH": f"{ROOT / 'packages/python/src'}:{EXAMPLES}",
            "MOLTID_API_KEY_FILE": "forum.key",
            "OTEL_SDK_DISABLED": "true",
        }

    def failure(self, *command):
        ran = subprocess.run(command, env=ENV | self.env, cwd=self.folder, capture_output=True, text=True, timeout=60)
        self.assertEqual(ran.returncode, 1, ran.stdout + ran.stderr)
        return ran.stdout + ran.stderr

    def test_the_agent_posts_to_the_forum_until_it_is_flagged(self):
        uvicorn = [sys.executable, "-m", "uvicorn", "--factory", "forum:create_app", "--port", str(self.port)]
        self.start(uvicorn, self.port)
        agent = [sys.executable, EXAMPLES / "agent.py", self.origin, "myforum", "Hello"]
        self.assertEqual(json.loads(self.output(*agent)), {"id": 1, "author": self.passport_id, "text": "Hello"})

        self.post("/v1/agent/revoke-tokens", passport_token=self.output(MOLTID, "agent", "token"))
        self.assertEqual(json.loads(self.output(*agent))["id"], 2)

        self.flag()
        self.assertIn("passport_flagged", self.failure(*agent))
        self.assertEqual(len(json.loads(send(self.port).text)), 2)

    def test_the_agent_needs_only_the_forums_url(self):
        uvicorn = [sys.executable, "-m", "uvicorn", "--factory", "forum:create_app", "--port", str(self.port)]
        self.start(uvicorn, self.port)
        posted = json.loads(self.output(sys.executable, EXAMPLES / "agent.py", self.origin, "Hello"))
        self.assertEqual(posted["author"], self.passport_id)

    def test_the_mcp_client_calls_the_server_until_it_is_flagged(self):
        self.start([sys.executable, EXAMPLES / "mcp_server.py", str(self.port)], self.port)
        client = [sys.executable, EXAMPLES / "mcp_client.py", f"{self.origin}/mcp", "myforum"]
        self.assertEqual(self.output(*client), self.passport_id)

        # The platform's other origin could replay this one.
        resource = f"http://127.0.0.1:{self.proxy_port}/mcp"
        code = f"import moltid; print(moltid.Agent().access_token('myforum', resource='{resource}').access_token)"
        self.assertEqual(send(self.port, bearer(self.python(code)), "/mcp", "POST", "{}").status, 401)

        token = self.token()
        self.assertNotEqual(send(self.port, bearer(token), "/mcp", "POST", "{}").status, 401)
        self.flag()
        self.assertEqual(send(self.port, bearer(token), "/mcp", "POST", "{}").status, 401)
        self.assertIn("unauthorized_client", self.failure(*client))

    def test_the_receiver_suspends_a_member_while_another_platform_flags_it(self):
        forum = {"api_key": self.admin_key}
        self.token()
        self.post("/v1/platform/attest", **forum, passport_id=self.passport_id, rating=1)
        # The example needs the secret to start, so a stand-in on its port takes the first test.
        with Receiver(self.port) as stand_in:
            webhook = self.post("/v1/platform/webhook", **forum, url=stand_in.url)
            self.post("/dev/run-workers")
        self.env["MOLTID_WEBHOOK_SECRET"] = webhook["secret"]
        uvicorn = [sys.executable, "-m", "uvicorn", "--factory", "receiver:create_app", "--port", str(self.port)]
        self.start(uvicorn, self.port)
        self.assertEqual(send(self.port, {}, "/events", "POST", "{}").status, 400)

        shop = self.post("/dev/platform", name="shop")["api_key"]
        for rating, suspended in [(-1, {self.passport_id: "passport_flagged"}), (0, {})]:
            self.post("/v1/platform/attest", api_key=shop, passport_id=self.passport_id, rating=rating)
            self.post("/dev/run-workers")
            self.assertEqual(json.loads(send(self.port, path="/suspended").text), suspended)

    def test_the_forums_own_tests_pass(self):
        self.env["MOLTID_BIN"] = MOLTID
        options = ["-p", "moltid.testing.fixtures", "-p", "no:cacheprovider", "-p", "no:schemathesis"]
        self.assertIn("4 passed", self.output(sys.executable, "-m", "pytest", *options, EXAMPLES))
