"""Chromium in front of a `moltid serve`. MOLTID_SCREENSHOTS names a folder for the pictures that the tests take."""

import json
import os
import re
import shutil
import subprocess
import tempfile
import time
import unittest
import urllib.request
from datetime import datetime
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from support.server import ENV, MOLTID, listening, post

# No name resolves, so the browser can reach nothing but the servers here.
LOOPBACK_ONLY = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
REPORT_VIOLATIONS = """
document.addEventListener("securitypolicyviolation", (event) => console.error(`Violated ${event.violatedDirective}`))
"""
HOUR = 3600
DESKTOP = {"width": 1180, "height": 800}
PHONE = {"width": 375, "height": 740}
MARKUP = '<img src=x onerror="document.title=1"><b>Bold</b><a href="javascript:alert(1)">x</a>'
SCRIPT_URL = "javascript:document.title=1"
# Each element that is wider than its own box, or that reaches past the window. A wide table scrolls on purpose.
FIND_CLIPPED = """() => [...document.querySelectorAll("body, body *")]
    .filter((part) => part.checkVisibility() && !part.matches(".unseen, input, textarea, :empty"))
    .filter((part) => !part.closest(".wide-table"))
    .filter((part) => part.getBoundingClientRect().right > innerWidth + 1
        || (part.scrollWidth > part.clientWidth + 1 && getComputedStyle(part).overflowX !== "visible"))
    .map((part) => part.outerHTML.slice(0, 100))"""


class BrowserCase(unittest.TestCase):
    """Each test has its own server and tab. It fails on a console error, a policy violation or a request elsewhere."""

    settings = {}

    @classmethod
    def setUpClass(cls):
        chromium = cls.enterClassContext(sync_playwright()).chromium
        cls.browser = chromium.launch(executable_path=shutil.which("chromium"), args=[LOOPBACK_ONLY])
        cls.addClassCleanup(cls.browser.close)
        expect.set_options(timeout=30_000)

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        command = [MOLTID, "serve", "--port", "0", "--aws-port", "0", "--data", self.folder / "data"]
        self.url = self.enterContext(listening(command, MOLTID_POW_DIFFICULTY="10", **self.settings))
        self.context = self.browser.new_context(viewport=DESKTOP, permissions=["clipboard-read", "clipboard-write"])
        self.addCleanup(self.context.close)
        self.context.add_init_script(REPORT_VIOLATIONS)
        self.page = self.context.new_page()
        self.errors = []
        self.requested = []
        # Chromium logs every answer of 400 or more as an error, so a test that causes one says so.
        self.expects_refusals = False
        self.page.on("console", self.note_error)
        self.page.on("pageerror", lambda error: self.errors.append(error.message))
        self.page.on("request", lambda request: self.requested.append(request.url))
        self.page.on("framenavigated", lambda frame: self.requested.append(frame.url))

    def tearDown(self):
        self.assertEqual(self.errors, [])
        self.assertEqual([url for url in self.requested if not url.startswith(self.url)], [])

    def note_error(self, message):
        is_expected = self.expects_refusals and message.text.startswith("Failed to load resource")
        if message.type == "error" and not is_expected:
            self.errors.append(f"{message.text} ({message.location['url']})")

    def post(self, path, **fields):
        return post(self.url + path, **fields)

    def get(self, path):
        with urllib.request.urlopen(self.url + path, timeout=30) as response:
            answer = json.load(response)
        return answer.get("data", answer)

    def start_next_hour(self):
        """Also keeps what follows from straddling two bars, or two windows of a limit."""
        now = datetime.fromisoformat(self.post("/dev/clock", advance_seconds=1)["now"])
        self.post("/dev/clock", advance_seconds=HOUR - int(now.timestamp()) % HOUR + 1)

    def mailed_code(self, address):
        latest = [mail for mail in self.get("/dev/mail")["messages"] if mail["to"] == address][-1]
        return re.search(r"\d+", latest["text"])[0]

    def new_platform(self, name):
        return self.post("/dev/platform", name=name)["api_key"]

    def field(self, label):
        return self.page.get_by_label(label, exact=True).and_(self.page.locator("input, textarea, select"))

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def card(self, title):
        return self.page.get_by_role("region", name=title, exact=True)

    def dialog(self, title):
        return self.page.get_by_role("dialog", name=title)

    def submit(self, button, values=None):
        for label, value in (values or {}).items():
            self.field(label).fill(value)
        self.button(button).click()

    def next_held(self, held):
        """Waits for a route's handler to put a request in `held`. Handlers run only during a call to the browser."""
        deadline = time.monotonic() + 30
        while not held:
            self.assertLess(time.monotonic(), deadline, "The page sent no such request.")
            self.page.title()
        return held.pop()

    def copy(self, description):
        button = self.button(f"Copy {description}")
        button.click()
        expect(button).to_have_text("Copied")
        return self.page.evaluate("navigator.clipboard.readText()")

    def shell(self, command, **variables):
        env = ENV | {"PATH": f"{Path(MOLTID).parent}:{ENV['PATH']}", "HOME": str(self.folder), **variables}
        ran = subprocess.run(
            ["bash", "-c", command], cwd=self.folder, env=env, capture_output=True, text=True, timeout=60, check=False
        )
        self.assertEqual(ran.returncode, 0, ran.stderr)
        return ran.stdout

    def see(self, text):
        expect(self.page.locator("main").get_by_text(text).first).to_be_visible()

    def see_error(self, label, message):
        """The message is beside its field, and the field has the focus."""
        expect(self.field(label)).to_have_accessible_description(re.compile(re.escape(message)))
        expect(self.field(label)).to_have_attribute("aria-invalid", "true")
        expect(self.field(label)).to_be_focused()

    def assert_no_markup_was_made(self):
        self.assertEqual(self.page.locator("main img, main b, [href^='javascript' i]").count(), 0)
        self.assertIn("MoltID", self.page.title())

    def check_layout(self, name):
        """Checks that nothing is clipped at either width, and saves pictures if they are wanted."""
        expect(self.page.locator(".state.loading:visible")).to_have_count(0)
        for width_name, size in [("phone", PHONE), ("desktop", DESKTOP)]:
            self.page.set_viewport_size(size)
            if folder := os.environ.get("MOLTID_SCREENSHOTS"):
                self.page.evaluate("scrollTo(0, 0)")
                self.page.mouse.move(0, 0)
                for theme in ["dark", "light"]:
                    self.page.emulate_media(color_scheme=theme)
                    self.page.screenshot(path=f"{folder}/{name}-{width_name}-{theme}.png", full_page=True)
            self.assertEqual(self.page.evaluate(FIND_CLIPPED), [], f"{name} is clipped on a {width_name}")


