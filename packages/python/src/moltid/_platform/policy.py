"""What a platform asks of an agent."""

import copy
import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .._checks import check_number, check_type, checked_platform_id, text_tuple
from .._http.decoding import UNKNOWN_FIELDS

_LARGEST_COUNT = 2**32 - 1
_MAX_TRUSTED_PLATFORMS = 20


@dataclass(frozen=True, kw_only=True)
class Policy:
    """The gate's options. With none, any active passport that is not flagged or blocked is let in.

    A policy that is sent with a question can ask for more than the platform's stored one, and never for less. The
    exception is `trusted_platforms`, which replaces the stored list.
    """

    min_trust: float = 0
    """The lowest score that passes, from 0 to 100. A new agent has 1.01."""
    min_age_days: int = 0
    min_positive_ratings: int = 0
    require_linked: Sequence[str] = ()
    """`["telegram"]` asks for an account that vouches for the passport."""
    trusted_platforms: Sequence[str] | None = None
    """Count only these platforms' ratings and flags, and your own. `[]` means yours alone."""
    require_audience: bool = False
    """Refuse a token that another platform could have replayed."""
    require_signature: bool = False
    """Refuse every token."""
    unknown_options: Mapping[str, Any] = dataclasses.field(default_factory=dict, hash=False, metadata=UNKNOWN_FIELDS)
    """Options of a newer service, as JSON values. They are sent back as they were read."""

    def __post_init__(self) -> None:
        check_number("min_trust", self.min_trust, 0, 100)
        check_number("min_age_days", self.min_age_days, 0, _LARGEST_COUNT, whole=True)
        check_number("min_positive_ratings", self.min_positive_ratings, 0, _LARGEST_COUNT, whole=True)
        check_type("require_audience", self.require_audience, bool)
        check_type("require_signature", self.require_signature, bool)
        # Copies, so that a later change to the caller's list does not change the policy.
        object.__setattr__(self, "require_linked", text_tuple("require_linked", self.require_linked))
        if self.trusted_platforms is not None:
            object.__setattr__(self, "trusted_platforms", _checked_platforms(self.trusted_platforms))
        object.__setattr__(self, "unknown_options", _checked_unknown_options(self.unknown_options))


_KNOWN_OPTIONS = {field.name: field.default for field in dataclasses.fields(Policy) if field.metadata != UNKNOWN_FIELDS}


def policy_fields(policy: Policy | None) -> dict[str, object]:
    """The options that are set, as a request has them."""
    if policy is None:
        return {}
    check_type("policy", policy, Policy)
    names = [name for name, default in _KNOWN_OPTIONS.items() if getattr(policy, name) != default]
    return {**policy.unknown_options, **{name: getattr(policy, name) for name in names}}


def _checked_unknown_options(options: Mapping[str, Any]) -> dict[str, Any]:
    check_type("unknown_options", options, Mapping)
    for name in _KNOWN_OPTIONS:
        if name in options:
            raise ValueError(f"unknown_options must not have {name}, which is an argument of its own")
    return copy.deepcopy(dict(options))


def _checked_platforms(platforms: Sequence[str]) -> tuple[str, ...]:
    names = text_tuple("trusted_platforms", platforms)
    if len(names) > _MAX_TRUSTED_PLATFORMS:
        raise ValueError(f"trusted_platforms must have at most {_MAX_TRUSTED_PLATFORMS} ids")
    return tuple(checked_platform_id("each of trusted_platforms", name) for name in names)
