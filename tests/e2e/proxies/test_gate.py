"""The real nginx, Caddy and Traefik, each on the config that `moltid platform proxy-config` prints."""

import json
import re
import ssl
import sys
import time

from support.proxies import FORGED, GATE_HEADERS, UNKNOWN, ProxyCase
from support.recipes import bearer
from support.server import MOLTID

# It has no check of its own, and so trusts the proxy's header.
OPEN_MCP_SERVER = """
import sys
from fastmcp import FastMCP
from fastmcp.server.dependencies import get_http_request

server = FastMCP("forum")
server.tool(lambda: get_http_request().headers["X-MoltID-Passport-Id"], name="whoami")
server.run(transport="http", host="127.0.0.1", port=int(sys.argv[1]))
"""


class Proxy:
    """What every proxy does.

    A test case sets `unreachable` and `bad_certificate` to its statuses for those faults of the service, and
    `gate_query` to the query that it sends the gate for a body of 200,000 bytes.
    """

    def start_over_tls(self, options, shown_to_the_proxy=None):
        """The command always sees a good certificate. Gives the relay, with no request in it."""
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain(*self.certificate("good", "localhost", "ours"))
        relay = self.relay(tls)
        relay.names = []
        tls.sni_callback = lambda _socket, name, _context: relay.names.append(name)
        self.env["SSL_CERT_FILE"] = str(self.folder / "ours.pem")
        self.start_proxy(self.name, options)
        if shown_to_the_proxy:
            tls.load_cert_chain(*shown_to_the_proxy)
        relay.requests.clear()
        relay.names.clear()
        return relay

    def test_a_good_agent_passes_by_token_and_by_signature(self):
        self.start_proxy(self.name)
        hello = json.dumps({"hello": self.passport_id})
        self.assertEqual(self.shell(self.recipe("Try it")), hello)
        self.assertEqual(self.shell(self.recipe("Signing for curl")), hello)
        self.assertEqual(self.python(self.recipe("Signing in Python")), hello)
        told = [self.app.requests[-1].headers[f"X-MoltID-{name}"] for name in ["Trust-Score", "Age-Days", "Telegram"]]
        self.assertEqual(told, ["1.01", "0", "-"])

    def test_the_app_gets_the_method_query_and_body_and_the_gate_gets_neither_query_nor_body(self):
        path = "/posts/a%20b?min_trust=99&next=%2F"
        body = b"x" * 200_000
        credentials = [bearer(self.token()), self.signature(path, "POST")]
        relay = self.relay()
        self.start_proxy(self.name)
        for credential in credentials:
            self.assert_admitted(self.ask(credential, path, method="POST", body=body))
            passed, asked = self.app.requests[-1], relay.requests[-1]
            self.assertEqual((passed.method, passed.path, passed.body), ("POST", path, body))
            self.assertEqual((asked.path, asked.body), (f"/v1/forward-auth/myforum{self.gate_query}", b""))
            self.assertEqual(asked.headers["Host"], f"127.0.0.1:{relay.server_port}")

    def test_a_flag_stops_the_next_request(self):
        self.start_proxy(self.name)
        credentials = [bearer(self.token()), self.signature()]
        self.assert_admitted(self.ask(credentials[0]))
        self.app.requests.clear()
        self.flag()
        for credential in credentials:
            answer = self.ask(credential)
            self.assert_denied(answer, 403, "passport_flagged")
            self.assertEqual(json.loads(answer.text)["data"]["denial_code"], "passport_flagged")

    def test_garbage_is_a_401_that_says_where_to_enrol(self):
        self.start_proxy(self.name)
        for authorization in ["Bearer garbage", "Bearer", "Basic Zm9vOmJhcg==", f"Bearer {self.gate_key}"]:
            answer = self.ask({"Authorization": authorization})
            self.assert_denied(answer, 401, "token_invalid")
            self.assertEqual(json.loads(answer.text)["data"]["enrol"], f"{self.url}/skill.md")
        self.assert_denied(self.ask(self.signature() | {"Signature": "sig1=:AAAA:"}), 401, "signature_invalid")

    def test_no_credential_is_answered_without_the_gate(self):
        relay = self.relay()
        self.start_proxy(self.name)
        relay.requests.clear()
        for headers in [{}, FORGED]:
            answer = self.ask(headers)
            self.assert_denied(answer, 401, "token_invalid")
            self.assertRegex(answer.headers["Link"], r'^<http://127\.0\.0\.1:\d+/skill\.md>; rel="help"$')
        self.assertEqual(relay.requests, [])

    def test_the_agents_own_key_or_query_does_not_change_the_policy(self):
        self.start_proxy(self.name)
        unscoped = bearer(self.output(MOLTID, "agent", "token"))
        own_key = self.post("/dev/platform", name="lax")["api_key"]
        query = f"/posts?require_audience=false&api_key={own_key}"
        self.assert_denied(self.ask(unscoped | {"X-MoltID-Key": own_key}, query), 401, "wrong_audience")

    def test_the_agents_own_headers_do_not_move_a_signature_to_another_request(self):
        self.start_proxy(self.name)
        host = f"127.0.0.1:{self.proxy_port}"
        claims = {"Forwarded": f'host="{host}"'}
        for prefix in ["X-MoltID", "X-Forwarded"]:
            claims |= {f"{prefix}-Method": "GET", f"{prefix}-Host": host, f"{prefix}-Uri": "/posts"}
        headers = self.signature() | claims
        self.assert_denied(self.ask(headers, "/admin"), 401, "signature_invalid")
        self.assert_denied(self.ask(headers, method="DELETE"), 401, "signature_invalid")
        elsewhere = self.signature(host="shop.example") | {"Host": "shop.example"}
        self.assert_denied(self.ask(elsewhere), 401, "wrong_audience")

    def test_the_app_sees_the_gates_headers_and_never_the_agents_or_the_key(self):
        self.start_proxy(self.name)
        # A proxy removes the headers that Connection names.
        hop_by_hop = {"Connection": ", ".join([*GATE_HEADERS, "x-moltid-key", "x-moltid-host", "x-forwarded-host"])}
        for credential in [bearer(self.token()), self.signature()]:
            for extra in [{}, FORGED, FORGED | hop_by_hop]:
                self.assert_admitted(self.ask(credential | extra))
                seen = self.app.requests[-1].headers
                self.assertEqual(
                    sorted(name.lower() for name in seen if "moltid" in name.lower()), sorted(GATE_HEADERS)
                )
                self.assertNotIn("forged", str(seen))
                self.assertNotIn(self.gate_key, str(seen))

    def test_a_stopped_service_lets_no_one_in(self):
        self.start_proxy(self.name)
        credentials = [bearer(self.token()), self.signature()]
        self.assert_admitted(self.ask(credentials[0]))
        self.app.requests.clear()
        self.service.close()
        for credential in credentials:
            self.assert_denied(self.ask(credential), self.unreachable)
        self.assertNotIn(self.gate_key, self.proxy_log.read_text())

    def test_a_failing_gateway_or_a_deleted_key_lets_no_one_in(self):
        credential = bearer(self.token())
        relay = self.relay()
        self.start_proxy(self.name)
        for relay.failure in [404, 429, 500, 503]:
            answer = self.ask(credential)
            self.assert_denied(answer, 503 if self.name == "nginx" and relay.failure != 429 else relay.failure)
            self.assertEqual(answer.headers.get_all("Retry-After"), ["7"])
        relay.failure = None
        self.shell("MOLTID_API_KEY_FILE=forum.key moltid platform keys delete proxy")
        self.post("/dev/clock", advance_seconds=6)
        self.assert_denied(self.ask(credential), 503 if self.name == "nginx" else 400)

    def test_a_good_certificate_is_accepted(self):
        credentials = [bearer(self.token()), self.signature()]
        relay = self.start_over_tls(f"--ca-file {self.folder}/ours.pem")
        for credential in credentials:
            self.assert_admitted(self.ask(credential))
        self.assertEqual(set(relay.names), {"localhost"})

    def assert_the_key_is_not_sent(self, options, certificate):
        credential = bearer(self.token())
        relay = self.start_over_tls(options, certificate)
        self.assert_denied(self.ask(credential), self.bad_certificate)
        self.assertEqual((set(relay.names), relay.requests), ({"localhost"}, []))

    def test_a_certificate_for_another_name_is_refused(self):
        certificate = self.certificate("bad", "other.example", "ours")
        self.assert_the_key_is_not_sent(f"--ca-file {self.folder}/ours.pem", certificate)

    def test_a_certificate_from_another_authority_is_refused(self):
        certificate = self.certificate("bad", "localhost", "theirs")
        self.assert_the_key_is_not_sent(f"--ca-file {self.folder}/ours.pem", certificate)

    def test_a_certificate_is_checked_with_no_ca_file_too(self):
        self.assert_the_key_is_not_sent("", self.certificate("bad", "localhost", "theirs"))

    def test_every_401_names_the_resource_metadata(self):
        origin = f"http://127.0.0.1:{self.proxy_port}"
        path = "/.well-known/oauth-protected-resource/mcp"
        self.start_proxy(self.name, f"--mcp-resource {origin}/mcp")
        for headers in [{}, bearer("garbage")]:
            answer = self.ask(headers, "/mcp")
            self.assert_denied(answer, 401, "token_invalid")
            self.assertIn(f', resource_metadata="{origin}{path}"', answer.headers["WWW-Authenticate"])
        for near_miss in [f"{path}/x", f"{path}/../../../posts"]:
            self.assert_denied(self.ask({}, near_miss), 401, "token_invalid")
        metadata = self.resource_metadata(path)
        self.assertEqual(metadata["resource"], f"{origin}/mcp")
        self.assertEqual(metadata["authorization_servers"], [f"{self.url}/oauth/myforum"])

    def resource_metadata(self, path):
        answer = self.ask({}, path)
        self.assertEqual((answer.status, answer.headers["Content-Type"]), (200, "application/json"))
        self.assertEqual(self.app.requests, [])
        return json.loads(answer.text)

    def test_the_mcp_client_reaches_an_open_server_behind_the_proxy(self):
        self.start([sys.executable, "-c", OPEN_MCP_SERVER, str(self.mcp_port)], self.mcp_port)
        self.app.server_port = self.mcp_port
        self.start_proxy(self.name, f"--mcp-resource http://127.0.0.1:{self.proxy_port}/mcp")
        self.mcp_port = self.proxy_port
        self.assertEqual(self.python(self.recipe("The official MCP client")), self.passport_id)


