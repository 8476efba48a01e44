"""Every relative link in the repository's Markdown leads to a file, and to a heading if it names one."""

import os
import re
import tempfile
import unittest
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit

ROOT = Path(__file__).resolve().parents[3]
BUILD_FOLDERS = {"target", "node_modules", "site-packages"}


def markdown_files(root: Path) -> Iterator[Path]:
    for folder, subfolders, names in os.walk(root):
        subfolders[:] = [name for name in subfolders if name not in BUILD_FOLDERS and not name.startswith(".")]
        yield from (Path(folder, name) for name in names if name.endswith(".md"))


def prose(page: Path) -> str:
    """The page without its code blocks, where a `#` starts a comment."""
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE)


def links(page: Path) -> list[str]:
    text = re.sub(r"`[^`\n]*`", "", prose(page))
    inline = re.findall(r"\]\(([^)\s]+)", text)
    definitions = re.findall(r"^\[[^\]]+\]: +(\S+)", text, flags=re.MULTILINE)
    return inline + definitions


def anchors(page: Path) -> set[str]:
    """As GitHub makes them. The second heading `Limits` is `limits-1`."""
    headings = re.findall(r"^#+ +(.*)", prose(page), flags=re.MULTILINE)
    counts = Counter(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)
    return {f"{name}-{repeat}" if repeat else name for name, count in counts.items() for repeat in range(count)}


def broken_links(page: Path) -> Iterator[str]:
    for link in links(page):
        url = urlsplit(link)
        if url.scheme or url.netloc:
            continue
        target = page.parent / unquote(url.path) if url.path else page
        if not target.exists() or (url.fragment and target.suffix == ".md" and url.fragment not in anchors(target)):
            yield link


class Links(unittest.TestCase):
    def test_every_relative_link_resolves(self) -> None:
        pages = list(markdown_files(ROOT))
        self.assertIn(ROOT / "README.md", pages)
        broken = [f"{page.relative_to(ROOT)}: {link}" for page in pages for link in broken_links(page)]
        self.assertFalse(broken, "\n".join(["broken links:", *broken]))

    def test_the_index_lists_every_page(self) -> None:
        index = ROOT / "docs/README.md"
        listed = {index.parent / link for link in links(index)}
        self.assertEqual(set(markdown_files(index.parent)) - listed, {index})

    def test_a_missing_file_or_heading_is_found(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            page = Path(folder, "page.md")
            page.write_text(
                "# An agent's `key`\n```sh\n# comment\n```\n"
                "[a](#an-agents-key) [b](page.md#an-agents-key) [c](https://example.com/gone.md) `[d](code.md)`\n"
                "[e](gone.md) [f](page.md#gone) [g](#comment) ![h](gone.png)\n"
            )
            self.assertEqual(list(broken_links(page)), ["gone.md", "page.md#gone", "#comment", "gone.png"])
