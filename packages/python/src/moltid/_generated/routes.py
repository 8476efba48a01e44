# Written by `cargo generate-routes` from functions/assets/openapi.json. Do not edit.
# ruff: noqa: E501, F401, I001
# fmt: off
"""Every route that a client calls."""

from typing import Any

from .._http.route import Route
from . import models

JWKS: Route[models.KeySet] = Route(
    "/.well-known/jwks.json",
    models.KeySet,
    status=200,
    method="GET",
    sends_form=False,
    answer_format="json",
    idempotent=True,
)
"""The keys that verify tokens"""

OAUTH_METADATA: Route[models.IssuerMetadata] = Route(
    "/.well-known/oauth-authorization-server/oauth/{platform_id}",
    models.IssuerMetadata,
    status=200,
    method="GET",
    sends_form=False,
    answer_format="json",
    idempotent=True,
)
"""A platform's OAuth issuer (RFC 8414)"""

RSA_JWKS: Route[models.RsaJwkSet] = Route(
    "/.well-known/rsa-jwks.json",
    models.RsaJwkSet,
    status=200,
    method="GET",
    sends_form=False,
    answer_format="json",
    idempotent=True,
)
"""The keys that verify RS256 access tokens"""

AGENT_JWKS: Route[models.KeySet] = Route(
    "/agents/{passport_id}/jwks.json",
    models.KeySet,
    status=200,
    method="GET",
    sends_form=False,
    answer_format="json",
    idempotent=True,
)
"""A passport's working key, for any verifier of its signatures"""

