"""Signed requests whose path or headers a real proxy changes on the way."""

import base64
import json
import socket
import time
from http.client import HTTPResponse
from types import SimpleNamespace
from urllib.parse import unquote

from cryptography.hazmat.primitives.serialization import load_pem_private_key
from support.proxies import ProxyCase

PATHS = ["/users/idp|42", "/a^b", "/a%2fb", "/a%2Fb", "/a//b", "/a/../b", "/caf%C3%A9", "/caf%c3%a9", "/café"]


class Signatures:
    def signed_post(self, path: str, covered: dict[str, str] | None = None) -> SimpleNamespace:
        """Signs and sends the path's own bytes, which an HTTP library would escape first."""
        host = f"127.0.0.1:{self.proxy_port}"
        agent = f'sig1="{self.url}/agents/{self.passport_id}/jwks.json"'
        covered = {"signature-agent": agent} | (covered or {})
        components = {"@method": "POST", "@authority": host, "@path": path} | covered
        names = " ".join(f'"{name}"' for name in components)
        key_id = json.loads((self.folder / "agent.jwk").read_text())["kid"]
        now = int(time.time())
        parameters = f'({names});created={now};expires={now + 60};keyid="{key_id}";tag="web-bot-auth"'
        lines = components | {"@signature-params": parameters}
        base = "\n".join(f'"{name}": {value}' for name, value in lines.items())
        key = load_pem_private_key((self.folder / "agent.pem").read_bytes(), None)
        headers = covered | {
            "host": host,
            "content-length": "2",
            "signature-input": f"sig1={parameters}",
            "signature": f"sig1=:{base64.b64encode(key.sign(base.encode())).decode()}:",
        }
        head = "".join(f"{name}: {value}\r\n" for name, value in headers.items())
        with socket.create_connection(("127.0.0.1", self.proxy_port), timeout=40) as link:
            link.sendall(f"POST {path} HTTP/1.1\r\n{head}\r\n{{}}".encode())
            with HTTPResponse(link) as response:
                response.begin()
                return SimpleNamespace(status=response.status, headers=response.headers, text=response.read().decode())

    def assert_denied_for(self, answer: SimpleNamespace, cause: str) -> None:
        self.assert_denied(answer, 401, "signature_invalid")
        self.assertIn(cause, json.loads(answer.text)["data"]["denial_reason"])

    def test_an_unusual_path_is_admitted_and_the_gate_is_told_what_the_app_gets(self) -> None:
        relay = self.relay()
        self.start_proxy(self.name)
        for path in PATHS:
            with self.subTest(path):
                self.assert_admitted(self.signed_post(path))
                told, passed = relay.requests[-1].headers, self.app.requests[-1].path
                self.assertEqual(told["X-MoltID-Uri"] or told["X-Forwarded-Uri"], passed)
                self.assertEqual(unquote(passed.encode("latin-1")), unquote(path))

    def test_a_path_whose_meaning_the_proxy_changed_is_denied_with_the_cause(self) -> None:
        self.start_proxy(self.name)
        answer = self.signed_post("/a|b%2Fc")
        if self.name == "nginx":
            self.assert_admitted(answer)
        else:
            self.assert_denied_for(answer, "proxy")

    def test_a_covered_header_is_checked_or_named_as_the_cause(self) -> None:
        self.start_proxy(self.name)
        self.assert_denied_for(self.signed_post("/posts", {"cookie": "a=b"}), "cookie")
        self.assert_denied(self.signed_post("/posts", {"content-length": "3"}), 401, "signature_invalid")
        answer = self.signed_post("/posts", {"content-length": "2"})
        if self.name == "Traefik":
            self.assert_denied_for(answer, "content-length")
        else:
            self.assert_admitted(answer)
        self.assert_admitted(self.signed_post("/posts", {"content-type": "text/plain", "x-order": "7"}))


class Nginx(Signatures, ProxyCase):
    name = "nginx"


class Caddy(Signatures, ProxyCase):
    name = "Caddy"


class Traefik(Signatures, ProxyCase):
    name = "Traefik"
