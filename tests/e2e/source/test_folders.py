"""No folder of hand-written source has more files than a reader can take in."""

import subprocess
import unittest
from collections import Counter
from fnmatch import fnmatch
from pathlib import PurePosixPath

from support.server import ROOT

MAX_FILES = 20
A_FILE_FOR_EACH_ROUTE = ["events", "functions/src/bin", "functions/src/routes/*", "tests/suite/routes/*"]
NOT_HAND_WRITTEN_SOURCE = ["packages/js/types", "packages/js/types/*", "fuzz/seeds/*"]


def crowded_folders(files: list[str]) -> dict[str, int]:
    counts = Counter(str(PurePosixPath(file).parent) for file in files)
    exempt = A_FILE_FOR_EACH_ROUTE + NOT_HAND_WRITTEN_SOURCE
    return {
        folder: count
        for folder, count in counts.items()
        if count > MAX_FILES and not any(fnmatch(folder, pattern) for pattern in exempt)
    }


class Folders(unittest.TestCase):
    def test_no_folder_has_over_20_files(self) -> None:
        command = ["git", "ls-files", "--cached", "--others", "--exclude-standard"]
        files = subprocess.check_output(command, cwd=ROOT, text=True).splitlines()
        self.assertIn("Cargo.toml", files)
        self.assertEqual(crowded_folders(files), {}, "Sort these folders into subfolders by topic.")

    def test_the_21st_file_is_found_except_among_routes(self) -> None:
        sizes = {"cli/src": 20, "shared/src": 21, "functions/src/routes/agent": 21}
        files = [f"{folder}/{number}.rs" for folder, size in sizes.items() for number in range(size)]
        self.assertEqual(crowded_folders(files), {"shared/src": 21})
