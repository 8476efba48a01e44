"""Servers on loopback that the tests control: a stand-in for the service, and a site for agents to visit."""

import contextlib
import json
import socket
import ssl
import subprocess
import threading
import wsgiref.simple_server
from dataclasses import dataclass
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx
import uvicorn
from werkzeug.serving import make_server


@dataclass
class Seen:
    method: str
    path: str
    headers: Message
    body: bytes


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def handle(self):
        # A client that has given up is no fault of this server's.
        with contextlib.suppress(ConnectionError, ssl.SSLError):
            super().handle()

    def handle_any(self):
        self.seen = Seen(self.command, self.path, self.headers, self.read_body())
        self.server.owner.seen.append(self.seen)
        self.server.owner.behaviour_for(self.path)(self)

    do_GET = do_POST = handle_any

    def read_body(self):
        if self.headers["transfer-encoding"] != "chunked":
            return self.rfile.read(int(self.headers["content-length"] or 0))
        body = b""
        while size := int(self.rfile.readline(), 16):
            body += self.rfile.read(size + 2)[:-2]
        self.rfile.readline()
        return body

    def respond(self, status, body=b"", headers=None):
        body = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        for name, value in ({"content-length": str(len(body))} | (headers or {})).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def ask_upstream(self):
        """The `Host` header goes too, so the service takes this server's address for its own."""
        owner = self.server.owner
        url = owner.upstream + self.path
        return owner.client.request(self.command, url, headers=self.headers.items(), content=self.seen.body)

    def log_message(self, *_):
        pass


def forward(handler):
    response = handler.ask_upstream()
    handler.respond(response.status_code, response.content, dict(response.headers))


def answer(status, body=b"", **headers):
    return lambda handler: handler.respond(status, body, {name.replace("_", "-"): v for name, v in headers.items()})


def rewrite(**fields):
    """The real answer, with these fields of its `data` changed."""

    def behave(handler):
        response = handler.ask_upstream()
        handler.respond(response.status_code, {"data": response.json()["data"] | fields})

    return behave


def hang_up(handler):
    handler.close_connection = True


def lose_answer(handler):
    handler.ask_upstream()
    hang_up(handler)


def stall(handler):
    handler.server.owner.closing.wait()
    hang_up(handler)


def trickle(start):
    """Sends `start`, and then a byte at a time, each well within any time-out for one read."""

    def behave(handler):
        handler.wfile.write(start)
        while not handler.server.owner.closing.wait(0.01):
            handler.wfile.write(b"x")
        hang_up(handler)

    return behave


class HeldAnswer:
    """Asks the service at once, and holds its answer back until `release` is set."""

    def __init__(self):
        self.asked = threading.Event()
        self.release = threading.Event()

    def __call__(self, handler):
        response = handler.ask_upstream()
        self.asked.set()
        self.release.wait(30)
        handler.respond(response.status_code, response.content)


class Scripted:
    """Does what `always` says, unless `once` has queued something for the path."""

    def __init__(self, upstream=None):
        self.upstream = upstream
        self.always = forward if upstream else answer(200)
        self.seen = []
        self.closing = threading.Event()
        self.client = httpx.Client(trust_env=False, verify=False)
        self._queued = {}
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._server.owner = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=[0.005], daemon=True).start()

    def use_tls(self, folder):
        """Gives the path of its self-signed certificate."""
        certificate = folder / "certificate.pem"
        key = folder / "key.pem"
        options = "req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1".split()
        subprocess.run(["openssl", *options, "-out", certificate, "-keyout", key], check=True, capture_output=True)
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificate, key)
        self._server.get_request = lambda: accept_tls(self._server.socket, context)
        self.url = self.url.replace("http:", "https:")
        return certificate

    def once(self, path, *behaviours):
        self._queued.setdefault(path, []).extend(behaviours)

    def behaviour_for(self, path):
        return self._queued[path].pop(0) if self._queued.get(path) else self.always

    def count(self, path):
        return sum(seen.path == path for seen in self.seen)

    def close(self):
        self.closing.set()
        self._server.shutdown()
        self._server.server_close()
        self.client.close()


def accept_tls(listener, context):
    connection, address = listener.accept()
    return context.wrap_socket(connection, server_side=True), address


@contextlib.contextmanager
def dead_url():
    """A port that is this test's own, and that nothing listens on."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{reserved.getsockname()[1]}"


@contextlib.contextmanager
def serving_wsgi(app):
    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, args=[0.005], daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.server_port}"
    finally:
        server.shutdown()
        server.server_close()


@contextlib.contextmanager
def serving_wsgiref(app):
    """This server does not keep the path as it was sent."""
    with wsgiref.simple_server.make_server("127.0.0.1", 0, app) as server:
        threading.Thread(target=server.serve_forever, args=[0.005], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@contextlib.contextmanager
def serving_asgi(app, listener=None, **options):
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, lifespan="on", ws="none", **options))
    # The socket listens already, so a request waits for the server to start.
    with listener or socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=[[listener]], daemon=True)
        thread.start()
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join()
