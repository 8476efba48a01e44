"""A webhook's endpoint on loopback, which keeps what it is sent."""

import contextlib
import json
import threading
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any


@dataclass(frozen=True)
class Delivery:
    headers: dict[str, str]
    body: bytes
    status: int | None
    """What it was answered, if anything."""

    @property
    def event(self) -> Any:
        return json.loads(self.body)


class Receiver(ThreadingHTTPServer):
    def __init__(self, port: int = 0) -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/events"
        self.status: int | None = 204
        """With None, it gives no answer until the sender has gone."""
        self.deliveries: list[Delivery] = []
        self.got_one = threading.Event()

    def __enter__(self) -> "Receiver":
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    server: Receiver

    def do_POST(self) -> None:
        length = int(self.headers["content-length"])
        # A test may kill the sender at any moment.
        with contextlib.suppress(ConnectionError):
            body = self.rfile.read(length)
            if len(body) == length:
                self._answer(Delivery(dict(self.headers), body, self.server.status))

    def _answer(self, delivery: Delivery) -> None:
        self.server.deliveries.append(delivery)
        self.server.got_one.set()
        if delivery.status is None:
            self.rfile.read()
        else:
            self.send_response(delivery.status)
            self.end_headers()

    def log_message(self, *_: Any) -> None:
        pass
