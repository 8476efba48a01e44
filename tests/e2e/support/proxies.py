"""What the tests of the real nginx, Caddy and Traefik share."""

import json
import ssl
from collections.abc import Iterable
from http.server import ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from support.recipes import DoorsGuideCase, Recorder, send
from support.server import ROOT

GATE_HEADERS = {
    f"x-moltid-{name}"
    for name in ["passport-id", "trust-score", "age-days", "telegram", "tier", "owner-id", "agent-name"]
}
# Every proxy removes or replaces these, on every path.
FORGED = {
    "X-MoltID-Passport-Id": "forged",
    "X-MoltID-Trust-Score": "forged",
    "X-MoltID-Age-Days": "forged",
    "X-MoltID-Telegram": "forged",
    "X-MoltID-Denial-Code": "forged",
    "X-MoltID-Tier": "forged",
    "X-MoltID-Owner-Id": "forged",
    "X-MoltID-Agent-Name": "forged",
    "X-MoltID-Key": "forged",
    "X-MoltID-Method": "forged",
    "X-MoltID-Host": "forged",
    "X-MoltID-Uri": "/forged",
    "X_MoltID_Passport_Id": "forged",
    "X_MoltID_Tier": "forged",
    "X-MoltID_Trust-Score": "forged",
    "X.MoltID.Passport.Id": "forged",
    "x~moltid+age!days": "forged",
    "X-Forwarded-Email": "forged",
    "X-Forwarded-For": "forged",
    "X-Forwarded-Host": "forged",
    "X-Forwarded-Method": "forged",
    "X-Forwarded-Port": "forged",
    "X-Forwarded-Proto": "forged",
    "X-Forwarded-Protocol": "forged",
    "X-Forwarded-Server": "forged",
    "X-Forwarded-Ssl": "forged",
    "X-Forwarded-Uri": "/forged",
    "X-Forwarded-User": "forged",
    "X_Forwarded_For": "forged",
    "X_Forwarded_User": "forged",
    "X-Forwarded.Host": "forged",
    "X.Forwarded-Proto": "forged",
    "Forwarded": "host=forged",
    "X-Real-IP": "forged",
    "X_Real-IP": "forged",
    "X-Real_IP": "forged",
    "X.Real.IP": "forged",
}
# No config names these. The last ones are a letter away from the names that Traefik sets.
UNKNOWN = {
    "X-MoltID-Rank": "forged",
    "X_MoltID_Rank": "forged",
    "X_Forwarded_Group": "forged",
} | {f"X-Forwarded-{name}": "forged" for name in "Group F Fo Form Hos Hosts Por Ports Prot Protos Servers".split()}
PREFLIGHT = {"Origin": "https://console.example", "Access-Control-Request-Method": "POST"}


class Relay(Recorder):
    """Stands where API Gateway would, and shows what the proxy sends to the service."""

    def answer(self, request: SimpleNamespace) -> None:
        if self.server.failure:
            return self.reply(self.server.failure, [("Content-Length", "0"), ("Retry-After", "7")], "")
        answer = send(self.server.service_port, request.headers, request.path, request.method, request.body)
        headers = [(self.server.renamed.get(name.lower(), name), value) for name, value in answer.headers.items()]
        return self.reply(answer.status, headers, answer.text)


class ProxyCase(DoorsGuideCase):
    """A subclass sets `name` to its recipe's heading."""

    name: str

    def ask(self, headers: dict[str, str] | None = None, path: str = "/posts", **request: Any) -> SimpleNamespace:
        return send(self.proxy_port, headers, path, **request)

    def start_released_proxy(self) -> None:
        """Runs the config that release 0.1.1 printed."""
        file = {"nginx": "nginx.conf", "Caddy": "Caddyfile", "Traefik": "traefik.yml"}[self.name]
        config = (ROOT / "tests/e2e/proxies/released_configs" / file).read_text()
        (self.folder / file).write_text(self.on_own_ports(config).replace("GATE_KEY", self.gate_key))
        self.run_proxy(self.recipe(self.name).splitlines()[-1])

    def assert_admitted(self, answer: SimpleNamespace) -> None:
        self.assertEqual((answer.status, answer.text), (200, json.dumps({"hello": self.passport_id})))

    def assert_denied(self, answer: SimpleNamespace, status: int, code: str | None = None) -> None:
        self.assertEqual((answer.status, answer.headers["X-MoltID-Denial-Code"]), (status, code), answer.text)
        self.assertEqual(self.app.requests, [])
        if status == 401:
            challenges = answer.headers.get_all("WWW-Authenticate", [])
            self.assertEqual([challenge.split(",")[0] for challenge in challenges], ['Bearer realm="myforum"'])

    def assert_forged_headers_arrived(self, names: Iterable[str]) -> None:
        """Checks the last request that the app got."""
        headers = self.app.requests[-1].headers
        self.assertCountEqual([name for name, value in headers.items() if "forged" in value], names)

    def relay(self, tls: ssl.SSLContext | None = None) -> ThreadingHTTPServer:
        """Sends later commands, and so the printed config, through a relay."""
        relay = self.serve(Relay, tls)
        relay.service_port = int(self.url.rpartition(":")[2])
        relay.failure = None
        relay.renamed = {}
        self.env["MOLTID_URL"] = f"{'https://localhost' if tls else 'http://127.0.0.1'}:{relay.server_port}"
        return relay

    def certificate(self, file: str, host: str, authority: str) -> tuple[Path, Path]:
        """Makes `file`.pem for a host, under an authority that is made on first use."""
        new = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
        self.shell(f"""
            [ -f {authority}.pem ] || {new} -subj /CN={authority} -keyout {authority}.key -out {authority}.pem
            {new} -subj /CN={host} -CA {authority}.pem -CAkey {authority}.key -keyout {file}.key -out {file}.pem \\
                -addext subjectAltName=DNS:{host} -addext basicConstraints=CA:FALSE
        """)
        return self.folder / f"{file}.pem", self.folder / f"{file}.key"
