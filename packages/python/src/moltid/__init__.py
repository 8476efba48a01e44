"""Passports for AI agents, and a gate for the platforms that they visit."""

from . import answers
from ._agent.agent import AsyncAgent
from ._agent.auth import AgentAuth
from ._agent.sync_agent import Agent
from ._clock import Clock
from ._gate.asgi import ASGIMiddleware
from ._gate.gate import AsyncGate, Gate
from ._gate.middleware import admission_of
from ._gate.verdicts import Pass, Refusal, Verdict
from ._gate.wsgi import WSGIMiddleware
from ._generated.codes import DENIAL_CODES, ERROR_CODES
from ._http.limits import Limits
from ._http.paging import apages, pages
from ._http.service import AsyncService, Service
from ._identity.identity import Identity
from ._platform.feed import EventBatch
from ._platform.owner import AsyncOwner, Owner
from ._platform.owner_blocks import OwnerBlock, OwnerBlocks
from ._platform.platform import AsyncPlatform, Platform, SignedRequest
from ._platform.webhooks import verify_webhook
from .answers import Admission, Denial, FeedEvent, Listing, Policy, RateLimit, Tier, TierConditions
from .errors import (
    ApiError,
    AuthenticationError,
    BadRequestError,
    ConflictError,
    ForbiddenError,
    IdentityError,
    MoltIDError,
    NoAnswerError,
    NotFoundError,
    RateLimitedError,
    UnavailableError,
    UnexpectedAnswerError,
    WebhookError,
    WorkError,
)

__all__ = [
    "ASGIMiddleware",
    "Admission",
    "Agent",
    "AgentAuth",
    "ApiError",
    "AsyncAgent",
    "AsyncGate",
    "AsyncOwner",
    "AsyncPlatform",
    "AsyncService",
    "AuthenticationError",
    "BadRequestError",
    "Clock",
    "ConflictError",
    "DENIAL_CODES",
    "Denial",
    "ERROR_CODES",
    "EventBatch",
    "FeedEvent",
    "ForbiddenError",
    "Gate",
    "Identity",
    "IdentityError",
    "Limits",
    "Listing",
    "MoltIDError",
    "NoAnswerError",
    "NotFoundError",
    "Owner",
    "OwnerBlock",
    "OwnerBlocks",
    "Pass",
    "Platform",
    "Policy",
    "RateLimit",
    "RateLimitedError",
    "Refusal",
    "Service",
    "SignedRequest",
    "Tier",
    "TierConditions",
    "UnavailableError",
    "UnexpectedAnswerError",
    "Verdict",
    "WSGIMiddleware",
    "WebhookError",
    "WorkError",
    "admission_of",
    "answers",
    "apages",
    "pages",
    "verify_webhook",
]
