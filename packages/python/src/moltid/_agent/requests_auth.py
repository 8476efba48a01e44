"""Connects `AgentAuth` to the `requests` library."""

from typing import Any
from urllib.parse import urljoin

from requests import PreparedRequest, Response

from .._http.blocking import run_sync
from ..errors import MoltIDError
from .auth_flow import AuthFlow
from .www_authenticate import read_challenge


def attach(flow: AuthFlow, request: PreparedRequest) -> None:
    hook = _Hook(flow)
    if hook.add_credential(request):
        request.register_hook("response", hook.on_response)


class _Hook:
    """requests calls it for each response, before it copies that request into a redirect."""

    def __init__(self, flow: AuthFlow) -> None:
        self._flow = flow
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
        while response.status_code == 401 and self._should_resend(response):
            response.close()
            self.add_credential(request)
            response = response.connection.send(request, **send_options)
        if response.is_redirect and not self._keeps_credential(response):
            for name in self._names:
                request.headers.pop(name, None)
        return response

    def _should_resend(self, response: Response) -> bool:
        request = response.request
        try:
            should_resend = run_sync(self._flow.should_resend(request.headers, read_challenge(response.headers)))
        except MoltIDError:
            response.close()
            raise
        # A streamed body is spent. The caller's next request gets the new credential.
        return should_resend and (request.body is None or isinstance(request.body, (bytes, str)))

    def _keeps_credential(self, redirect: Response) -> bool:
        return self._is_bearer and self._flow.is_same_origin(urljoin(redirect.url, redirect.headers["location"]))
