"""Real verifiers of RS256, on the recipes of docs/guides/rs256.md."""

import asyncio
import re

import requests
from jose import JWTError
from support.recipes import Recorder, bearer, send
from support.server import ROOT

from clients.test_stock_clients import Recipes

GUIDE = (ROOT / "docs/guides/rs256.md").read_text()


class User(Recorder):
    def answer(self, request):
        self.reply(200, [], request.headers["X-Forwarded-User"])


class Rs256(Recipes):
    def setUp(self):
        super().setUp()
        self.app = self.serve(User)
        self.assertion = self.load("The official MCP client")["assertion"]
        self.earlier = self.access_token("myforum")
        self.shell("export MOLTID_API_KEY_FILE=forum.key\n" + self.recipe("Switch", GUIDE))
        # The rival lists our origin, so that its tokens can have an audience that we accept.
        self.resource = f"http://127.0.0.1:{self.proxy_port}"
        rival = self.post("/dev/platform", name="Rival")["api_key"]
        self.post("/v1/platform/configure", api_key=rival, token_algorithm="RS256", origins=[self.resource])

    def access_token(self, platform, resource=None):
        issuer = f"{self.url}/oauth/{platform}"
        form = {
            "grant_type": "client_credentials",
            "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion": asyncio.run(self.assertion(issuer)),
            "resource": resource,
        }
        return requests.post(f"{issuer}/token", form, timeout=30).json()["access_token"]

    def test_oauth2_proxy_admits_only_this_issuers_tokens(self):
        command = self.recipe("oauth2-proxy", GUIDE).strip() + f" --oidc-extra-audience {self.resource}"
        self.start(["bash", "-c", command], self.proxy_port)
        for resource in [None, self.resource]:
            posing = bearer(self.access_token("myforum", resource)) | {"X-Forwarded-User": "someone"}
            answer = send(self.proxy_port, posing)
            self.assertEqual((answer.status, answer.text), (200, self.passport_id))
        for token in [self.access_token("rival"), self.access_token("rival", self.resource), self.earlier]:
            self.assertEqual(send(self.proxy_port, bearer(token)).status, 403)
        self.assertEqual(send(self.proxy_port).status, 401)
        self.assertEqual(len(self.app.requests), 2)

    def test_python_jose_accepts_only_this_issuers_tokens(self):
        names = {}
        exec(self.recipe("python-jose", GUIDE), names)
        self.assertEqual(names["passport_id"](self.access_token("myforum")), self.passport_id)
        self.assertRaises(JWTError, names["passport_id"], self.earlier)
        exec(re.sub('audience="myforum"', f'audience="{self.resource}"', self.recipe("python-jose", GUIDE)), names)
        self.assertRaisesRegex(JWTError, "issuer", names["passport_id"], self.access_token("rival", self.resource))

    def test_the_gateways_template_is_valid(self):
        (self.folder / "template.yaml").write_text(self.recipe("API Gateway", GUIDE))
        self.assertEqual(self.output("cfn-lint", "template.yaml"), "")
