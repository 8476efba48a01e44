"""Stock OAuth, MCP and signature libraries, on the recipes of docs/guides/doors.md."""

import asyncio
import contextlib
import io
import json
import os
import re
import subprocess
import sys
from unittest import mock
from urllib.parse import parse_qs

import httpx2
import jwt
import requests
from http_message_signatures import HTTPMessageVerifier, InvalidSignature, MappingKeyResolver, algorithms
from mcp import Client
from mcp.client.oauth import ClientCredentialsAuth
from mcp.client.streamable_http import streamable_http_client
from support.recipes import DoorsGuideCase, bearer, send
from support.server import ENV


class Recipes(DoorsGuideCase):
    def load(self, heading):
        """Runs a recipe in this process, and gives the names that it defines."""
        self.enterContext(contextlib.chdir(self.folder))
        self.enterContext(mock.patch.dict(os.environ, ENV | self.env, clear=True))
        names = {"__name__": "recipe"}
        exec(self.recipe(heading), names)
        return names


class Mcp(Recipes):
    def start_server(self, verifier=""):
        code = self.recipe("An MCP server, with introspection").replace("\nserver = ", f"\n{verifier}\nserver = ")
        self.start([sys.executable, "-c", code], self.mcp_port)

    def access_token(self, platform="myforum", resource=None):
        issuer = f"{self.url}/oauth/{platform}"
        form = {
            "grant_type": "client_credentials",
            "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion": asyncio.run(self.load("The official MCP client")["assertion"](issuer)),
            "resource": resource,
        }
        return requests.post(f"{issuer}/token", form, timeout=30).json()["access_token"]

    def is_refused(self, token):
        return send(self.mcp_port, bearer(token), "/mcp", "POST").status == 401

    def calls_around_a_flag(self):
        """On one session: a call's result before a flag, and the status that the server first gives the next call."""
        recipe = self.load("The official MCP client")
        statuses = []

        async def note(response):
            if response.request.method == "POST" and response.url == recipe["SERVER"]:
                statuses.append(response.status_code)

        async def calls():
            auth = ClientCredentialsAuth(
                recipe["SERVER"],
                issuer=recipe["ISSUER"],
                client_id=self.passport_id,
                assertion_provider=recipe["assertion"],
                scopes=[],
            )
            async with (
                httpx2.AsyncClient(auth=auth, event_hooks={"response": [note]}) as http,
                Client(streamable_http_client(recipe["SERVER"], http_client=http)) as client,
            ):
                results.append((await client.call_tool("whoami")).content[0].text)
                self.flag()
                statuses.clear()
                results.append((await client.call_tool("whoami")).content[0].text)

        results = []
        with contextlib.suppress(Exception):  # what the client raises is its own affair: the status is the evidence
            asyncio.run(asyncio.wait_for(calls(), 60))
        return results, statuses[:1]

    def test_with_introspection_a_flag_stops_the_very_next_call(self):
        self.start_server()
        self.assertEqual(self.python(self.recipe("The official MCP client")), self.passport_id)
        self.assertEqual(self.calls_around_a_flag(), ([self.passport_id], [401]))

    def test_with_introspection_a_stopped_service_lets_no_one_in(self):
        self.start_server()
        credential = bearer(self.access_token(resource=f"http://127.0.0.1:{self.mcp_port}/mcp"))
        self.assertNotEqual(send(self.mcp_port, credential, "/mcp", "POST").status, 401)
        self.service.close()
        self.assertEqual(send(self.mcp_port, credential, "/mcp", "POST").status, 401)

    def test_with_the_jwt_verifier_a_token_outlives_a_flag_but_no_new_one_is_given(self):
        self.start_server(self.recipe("An MCP server, with an offline check"))
        client = self.recipe("The official MCP client")
        self.assertEqual(self.python(client), self.passport_id)
        self.assertEqual(self.calls_around_a_flag(), ([self.passport_id] * 2, [200]))
        ran = subprocess.run([sys.executable, "-c", client], capture_output=True, text=True, timeout=60)
        self.assertEqual((ran.returncode, ran.stdout), (1, ""))
        self.assertIn("unauthorized_client", ran.stderr)

    def test_the_jwt_verifier_refuses_another_issuers_token_for_its_address(self):
        self.start_server(self.recipe("An MCP server, with an offline check"))
        lax_key = self.post("/dev/platform", name="lax")["api_key"]
        origin = f"http://127.0.0.1:{self.mcp_port}"
        self.post("/v1/platform/configure", api_key=lax_key, origins=[origin])
        tokens = [self.access_token(platform, f"{origin}/mcp") for platform in ["myforum", "lax"]]
        self.assertEqual([self.is_refused(token) for token in tokens], [False, True])

    def assert_only_a_token_for_the_server_gets_in(self):
        origin = f"http://127.0.0.1:{self.mcp_port}"
        self.assertFalse(self.is_refused(self.access_token(resource=f"{origin}/mcp")))
        for resource in [f"{origin}/other", f"http://127.0.0.1:{self.proxy_port}/mcp", None]:
            self.assertTrue(self.is_refused(self.access_token(resource=resource)), resource)
        self.assertTrue(self.is_refused(self.token()))

    def test_introspection_refuses_a_token_for_another_resource_of_the_platform(self):
        self.start_server()
        self.assert_only_a_token_for_the_server_gets_in()

    def test_the_jwt_verifier_refuses_a_token_for_another_resource_of_the_platform(self):
        self.start_server(self.recipe("An MCP server, with an offline check"))
        self.assert_only_a_token_for_the_server_gets_in()


