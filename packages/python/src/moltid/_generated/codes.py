# Written by `cargo generate-routes` from functions/assets/openapi.json. Do not edit.
# ruff: noqa: E501, F401, I001
# fmt: off
"""The codes that this release knows. A later service may send others."""

from collections.abc import Mapping
from types import MappingProxyType

DENIAL_CODES: Mapping[str, int] = MappingProxyType({
    "token_invalid": 401,  # The token is malformed, expired or not signed by this service.
    "wrong_audience": 401,  # The token is scoped to another platform, or is unscoped though `require_audience` is set.
    "token_revoked": 401,  # The token, its parent or all of the passport's tokens were revoked.
    "passport_not_found": 403,  # No passport has this id.
    "passport_inactive": 403,  # The operator has deactivated the passport, or its owner has paused it.
    "passport_flagged": 403,  # A platform whose ratings count has rated the passport -1.
    "trust_too_low": 403,  # The score is below `min_trust`.
    "too_young": 403,  # The passport is younger than `min_age_days`.
    "too_few_ratings": 403,  # The passport has fewer ratings of +1 than `min_positive_ratings`, or lacks the one that `rated_by_us` asks for.
    "link_required": 403,  # The passport lacks an account that `require_linked` names.
    "signature_invalid": 401,  # The request's signature is faulty, or is not a passport's.
    "signature_required": 401,  # The platform takes signed requests only.
    "passport_blocked": 403,  # The platform that asks has blocked the passport or its owner. This is checked before flags.
    "limit_reached": 429,  # The agent's tier has a rate limit, and its window is full. Try again after `retry_in` seconds.
    "owner_required": 403,  # The passport has no owner, or not one that the tier asks for.
})
"""Each `denial_code`, with its status: 401 if a new credential helps, 429 if waiting does, or 403."""

ERROR_CODES: Mapping[str, int] = MappingProxyType({
    "invalid_request": 400,  # A field is missing, malformed or out of range.
    "not_found": 404,  # There is no such route. GET /openapi.json lists them all.
    "method_not_allowed": 405,  # This route takes another method; the Allow header names it.
    "body_too_large": 413,  # The body is over 64 KiB. Send less.
    "rate_limited": 429,  # Too many requests. Wait for the seconds in Retry-After.
    "unavailable": 503,  # The service could not finish the request. Try again after the seconds in Retry-After.
    "unauthorized": 401,  # X-Telegram-Bot-Api-Secret-Token is missing or is not the webhook's secret.
    "invalid_api_key": 401,  # api_key is missing, unknown or retired. Send the platform's current key in the body or as Authorization: Bearer.
    "platform_suspended": 403,  # The operator has suspended this platform. Ask them to reinstate it.
    "platform_not_found": 404,  # No platform is registered under that name or id.
    "name_taken": 409,  # That name is registered or being registered. Choose another name, or if it is yours and the key is lost, send recover: true.
    "otp_incorrect": 400,  # otp is not the code that was mailed. Check the latest mail.
    "otp_locked": 423,  # Three wrong codes have locked this request. Ask /v1/platform/request-otp for a new code.
    "otp_expired": 410,  # The code has expired. Ask /v1/platform/request-otp for a new one.
    "otp_not_found": 404,  # No code is open for that platform_id. Ask /v1/platform/request-otp for one.
    "passport_id_mismatch": 400,  # passport_id does not belong to public_key.
    "passport_not_found": 404,  # There is no such passport. One exists after its first solved challenge.
    "passport_inactive": 403,  # The operator has deactivated this passport, or its owner has paused it.
    "challenge_not_found": 404,  # This passport has no such challenge. Ask /v1/agent/challenge for one.
    "challenge_expired": 410,  # The challenge has expired. Ask /v1/agent/challenge for a new one.
    "challenge_used": 409,  # The challenge has given its one token. Ask /v1/agent/challenge for a new one.
    "pow_invalid": 400,  # SHA-256(nonce + pow_solution) does not start with enough zero bits.
    "signature_invalid": 401,  # signature is not this passport's Ed25519 signature of the challenge's `sign` text.
    "token_invalid": 401,  # passport_token is invalid or expired. Solve a challenge for a new one.
    "token_revoked": 401,  # passport_token has been revoked. Solve a challenge for a new one.
    "token_scoped": 403,  # passport_token is scoped to a platform. Send the token that /v1/agent/solve gave.
    "wrong_audience": 403,  # passport_token is scoped to another platform, so this one cannot revoke it.
    "link_not_requested": 404,  # No Telegram link was asked for. Call /v1/agent/telegram-connect first.
    "link_expired": 410,  # The link code is no longer good. Call /v1/agent/telegram-connect for a new one.
    "telegram_disabled": 501,  # This deployment has no Telegram bot, so accounts cannot be linked.
    "key_not_allowed": 403,  # This API key's role does not allow this route. Use a key with a higher role.
    "key_exists": 409,  # The platform has a key of that name. Choose another name, or delete that key first.
    "key_not_found": 404,  # The platform has no key of that name. /v1/platform/me lists them.
    "upgrade_needed": 501,  # This needs a later table format. Ask the operator to run `moltid admin upgrade`.
    "invalid_client": 401,  # The client could not be authenticated.
    "invalid_target": 400,  # resource must be one URL at one of the platform's origins, with no fragment, in at most 512 characters.
    "unauthorized_client": 400,  # The gate denies this agent.
    "unsupported_grant_type": 400,  # grant_type must be client_credentials.
    "statement_invalid": 401,  # statement or proof is faulty, or is not signed by the right key.
    "key_retired": 403,  # This key has been replaced or locked. Use the passport's working key, or have its guardian recover it.
    "key_in_use": 409,  # That key has or had a passport, or is this passport's other key. Make a new key.
    "guardian_set": 409,  # The passport has a guardian, and only the guardian can change that.
    "link_mismatch": 409,  # That Telegram account is not the one that is linked now. Link it first.
    "flag_not_found": 404,  # That platform has no flag on this passport. /v1/agent/flags lists the flags.
    "appeal_closed": 409,  # The operator has dismissed the appeal against this flag, so it cannot be made again.
    "appeal_not_found": 404,  # No appeal from that passport waits for this platform. /v1/platform/appeals lists them.
    "settings_changed": 409,  # The settings have changed since if_version. Read them again from /v1/platform/me, and redo your change.
    "activity_disabled": 501,  # This deployment does not record activity.
    "not_a_visitor": 409,  # On this deployment a platform can flag only an agent that has come to it in the last 30 days. If this one has only just come, send its token as passport_token. To keep it out of your own platform, use block.
    "join_code_invalid": 401,  # join_code is wrong, has expired, is used up or has been replaced. Ask the owner for a new one.
    "owner_set": 409,  # The passport is another account's. Only that account, or the operator, can release it.
    "owner_full": 409,  # The account has 10,000 agents. It must release one first.
})
"""Each `ApiError.code`, with its HTTP status."""
