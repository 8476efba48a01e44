"""The front page and the API reference, in Chromium."""

import contextlib
import http.client
import http.server
import subprocess
import sys
import threading

from playwright.sync_api import expect
from support.browser import MARKUP, SCRIPT_URL, BrowserCase
from support.server import ENV, ROOT


@contextlib.contextmanager
def under_prefix(url, prefix, served):
    """Serves `url` under a path prefix, as a gateway's stage does. Each request's path is added to `served`."""

    class Forward(http.server.BaseHTTPRequestHandler):
        def forward(self):
            served.append(self.path)
            body = self.rfile.read(int(self.headers.get("content-length", 0)))
            with contextlib.closing(http.client.HTTPConnection(url.removeprefix("http://"), timeout=30)) as service:
                service.request(self.command, self.path.removeprefix(prefix), body, dict(self.headers))
                answer = service.getresponse()
                self.send_response_only(answer.status)
                for name, value in answer.getheaders():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(answer.read())

        do_GET = forward
        do_POST = forward

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Forward) as gateway:
        threading.Thread(target=gateway.serve_forever).start()
        try:
            yield f"http://127.0.0.1:{gateway.server_port}{prefix}"
        finally:
            gateway.shutdown()


class Site(BrowserCase):
    settings = {"MOLTID_SUPPORT_CONTACT": "help@example.com"}

    def test_the_front_pages_commands_work_as_copied(self):
        self.page.goto(self.url)
        self.check_layout("front")
        (self.folder / "forum.key").write_text(self.new_platform("MyForum"))
        token = self.shell(self.copy("the token commands")).strip()
        self.assertIn('"allowed":true', self.shell(self.copy("the call to the gate"), TOKEN=token))
        self.assertIn(f"Read {self.url}/skill.md ", self.copy("the line for an agent"))

    def test_the_front_page_leads_to_the_documents_the_console_and_support(self):
        self.page.goto(self.url)
        support = self.page.get_by_role("link", name="help@example.com")
        expect(support).to_have_attribute("href", "mailto:help@example.com")
        links = self.page.evaluate("[...document.links].map((link) => link.href.split('#')[0])")
        paths = {link.removeprefix(self.url) for link in links if link.startswith("http")}
        self.assertEqual(paths, {"/", "/dashboard", "/reference", "/dev", "/skill.md", "/openapi.json"})
        for path in paths:
            self.assertEqual(self.context.request.get(self.url + path).status, 200, path)
        # As a deployed service fills it in.
        self.page.evaluate("document.body.dataset.local = 'false'")
        expect(self.page.locator("a[href=dev]:visible")).to_have_count(0)

    def test_the_reference_has_every_route_and_error_code(self):
        api = self.get("/openapi.json")
        self.page.goto(self.url + "/reference#verify")
        verify = self.page.locator("#verify")
        expect(verify.get_by_text("The lowest score that passes.")).to_be_visible()
        self.assertCountEqual(self.page.locator(".operation > summary > code").all_inner_texts(), api["paths"])
        codes = api["components"]["schemas"]["Error"]["properties"]["error"]["properties"]["code"]["examples"]
        self.assertEqual(self.page.locator(".error-code > code").all_inner_texts(), codes)
        self.assertNotRegex(self.page.locator("main").text_content(), r"`|undefined|\[object")
        expect(verify.get_by_text("denial_code", exact=True)).to_be_visible()
        verify.get_by_text("Fields of signed_request").click()
        expect(verify.get_by_text("The whole URL, with its query.")).to_be_visible()
        self.check_layout("reference")

    def test_the_reference_filters_and_its_example_works_as_copied(self):
        self.page.goto(self.url + "/reference")
        search = self.field("Find a route, a field or an error code")
        search.fill("no-such-thing")
        self.see("Nothing matches that.")
        search.fill("platform/create-key")
        expect(self.page.locator(".operation:visible")).to_have_count(1)
        self.page.locator("#create_key > summary").click()
        self.check_layout("reference-filtered")
        answer = self.shell(self.copy("the example for /v1/platform/create-key"), KEY=self.new_platform("MyForum"))
        self.assertIn('"api_key":"pk_live_myforum_', answer)

    def test_the_reference_can_be_tried_again_after_a_failure(self):
        self.expects_refusals = True
        self.page.route("**/openapi.json", lambda route: route.abort())
        self.page.goto(self.url + "/reference")
        self.see("The service did not answer.")
        self.page.unroute("**/openapi.json")
        self.button("Try again").click()
        expect(self.page.locator("#verify")).to_be_visible()

    def test_a_first_visit_takes_at_most_6_requests_even_up_to_the_drawn_chart(self):
        key = self.new_platform("MyForum")
        self.post("/v1/platform/verify", api_key=key, passport_token=self.post("/dev/agent")["passport_token"])
        self.post("/dev/run-workers")
        # A proxy counts them, as Playwright does not report the request for a tab's icon.
        for path, last_part in [("/", ".snippet"), ("/dashboard", ".bars .new"), ("/reference", "#verify")]:
            with self.subTest(path), self.browser.new_context() as context:
                served = []
                with under_prefix(self.url, "/id", served) as url:
                    page = context.new_page()
                    page.goto(url + path)
                    if path == "/dashboard":
                        page.get_by_label("API key").fill(key)
                        page.get_by_role("button", name="Sign in").click()
                    expect(page.locator(last_part).first).to_be_visible()
                    page.close()
                self.assertIn("/id" + path, served)
                self.assertLessEqual(len(served), 6, served)

    def test_the_pages_work_under_a_path_prefix(self):
        key = self.new_platform("MyForum")
        # From here on, a request that leaves the prefix fails the test.
        self.url = self.enterContext(under_prefix(self.url, "/id", []))
        self.page.goto(self.url + "/")
        self.page.get_by_role("link", name="API reference").first.click()
        expect(self.page.locator("#verify")).to_be_visible()
        self.page.get_by_role("link", name="Dashboard").click()
        self.submit("Sign in", {"API key": key})
        self.see("Your gate")

    def test_try_pages_passes_the_pages_and_fails_a_wrong_url(self):
        def try_pages(url):
            command = [sys.executable, ROOT / "scripts/try_pages.py", url]
            ran = subprocess.run(command, env=ENV, capture_output=True, text=True, timeout=300, check=False)
            return ran.returncode, ran.stdout.splitlines()

        self.assertEqual(try_pages(self.url), (0, ["ok /", "ok /dashboard", "ok /reference"]))
        status, lines = try_pages(self.url + "/nowhere")
        self.assertEqual((status, lines[0]), (1, "FAILED /"))


class OddContact(BrowserCase):
    settings = {"MOLTID_SUPPORT_CONTACT": f"{SCRIPT_URL} {MARKUP}"}

    def test_the_support_contact_stays_text(self):
        for path in ["/", "/dashboard", "/reference"]:
            self.page.goto(self.url + path)
            expect(self.page.locator("#support")).to_have_text(f"{SCRIPT_URL} {MARKUP}")
            self.assertEqual(self.page.locator("#support *").count(), 0)
