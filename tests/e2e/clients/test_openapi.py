import json
import sys
import urllib.request
from pathlib import Path

from support.receiver import Receiver
from support.server import ROOT, ServerCase

KINDS = ["status_code", "content_type", "response_schema", "response_headers"]
CHECKS = ",".join(["not_a_server_error", *(f"{kind}_conformance" for kind in KINDS)])


class OpenApi(ServerCase):
    def test_schemathesis_finds_no_5xx_and_no_answer_outside_the_schema(self):
        with urllib.request.urlopen(self.url + "/openapi.json", timeout=30) as response:
            spec = json.load(response)
        # With live values among the examples, the successes are checked as well as the refusals.
        key, agent = (
            self.post("/dev/platform", name="myplatform")["api_key"],
            self.post("/dev/agent", telegram="my_owner"),
        )
        for path, item in spec["paths"].items():
            example = (
                item.get("post", {})
                .get("requestBody", {})
                .get("content", {})
                .get("application/json", {})
                .get("example", {})
            )
            live = self.post("/dev/agent") if "revoke" in path else agent
            example.update({name: live[name] for name in example.keys() & live.keys() if "public_key" not in example})
        # The file gives `owners: true` its schema in words, so that the route keeps its type in generated clients.
        listed = spec["paths"]["/v1/platform/blocks"]["post"]["responses"]["200"]["content"]["application/json"]
        fields = listed["schema"]["properties"]
        fields["data"] = {"anyOf": [fields["data"], {"$ref": "#/components/schemas/OwnerBlocks"}]}
        # The hooks put the receiver's URL in place of any other that would be set as a webhook.
        receiver = self.enterContext(Receiver())
        self.env |= {
            "SCHEMATHESIS_HOOKS": "support.openapi_hooks",
            "PYTHONPATH": str(ROOT / "tests/e2e"),
            "RECEIVER_URL": receiver.url,
        }
        (self.folder / "live.json").write_text(json.dumps(spec))
        run = [
            Path(sys.executable).with_name("schemathesis"),
            "run",
            "live.json",
            "--url",
            self.url,
            "--checks",
            CHECKS,
        ]
        run += [
            "--header",
            f"Authorization: Bearer {key}",
            "--seed",
            "1",
            "--max-examples",
            "25",
            "--phases",
            "examples,coverage,fuzzing",
        ]
        # A rotation retires the key, so it goes last.
        others = sum(len(methods) for methods in spec["paths"].values()) - 1
        self.assertIn(f"Tested: {others}", self.output(*run, "--exclude-path", "/v1/platform/rotate-key"))
        self.post("/dev/run-workers")
        self.assertIn(self.post("/v1/platform/webhook", api_key=key).get("url"), [None, receiver.url])
        self.assertNotEqual(receiver.deliveries, [], "The hooks did not run.")
        self.assertIn("Tested: 1", self.output(*run, "--include-path", "/v1/platform/rotate-key"))
