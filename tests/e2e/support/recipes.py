"""Runs the code blocks of docs/guides/doors.md, on free ports."""

import contextlib
import http.client
import json
import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

from support.server import ENV, MOLTID, ROOT, ServerCase, listening

GUIDE = (ROOT / "docs/guides/doors.md").read_text()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def send(port, headers=None, path="/posts", method="GET", body=None, host="127.0.0.1"):
    with contextlib.closing(http.client.HTTPConnection(host, port, timeout=40)) as connection:
        connection.request(method, path, body, headers or {})
        response = connection.getresponse()
        return SimpleNamespace(status=response.status, headers=response.headers, text=response.read().decode())


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


class Recorder(BaseHTTPRequestHandler):
    """Keeps each request in its server's `requests`, and has a subclass answer it."""

    def record(self):
        body = self.rfile.read(int(self.headers.get("Content-Length") or 0))
        request = SimpleNamespace(method=self.command, path=self.path, headers=self.headers, body=body)
        request.from_port = self.client_address[1]
        self.server.requests.append(request)
        self.answer(request)

    do_GET = do_HEAD = do_POST = do_DELETE = do_OPTIONS = record

    def reply(self, status, headers, text):
        self.send_response_only(status)
        for name, value in headers:
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *_):
        pass


class App(Recorder):
    """An app with no check of its own."""

    def answer(self, request):
        text = json.dumps({"hello": request.headers["X-MoltID-Passport-Id"]})
        # Without a length, a busy Traefik can send the whole answer to a POST and then drop the chunk that ends it.
        self.reply(200, [("Content-Length", str(len(text)))], text)


class DoorsGuideCase(ServerCase):
    """A platform and an agent, set up as the guide says."""

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.service = self.enterContext(contextlib.ExitStack())  # a test closes it to stop the service
        command = [MOLTID, "serve", "--port", "0", "--aws-port", "0", "--data", self.folder / "data"]
        self.url = self.service.enter_context(listening(command, MOLTID_POW_DIFFICULTY="10"))
        self.app = self.serve(App)
        self.proxy_port = free_port()
        self.mcp_port = free_port()
        self.env = {
            "MOLTID_URL": self.url,
            "HOME": str(self.folder),
            "PATH": f"{Path(MOLTID).resolve().parent}:{ENV['PATH']}:/usr/sbin",
            "FASTMCP_CHECK_FOR_UPDATES": "off",
            "FASTMCP_TELEMETRY_MODE": "off",
        }
        self.admin_key = self.post("/dev/platform", name="MyForum")["api_key"]
        (self.folder / "forum.key").write_text(self.admin_key)
        self.shell(self.recipe("Set up"))
        self.gate_key = (self.folder / "gate.key").read_text().strip()
        self.passport_id = self.shell(self.recipe("An agent's key") + 'echo "$PASSPORT_ID"')
        self.env["PASSPORT_ID"] = self.passport_id

    def recipe(self, heading, guide=GUIDE):
        """The first code block under a heading."""
        code = re.search(rf"^#+ {re.escape(heading)}\n.*?^```\w+\n(.*?)^```", guide, re.DOTALL | re.MULTILINE)[1]
        return self.on_own_ports(code)

    def on_own_ports(self, code):
        """Puts this test's ports in place of the guide's."""
        ports = {
            "8787": self.url.rpartition(":")[2],
            "8080": self.proxy_port,
            "8000": self.mcp_port,
            "3000": self.app.server_port,
        }
        return re.sub(r"\b(8787|8080|8000|3000)\b", lambda port: str(ports[port[0]]), code)

    def shell(self, script):
        return self.output("bash", "-euo", "pipefail", "-c", script)

    def python(self, code):
        return self.output(sys.executable, "-c", code)

    def token(self):
        return self.output(MOLTID, "agent", "token", "--audience", "myforum")

    def signature(self, path="/posts", method="GET", host=None):
        url = f"http://{host or f'127.0.0.1:{self.proxy_port}'}{path}"
        lines = self.output(MOLTID, "agent", "sign", url, "--method", method).splitlines()
        return dict(line.split(": ", 1) for line in lines)

    def flag(self):
        self.post("/v1/platform/attest", api_key=self.admin_key, passport_id=self.passport_id, rating=-1)

    def serve(self, handler, tls=None):
        server = ThreadingHTTPServer(("127.0.0.1", 0), handler)
        server.requests = []
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return server

    def start(self, command, port):
        """Runs a server until the test ends. Gives the path of its output."""
        log = self.folder / f"{port}.log"
        with log.open("w") as output:
            process = subprocess.Popen(
                command, env=ENV | self.env, cwd=self.folder, stdout=output, stderr=output, start_new_session=True
            )
        self.addCleanup(process.wait)
        self.addCleanup(self.end_group, process.pid)
        deadline = time.monotonic() + 60
        while not is_listening(port):
            self.assertTrue(process.poll() is None and time.monotonic() < deadline, log.read_text())
            time.sleep(0.05)
        return log

    @staticmethod
    def end_group(leader):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(leader, signal.SIGKILL)

    def start_proxy(self, name, options=""):
        """Runs a proxy's recipe, with more options for `proxy-config`."""
        *printing, running = self.recipe(name).splitlines()
        self.shell("\n".join(printing) + f" {options}")
        self.run_proxy(running)

    def run_proxy(self, command):
        self.proxy_log = self.start(["bash", "-c", command], self.proxy_port)
        # Traefik listens before it has read its routes, and until then answers 404.
        deadline = time.monotonic() + 30
        while send(self.proxy_port, method="DELETE").status != 401:
            self.assertLess(time.monotonic(), deadline, self.proxy_log.read_text())
            time.sleep(0.05)
