"""What the transport needs to know about a route. `_generated/routes.py` has one for each."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Route(Generic[T]):
    path: str
    """It may have one parameter, written `{name}`."""
    answer: type[T] | tuple[type[T], ...]
    """A tuple is a union, such as an admission or a denial."""
    status: int = 200
    method: Literal["GET", "POST"] = "POST"
    sends_form: bool = False
    answer_format: Literal["envelope", "json", "text"] = "envelope"
    idempotent: bool = True
    """Whether it may be sent again after a lost answer."""
