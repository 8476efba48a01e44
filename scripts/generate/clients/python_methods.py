"""Writes the methods of `Service` and `Platform` whose arguments are just their route's fields, async and sync."""

import re

from openapi import Api, Array, Enum, Field, Model, Route, Scalar
from python_models import Models
from python_released import METHOD_DOCSTRINGS, METHOD_NAMES, POSITIONAL_PARAMETERS
from python_source import constant_name, docstring, literal

_IMPORTS = '''\
"""The methods that only send their arguments. `Service` and `Platform` inherit them, and add the others."""

import abc
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, Literal, TypeVar

from .._checks import checked_passport_id, checked_platform_id
from .._http.blocking import blocking
from .._http.client import AnyAsync, AsyncClient, BlockingClient
from .._http.route import Route
from . import models, routes

T = TypeVar("T")'''
_CALL_WITH_KEY = '''\
    @abc.abstractmethod
    async def _call(self, route: Route[T], fields: Mapping[str, object]) -> T:
        """Sends the fields with the API key."""'''
# These convert an argument, check the answer or change the client's state, so `Platform` or `Service` has the method.
_HAND_WRITTEN = {
    "Attest",
    "Block",
    "Configure",
    "ForwardAuth",
    "Lookup",
    "OAuthIntrospect",
    "OAuthToken",
    "Preview",
    "Revoke",
    "RotateKey",
    "Verify",
}


def methods_module(api: Api, routes: list[Route], models: Models) -> str:
    plain = [route for route in routes if route.name not in _HAND_WRITTEN]
    service = [route for route in plain if route.access != "platform"]
    platform = [route for route in plain if route.access == "platform"]
    service_methods = [_method(api, route, models) for route in service]
    platform_methods = [_CALL_WITH_KEY, *(_method(api, route, models) for route in platform)]
    parts = [
        _IMPORTS,
        "class AsyncServiceMethods(AsyncClient):\n" + "\n\n".join(service_methods),
        "class AsyncPlatformMethods(AsyncClient):\n" + "\n\n".join(platform_methods),
        _sync_class("ServiceMethods", service),
        _sync_class("PlatformMethods", platform),
    ]
    return "\n\n\n".join(parts) + "\n"


def _method_name(route: Route) -> str:
    return METHOD_NAMES.get(route.name, constant_name(route.name).lower())


def _sync_class(class_name: str, routes: list[Route]) -> str:
    methods = [f"    {name} = blocking(Async{class_name}.{name})" for name in map(_method_name, routes)]
    return "\n".join([f"class {class_name}(BlockingClient[AnyAsync]):", *methods])


def _method(api: Api, route: Route, models: Models) -> str:
    request = route.request and api.resolve(route.request)
    # The key goes in a header.
    fields = [field for field in request.fields if field.name != "api_key"] if isinstance(request, Model) else []
    body = ", ".join(f'"{field.name}": {field.name}' for field in fields)
    parameters = ["self"]
    arguments = [f"routes.{constant_name(route.name)}", f"{{{body}}}"]
    if in_path := re.search(r"\{(\w+)\}", route.path):
        name = in_path[1]
        parameters.append(f"{name}: str")
        arguments.append(f'parameter=checked_{name}("{name}", {name})')
    parameters += _parameters(api, route, fields, models)
    answer = models.hint(route.answer, prefix="models.")
    call = "self._call" if route.access == "platform" else "self._transport.call"
    lines = [
        f"    async def {_method_name(route)}({', '.join(parameters)}) -> {answer}:",
        *docstring(METHOD_DOCSTRINGS.get(route.name, f"{route.summary}."), indent=8),
        f"        return await {call}({', '.join(arguments)})",
    ]
    return "\n".join(lines)


def _parameters(api: Api, route: Route, fields: list[Field], models: Models) -> list[str]:
    """Optional fields are keyword-only, so a new one moves no other."""
    by_name = {field.name: _parameter(api, field, models) for field in fields}
    positional = POSITIONAL_PARAMETERS.get(route.name, [field.name for field in fields if field.required])
    keywords = [parameter for name, parameter in by_name.items() if name not in positional]
    return [by_name[name] for name in positional] + (["*", *keywords] if keywords else [])


def _parameter(api: Api, field: Field, models: Models) -> str:
    type_ = api.resolve(field.type)
    if isinstance(type_, Enum):
        hint = f"Literal[{', '.join(map(literal, type_.values))}]"
    elif isinstance(type_, Scalar) and type_.format == "date-time":
        hint = "datetime | str"
    elif isinstance(type_, Array):
        hint = f"Sequence[{models.hint(type_.item, prefix='models.')}]"
    else:
        hint = models.hint(field.type, prefix="models.")
    if field.required:
        return f"{field.name}: {hint}"
    if field.default is None:
        return f"{field.name}: {hint} | None = None"
    return f"{field.name}: {hint} = {literal(field.default)}"
