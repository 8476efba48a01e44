"""The half of `AgentAuth` that is for requests."""

from typing import Any
from urllib.parse import urljoin

from requests import PreparedRequest, Response

from .._http.blocking import finish
from ..errors import MoltIDError
from .auth_flow import Journey
from .www_authenticate import read_challenge


def attach(journey: Journey, request: PreparedRequest) -> None:
    hook = _Hook(journey)
    if hook.add_credential(request):
        request.register_hook("response", hook.on_response)


class _Hook:
    """requests calls it for each response, before it copies that request into a redirect."""

    def __init__(self, journey: Journey) -> None:
        self._journey = journey
        self._names: list[str] = []
        self._is_bearer = False

    def add_credential(self, request: PreparedRequest) -> bool:
        credential = finish(self._journey.credential_for(request.method or "", request.url or ""))
        if credential is None:
            return False
        request.headers.update(credential.headers)
        self._names = list(credential.headers)
        self._is_bearer = credential.is_bearer
        return True

    def on_response(self, response: Response, **send_options: Any) -> Response:
        request = response.request
        self._journey.visit(request.url or "")
        while response.status_code == 401 and self._should_resend(response):
            response.close()
            self.add_credential(request)
            response = response.connection.send(request, **send_options)
        if response.is_redirect and not self._may_follow(response):
            for name in self._names:
                request.headers.pop(name, None)
        return response

    def _should_resend(self, response: Response) -> bool:
        request = response.request
        try:
            is_worth_it = finish(self._journey.should_resend(request.headers, read_challenge(response.headers)))
        except MoltIDError:
            response.close()
            raise
        # A streamed body is spent. The caller's next request gets the new credential.
        return is_worth_it and (request.body is None or isinstance(request.body, (bytes, str)))

    def _may_follow(self, redirect: Response) -> bool:
        return self._is_bearer and self._journey.is_home(urljoin(redirect.url, redirect.headers["location"]))