class LimitsRate:
    def test_a_burst_from_one_address_is_cut_off_before_the_gate(self):
        relay = self.relay()
        self.start_proxy(self.name)
        relay.failure = 403  # answers at once, so that a slow machine can still exceed the rate
        relay.requests.clear()
        statuses = []
        deadline = time.monotonic() + 20
        while 429 not in statuses and len(statuses) < 400 and time.monotonic() < deadline:
            answer = self.ask(bearer("garbage"))
            statuses.append(answer.status)
        self.assertEqual(statuses, [403] * len(relay.requests) + [429])
        self.assertGreaterEqual(len(relay.requests), 40)
        self.assertEqual(answer.headers["Retry-After"], "1")


class Nginx(Proxy, LimitsRate, ProxyCase):
    name = "nginx"
    unreachable = 503
    bad_certificate = 503
    gate_query = "?forwarded=refuse&content_length=200000&body=none"

    def test_admissions_and_denials_share_connections_to_the_gate(self):
        credential = bearer(self.token())
        relay = self.relay()
        self.start_proxy(self.name)
        relay.RequestHandlerClass = type("KeepingOpen", (relay.RequestHandlerClass,), {"protocol_version": "HTTP/1.1"})
        relay.requests.clear()
        for _ in range(15):
            self.assert_admitted(self.ask(credential))
            self.assertEqual(self.ask(bearer("junk")).status, 401)
        # By GET, which is the method that `doctor` tries a gateway with.
        self.assertEqual([request.method for request in relay.requests], ["GET"] * 30)
        self.assertLess(len({request.from_port for request in relay.requests}), 10)


class Caddy(Proxy, ProxyCase):
    name = "Caddy"
    unreachable = 502
    bad_certificate = 502
    gate_query = "?content_length=200000"


class Traefik(Proxy, LimitsRate, ProxyCase):
    name = "Traefik"
    unreachable = 502
    bad_certificate = 500
    gate_query = ""

    def resource_metadata(self, path):
        """Traefik passes this one request to the app, with no identity. The config's comment has the answer."""
        self.assertEqual(self.ask(FORGED | UNKNOWN, path).text, '{"hello": null}')
        self.assertEqual([request.path for request in self.app.requests], [path])
        self.assert_forged_headers_arrived([])
        self.assertEqual(self.ask({}, path, method="POST").status, 401)
        return json.loads(re.search(r"# +(\{.*\})", (self.folder / "traefik.yml").read_text())[1])
