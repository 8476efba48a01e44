"""Why a call did not succeed. No error holds a key, a code or a token."""

from typing import Literal


class MoltIDError(Exception):
    """The base of every error of this package, except `ValueError` and `TypeError` for a bad argument."""

    @property
    def temporary(self) -> bool:
        """Whether the same call might succeed later."""
        return False


class ApiError(MoltIDError):
    """The service refused the request, or said that it is busy or failing. `code` says why."""

    def __init__(
        self,
        message: str,
        *,
        code: str = "unknown",
        status: int = 400,
        retry_after: int | None = None,
        request_id: str | None = None,
        denial_code: str | None = None,
    ) -> None:
        super().__init__(message)
        self.code = code
        """Such as `invalid_api_key`. Later releases of the service may add codes."""
        self.status = status
        self.retry_after = retry_after
        """The seconds that the service asked the caller to wait."""
        self.request_id = request_id
        """Finds the request in the service's log."""
        self.denial_code = denial_code
        """Why the gate denied an OAuth client, when `code` is `unauthorized_client`."""


class BadRequestError(ApiError):
    """400: a field or a code is wrong."""


class AuthenticationError(ApiError):
    """401: the API key, token, signature or statement is not good."""


class ForbiddenError(ApiError):
    """403: the caller is known, and may not do this."""


class NotFoundError(ApiError):
    """404: there is no such passport, platform, key, flag or route."""


class ConflictError(ApiError):
    """409: the request is at odds with what is stored."""


class RateLimitedError(ApiError):
    """429: nothing was done. Wait for `retry_after` seconds."""

    @property
    def temporary(self) -> bool:
        return True


class UnavailableError(ApiError):
    """A 5xx: the service or its gateway is failing. The change was made whole, or not at all."""

    @property
    def temporary(self) -> bool:
        return True


class NoAnswerError(MoltIDError):
    """No whole answer came back. Unless `reason` is `unreachable`, the service may have acted on the request."""

    def __init__(self, message: str, *, reason: Literal["unreachable", "timeout", "lost"] = "lost") -> None:
        super().__init__(message)
        self.reason = reason

    @property
    def temporary(self) -> bool:
        return True


class UnexpectedAnswerError(MoltIDError):
    """Something answered, but not as MoltID does: a redirect, a web page, a huge body or a field of the wrong type."""


class IdentityError(MoltIDError):
    """An agent's key or a platform's API key could not be found, read or saved."""


class WebhookError(MoltIDError):
    """A request is not a delivery that the service has just signed. Answer it with a 400, and do nothing else."""

    def __init__(
        self, message: str, *, reason: Literal["headers", "timestamp", "signature", "body"] = "signature"
    ) -> None:
        super().__init__(message)
        self.reason = reason


class WorkError(MoltIDError):
    """A challenge asked for unknown work, or for more than this machine could do before it expired."""