class OAuthLibraries(Recipes):
    def assert_gets_and_introspects_a_token(self, heading):
        """Both libraries put the token URL in an assertion's `aud` unless the recipe names the issuer."""
        printed = self.enterContext(contextlib.redirect_stdout(io.StringIO()))
        spy = mock.patch.object(requests.Session, "send", autospec=True, side_effect=requests.Session.send)
        sent = self.enterContext(spy)
        self.load(heading)
        self.assertEqual(printed.getvalue().strip(), self.passport_id)
        [form] = [parse_qs(call.args[1].body) for call in sent.call_args_list if call.args[1].url.endswith("/token")]
        claims = jwt.decode(form["client_assertion"][0], options={"verify_signature": False})
        self.assertEqual(claims["aud"], f"{self.url}/oauth/myforum")

    def test_authlib_gets_and_introspects_a_token(self):
        self.assert_gets_and_introspects_a_token("Authlib")

    def test_requests_oauth2client_gets_and_introspects_a_token(self):
        self.assert_gets_and_introspects_a_token("requests-oauth2client")


class Signatures(Recipes):
    def test_the_gate_admits_what_http_message_signatures_signs(self):
        signing = self.recipe("Signing in Python").rpartition("print(")[0]
        headers = json.loads(self.python(f"{signing}import json; print(json.dumps(dict(request.headers)))"))
        signed = {"method": "GET", "url": f"http://127.0.0.1:{self.proxy_port}/posts", "headers": headers}
        decision = self.post("/v1/platform/verify", api_key=self.gate_key, signed_request=signed)
        self.assertEqual((decision["allowed"], decision.get("passport_id")), (True, self.passport_id), decision)

    def test_http_message_signatures_verifies_ours_from_the_passports_jwks(self):
        headers = self.signature("/posts", "POST")
        jwks_url = re.search(r'"(.*?)"', headers["Signature-Agent"])[1]
        self.assertEqual(jwks_url, f"{self.url}/agents/{self.passport_id}/jwks.json")
        keys = {key["kid"]: jwt.PyJWK(key).key for key in requests.get(jwks_url, timeout=30).json()["keys"]}
        resolver = MappingKeyResolver(public_keys=keys, private_keys={})
        verifier = HTTPMessageVerifier(signature_algorithm=algorithms.ED25519, key_resolver=resolver)

        def verify(path):
            request = requests.Request("POST", f"http://127.0.0.1:{self.proxy_port}{path}", headers).prepare()
            return verifier.verify(request, expect_tag="web-bot-auth")

        [result] = verify("/posts")
        self.assertLessEqual({'"@method"', '"@authority"', '"@path"'}, set(result.covered_components))
        with self.assertRaises(InvalidSignature):
            verify("/admin")


class OwnCode(Recipes):
    def answers(self):
        """What the recipe's function says to a token, a signature, garbage and no credential."""
        admitted_passport = self.load("Your own code")["admitted_passport"]
        url = f"http://127.0.0.1:{self.proxy_port}/posts"
        cases = [bearer(self.token()), self.signature(), bearer("garbage"), {}]
        cases = [{name.lower(): value for name, value in headers.items()} for headers in cases]
        return lambda: [admitted_passport("GET", url, headers) for headers in cases]

    def test_verify_admits_a_token_and_a_signature_until_a_flag(self):
        answers = self.answers()
        self.assertEqual(answers(), [self.passport_id, self.passport_id, None, None])
        self.flag()
        self.assertEqual(answers(), [None] * 4)

    def test_verify_admits_no_one_while_the_service_is_stopped(self):
        answers = self.answers()
        self.service.close()
        self.assertEqual(answers(), [None] * 4)

    def test_lookup_succeeds_only_for_an_admission(self):
        script = f"{self.recipe('A known member').strip()} >/dev/null && echo 0 || echo $?"
        self.assertEqual(self.shell(script), "0")
        self.flag()
        self.assertEqual(self.shell(script), "1")
        self.service.close()
        self.assertEqual(self.shell(script), "4")