HEALTH: Route[models.Health] = Route(
    "/health",
    models.Health,
    status=200,
    method="GET",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Whether the gateway reaches a function"""

OAUTH_AUTHORIZE: Route[models.NoBrowserFlow] = Route(
    "/oauth/{platform_id}/authorize",
    models.NoBrowserFlow,
    status=400,
    method="GET",
    sends_form=False,
    answer_format="json",
    idempotent=True,
)
"""Always a 400 that says how agents get tokens: there is no browser flow"""

OAUTH_INTROSPECT: Route[models.Introspection] = Route(
    "/oauth/{platform_id}/introspect",
    (models.ActiveToken, models.InactiveToken),
    status=200,
    method="POST",
    sends_form=True,
    answer_format="json",
    idempotent=True,
)
"""The gate as token introspection (RFC 7662)"""

OAUTH_TOKEN: Route[models.AccessToken] = Route(
    "/oauth/{platform_id}/token",
    models.AccessToken,
    status=200,
    method="POST",
    sends_form=True,
    answer_format="json",
    idempotent=False,
)
"""Trade a private_key_jwt assertion for an access token, if the gate allows"""

OPEN_API: Route[dict[str, Any]] = Route(
    "/openapi.json",
    dict[str, Any],
    status=200,
    method="GET",
    sends_form=False,
    answer_format="json",
    idempotent=True,
)
"""This file"""

SKILL: Route[str] = Route(
    "/skill.md",
    str,
    status=200,
    method="GET",
    sends_form=False,
    answer_format="text",
    idempotent=True,
)
"""The guide that an agent reads to enrol"""

APPEAL: Route[models.AppealState] = Route(
    "/v1/agent/appeal",
    models.AppealState,
    status=201,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Appeal against one platform's flag"""

CHALLENGE: Route[models.Challenge] = Route(
    "/v1/agent/challenge",
    models.Challenge,
    status=201,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Ask for work"""

OWN_FLAGS: Route[models.OwnFlags] = Route(
    "/v1/agent/flags",
    models.OwnFlags,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""The flags on the caller's own passport, with their appeals"""

GUARDIAN: Route[models.GuardianChanged] = Route(
    "/v1/agent/guardian",
    models.GuardianChanged,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=False,
)
"""Name or remove a passport's guardian"""

HEARTBEAT: Route[models.Heartbeat] = Route(
    "/v1/agent/heartbeat",
    models.Heartbeat,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Earn 0.1 points, once an interval"""

JOIN: Route[models.Joined] = Route(
    "/v1/agent/join",
    models.Joined,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Join an owner's account, which can then stop the passport"""

REVOKE_TOKENS: Route[models.TokensRevoked] = Route(
    "/v1/agent/revoke-tokens",
    models.TokensRevoked,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=False,
)
"""Kill every token and link code so far"""

ROTATE_AGENT_KEY: Route[models.KeyChanged] = Route(
    "/v1/agent/rotate-key",
    models.KeyChanged,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Replace a passport's working key, under the same id"""

SCOPE_TOKEN: Route[models.IssuedToken] = Route(
    "/v1/agent/scope-token",
    models.IssuedToken,
    status=201,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Get a token that only one platform accepts"""

SOLVE: Route[models.Solved] = Route(
    "/v1/agent/solve",
    models.Solved,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=False,
)
"""Trade signed work for a token"""

TELEGRAM_CONNECT: Route[models.LinkCode] = Route(
    "/v1/agent/telegram-connect",
    models.LinkCode,
    status=201,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Get the code that the agent's human sends to the bot"""

TELEGRAM_VERIFY: Route[models.LinkStatus] = Route(
    "/v1/agent/telegram-verify",
    models.LinkStatus,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Poll the latest connect"""

VERIFY_TOKEN: Route[models.TokenReport] = Route(
    "/v1/agent/verify-token",
    (models.ValidToken, models.InvalidToken),
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""What a gate with no options would say"""

FORWARD_AUTH: Route[models.Decision] = Route(
    "/v1/forward-auth/{platform_id}",
    (models.Admission, models.Denial),
    status=200,
    method="GET",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""The gate for a proxy, by any method: 200 admits, and 401, 403 or 429 denies"""

OWNED_AGENTS: Route[models.OwnedAgents] = Route(
    "/v1/owner/agents",
    models.OwnedAgents,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Page through the account's own agents"""

NEW_JOIN_CODE: Route[models.NewJoinCode] = Route(
    "/v1/owner/join-code",
    models.NewJoinCode,
    status=201,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=False,
)
"""Make the code with which agents join the account"""

PROVE: Route[models.ProofState] = Route(
    "/v1/owner/prove",
    models.ProofState,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Prove a domain by a DNS record, or remove the proof"""

UPDATE_AGENTS: Route[models.AgentsUpdated] = Route(
    "/v1/owner/update",
    models.AgentsUpdated,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Pause, resume, rename or release the account's own agents"""

ACTIVITY: Route[models.Activity] = Route(
    "/v1/platform/activity",
    models.Activity,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""The caller's admissions and denials, by hour"""

ANSWER_APPEAL: Route[models.AppealAnswered] = Route(
    "/v1/platform/answer-appeal",
    models.AppealAnswered,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=False,
)
"""Uphold or lift a flag that is appealed"""

APPEALS: Route[models.OpenAppeals] = Route(
    "/v1/platform/appeals",
    models.OpenAppeals,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""The appeals that wait for the caller's answer"""

ATTEST: Route[models.Attested] = Route(
    "/v1/platform/attest",
    models.Attested,
    status=201,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Set the caller's one rating of a passport"""

ATTESTATIONS: Route[models.Attestations] = Route(
    "/v1/platform/attestations",
    models.Attestations,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Page through the caller's own ratings"""

BLOCK: Route[models.BlocksChanged] = Route(
    "/v1/platform/block",
    models.BlocksChanged,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Keep passports out of this platform alone, or let them back in"""

BLOCKS: Route[models.Blocks] = Route(
    "/v1/platform/blocks",
    models.Blocks,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Page through the caller's blocks"""

CHANGE_CONTACT: Route[models.ContactCodesSent] = Route(
    "/v1/platform/change-contact",
    models.ContactCodesSent,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=False,
)
"""Mail the two codes that move the platform to another mailbox"""

CONFIGURE: Route[models.Settings] = Route(
    "/v1/platform/configure",
    models.Settings,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Replace some of the platform's settings"""

CONFIRM_CONTACT: Route[models.Settings] = Route(
    "/v1/platform/confirm-contact",
    models.Settings,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=False,
)
"""Trade the two mailed codes for the change of mailbox"""

CREATE_KEY: Route[models.CreatedKey] = Route(
    "/v1/platform/create-key",
    models.CreatedKey,
    status=201,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=False,
)
"""Make a named API key with a role"""

DELETE_KEY: Route[models.KeyDeleted] = Route(
    "/v1/platform/delete-key",
    models.KeyDeleted,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=False,
)
"""Delete a named API key"""

DIRECTORY: Route[models.Directory] = Route(
    "/v1/platform/directory",
    models.Directory,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Page through the platforms that ask to be found"""

EVENTS: Route[models.Events] = Route(
    "/v1/platform/events",
    models.Events,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Page through the caller's events"""

FLAGS: Route[models.Flags] = Route(
    "/v1/platform/flags",
    models.Flags,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""The flags that count against a passport"""

LOOKUP: Route[models.Decision] = Route(
    "/v1/platform/lookup",
    (models.Admission, models.Denial),
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""The gate for a known member, with no token"""

ME: Route[models.Settings] = Route(
    "/v1/platform/me",
    models.Settings,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""The caller's platform, its settings and its keys"""

PREVIEW: Route[models.Preview] = Route(
    "/v1/platform/preview",
    models.Preview,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Try a policy and tiers on the caller's visitors, and store nothing"""

REQUEST_OTP: Route[models.CodeSent] = Route(
    "/v1/platform/request-otp",
    models.CodeSent,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=False,
)
"""Mail the code that registers a name, or recovers its key"""

REVOKE: Route[models.Revoked] = Route(
    "/v1/platform/revoke",
    models.Revoked,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Kill one token for every platform"""

ROTATE_KEY: Route[models.RotatedKey] = Route(
    "/v1/platform/rotate-key",
    models.RotatedKey,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=False,
)
"""Replace the API key"""

VERIFY: Route[models.Decision] = Route(
    "/v1/platform/verify",
    (models.Admission, models.Denial),
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""The gate: may this token's holder come in?"""

VERIFY_OTP: Route[models.NewKey] = Route(
    "/v1/platform/verify-otp",
    models.NewKey,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=False,
)
"""Trade a mailed code for an API key"""

VISITORS: Route[models.Visitors] = Route(
    "/v1/platform/visitors",
    models.Visitors,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=True,
)
"""Page through the passports that have come in the last 30 days"""

WEBHOOK: Route[models.Webhook] = Route(
    "/v1/platform/webhook",
    models.Webhook,
    status=200,
    method="POST",
    sends_form=False,
    answer_format="envelope",
    idempotent=False,
)
"""Set, test or show the caller's webhook"""
