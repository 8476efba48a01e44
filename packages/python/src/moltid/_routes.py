"""Every route that a client calls. A test compares these with the service's own list."""

from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from . import answers

T = TypeVar("T")


@dataclass(frozen=True)
class Route(Generic[T]):
    path: str
    """It may have one parameter, written `{name}`."""
    answer: type[T] | tuple[type[T], type[T]]
    """A pair is a yes and a no."""
    status: int = 200
    method: Literal["GET", "POST"] = "POST"
    format: Literal["envelope", "bare", "form", "text"] = "envelope"
    """`form` takes a form, and answers with no envelope."""
    idempotent: bool = True
    """Whether it may be sent again after a lost answer."""


_DECISION = (answers.Admission, answers.Denial)

VERIFY: Route[answers.Decision] = Route("/v1/platform/verify", _DECISION)
LOOKUP: Route[answers.Decision] = Route("/v1/platform/lookup", _DECISION)
FORWARD_AUTH: Route[answers.Decision] = Route("/v1/forward-auth/{platform_id}", _DECISION, method="GET")
ATTEST = Route("/v1/platform/attest", answers.Attested, 201)
ATTESTATIONS = Route("/v1/platform/attestations", answers.Attestations)
REVOKE = Route("/v1/platform/revoke", answers.Revoked)
FLAGS = Route("/v1/platform/flags", answers.Flags)
APPEALS = Route("/v1/platform/appeals", answers.OpenAppeals)
ANSWER_APPEAL = Route("/v1/platform/answer-appeal", answers.AppealAnswered, idempotent=False)
BLOCK = Route("/v1/platform/block", answers.BlocksChanged)
BLOCKS = Route("/v1/platform/blocks", answers.Blocks)
DIRECTORY = Route("/v1/platform/directory", answers.Directory)
ME = Route("/v1/platform/me", answers.Settings)
CONFIGURE = Route("/v1/platform/configure", answers.Settings)
ROTATE_KEY = Route("/v1/platform/rotate-key", answers.RotatedKey, idempotent=False)
CREATE_KEY = Route("/v1/platform/create-key", answers.CreatedKey, 201, idempotent=False)
DELETE_KEY = Route("/v1/platform/delete-key", answers.KeyDeleted, idempotent=False)
CHANGE_CONTACT = Route("/v1/platform/change-contact", answers.ContactCodesSent, idempotent=False)
CONFIRM_CONTACT = Route("/v1/platform/confirm-contact", answers.Settings, idempotent=False)
REQUEST_OTP = Route("/v1/platform/request-otp", answers.CodeSent, idempotent=False)
VERIFY_OTP = Route("/v1/platform/verify-otp", answers.NewKey, idempotent=False)

CHALLENGE = Route("/v1/agent/challenge", answers.Challenge, 201)
SOLVE = Route("/v1/agent/solve", answers.Solved, idempotent=False)
VERIFY_TOKEN: Route[answers.TokenReport] = Route("/v1/agent/verify-token", (answers.ValidToken, answers.InvalidToken))
HEARTBEAT = Route("/v1/agent/heartbeat", answers.Heartbeat)
SCOPE_TOKEN = Route("/v1/agent/scope-token", answers.IssuedToken, 201)
REVOKE_TOKENS = Route("/v1/agent/revoke-tokens", answers.TokensRevoked, idempotent=False)
TELEGRAM_CONNECT = Route("/v1/agent/telegram-connect", answers.LinkCode, 201)
TELEGRAM_VERIFY = Route("/v1/agent/telegram-verify", answers.LinkStatus)
AGENT_FLAGS = Route("/v1/agent/flags", answers.OwnFlags)
APPEAL = Route("/v1/agent/appeal", answers.AppealState, 201)
ROTATE_AGENT_KEY = Route("/v1/agent/rotate-key", answers.KeyChanged)
GUARDIAN = Route("/v1/agent/guardian", answers.GuardianChanged, idempotent=False)

ACCESS_TOKEN = Route("/oauth/{platform_id}/token", answers.AccessToken, format="form", idempotent=False)
INTROSPECT: Route[answers.Introspection] = Route(
    "/oauth/{platform_id}/introspect", (answers.ActiveToken, answers.InactiveToken), format="form"
)
AUTHORIZE = Route("/oauth/{platform_id}/authorize", answers.NoBrowserFlow, 400, method="GET", format="bare")
ISSUER_METADATA = Route(
    "/.well-known/oauth-authorization-server/oauth/{platform_id}", answers.IssuerMetadata, method="GET", format="bare"
)

JWKS = Route("/.well-known/jwks.json", answers.KeySet, method="GET", format="bare")
AGENT_JWKS = Route("/agents/{passport_id}/jwks.json", answers.KeySet, method="GET", format="bare")
HEALTH = Route("/health", answers.Health, method="GET")
OPENAPI: Route[dict[str, Any]] = Route("/openapi.json", dict, method="GET", format="bare")
SKILL = Route("/skill.md", str, method="GET", format="text")
