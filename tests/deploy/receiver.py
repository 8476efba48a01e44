"""A webhook's endpoint on loopback."""

import base64
import hmac
import json
import queue
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Receiver(ThreadingHTTPServer):
    """It answers with `status`, and keeps each request."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/hook"
        self.status = 204
        self.requests = queue.Queue()
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *error):
        self.shutdown()
        super().__exit__(*error)

    def next_event(self, secret):
        """The next delivery's event, which `secret` must have signed."""
        headers, body = self.requests.get(timeout=90)
        signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
        signature = hmac.digest(base64.b64decode(secret.removeprefix("whsec_")), signed, "sha256")
        assert f"v1,{base64.b64encode(signature).decode()}" in headers["webhook-signature"].split()
        return json.loads(body)


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        status = self.server.status
        self.server.requests.put((self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(status)
        self.end_headers()

    def log_message(self, *_):
        pass
