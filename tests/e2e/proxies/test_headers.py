"""Which headers each real proxy passes to the app, to the gate, and back to the agent."""

import json

from support.proxies import UNKNOWN, ProxyCase
from support.recipes import bearer


class Headers:
    def test_an_unknown_name_of_ours_is_removed_or_refused(self) -> None:
        self.start_proxy(self.name)
        credential = bearer(self.token())
        for name, value in UNKNOWN.items():
            answer = self.ask(credential | {name: value})
            if self.name == "nginx":
                self.assert_denied(answer, 400)
                self.assertEqual(json.loads(answer.text)["error"]["code"], "invalid_request")
            else:
                self.assert_admitted(answer)
                self.assert_forged_headers_arrived([])

    def test_the_app_gets_cookies_and_ordinary_headers_and_the_gate_gets_no_cookie(self) -> None:
        credential = bearer(self.token())
        relay = self.relay()
        self.start_proxy(self.name)
        ordinary = {"Cookie": "login=hush", "api_version": "2", "X-Request_Id": "7"}
        self.assert_admitted(self.ask(credential | ordinary | {"HTTP2-Settings": "AAMAAABk"}))
        expected = ordinary | {
            "X-Forwarded-For": "127.0.0.1",
            "X-Forwarded-Host": f"127.0.0.1:{self.proxy_port}",
            "X-Forwarded-Proto": "http",
            "X-Real-IP": "127.0.0.1",
            "HTTP2-Settings": None,
        }
        self.assertEqual({name: self.app.requests[-1].headers[name] for name in expected}, expected)
        self.assertEqual(relay.requests[-1].headers["Authorization"], credential["Authorization"])
        self.assertNotIn("hush", str(relay.requests[-1].headers))

    def test_a_401_has_one_challenge_even_if_the_gateway_renames_the_gates(self) -> None:
        bad_signature = self.signature("/elsewhere")
        relay = self.relay()
        self.start_proxy(self.name)
        error = "" if self.name == "Traefik" else ', error="invalid_token"'
        for relay.renamed in [{}, {"www-authenticate": "x-amzn-Remapped-WWW-Authenticate"}]:
            answer = self.ask(bearer("garbage"))
            self.assert_denied(answer, 401, "token_invalid")
            self.assertEqual(answer.headers["WWW-Authenticate"], f'Bearer realm="myforum"{error}')
            answer = self.ask(bad_signature)
            self.assert_denied(answer, 401, "signature_invalid")
            self.assertEqual(answer.headers["WWW-Authenticate"], 'Bearer realm="myforum"')

    def test_a_denied_agent_gets_the_gates_whole_answer(self) -> None:
        token = self.token()
        self.start_proxy(self.name)
        self.flag()
        expected = self.post("/v1/platform/verify", api_key=self.gate_key, passport_token=token)
        answer = self.ask(bearer(token), "/page.html")
        self.assert_denied(answer, 403, "passport_flagged")
        self.assertEqual(answer.headers.get_content_type(), "application/json")
        self.assertEqual(json.loads(answer.text)["data"], expected)
        self.assertLessEqual({"denial_reason", "appeal"}, set(expected))

    def test_a_page_on_another_site_can_read_a_refusal(self) -> None:
        self.start_proxy(self.name)
        credentials = [{}, bearer("garbage"), bearer(self.token())]
        self.flag()
        for credential in credentials:
            headers = self.ask(credential | {"Origin": "https://console.example"}).headers
            self.assertEqual(headers.get_all("Access-Control-Allow-Origin"), ["*"])
            self.assertEqual(
                headers.get_all("Access-Control-Expose-Headers"),
                ["WWW-Authenticate, X-MoltID-Denial-Code, Retry-After"],
            )


class Nginx(Headers, ProxyCase):
    name = "nginx"


class Caddy(Headers, ProxyCase):
    name = "Caddy"


class Traefik(Headers, ProxyCase):
    name = "Traefik"
