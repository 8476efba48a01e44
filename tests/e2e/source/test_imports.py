"""No Rust source file imports another in a circle.

A `released!(…)` line is not an import: it only keeps an item of `compat` at its public path.
"""

import graphlib
import re
import tempfile
import unittest
from pathlib import Path

from support.server import ROOT

# A module's path from its crate's root.
Module = tuple[str, ...]


def expand(tree: str) -> list[str]:
    """The paths in a `use` tree, such as `a::{b, c::d}`."""
    while group := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        paths = ",".join(group[1] + part for part in group[2].split(",") if part)
        tree = tree[: group.start()] + paths + tree[group.end() :]
    return tree.split(",")


def named_paths(text: str) -> list[str]:
    """The paths that a file names, outside its comments and its unit tests."""
    code = re.split(r"#\[cfg\(test\)\]\s*mod \w+ \{", text)[0]
    code = re.sub(r"//.*", "", code)
    code = re.sub(r"\breleased!\([^;]*\);", "", code)
    # The macro's own `use`, whose path ends in an argument.
    code = re.sub(r"\buse crate::compat::\$[^;]*;", "", code)
    trees = [re.sub(r"\s+as\s+\w+|\s", "", tree) for tree in re.findall(r"\buse\s+([^;]+);", code)]
    inline = re.findall(r"(?<![$\w])(?:crate|super|self)(?:::\w+)+", re.sub(r"\buse\s+[^;]+;", "", code))
    return [path for tree in trees for path in expand(tree)] + inline


def resolve(path: str, start: Module, modules: dict[Module, Path]) -> Module:
    """The last module with a file of its own that `path` passes through. Another crate's path stays at `start`."""
    module = start
    for name in path.split("::"):
        if name == "crate":
            module = ()
        elif name == "super":
            module = module[:-1]
        elif (*module, name) in modules:
            module = (*module, name)
        elif name != "self":
            break
    return module


def imports(source: Path) -> dict[str, set[str]]:
    """Each file of a crate, and the files that it names in a path. A name at the crate's root counts for lib.rs."""
    modules = {}
    for file in source.rglob("*.rs"):
        parts = file.relative_to(source).with_suffix("").parts
        if parts[0] not in ("bin", "main"):
            modules[parts[:-1] if parts[-1] in ("mod", "lib") else parts] = file
    graph = {}
    for module, file in modules.items():
        imported = {resolve(path, module, modules) for path in named_paths(file.read_text())}
        graph[str(file)] = {str(modules[other]) for other in imported - {module}}
    return graph


class Imports(unittest.TestCase):
    def test_no_circles(self) -> None:
        for crate in ["shared", "functions", "client", "cli"]:
            with self.subTest(crate):
                graph = imports(ROOT / crate / "src")
                self.assertGreater(sum(map(len, graph.values())), len(graph) / 2)
                graphlib.TopologicalSorter(graph).prepare()

    def sort(self, files: dict[str, str]) -> None:
        source = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name, text in ({"lib.rs": ""} | files).items():
            (source / name).parent.mkdir(exist_ok=True)
            (source / name).write_text(text)
        graphlib.TopologicalSorter(imports(source)).prepare()

    def test_a_circle_is_found_however_its_paths_are_written(self) -> None:
        for files in [
            {"a.rs": "use crate::b::B;", "b.rs": "use crate::{a::A as Other};"},
            {"a.rs": "use super::b::{self, B};", "b.rs": "fn f() { crate::a::g() }"},
            {"a/mod.rs": "use self::b::B;", "a/b.rs": "use super::A;"},
            {"a/mod.rs": "fn f() { self::b::g() }", "a/b.rs": "use super::A;"},
            {"a.rs": "released!(Old);\nuse crate::compat::Old;", "compat.rs": "use crate::a::A;"},
        ]:
            with self.subTest(files), self.assertRaises(graphlib.CycleError):
                self.sort(files)

    def test_a_released_path_and_a_one_way_import_are_no_circle(self) -> None:
        self.sort(
            {
                "a/mod.rs": "use self::b::B;\nreleased!({\n    self::Old,\n    Older,\n});",
                "a/b.rs": "",
                "compat.rs": "use crate::a::A;\nuse crate::macros::text_type;",
                "macros.rs": "macro_rules! released { ($($items:tt)*) => { pub use crate::compat::$($items)*; }; }",
            }
        )
