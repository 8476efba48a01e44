"""Connects `AgentAuth` to the `requests` library."""

from typing import Any
from urllib.parse import urljoin

from requests import PreparedRequest, Response

from .._clock import Clock
from .._http.blocking import run_sync
from ..errors import MoltIDError
from .auth_flow import AuthFlow
from .www_authenticate import read_challenge


def attach(flow: AuthFlow, clock: Clock, request: PreparedRequest) -> None:
    hook = _Hook(flow, clock)
    if hook.add_credential(request):
        request.register_hook("response", hook.on_response)


class _Hook:
    """requests calls it for each response, before it copies that request into a redirect."""

    def __init__(self, flow: AuthFlow, clock: Clock) -> None:
        self._flow = flow
        self._clock = clock
        self._names: list[str] = []
        self._is_bearer = False

    def add_credential(self, request: PreparedRequest) -> bool:
        credential = run_sync(self._flow.credential_for(request.method or "", request.url or ""))
        if credential is None:
            return False
        request.headers.update(credential.headers)
        self._names = list(credential.headers)
        self._is_bearer = credential.is_bearer
        return True

    def on_response(self, response: Response, **send_options: Any) -> Response:
        request = response.request
        self._flow.record_hop(request.url or "")
        while (delay := self._resend_delay(response)) is not None:
            response.close()
            self._clock.sleep(delay)
            self.add_credential(request)
            response = response.connection.send(request, **send_options)
        if response.is_redirect and not self._keeps_credential(response):
            for name in self._names:
                request.headers.pop(name, None)
        return response

    def _resend_delay(self, response: Response) -> float | None:
        """Seconds to wait before the request is sent again, or None if it is not to be."""
        request = response.request
        # A streamed body is spent. After a 401, the caller's next request gets the new credential.
        can_resend = request.body is None or isinstance(request.body, (bytes, str))
        if response.status_code != 401:
            return self._flow.delay_for_limit(response.status_code, response.headers) if can_resend else None
        try:
            should_resend = run_sync(self._flow.should_resend(request.headers, read_challenge(response.headers)))
        except MoltIDError:
            response.close()
            raise
        return 0 if should_resend and can_resend else None

    def _keeps_credential(self, redirect: Response) -> bool:
        return self._is_bearer and self._flow.is_same_origin(urljoin(redirect.url, redirect.headers["location"]))
