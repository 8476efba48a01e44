"""Writes the files that follow from functions/assets/openapi.json. `cargo generate-routes` runs it."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from docs_tables import write_docs
from javascript import javascript_files
from openapi import ROOT, Api, read_api
from python import python_files

Writer = Callable[[Api], dict[Path, str]]
"""Gives the whole text of each file that it owns, by absolute path."""

WRITERS: list[Writer] = [write_docs, python_files, javascript_files]


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/generate/clients", description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a file is out of date")
    is_check = parser.parse_args().check

    api = read_api()
    files = {path: text.encode() for writer in WRITERS for path, text in writer(api).items()}
    stale = [path for path, data in files.items() if not path.exists() or path.read_bytes() != data]
    for path in stale:
        if is_check:
            print(f"{path.relative_to(ROOT)} is out of date: run `cargo generate-routes`", file=sys.stderr)
        else:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(files[path])
    return 1 if is_check and stale else 0


sys.exit(main())
