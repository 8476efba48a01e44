"""An agent's owner and name through each real proxy."""

from support.proxies import PREFLIGHT, ProxyCase
from support.recipes import bearer
from support.server import MOLTID

NAMES = ["X-MoltID-Owner-Id", "X-MoltID-Agent-Name"]
FORGED = {name.replace("-", mark): "forged" for name in NAMES for mark in "-_."}
# A proxy removes the headers that Connection names.
HIDES_THEM = {"Connection": ", ".join(NAMES)}


class Owners:
    def join_an_owner(self) -> None:
        key = self.post("/dev/platform", name="Acme")["api_key"]
        record = self.post("/v1/owner/prove", api_key=key, domain="example.com")["record"]
        self.post("/dev/dns", name=record["name"], values=[record["value"]])
        self.post("/v1/owner/prove", api_key=key, domain="example.com")
        self.env["MOLTID_JOIN_CODE"] = self.post("/v1/owner/join-code", api_key=key)["join_code"]
        self.output(MOLTID, "agent", "join", "--name", "scout")

    def seen(self) -> list[list[str]]:
        """Every header of the app's last request that could be read as the owner, and as the name."""
        headers = self.app.requests[-1].headers.items()
        return [[value for name, value in headers if word in name.lower()] for word in ["owner", "name"]]

    def test_the_app_gets_the_gates_owner_and_name_and_never_the_agents(self) -> None:
        self.start_proxy(self.name, "--public /health")
        forged = bearer(self.token()) | FORGED
        self.assert_admitted(self.ask(forged))
        self.assertEqual(self.seen(), [["-"], ["-"]])

        self.join_an_owner()
        for headers in [forged, forged | HIDES_THEM]:
            self.assert_admitted(self.ask(headers))
            self.assertEqual(self.seen(), [["domain:example.com"], ["scout"]])
        for headers, path, method in [(forged, "/health", "GET"), (forged | PREFLIGHT, "/posts", "OPTIONS")]:
            self.app.requests.clear()
            self.ask(headers, path, method=method)
            self.assertEqual(self.seen(), [[], []])

    def test_a_service_from_before_owners_still_admits(self) -> None:
        forged = bearer(self.token()) | FORGED
        self.relay().renamed = {name.lower(): "x-unrelated" for name in NAMES}
        self.start_proxy(self.name)
        self.assert_admitted(self.ask(forged))
        self.assertEqual(self.seen(), [["-"], ["-"]] if self.name == "Caddy" else [[], []])

    def test_a_released_config_lets_neither_be_forged(self) -> None:
        self.start_released_proxy()
        token = bearer(self.token())
        self.assert_admitted(self.ask(token))
        for name, value in FORGED.items():
            self.ask(token | {name: value})
            self.ask(token | {name: value, "Connection": name})
        self.assertNotIn("forged", "".join(str(request.headers) for request in self.app.requests))


class Nginx(Owners, ProxyCase):
    name = "nginx"


class Caddy(Owners, ProxyCase):
    name = "Caddy"


class Traefik(Owners, ProxyCase):
    name = "Traefik"
