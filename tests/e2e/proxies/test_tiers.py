"""Tiers and their rate limits through each real proxy, on today's configs and on those of release 0.1.1."""

import json
import time
from types import SimpleNamespace

from support.proxies import FORGED, PREFLIGHT, ProxyCase
from support.recipes import App, bearer

CLAIMS_TO_READ = {"X-MoltID-Method": "GET", "X-Forwarded-Method": "GET"}
# A proxy removes the headers that Connection names.
HIDES_THE_METHOD = {"X-Forwarded-Method": "GET", "Connection": "x-moltid-method"}
FORGED_TIERS = {name: "forged" for name in ["X-MoltID-Tier", "x_moltid_tier", "X-MoltID_Tier", "X.MoltID.Tier"]}


class Redirecting(App):
    """Answers /2 by telling nginx to serve /1, and /1 likewise with /0."""

    def answer(self, request: SimpleNamespace) -> None:
        if request.path == "/0":
            return super().answer(request)
        return self.reply(200, [("X-Accel-Redirect", f"/{int(request.path[1:]) - 1}")], "")


class Tiers:
    """A test case sets `released_tier` to the tier that the app gets from the released config."""

    def set_limit(self, calls: int, counts: str) -> None:
        # The gate reads the real clock, so this picks a window that will not end during the test.
        seconds = max(range(80_000, 86_400, 1_000), key=lambda length: length - time.time() % length)
        tier = {"name": "newcomer", "counts": counts, "limit": {"calls": calls, "seconds": seconds}}
        self.post("/v1/platform/configure", api_key=self.admin_key, tiers=[tier])

    def tiers_seen(self) -> list[str]:
        """Every header of the app's last request that could be read as the tier."""
        return [value for name, value in self.app.requests[-1].headers.items() if "tier" in name.lower()]

    def assert_limited(self, answer: SimpleNamespace) -> None:
        self.assert_denied(answer, 429, "limit_reached")
        denial = json.loads(answer.text)["data"]
        self.assertEqual((denial["denial_code"], denial["tier"]), ("limit_reached", "newcomer"))
        self.assertEqual(answer.headers.get_all("Retry-After"), [str(denial["retry_in"])])
        self.assertEqual(answer.headers.get_content_type(), "application/json")

    def assert_limited_by_released_config(self, answer: SimpleNamespace) -> None:
        self.assert_limited(answer)

    def test_each_write_counts_once_and_then_gets_a_429_whatever_it_claims(self) -> None:
        self.set_limit(3, "writes")
        self.start_proxy(self.name)
        token = bearer(self.token())
        for headers in [token | CLAIMS_TO_READ, token | HIDES_THE_METHOD, self.signature(method="POST")]:
            self.assert_admitted(self.ask(token))
            self.assert_admitted(self.ask(headers, method="POST"))
        self.app.requests.clear()
        for claims in [{}, CLAIMS_TO_READ, HIDES_THE_METHOD]:
            self.assert_limited(self.ask(token | claims, "/page.html", method="DELETE"))
        self.assert_admitted(self.ask(token))
        self.assertNotIn("[error]", self.proxy_log.read_text())

    def test_the_app_gets_the_gates_tier_and_never_the_agents(self) -> None:
        self.set_limit(9, "all")
        self.start_proxy(self.name, "--public /health")
        forged = bearer(self.token()) | FORGED_TIERS
        for headers in [forged, forged | {"Connection": "x-moltid-tier"}]:
            self.assert_admitted(self.ask(headers))
            self.assertEqual(self.tiers_seen(), ["newcomer"])
        for headers, path, method in [(forged, "/health", "GET"), (forged | PREFLIGHT, "/posts", "OPTIONS")]:
            self.app.requests.clear()
            self.ask(headers, path, method=method)
            self.assertEqual(self.tiers_seen(), [])

    def test_a_service_from_before_tiers_still_admits(self) -> None:
        credential = bearer(self.token())
        self.relay().renamed = {"x-moltid-tier": "x-unrelated"}
        self.start_proxy(self.name)
        self.assert_admitted(self.ask(credential | FORGED))
        self.assertEqual(self.tiers_seen(), ["-"] if self.name == "Caddy" else [])

    def test_a_released_config_lets_no_tier_be_forged_and_no_limit_be_escaped(self) -> None:
        self.set_limit(1, "writes")
        self.start_released_proxy()
        token = bearer(self.token())
        for name, value in FORGED_TIERS.items():
            self.ask(token | {name: value})
            self.ask(token | {name: value, "Connection": name})
        self.assertNotIn("forged", "".join(str(request.headers) for request in self.app.requests))
        self.assert_admitted(self.ask(token | CLAIMS_TO_READ, method="POST"))
        self.assertEqual(self.tiers_seen(), self.released_tier)
        self.app.requests.clear()
        for claims in [{}, CLAIMS_TO_READ, HIDES_THE_METHOD]:
            self.assert_limited_by_released_config(self.ask(token | claims, method="POST"))
        self.assert_admitted(self.ask(token))


class Nginx(Tiers, ProxyCase):
    name = "nginx"
    released_tier = []

    def assert_limited_by_released_config(self, answer: SimpleNamespace) -> None:
        self.assert_denied(answer, 503)
        self.assertEqual(answer.headers["Retry-After"], "5")

    def test_the_apps_internal_redirects_are_not_counted(self) -> None:
        self.set_limit(2, "all")
        self.app = self.serve(Redirecting)
        self.start_proxy(self.name)
        token = bearer(self.token())
        for _ in range(2):
            self.assert_admitted(self.ask(token, "/2"))
            self.assertEqual(self.tiers_seen(), ["newcomer"])
        self.app.requests.clear()
        self.assert_limited(self.ask(token, "/2"))


class Caddy(Tiers, ProxyCase):
    name = "Caddy"
    released_tier = []


class Traefik(Tiers, ProxyCase):
    name = "Traefik"
    released_tier = ["newcomer"]
