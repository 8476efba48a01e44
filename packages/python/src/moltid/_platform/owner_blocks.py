"""The answer of `blocks` with `owners: true`. The OpenAPI file gives a route one answer, so it is not generated."""

import dataclasses
from dataclasses import dataclass
from datetime import datetime
from typing import Any, cast

from .._generated import routes
from .._generated.models import Page
from .._http.decoding import Answer
from .._http.route import Route


@dataclass(frozen=True, kw_only=True)
class OwnerBlock(Answer):
    """An owner whose agents the caller keeps out."""

    owner_id: str
    """Such as `domain:example.com`. It need not have been proven."""
    blocked_at: datetime
    """When the block was made."""
    note: str | None = None
    """The caller's own note."""


@dataclass(frozen=True, kw_only=True)
class OwnerBlocks(Page):
    """One page of the owners that the caller blocks."""

    blocks: tuple[OwnerBlock, ...]
    """In the order of their ids."""


OWNER_BLOCKS: Route[OwnerBlocks] = dataclasses.replace(cast(Route[Any], routes.BLOCKS), answer=OwnerBlocks)
