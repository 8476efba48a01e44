"""What each real proxy lets through with no check: public paths and methods, and CORS preflights."""

import socket
from types import SimpleNamespace

from support.proxies import FORGED, PREFLIGHT, UNKNOWN, ProxyCase
from support.recipes import Recorder, bearer

PUBLIC = "--public /health --public 'GET /docs/*' --public 'post /hooks/v1.0'"
WEBSOCKET = {"Connection": "Upgrade", "Upgrade": "WebSocket"}
NEAR_MISSES = r"""
    /health/ /healthy /HEALTH //health /x/health /x?/health /health/../admin /admin/../health /health;x
    /docs /Docs/a /docs%2Fa /docs//a /docs/./a /docs/.. /docs/../admin /docs/a/../../admin /docs/%2e%2e/admin
    /docs/.%2E/admin /docs/..%2fadmin /docs/a%2F..%2F..%2Fadmin /docs/%252e%252e/admin /docs/..;/admin
    /docs/a\..\..\admin /docs/a%5c..%5c..%5cadmin /docs/.%09./admin /docs/a|%2f..%2f..%2fadmin
""".split()
CREDENTIALS = ["Authorization", "Cookie"]
METHOD_OVERRIDES = ["X-HTTP-Method-Override", "X_HTTP_Method_Override", "X-Method-Override", "X-HTTP-Method"]
CORS = {
    "Access-Control-Allow-Origin": PREFLIGHT["Origin"],
    "Access-Control-Allow-Methods": "POST",
    "Access-Control-Allow-Headers": "authorization",
    "Access-Control-Allow-Credentials": "true",
    "Access-Control-Max-Age": "600",
    "Vary": "Origin",
}


class PrivatePage(Recorder):
    """An app that ignores the method. The path is the status to answer with, or /chunked."""

    protocol_version = "HTTP/1.1"

    def answer(self, request: SimpleNamespace) -> None:
        headers = CORS | {"Location": "/private", "Set-Cookie": "login=private", "Connection": "close"}
        if request.path == "/chunked":
            self.reply(200, [*headers.items(), ("Transfer-Encoding", "chunked")], "7\r\nprivate\r\n0\r\n\r\n")
        else:
            self.reply(int(request.path[1:]), [*headers.items(), ("Content-Length", "7")], "private")


