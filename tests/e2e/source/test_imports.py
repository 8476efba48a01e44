"""No Rust source file imports another in a circle."""

import graphlib
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]


def expand(tree):
    """The paths in a `use` tree, such as `a::{b, c::d}`."""
    while group := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        paths = ",".join(group[1] + part for part in group[2].split(",") if part)
        tree = tree[: group.start()] + paths + tree[group.end() :]
    return tree.split(",")


def imports(source):
    """Each file of a crate, and the files that it names in a path. A name at the crate's root counts for lib.rs."""
    modules = {}
    for file in source.rglob("*.rs"):
        parts = file.relative_to(source).with_suffix("").parts
        if parts[0] not in ("bin", "main"):
            modules[parts[:-1] if parts[-1] in ("mod", "lib") else parts] = file
    graph = {}
    for module, file in modules.items():
        code = re.sub(r"//.*", "", re.split(r"#\[cfg\(test\)\]\s*mod \w+ \{", file.read_text())[0])
        uses = [re.sub(r"\s+as\s+\w+|\s", "", tree) for tree in re.findall(r"\buse\s+([^;]+);", code)]
        inline = re.findall(r"(?<![$\w])(?:crate|super)(?:::\w+)+", re.sub(r"\buse\s+[^;]+;", "", code))
        graph[str(file)] = set()
        for path in [path for tree in uses for path in expand(tree)] + inline:
            names, place = path.split("::"), module
            if names[0] == "crate":
                names, place = names[1:], ()
            while names and names[0] == "super":
                names, place = names[1:], place[:-1]
            while names and (*place, names[0]) in modules:
                names, place = names[1:], (*place, names[0])
            if place != module:
                graph[str(file)].add(str(modules[place]))
    return graph


class Imports(unittest.TestCase):
    def test_no_circles(self):
        for crate in ["shared", "functions", "client", "cli"]:
            with self.subTest(crate):
                graph = imports(ROOT / crate / "src")
                self.assertGreater(sum(map(len, graph.values())), len(graph) / 2)
                graphlib.TopologicalSorter(graph).prepare()
