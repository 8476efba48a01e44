"""The dashboard's reader of ban lists, against the vectors that the command passes too."""

import base64
import json
import re
from pathlib import Path

from playwright.sync_api import expect
from support.browser import DashboardCase

VECTORS = Path(__file__).parents[2] / "vectors/ban_lists.json"
# The dashboard offers a menu of columns, so the case's `column` is picked from that.
READ = """async ([base64, name]) => {
    const { decodeText, openList } = await import("./assets/pages/dashboard/blocks/ban-list/ban-list.js");
    let list;
    try {
        list = openList(decodeText(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))));
    } catch (error) {
        return { refused: error.code ?? error.stack };
    }
    if (name === null && list.columns.length > 1) return { refused: "choose_column" };
    const column = list.columns.find(({ index, heading }) =>
        name === null || heading?.toLowerCase() === name.toLowerCase() || String(index + 1) === name);
    if (!column) return { refused: "no_such_column" };
    const { ids, unreadable, commented, hasMorePages } = list.read(column.index);
    return { ids, unreadable: unreadable.lines, commented: commented.lines, more_pages: hasMorePages };
}"""
# The text is made in the page, since it is long.
READ_REPEATED = """async ([start, part, times]) => {
    const { openList } = await import("./assets/pages/dashboard/blocks/ban-list/ban-list.js");
    try {
        const { ids, unreadable } = openList(start + part.repeat(times)).read(0);
        return [ids.length, unreadable.count, unreadable.lines.length];
    } catch (error) {
        return error.code ?? error.stack;
    }
}"""


def with_ids(text):
    return re.sub("[ABC]", lambda letter: letter[0].lower() * 64, text)


def text_of(case):
    text = case["text"]
    return text if isinstance(text, str) else "".join(part * times for part, times in text)


def found(letters, unreadable=(), commented=(), more_pages=False):
    """The dashboard's reader gives each id once."""
    ids = [with_ids(letter) for letter in dict.fromkeys(letters)]
    return {"ids": ids, "unreadable": list(unreadable), "commented": list(commented), "more_pages": more_pages}


def ways_to_save(text):
    return {
        "UTF-8": text.encode(),
        "UTF-8 with a mark and CRLF": text.replace("\n", "\r\n").encode("utf-8-sig"),
        "CR": text.replace("\n", "\r").encode(),
        "UTF-16": text.encode("utf-16"),
    }


class BanLists(DashboardCase):
    def read(self, content, column=None):
        return self.page.evaluate(READ, [base64.b64encode(content).decode(), column])

    def test_each_vector_is_read_however_it_was_saved(self):
        cases = json.loads(VECTORS.read_text(encoding="utf-8"))["cases"]
        self.assertTrue(cases)
        self.page.goto(self.url)
        for case in cases:
            if "refused" in case:
                wanted = {"refused": case["refused"]}
            else:
                wanted = found(
                    case["ids"], case["unreadable"], case.get("commented", ()), case.get("more_pages", False)
                )
            for way, content in ways_to_save(with_ids(text_of(case))).items():
                with self.subTest(text=case["text"], column=case["column"], saved=way):
                    self.assertEqual(self.read(content, case["column"]), wanted)

    def test_a_windows_code_page_and_an_id_in_capitals_are_read(self):
        self.page.goto(self.url)
        content = f"nom;identité\nJosé;{'A' * 64}\n".encode("cp1252")
        self.assertEqual(self.read(content), found("A"))

    def test_a_long_list_of_any_shape_gives_a_short_result(self):
        self.page.goto(self.url)
        shapes = [
            (with_ids("A\n"), "a\n", [1, 500_000, 100]),
            (with_ids("A"), ",", "long_row"),
            ('"', '""""', "long_row"),
            ("", "[", "not_blocks"),
            ('{"audit":', "[", "not_blocks"),
        ]
        for start, part, wanted in shapes:
            with self.subTest(start=start, part=part):
                self.assertEqual(self.page.evaluate(READ_REPEATED, [start, part, 500_000]), wanted)

    def test_the_question_names_the_comments_and_pages_that_are_left_out(self):
        self.sign_in("blocks")
        page = {"data": {"blocks": [{"passport_id": "a" * 64}], "next_cursor": "a" * 64}}
        lists = {
            with_ids("A\n# B\n"): "It leaves out the ids in 1 comment, at line 2.",
            json.dumps(page): "This is not the whole list of blocks",
        }
        for text, warning in lists.items():
            self.submit("Block them", {"Passport ids": text})
            expect(self.page.get_by_role("dialog", name="Block 1 id?")).to_contain_text(warning)
            self.button("Start blocking").click()
            expect(self.card("Import a ban list")).to_contain_text("1 of 1 id")
        self.see("The list had 1 other that you block already.")
