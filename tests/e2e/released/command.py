"""The `moltid` command, as its help states it."""

import re
import subprocess
from pathlib import Path
from typing import Any

from support.server import ENV

from .values import narrowings

# An argument's entry starts at most 6 columns in. Its description goes on in the lines that are indented further.
ENTRY = re.compile(r"^ {2,6}([-<\[].*(?:\n(?: {7}.*|$))*)", re.MULTILINE)
FLAG = re.compile(r"(?:(?P<short>-\w), )?(?P<name>--[\w-]+)(?: ?(?P<value>\[=?<\S+>\]|<\S+>))?")
POSITIONAL = re.compile(r"[<\[](?P<name>\S+?)[>\]](?P<many>\.\.\.)?")


def read_help(binary: str | Path, words: tuple[str, ...] = ()) -> dict[str, str]:
    """The help of a command and of every command below it, by name."""
    # The help of `verify` and `lookup` exits with a failure, since from them 0 means "allowed".
    ran = subprocess.run([binary, *words, "--help"], env=ENV, capture_output=True, text=True, timeout=60, check=False)
    if "Usage: " not in ran.stdout:
        raise RuntimeError(f"{ran.args} printed no help: {ran.stderr}")
    pages = {" ".join(["moltid", *words]): ran.stdout}
    listing = re.search(r"^Commands:\n((?: .*\n)+)", ran.stdout, re.MULTILINE)
    for name in re.findall(r"^  ([\w-]+)", listing[1] if listing else "", re.MULTILINE):
        if name != "help":
            pages |= read_help(binary, (*words, name))
    return pages


def describe(pages):
    return {
        "commands": {name: describe_arguments(page) for name, page in pages.items()},
        # Some variables belong to no flag, and only the text names them.
        "variables": sorted(set(re.findall(r"\bMOLTID_\w*[A-Z]\b", "\n".join(pages.values())))),
    }


def snapshot(pages: dict[str, str]) -> dict[str, Any]:
    """The frozen form, in which a flag that a command shares with all below it is stated once."""
    description = describe(pages)
    commands = description["commands"]
    global_flags = {}
    for command, arguments in commands.items():
        below = [commands[name] for name in commands if name.startswith(f"{command} ")]
        for name, facts in list(arguments.items()):
            if below and all(other.get(name) == facts for other in below):
                global_flags.setdefault(command, {})[name] = facts
                for holder in [arguments, *below]:
                    del holder[name]
    return {"variables": description["variables"], "global_flags": global_flags, "commands": commands}


def describe_arguments(page):
    """Flags by their name, and positional arguments by their place: `#1`, `#2`."""
    usage = re.search(r"^Usage: (.*)", page, re.MULTILINE)[1].split()
    arguments = {}
    places = 0
    for entry in ENTRY.findall(page):
        facts = describe_notes(" ".join(entry.split()))
        if values := re.search(r"Possible values:\n(.*)", entry, re.DOTALL):
            facts["enum"] = re.findall(r"^ +- ([\w-]+)", values[1], re.MULTILINE)
        if flag := FLAG.match(entry):
            name = flag["name"]
            facts["required"] = name in usage
            facts["short"] = flag["short"]
            if flag["value"]:
                facts["value"] = "optional" if flag["value"].startswith("[") else "required"
        elif positional := POSITIONAL.match(entry):
            places += 1
            name = f"#{places}"
            facts["name"] = positional["name"]
            facts["required"] = entry.startswith("<")
            facts["many"] = bool(positional["many"])
        else:
            continue
        arguments[name] = {word: value for word, value in facts.items() if value}
    return arguments


def describe_notes(entry):
    """The notes that clap puts after a description, such as `[default: 8787]`."""
    notes = dict(re.findall(r"\[(env|default|possible values|alias(?:es)?): ([^\]]*)\]", entry))
    return {
        "env": notes.get("env", "").partition("=")[0],
        "default": notes.get("default"),
        "enum": re.findall(r"[^, ]+", notes.get("possible values", "")),
        "aliases": re.findall(r"[^, ]+", notes.get("aliases") or notes.get("alias", "")),
    }


def breaks(released, today):
    for variable in released["variables"]:
        if variable not in today["variables"]:
            yield f"the variable {variable} is no longer named"
    for command, own in released["commands"].items():
        if command not in today["commands"]:
            yield f"{command} is gone"
            continue
        # The frozen file states a global flag once, under the first command that has it.
        arguments = dict(own)
        for ancestor, flags in released["global_flags"].items():
            if f"{command} ".startswith(f"{ancestor} "):
                arguments |= flags
        for problem in command_breaks(arguments, today["commands"][command]):
            yield f"{command}: {problem}"


def command_breaks(old_arguments, new_arguments):
    # A flag may be renamed if its old name stays as an alias.
    by_spelling = {spelling: new for name, new in new_arguments.items() for spelling in spellings(name, new)}
    for name, old in old_arguments.items():
        for spelling in spellings(name, old):
            if spelling not in by_spelling:
                yield f"{spelling} is gone"
        if name in by_spelling:
            for problem in argument_breaks(old, by_spelling[name]):
                yield f"{name} {problem}"
    for name, new in new_arguments.items():
        if new.get("required") and not old_arguments.keys() & spellings(name, new):
            yield f"{name} is new and required"


def spellings(name, facts):
    return [name, *facts.get("aliases", []), *([facts["short"]] if "short" in facts else [])]


def argument_breaks(old, new):
    yield from narrowings(old, new, re.fullmatch)
    if new.get("value") not in [old.get("value"), "optional"]:
        yield "now needs a value" if "value" in new else "no longer takes a value"
    if "env" in old and new.get("env") != old["env"]:
        yield f"no longer reads {old['env']}"
    if old.get("many") and not new.get("many"):
        yield "now takes only one value"
    # Scripts pass these by place, so another name here most likely means that two have changed places.
    if new.get("name") != old.get("name"):
        yield f"was {old.get('name')}, and is now {new.get('name')}"
