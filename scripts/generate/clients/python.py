"""Writes the Python package's `_generated/` folder: routes, methods, models and codes."""

from pathlib import Path

from openapi import ROOT, Api, Code, Route, Union
from python_methods import methods_module
from python_models import Models
from python_source import HEADER, constant_name, docstring

_FOLDER = ROOT / "packages/python/src/moltid/_generated"
_NOT_FOR_CLIENTS = ("TelegramWebhook", "Page", "Asset")


def python_files(api: Api) -> dict[Path, str]:
    routes = [route for route in api.routes if route.name not in _NOT_FOR_CLIENTS]
    models = Models(api, [route.answer for route in routes])
    files = {
        "__init__.py": '"""What follows from the service\'s OpenAPI file."""\n',
        "codes.py": _codes(api),
        "methods.py": methods_module(api, routes, models),
        "models.py": models.source(),
        "routes.py": _routes(api, routes, models),
    }
    return {_FOLDER / name: HEADER + text for name, text in files.items()}


def _routes(api: Api, routes: list[Route], models: Models) -> str:
    lines = [
        '"""Every route that a client calls."""',
        "",
        "from typing import Any",
        "",
        "from .._http.route import Route",
        "from . import models",
    ]
    for route in routes:
        hint = models.hint(route.answer, prefix="models.")
        answer = api.resolve(route.answer)
        members = answer.members if isinstance(answer, Union) else [route.answer]
        classes = [models.hint(member, prefix="models.") for member in members]
        lines += [
            "",
            f"{constant_name(route.name)}: Route[{hint}] = Route(",
            f'    "{route.path}",',
            f"    {classes[0]}," if len(classes) == 1 else f"    ({', '.join(classes)}),",
            f"    status={route.status},",
            f'    method="{route.method}",',
            f"    sends_form={route.request_format == 'form'},",
            f'    answer_format="{route.answer_format}",',
            f"    idempotent={route.idempotent},",
            ")",
            *docstring(route.summary, indent=0),
        ]
    return "\n".join(lines) + "\n"


def _codes(api: Api) -> str:
    lines = [
        '"""The codes that this release knows. A later service may send others."""',
        "",
        "from collections.abc import Mapping",
        "from types import MappingProxyType",
        *_code_table("DENIAL_CODES", api.denial_codes),
        '"""Each `denial_code`, with its status: 401 if a new credential helps, 429 if waiting does, or 403."""',
        *_code_table("ERROR_CODES", api.error_codes),
        '"""Each `ApiError.code`, with its HTTP status."""',
    ]
    return "\n".join(lines) + "\n"


def _code_table(name: str, codes: tuple[Code, ...]) -> list[str]:
    rows = [f'    "{code.code}": {code.status},  # {" ".join(code.meaning.split())}' for code in codes]
    return ["", f"{name}: Mapping[str, int] = MappingProxyType({{", *rows, "})"]
