"""Whether an input still accepts every value that it did. Request fields and template parameters share these rules."""

import json
import re

from support.server import ROOT

FROZEN = ROOT / "tests/released"
LOWER_BOUNDS = ["minimum", "exclusiveMinimum", "minLength", "minItems"]
UPPER_BOUNDS = ["maximum", "exclusiveMaximum", "maxLength", "maxItems"]


def frozen(release, name):
    return json.loads((FROZEN / release / f"{name}.json").read_text())


def releases_with(name):
    """The commits that have this frozen file. A release has none for a part that came after it."""
    return sorted(file.parent.name for file in FROZEN.glob(f"*/{name}.json"))


def pattern_samples():
    return json.loads((FROZEN / "pattern_samples.json").read_text())


def narrowings(old, new, matches):
    """`old` and `new` use JSON Schema's keywords. `matches` is `re.search` or `re.fullmatch`, as the format applies."""
    if new.get("required") and not old.get("required"):
        yield "is now required"
    if "default" in old and new.get("default") != old["default"]:
        yield f"had the default {old['default']!r}, and now has {new.get('default')!r}"
    if "enum" in new:
        if "enum" not in old:
            yield f"now takes only {new['enum']}"
        elif lost := [value for value in old["enum"] if value not in new["enum"]]:
            yield f"no longer takes {lost}"
    for bound in LOWER_BOUNDS:
        if bound in new and (bound not in old or new[bound] > old[bound]):
            yield f"has a higher {bound}: {new[bound]}"
    for bound in UPPER_BOUNDS:
        if bound in new and (bound not in old or new[bound] < old[bound]):
            yield f"has a lower {bound}: {new[bound]}"
    if "pattern" in new:
        if "pattern" not in old:
            yield "now has a pattern"
        else:
            # Two patterns cannot be compared as text, so the new one is tried on the edge cases of the old.
            samples = pattern_samples()[old["pattern"]]
            if lost := [sample for sample in samples if not matches(new["pattern"], sample, re.ASCII)]:
                yield f"no longer takes {lost}"
