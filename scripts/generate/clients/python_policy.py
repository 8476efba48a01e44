"""Writes the Python package's `Policy` class, with the checks of its arguments."""

from collections.abc import Callable

from openapi import Api, Array, Field, Scalar, Type
from python_source import docstring

_HEAD = '''\
@dataclass(frozen=True, kw_only=True)
class Policy:
    """The gate's options. With none, any active passport that is not flagged or blocked is let in.

    A policy that is sent with a question can ask for more than the platform's stored one, and never for less. The
    exception is `trusted_platforms`, which replaces the stored list.
    """
'''
_UNKNOWN_OPTIONS = '''\
    unknown_options: Mapping[str, Any] = field(default_factory=dict, hash=False, metadata=UNKNOWN_FIELDS)
    """Options of a newer service, as JSON values. They are sent back as they were read."""

    def __post_init__(self) -> None:
        # Lists are copied, so that a later change to the caller's list does not change the policy.
        object.__setattr__(self, "unknown_options", checked_unknown_options(self))'''
_PLATFORM_ID_PATTERN = "^[A-Za-z0-9-]{1,64}$"


def policy_class(api: Api, hint_of: Callable[[Type], str]) -> str:
    declarations = []
    checks = []
    for option in api.policy_options:
        type_ = api.resolve(option.type)
        hint = f"Sequence[{hint_of(type_.item)}]" if isinstance(type_, Array) else hint_of(option.type)
        default = _default(option)
        check = _check(option.name, type_, hint)
        if default == "None":
            hint += " | None"
            checks += [f"        if self.{option.name} is not None:", f"            {check}"]
        else:
            checks.append(f"        {check}")
        declarations += [f"    {option.name}: {hint} = {default}", *docstring(option.description)]
    return "\n".join([_HEAD, *declarations, _UNKNOWN_OPTIONS, *checks])


def _default(option: Field) -> str:
    """An option at its default is not sent, so the default must mean the same as leaving it out."""
    if option.default is False:
        return "False"
    if option.name.startswith("min_") and isinstance(option.type, Scalar) and option.type.kind != "string":
        return "0"
    if option.name.startswith("require_") and isinstance(option.type, Array):
        return "()"
    return "None"


def _check(name: str, type_: Type, hint: str) -> str:
    arguments = f'"{name}", self.{name}'
    match type_:
        case Scalar(kind="integer" | "number"):
            limit = 2**32 - 1 if type_.format == "uint32" else 2**53
            lowest = -limit if type_.minimum is None else type_.minimum
            highest = limit if type_.maximum is None else type_.maximum
            return f"check_number({arguments}, {lowest}, {highest}, whole={type_.kind == 'integer'})"
        case Array(item=Scalar(pattern=pattern)) if pattern == _PLATFORM_ID_PATTERN:
            return f'object.__setattr__(self, "{name}", checked_platform_ids({arguments}, {type_.max_items}))'
        case Array():
            checker = "text_tuple" if hint == "Sequence[str]" else "checked_tuple"
            return f'object.__setattr__(self, "{name}", {checker}({arguments}))'
    return f"check_type({arguments}, {hint.partition('[')[0]})"
