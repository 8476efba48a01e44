"""The Python package's public names, as its imported modules state them.

A name is looked up at its released path, such as `moltid.answers:Admission`, wherever it is defined today.
"""

import ast
import dataclasses
import functools
import importlib
import inspect
import pkgutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from inspect import Parameter
from pathlib import Path
from types import ModuleType
from typing import Any

Facts = dict[str, Any]
PACKAGE = "moltid"
# Those that syntax calls. Dataclasses and `typing` add many others, which are no part of the API.
SPECIAL_METHODS = {
    f"__{name}__" for name in "aenter aexit aiter anext bool call contains enter exit getitem iter len next".split()
}


def import_from(source: Path) -> None:
    """Makes the package in the folder `source` the one that is described."""
    sys.path.insert(0, str(source))
    found = importlib.import_module(PACKAGE).__file__
    if found != str(source / PACKAGE / "__init__.py"):
        raise RuntimeError(f"{PACKAGE} was already imported from {found}")


def public_paths() -> Iterator[str]:
    """Each public module's `__all__`, or else the names that it defines."""
    package = importlib.import_module(PACKAGE)
    modules = [PACKAGE, *(module.name for module in pkgutil.walk_packages(package.__path__, f"{PACKAGE}."))]
    for module_name in modules:
        if "._" not in module_name:
            module = importlib.import_module(module_name)
            for name in getattr(module, "__all__", None) or defined_names(module):
                yield f"{module_name}:{name}"


def defined_names(module: ModuleType) -> list[str]:
    names = []
    for statement in ast.parse(inspect.getsource(module)).body:
        match statement:
            case ast.ClassDef(name=name) | ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name):
                names.append(name)
            case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
                names.append(name)
    return [name for name in names if not name.startswith("_")]


def describe(paths: Iterable[str]) -> Facts:
    """The facts about each of `paths` that exists."""
    values = {}
    for path in paths:
        try:
            values[path] = pkgutil.resolve_name(path)
        except (ImportError, AttributeError):
            continue
    table = {}
    for path, value in values.items():
        module_name, name = path.split(":")
        facts: Facts = {"star_import": name in getattr(sys.modules[module_name], "__all__", [name])}
        if inspect.isclass(value):
            facts |= describe_class(value, values)
        elif inspect.isfunction(value):
            facts |= describe_function(value)
        table[path] = facts
    return table


def is_ours(cls: type) -> bool:
    return cls.__module__.partition(".")[0] == PACKAGE


def describe_class(cls: type[object], values: dict[str, object]) -> Facts:
    # A class counts as its own base, which records that two released paths name one class.
    bases = [path for path, value in values.items() if inspect.isclass(value) and value in cls.__mro__]
    foreign = [base for base in cls.__mro__ if not is_ours(base) and base.__module__ != "typing"]
    bases += [f"{base.__module__}:{base.__name__}" for base in foreign if base is not object]
    members = {}
    for base in filter(is_ours, cls.__mro__):
        for name in [*vars(base), *inspect.get_annotations(base), *instance_attributes(base)]:
            if not name.startswith("_") or name in SPECIAL_METHODS:
                members[name] = describe_member(cls, name)
    facts: Facts = {"bases": sorted(bases), "members": dict(sorted(members.items()))}
    if dataclasses.is_dataclass(cls):
        facts["dataclass"] = True
    if inspect.isfunction(cls.__init__):
        facts["parameters"] = describe_parameters(cls.__init__, skip=1)
    return facts


@functools.cache
def instance_attributes(cls: type) -> list[str]:
    """The names that the class's methods assign as `self.name`."""
    names = []
    for method in vars(cls).values():
        # A dataclass's methods are generated, and have no source.
        if inspect.isfunction(method) and inspect.unwrap(method).__code__.co_filename.endswith(".py"):
            for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(method)))):
                match node:
                    case ast.Attribute(value=ast.Name(id="self"), ctx=ast.Store()):
                        names.append(node.attr)
    return names


def describe_member(cls: type, name: str) -> Facts:
    """A field, a property, a constant and an enum's member are all read in one way, so they have no facts."""
    member = inspect.getattr_static(cls, name, None)
    if isinstance(member, classmethod | staticmethod):
        return {"on_class": True} | describe_function(getattr(cls, name))
    return describe_function(member, skip=1) if inspect.isfunction(member) else {}


def describe_function(function: Callable[..., object], skip: int = 0) -> Facts:
    facts: Facts = {"async": True} if inspect.iscoroutinefunction(function) else {}
    return facts | {"parameters": describe_parameters(function, skip)}


def describe_parameters(function: Callable[..., object], skip: int) -> Facts:
    """A parameter that cannot be passed by name is called `#1`, `*` or `**`, since it may be renamed."""
    table: Facts = {}
    for place, parameter in enumerate(list(inspect.signature(function).parameters.values())[skip:], 1):
        if parameter.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD):
            table["*" if parameter.kind == Parameter.VAR_POSITIONAL else "**"] = {}
            continue
        facts: Facts = {} if parameter.kind == Parameter.KEYWORD_ONLY else {"place": place}
        if parameter.default is Parameter.empty:
            facts["required"] = True
        elif isinstance(parameter.default, bool | int | float | str):
            facts["default"] = parameter.default
        table[f"#{place}" if parameter.kind == Parameter.POSITIONAL_ONLY else parameter.name] = facts
    return table


def breaks(released: Facts, today: Facts) -> Iterator[str]:
    for path, old in released.items():
        if path not in today:
            yield f"{path} is gone"
            continue
        new = today[path]
        if old["star_import"] and not new["star_import"]:
            yield f"{path} is no longer in __all__"
        if old.get("dataclass") and not new.get("dataclass"):
            yield f"{path} is no longer a dataclass"
        for base in old.get("bases", []):
            if base not in new.get("bases", []):
                yield f"{path} is no longer a {base}"
        if "parameters" in old:
            yield from (f"{path} {problem}" for problem in call_breaks(old, new))
        for name, member in old.get("members", {}).items():
            if name not in new.get("members", {}):
                yield f"{path}.{name} is gone"
            else:
                yield from (f"{path}.{name} {problem}" for problem in call_breaks(member, new["members"][name]))


def call_breaks(old: Facts, new: Facts) -> Iterator[str]:
    if ("parameters" in old) != ("parameters" in new):
        yield "can no longer be called" if "parameters" in old else "must now be called"
        return
    if old.get("async") != new.get("async"):
        yield "is now async" if new.get("async") else "is no longer async"
    if old.get("on_class") and not new.get("on_class"):
        yield "now needs an instance"
    yield from parameter_breaks(old.get("parameters", {}), new.get("parameters", {}))


def parameter_breaks(old_parameters: Facts, new_parameters: Facts) -> Iterator[str]:
    by_spelling = new_parameters | {f"#{new['place']}": new for new in new_parameters.values() if "place" in new}
    for name, old in old_parameters.items():
        if name not in by_spelling:
            yield f"no longer takes {name}"
            continue
        new = by_spelling[name]
        if "place" in old and new.get("place") != old["place"]:
            yield f"no longer takes {name} in place {old['place']}"
        if new.get("required") and not old.get("required"):
            yield f"now requires {name}"
        if "default" in old and new.get("default") != old["default"]:
            yield f"had the default {old['default']!r} for {name}, and now has {new.get('default')!r}"
    for name, new in new_parameters.items():
        if new.get("required") and not old_parameters.keys() & {name, f"#{new.get('place')}"}:
            yield f"now requires {name}"
