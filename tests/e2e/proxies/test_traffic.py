"""Traffic that works without a proxy also works behind each real one."""

import contextlib
import http.client
import re
import socket
import ssl
import threading
from types import SimpleNamespace

from support.proxies import PREFLIGHT, ProxyCase
from support.recipes import App, Recorder, bearer

LARGE = "x" * 40_000


class AppWithStatus(Recorder):
    """Answers with the status that the path names, and a challenge of its own."""

    def answer(self, request: SimpleNamespace) -> None:
        status = int(request.path.removeprefix("/"))
        text = "" if status == 204 else "the app's own"
        self.reply(status, [("WWW-Authenticate", 'Basic realm="app"'), ("X-Large", LARGE)], text)


class StreamingApp(Recorder):
    """Sends a first line, and a second only once the test has read that. It accepts an upgrade the same way."""

    def answer(self, request: SimpleNamespace) -> None:
        if request.headers["Upgrade"] == "websocket":
            self.protocol_version = "HTTP/1.1"
            self.reply(101, [("Connection", "Upgrade"), ("Upgrade", "websocket")], "")
            self.wfile.write(self.rfile.readline())
            return
        self.reply(200, [("Content-Type", "text/event-stream")], "first\n")
        if self.server.first_was_read.wait(30):
            self.wfile.write(b"second\n")


class Traffic:
    def test_a_large_body_and_large_headers_reach_the_app(self) -> None:
        self.start_proxy(self.name)
        body = bytes(12_000_000)
        headers = bearer(self.token()) | {"Cookie": f"a={LARGE}", "X-Large": LARGE}
        self.assert_admitted(self.ask(headers, method="POST", body=body))
        passed = self.app.requests[-1]
        self.assertEqual((passed.headers["Cookie"], passed.headers["X-Large"]), (f"a={LARGE}", LARGE))
        self.assertEqual(len(passed.body), len(body))

    def test_the_apps_own_statuses_challenges_and_large_headers_reach_the_agent(self) -> None:
        self.app = self.serve(AppWithStatus)
        self.start_proxy(self.name, f"--mcp-resource http://127.0.0.1:{self.proxy_port}/mcp")
        credential = bearer(self.token())
        for status in [200, 204, 400, 401, 403, 429, 460, 500, 503]:
            answer = self.ask(credential, f"/{status}")
            self.assertEqual((answer.status, answer.text), (status, "" if status == 204 else "the app's own"))
            self.assertEqual(answer.headers.get_all("WWW-Authenticate"), ['Basic realm="app"'])
            self.assertEqual(answer.headers["X-Large"], LARGE)
            self.assertIsNone(answer.headers["Access-Control-Allow-Origin"])

            preflight = self.ask(PREFLIGHT, f"/{status}", method="OPTIONS")
            self.assertEqual((preflight.status, preflight.text), (status if self.name == "Traefik" else 204, ""))
            self.assertEqual(preflight.headers["X-Large"], None if self.name == "Caddy" else LARGE)
            self.assertIsNone(preflight.headers["Access-Control-Allow-Origin"])

    def test_a_stream_and_a_websocket_are_not_held_back(self) -> None:
        self.app = self.serve(StreamingApp)
        self.app.first_was_read = threading.Event()
        self.start_proxy(self.name)
        credential = bearer(self.token())
        link = http.client.HTTPConnection("127.0.0.1", self.proxy_port, timeout=20)
        with contextlib.closing(link):
            link.request("GET", "/events", headers=credential)
            stream = link.getresponse()
            self.assertEqual(stream.readline(), b"first\n")
            self.app.first_was_read.set()
            self.assertEqual(stream.read(), b"second\n")
        with contextlib.closing(link):
            link.request("GET", "/socket", headers=credential | {"Connection": "Upgrade", "Upgrade": "websocket"})
            upgraded = link.getresponse()
            self.assertEqual(upgraded.status, 101)
            link.send(b"echo\n")
            self.assertEqual(upgraded.fp.readline(), b"echo\n")

    def test_an_agent_can_come_by_ipv6(self) -> None:
        try:
            socket.create_server(("::1", 0), family=socket.AF_INET6).close()
        except OSError:
            self.skipTest("this host has no IPv6")
        self.start_proxy(self.name)
        self.assert_admitted(self.ask(bearer(self.token()), host="::1"))
        self.assertEqual(self.app.requests[-1].headers["X-Forwarded-For"], "::1")

    def test_an_https_app_is_asked_for_by_name_and_its_certificate_is_checked(self) -> None:
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        names = []
        tls.sni_callback = lambda _socket, name, _context: names.append(name)
        self.app = self.serve(App, tls)
        bad = [self.certificate("a", "other.example", "ours"), self.certificate("b", "localhost", "theirs")]
        printing, running = self.recipe(self.name).splitlines()
        self.shell(printing.replace("http://127.0.0.1", "https://localhost") + " --upstream-ca-file ours.pem")
        self.run_proxy(running)
        credential = bearer(self.token())
        for certificate in bad:
            tls.load_cert_chain(*certificate)
            self.assert_denied(self.ask(credential), 500 if self.name == "Traefik" else 502)
        tls.load_cert_chain(*self.certificate("good", "localhost", "ours"))
        self.assert_admitted(self.ask(credential))
        self.ask(PREFLIGHT, method="OPTIONS")
        self.assertEqual([request.method for request in self.app.requests], ["GET", "OPTIONS"])
        self.assertEqual(set(names), {"localhost"})


class Nginx(Traffic, ProxyCase):
    name = "nginx"

    def test_only_the_gate_is_cut_off_for_being_slow(self) -> None:
        """Waiting out nginx's default would take a minute, so this reads the config."""
        config = self.shell("moltid platform proxy-config nginx --key-file gate.key")
        timeouts = re.findall(r"^( +)proxy_(?:read|send)_timeout (\w+);", config, re.MULTILINE)
        for_all, for_the_gate = (" " * 4, "1d"), (" " * 12, "5s")
        self.assertEqual(timeouts, [for_all, for_all, for_the_gate, for_the_gate])


class Caddy(Traffic, ProxyCase):
    name = "Caddy"


class Traefik(Traffic, ProxyCase):
    name = "Traefik"
