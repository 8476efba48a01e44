"""Where the Python package's released names differ from the API's. A new route, schema or field needs no entry."""

import json

from openapi import ROOT

CLASS_NAMES = {
    "Appealed": "AppealState",
    "Breakdown": "TrustBreakdown",
    "Connecting": "LinkCode",
    "HeartbeatAnswer": "Heartbeat",
    "JwkSet": "KeySet",
    "NewChallenge": "Challenge",
    "OAuthError": "NoBrowserFlow",
    "OtpSent": "CodeSent",
    "PlatformSettings": "Settings",
    "TokenStatus": "TokenReport",
    "Verdict": "Decision",
}
"""By schema. Two schemas with one class name become one class."""

BASE_CLASSES = {
    "ListedPlatform": "Listing",
    "OwnFlag": "Flag",
    "RotatedKey": "NewKey",
    "Solved": "IssuedToken",
}

FIELD_HINTS = {
    "Attestation.rating": "Literal[-1, 0, 1]",
    "Attested.rating": "Literal[-1, 0, 1]",
    "LinkStatus.status": 'Literal["pending", "verified"]',
    "NoBrowserFlow.error": 'Literal["unsupported_response_type"]',
    # Callers write these two, as well as read them.
    "Tier.counts": 'Literal["all", "writes"]',
    "TierConditions.require_linked": "Sequence[str]",
}
"""Any other enum is a plain `str` or `int`, and any other list is a tuple."""

# Released as `str`, and absent from keys of other types, such as RSA.
EMPTY_IF_ABSENT = {"Jwk.alg", "Jwk.crv", "Jwk.kid", "Jwk.use", "Jwk.x"}

METHOD_NAMES = {
    "OAuthAuthorize": "authorize",
    "OAuthMetadata": "issuer_metadata",
    "OpenApi": "openapi",
    "OwnFlags": "agent_flags",
}
"""By route."""

POSITIONAL_PARAMETERS: dict[str, list[str]] = {
    "AnswerAppeal": ["passport_id"],
    "Attestations": ["passport_id"],
    "ConfirmContact": [],
    "Guardian": ["statement", "proof"],
    "Solve": [],
}
"""By route. For any other, they are its required fields."""

METHOD_DOCSTRINGS = {
    "OpenApi": "The API, as OpenAPI 3.1.",
    "RotateAgentKey": "Replaces a passport's working key. `Identity.sign_jws` signs the two arguments.",
    "TelegramVerify": "Whether the owner has sent the latest code.",
}
"""By route. Any other method has its route's summary."""

_PINNED = json.loads((ROOT / "tests/released/e68fc9c/python.json").read_text(encoding="utf-8"))


def may_be_required(class_name: str, field_name: str) -> bool:
    """A field that a class gains after its release is optional: older services and older callers do not give it."""
    released = _PINNED.get(f"moltid.answers:{class_name}")
    return released is None or bool(released["parameters"].get(field_name, {}).get("required"))