class Public:
    def assert_public(self, answer: SimpleNamespace) -> None:
        self.assertEqual((answer.status, answer.text), (200, '{"hello": null}'))

    def test_public_paths_pass_with_no_identity_while_the_service_is_stopped(self) -> None:
        self.start_proxy(self.name, PUBLIC)
        credential = bearer(self.token())
        self.assert_admitted(self.ask(credential))
        self.service.close()
        requests = [
            ("GET", "/health", b""),
            ("DELETE", "/health?next=//a/../%2F", b""),
            ("GET", "/docs/", b""),
            ("GET", "/docs/.well-known/a%20b.html", b""),
            ("POST", "/hooks/v1.0", b"x" * 200_000),
        ]
        for method, path, body in requests:
            for headers in [{}, credential]:
                self.assert_public(self.ask(headers, path, method=method, body=body))
                passed = self.app.requests[-1]
                self.assertEqual((passed.method, passed.path, passed.body), (method, path, body))

    def test_no_other_spelling_or_method_is_public(self) -> None:
        self.start_proxy(self.name, PUBLIC)
        requests = [("GET", path) for path in NEAR_MISSES]
        requests += [("POST", "/docs/a"), ("GET", "/hooks/v1.0"), ("POST", "/hooks/v1x0")]
        for method, path in requests:
            self.assertEqual(self.ask({}, path, method=method).status, 401, (method, path))
        self.assert_denied(self.ask(WEBSOCKET, "/health"), 401, "token_invalid")

    def test_a_public_method_passes_on_every_path_but_opens_no_websocket(self) -> None:
        self.start_proxy(self.name, "--public-method GET --public-method options")
        self.assert_denied(self.ask(method="POST"), 401, "token_invalid")
        self.assert_denied(self.ask(WEBSOCKET), 401, "token_invalid")
        self.assert_public(self.ask(path="/a//b%2Fc"))
        self.assert_public(self.ask(method="OPTIONS"))
        self.assert_admitted(self.ask(bearer(self.token()), method="POST"))

    def test_a_public_request_keeps_ordinary_headers_and_loses_ours(self) -> None:
        self.start_proxy(self.name, PUBLIC)
        self.assert_public(self.ask(FORGED | UNKNOWN | {"Hook_Signature": "abc"}, "/health"))
        self.assertEqual(self.app.requests[-1].headers["Hook_Signature"], "abc")
        # nginx has no wildcard for headers, and here no gate refuses them. docs/guides/doors.md warns of it.
        self.assert_forged_headers_arrived(UNKNOWN if self.name == "nginx" else [])

    def test_a_preflight_reaches_the_app_with_none_of_our_headers(self) -> None:
        self.start_proxy(self.name)
        asked = PREFLIGHT | {"Access-Control-Request-Headers": "authorization"}
        for extra in [{}, {"Content-Length": "0"}, FORGED | UNKNOWN]:
            self.assertIn(self.ask(asked | extra, "/posts/a%2Fb", method="OPTIONS").status, [200, 204])
            passed = self.app.requests[-1]
            self.assertEqual((passed.method, passed.path), ("OPTIONS", "/posts/a%2Fb"))
            self.assertEqual({name: passed.headers[name] for name in asked}, asked)
            self.assert_forged_headers_arrived([])

    def test_a_preflight_brings_the_app_no_query_credential_or_method_override(self) -> None:
        self.start_proxy(self.name)
        self.ask(
            PREFLIGHT | dict.fromkeys(CREDENTIALS + METHOD_OVERRIDES, "forged"),
            "/posts?_method=DELETE",
            method="OPTIONS",
        )
        self.assert_forged_headers_arrived([])
        # Traefik cannot drop a query. docs/guides/doors.md warns of it.
        self.assertEqual(self.app.requests[-1].path, "/posts?_method=DELETE" if self.name == "Traefik" else "/posts")

    def test_a_preflight_gets_the_cors_headers_of_a_gated_page_but_not_the_page(self) -> None:
        self.app = self.serve(PrivatePage)
        self.start_proxy(self.name)
        self.assertEqual(self.ask(bearer(self.token()), "/200").text, "private")
        for path in ["/200", "/302", "/500", "/chunked"]:
            answer = self.ask(PREFLIGHT, path, method="OPTIONS")
            self.assertEqual({name: answer.headers[name] for name in CORS}, CORS)
            self.assertNotIn(b"private", self.whole_answer_to_preflight(path))

    def whole_answer_to_preflight(self, path: str) -> bytes:
        """An HTTP client would hide any bytes that follow a 204 or a Content-Length of 0."""
        headers = PREFLIGHT | {"Host": "127.0.0.1", "Connection": "close"}
        lines = [f"OPTIONS {path} HTTP/1.1", *(f"{name}: {value}" for name, value in headers.items()), "", ""]
        with socket.create_connection(("127.0.0.1", self.proxy_port), timeout=40) as connection:
            connection.sendall("\r\n".join(lines).encode())
            with connection.makefile("rb") as answer:
                return answer.read()

    def test_what_only_resembles_a_preflight_is_checked(self) -> None:
        self.start_proxy(self.name)
        for name, value in PREFLIGHT.items():
            self.assert_denied(self.ask({name: value}, method="OPTIONS"), 401, "token_invalid")
        self.assert_denied(self.ask(PREFLIGHT, method="POST"), 401, "token_invalid")
        self.assert_denied(self.ask(PREFLIGHT, method="OPTIONS", body=b"x"), 401, "token_invalid")
        self.assert_denied(self.ask(PREFLIGHT | WEBSOCKET, method="OPTIONS"), 401, "token_invalid")
        chunked = self.ask(PREFLIGHT | {"Transfer-Encoding": "chunked"}, method="OPTIONS", body=b"2\r\nxy\r\n0\r\n\r\n")
        self.assertEqual((chunked.status, self.app.requests), (401 if self.name == "nginx" else 413, []))

    def test_preflights_can_be_gated_but_not_those_for_the_mcp_metadata(self) -> None:
        self.start_proxy(self.name, f"--gate-preflights --mcp-resource http://127.0.0.1:{self.proxy_port}/mcp")
        self.assert_denied(self.ask(PREFLIGHT, "/mcp", method="OPTIONS"), 401, "token_invalid")
        path = "/.well-known/oauth-protected-resource/mcp"
        answer = self.ask(PREFLIGHT | {"Access-Control-Request-Method": "GET"}, path, method="OPTIONS")
        self.assertIn(answer.status, [200, 204])
        allowed = [answer.headers[f"Access-Control-Allow-{name}"] for name in ["Origin", "Headers"]]
        self.assertEqual((allowed, self.app.requests), (["*", "*"], []))
        answer = self.ask({"Origin": PREFLIGHT["Origin"]}, path)
        self.assertEqual((answer.status, answer.headers.get_all("Access-Control-Allow-Origin")), (200, ["*"]))


class Nginx(Public, ProxyCase):
    name = "nginx"


class Caddy(Public, ProxyCase):
    name = "Caddy"


class Traefik(Public, ProxyCase):
    name = "Traefik"
