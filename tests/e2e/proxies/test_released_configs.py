"""The configs that release 0.1.1 printed, in `released_configs`, against today's gate."""

from support.proxies import ProxyCase
from support.recipes import bearer

MISSPELLED = [
    "X.MoltID.Passport.Id",
    "X_MoltID_Passport_Id",
    "X~MoltID~Trust-Score",
    "X-MoltID-Tier",
    "X.Forwarded.For",
    "X_Forwarded_Host",
]


class Released:
    def test_it_still_admits_and_denies(self) -> None:
        self.start_released_proxy()
        credentials = [bearer(self.token()), self.signature()]
        for credential in credentials:
            self.assert_admitted(self.ask(credential))
        self.app.requests.clear()
        self.assert_denied(self.ask(bearer("garbage")), 401, "token_invalid")
        self.flag()
        for credential in credentials:
            self.assert_denied(self.ask(credential), 403, "passport_flagged")

    def test_the_gate_refuses_the_headers_that_it_would_pass_on(self) -> None:
        self.start_released_proxy()
        credential = bearer(self.token())
        for name in MISSPELLED:
            self.app.requests.clear()
            answer = self.ask(credential | {name: "forged"})
            if name in self.refused:
                self.assert_denied(answer, self.refusal_status)
            else:
                self.assert_admitted(answer)
                self.assert_forged_headers_arrived([])


class Nginx(Released, ProxyCase):
    name = "nginx"
    refused = ["X-MoltID-Tier"]
    refusal_status = 503


class Caddy(Released, ProxyCase):
    name = "Caddy"
    refused = ["X.MoltID.Passport.Id", "X~MoltID~Trust-Score", "X.Forwarded.For"]
    refusal_status = 400


class Traefik(Released, ProxyCase):
    name = "Traefik"
    refused = [name for name in MISSPELLED if name != "X_Forwarded_Host"]
    refusal_status = 400