class DashboardCase(BrowserCase):
    """Starts with the platform `myforum`, whose admin key is `self.key`."""

    def setUp(self):
        super().setUp()
        self.key = self.new_platform("MyForum")

    def call(self, route, **fields):
        return self.post(f"/v1/platform/{route}", **{"api_key": self.key, **fields})

    def register(self, name, address):
        """Unlike `new_platform`, this gives the platform a mailbox, and leaves it to wait for any approval."""
        platform_id = self.post("/v1/platform/request-otp", name=name, contact_email=address)["platform_id"]
        return self.post("/v1/platform/verify-otp", platform_id=platform_id, otp=self.mailed_code(address))["api_key"]

    def sign_in(self, place="overview", key=None):
        self.page.goto(f"{self.url}/dashboard#{place}")
        self.submit("Sign in", {"API key": key or self.key})
        expect(self.button("Sign out")).to_be_visible()

    def menu(self):
        return self.page.get_by_role("navigation", name="Dashboard")

    def open(self, title):
        self.menu().get_by_role("link", name=title).click()
        expect(self.page.get_by_role("heading", level=1)).to_have_text(title)

    def save_new_key(self):
        key = self.page.locator(".new-key code").inner_text()
        self.button("I have saved it").click()
        return key

    def look_up(self, text):
        self.submit("Look up", {"Passport id or token": text})

    def appealing_agent(self, text):
        agent = self.post("/dev/agent")
        self.call("attest", passport_id=agent["passport_id"], rating=-1)
        self.post("/v1/agent/appeal", passport_token=agent["passport_token"], platform_id="myforum", text=text)
        return agent
