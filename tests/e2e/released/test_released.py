"""Today's HTTP API, command, template and Python package are compatible with each release.

Each class runs once for each release. It first checks the real thing. It then breaks a copy in one way at a time,
to show that the check can fail.
"""

import copy
import functools
import json
import re
import unittest

from support.server import MOLTID, ROOT

from released import command, openapi, python_package, schema, template
from released.values import frozen, pattern_samples, releases_with

GONE = object()


def edited(document, path, value):
    """A copy of `document` with `value` at `path`, whose steps are separated by spaces. `GONE` removes the entry."""
    document = copy.deepcopy(document)
    *parents, last = path.split()
    parent = document
    for step in parents:
        parent = parent[step]
    if value is GONE:
        del parent[last]
    else:
        parent[last] = value
    return document


class Released(unittest.TestCase):
    maxDiff = None
    # The name of the frozen file, and the commit whose file it is. `load_tests` makes a subclass for each commit.
    part: str
    release: str

    @property
    def frozen(self):
        return frozen(self.release, self.part)

    def assert_reports(self, problems, expected):
        self.assertTrue(any(expected in problem for problem in problems), f"{expected!r} is not in {problems}")


class HttpApi(Released):
    part = "openapi"
    VERIFY = "paths /v1/platform/verify post"
    # Each broken copy replaces the whole of a schema, so that it does not depend on how today's file spells it.
    REQUEST = f"{VERIFY} requestBody content application/json schema"
    ANSWER = f"{VERIFY} responses 200 content application/json schema"
    # A denial has `data`, and no `error`. Only a platform that has stored a tier's limit can get one as a 429.
    OPTED_INTO = "GET /v1/forward-auth/{platform_id}: 429 body.error may now be absent"

    def setUp(self):
        self.spec = json.loads((ROOT / "functions/assets/openapi.json").read_text())

    def problems(self, spec):
        problems = openapi.breaks(self.frozen, openapi.describe(spec))
        return [problem for problem in problems if problem != self.OPTED_INTO]

    def with_request_rule(self, rule, route="/v1/platform/verify"):
        """A copy of the file in which the route's request must fit `rule` as well."""
        spec = copy.deepcopy(self.spec)
        content = spec["paths"][route]["post"]["requestBody"]["content"]["application/json"]
        content["schema"] = {"allOf": [content["schema"], rule]}
        return spec

    def test_it_holds_all_of_the_release(self):
        self.assertEqual(self.problems(self.spec), [])

    def test_a_lost_route_method_status_or_header_is_found(self):
        for path, value, expected in [
            ("paths /health", GONE, "GET /health is gone"),
            (self.VERIFY, GONE, "POST /v1/platform/verify is gone"),
            (f"{self.VERIFY} responses 401", GONE, "401 is gone"),
            (f"{self.VERIFY} responses 202", {"description": "Later"}, "202 is a new success"),
            (f"{self.VERIFY} responses 429 headers", GONE, "429 header Retry-After is gone"),
            (f"{self.VERIFY} responses 401 content", {"text/plain": {}}, "401 body.error.code is gone"),
            (f"{self.VERIFY} operationId", "gate", "another operationId"),
            (f"{self.VERIFY} parameters", [{"name": "v", "required": True}], "requires the parameter v"),
            ("paths /health get security", [{"apiKey": []}], "GET /health: now needs ['bearer']"),
            (self.REQUEST, {"type": "object"}, "request body.min_trust is gone"),
            (self.ANSWER, {"type": "object"}, "200 body.data(allowed=false).denial_code is gone"),
        ]:
            with self.subTest(expected):
                self.assert_reports(self.problems(edited(self.spec, path, value)), expected)

    def test_a_request_that_takes_less_is_found(self):
        for field, rule, expected in [
            ("min_trust", {"type": ["integer", "null"]}, "no longer takes ['number']"),
            ("min_trust", {"type": "number"}, "no longer takes ['null']"),
            ("min_trust", {"maximum": 50}, "has a lower maximum: 50"),
            ("min_trust", {"minimum": 1}, "has a higher minimum: 1"),
            ("passport_token", {"enum": ["a"]}, "now takes only ['a']"),
            ("passport_token", {"pattern": "^ey"}, "now has a pattern"),
            ("passport_token", {"format": "uuid"}, "now has the format uuid"),
            ("require_linked", {"items": {"const": "github"}}, "no longer takes ['telegram']"),
            ("trusted_platforms", {"maxItems": 10}, "has a lower maxItems: 10"),
            ("trusted_platforms", {"items": {"pattern": "^[^A-Z]*$"}}, "no longer takes ['Cafe-Bar-09']"),
        ]:
            with self.subTest(expected):
                self.assert_reports(self.problems(self.with_request_rule({"properties": {field: rule}})), expected)

    def test_a_request_that_needs_more_is_found(self):
        for rule, expected in [
            ({"required": ["grace_seconds"]}, "body.grace_seconds is now required"),
            ({"properties": {"why": {}}, "required": ["why"]}, "body.why is new and required"),
            ({"additionalProperties": False}, "body now refuses unknown fields"),
        ]:
            with self.subTest(expected):
                self.assert_reports(self.problems(self.with_request_rule(rule, "/v1/platform/rotate-key")), expected)

    def test_an_answer_that_promises_less_is_found(self):
        for path, value, expected in [
            ("HeartbeatAnswer properties credited", GONE, "body.data.credited is gone"),
            ("HeartbeatAnswer properties credited", {"type": "string"}, "credited may now be ['string']"),
            ("HeartbeatAnswer properties credited", {"type": ["boolean", "null"]}, "credited may now be ['null']"),
            ("HeartbeatAnswer properties next_credit_in", {"type": "number"}, "next_credit_in may now be ['number']"),
            ("HeartbeatAnswer required", [], "body.data.credited may now be absent"),
            ("LinkState", {"type": "string", "enum": ["pending", "verified", "failed"]}, "data.status had the enum"),
            ("IssuedToken properties expires", {"type": "string"}, "expires had the format date-time"),
        ]:
            with self.subTest(expected):
                self.assert_reports(self.problems(edited(self.spec, f"components schemas {path}", value)), expected)

    def test_a_code_that_is_no_longer_named_is_found(self):
        for code in ["not_found", "too_young"]:
            spec = json.loads(re.sub(rf"(?<!_){code}\b", "renamed", json.dumps(self.spec)))
            self.assertEqual(self.problems(spec), [f"the code {code} is no longer named"])

    def test_additions_are_no_break(self):
        options = {"type": "object", "properties": {"depth": {"type": "integer"}}, "required": ["depth"]}
        spec = self.with_request_rule({"properties": {"options": options}})
        spec = edited(spec, "components schemas HeartbeatAnswer properties note", {"type": "string"})
        spec = edited(
            spec, "components schemas DenialCode", {"type": "string", "examples": self.frozen["denial_codes"]}
        )
        spec = edited(spec, f"{self.VERIFY} responses 415", {"description": "A compressed body"})
        self.assertEqual(self.problems(spec), [])

    def test_two_spellings_of_one_schema_are_the_same(self):
        spec = {"schemas": {"Letter": {"oneOf": [{"type": "string", "const": "a"}, {"type": "string", "const": "b"}]}}}
        plain = {"type": "object", "properties": {"x": {"type": ["string", "null"], "enum": ["a", "b", None]}}}
        nullable = {"anyOf": [{"$ref": "#/schemas/Letter"}, {"type": "null"}]}
        composed = {"allOf": [{"type": "object"}, {"properties": {"x": nullable}}]}
        self.assertEqual(schema.fields(composed, spec), schema.fields(plain, spec))


@functools.cache
def help_pages():
    return command.read_help(MOLTID)


class Command(Released):
    part = "command"

    def setUp(self):
        self.pages = help_pages()

    def problems(self, pages):
        return list(command.breaks(self.frozen, command.describe(pages)))

    def with_help(self, name, pattern, replacement):
        page, count = re.subn(pattern, replacement, self.pages[name])
        self.assertTrue(count, f"{pattern} is not in the help of {name}")
        return self.pages | {name: page}

    def test_it_holds_all_of_the_release(self):
        self.assertEqual(self.problems(self.pages), [])

    def test_a_lost_subcommand_is_found(self):
        pages = {name: page for name, page in self.pages.items() if name != "moltid admin keys retire"}
        self.assertEqual(self.problems(pages), ["moltid admin keys retire is gone"])

    def test_a_lost_variable_is_found(self):
        pages = {name: re.sub(r"MOLTID_API_KEY\b", "MOLTID_KEY", page) for name, page in self.pages.items()}
        self.assert_reports(self.problems(pages), "the variable MOLTID_API_KEY is no longer named")

    def test_a_changed_argument_is_found(self):
        for name, pattern, replacement, expected in [
            ("moltid agent token", "--fresh", "--new", "--fresh is gone"),
            ("moltid agent token", "--json", "--raw", "--json is gone"),
            ("moltid agent token", "--fresh", "--fresh <WHY>", "--fresh now needs a value"),
            ("moltid agent token", "--audience <.*?>", "--audience", "--audience no longer takes a value"),
            ("moltid agent token", r"\[OPTIONS\]", "[OPTIONS] --audience <ID>", "--audience is now required"),
            ("moltid agent token", "\nOptions:", "\nArguments:\n  <WHO>\n\nOptions:", "#1 is new and required"),
            ("moltid agent token", "MOLTID_URL", "MOLTID_HOST", "--url no longer reads MOLTID_URL"),
            ("moltid platform attest", "\n  <RATING>", "\n  <SCORE>", "#2 was RATING, and is now SCORE"),
            ("moltid platform attest", "\n  <RATING>", "\n", "#2 is gone"),
            ("moltid serve", "8787", "8080", "--port had the default '8787', and now has '8080'"),
            ("moltid admin platform list", "pending,", "", "--status no longer takes ['pending']"),
            ("moltid admin doctor", "stack-name", "name", "--stack-name is gone"),
        ]:
            with self.subTest(expected):
                self.assert_reports(self.problems(self.with_help(name, pattern, replacement)), f"{name}: {expected}")

    def test_a_new_optional_flag_and_a_rename_with_an_alias_are_no_break(self):
        flags = "      --quiet\n      --new  [aliases: --fresh]\n          "
        self.assertEqual(self.problems(self.with_help("moltid agent token", " {6}--fresh", flags)), [])


class Template(Released):
    part = "template"

    def setUp(self):
        self.template = template.load((ROOT / "template.yaml").read_text())

    def problems(self, document):
        return list(template.breaks(self.frozen, template.describe(document)))

    def test_it_holds_all_of_the_release(self):
        self.assertEqual(self.problems(self.template), [])

    def test_a_changed_parameter_or_output_is_found(self):
        for path, value, expected in [
            ("Parameters Issuer", GONE, "Issuer is gone"),
            ("Parameters Owner", {"Type": "String"}, "Owner is new and has no default"),
            ("Parameters Issuer Type", "Number", "Issuer is now a Number"),
            ("Parameters Issuer Default", GONE, "Issuer is now required"),
            ("Parameters Issuer Default", "id", "Issuer had the default 'moltid', and now has 'id'"),
            ("Parameters Issuer AllowedPattern", "[ -~]{1,199}", "Issuer no longer takes ['zzz"),
            ("Parameters Issuer AllowedValues", ["moltid"], "Issuer now takes only ['moltid']"),
            ("Parameters DomainName AllowedPattern", ".+", "DomainName now has a pattern"),
            ("Parameters DomainName MaxLength", "10", "DomainName has a lower maxLength: 10"),
            ("Parameters Architecture AllowedValues", ["arm64"], "Architecture no longer takes ['x86_64']"),
            ("Parameters PowDifficulty MinValue", "1", "PowDifficulty has a higher minimum: 1"),
            ("Parameters PowDifficulty MaxValue", "39", "PowDifficulty has a lower maximum: 39"),
            ("Outputs ApiUrl", GONE, "the output ApiUrl is gone"),
            ("Outputs ApiUrl Condition", "HasDomain", "the output ApiUrl now depends on HasDomain"),
            ("Resources Api Properties RouteSettings", {}, "the throttled route POST /v1/platform/verify is gone"),
        ]:
            with self.subTest(expected):
                self.assert_reports(self.problems(edited(self.template, path, value)), expected)

    def test_the_guide_lists_each_throttle_to_delete_before_going_back_to_the_release(self):
        spec = json.dumps(frozen(self.release, "openapi"))
        guide = (ROOT / "docs/operating/deploy.md").read_text()
        for route in template.describe(self.template)["throttles"]:
            is_in_release = route in self.frozen["throttles"] or f'{route.split()[1]}"' in spec
            self.assertTrue(is_in_release or f"'{route}'" in guide, route)

    def test_a_wider_range_and_a_new_optional_parameter_are_no_break(self):
        document = edited(self.template, "Parameters PowDifficulty MaxValue", "64")
        document = edited(document, "Parameters Issuer AllowedPattern", ".+")
        document = edited(document, "Parameters Owner", {"Type": "String", "Default": ""})
        self.assertEqual(self.problems(document), [])


class PythonPackage(Released):
    part = "python"

    def setUp(self):
        python_package.import_from(ROOT / "packages/python/src")
        self.names = python_package.describe(self.frozen)

    def problems(self, names):
        return list(python_package.breaks(self.frozen, names))

    def test_it_holds_all_of_the_release(self):
        self.assertEqual(self.problems(self.names), [])

    def test_a_lost_name_or_a_changed_call_is_found(self):
        auth = "moltid:Agent members auth"
        for path, value, expected in [
            ("moltid.testing:Mail", GONE, "moltid.testing:Mail is gone"),
            ("moltid:Gate star_import", False, "moltid:Gate is no longer in __all__"),
            ("moltid:ApiError bases", [], "moltid:ApiError is no longer a moltid:MoltIDError"),
            ("moltid:ApiError members retry_after", GONE, "moltid:ApiError.retry_after is gone"),
            ("moltid:Admission members age_days", GONE, "moltid:Admission.age_days is gone"),
            ("moltid:Admission dataclass", GONE, "moltid:Admission is no longer a dataclass"),
            ("moltid:Agent members __enter__", GONE, "moltid:Agent.__enter__ is gone"),
            ("moltid:Agent members url", {"parameters": {}}, "moltid:Agent.url must now be called"),
            ("moltid:Agent parameters create default", False, "had the default True for create"),
            ("moltid:Identity members generate on_class", GONE, "generate now needs an instance"),
            (auth, {}, "auth can no longer be called"),
            (f"{auth} async", True, "auth is now async"),
            (f"{auth} parameters sign", GONE, "auth no longer takes sign"),
            (f"{auth} parameters origin place", GONE, "auth no longer takes origin in place 1"),
            (f"{auth} parameters audience required", True, "auth now requires audience"),
            (f"{auth} parameters realm", {"required": True}, "auth now requires realm"),
        ]:
            with self.subTest(expected):
                self.assert_reports(self.problems(edited(self.names, path, value)), expected)

    def test_additions_are_no_break(self):
        names = edited(self.names, "moltid:Agent members visit", {"parameters": {"url": {"required": True}}})
        names = edited(names, "moltid:Agent members auth parameters realm", {})
        names = edited(names, "moltid:Agent members auth parameters origin required", GONE)
        self.assertEqual(self.problems(names), [])


class PatternSamples(unittest.TestCase):
    def test_each_sample_fits_its_released_pattern(self):
        for pattern, samples in pattern_samples().items():
            self.assertEqual([sample for sample in samples if not re.fullmatch(pattern, sample)], [])


def load_tests(loader, tests, pattern):
    suite = loader.loadTestsFromTestCase(PatternSamples)
    for checks in [HttpApi, Command, Template, PythonPackage]:
        releases = releases_with(checks.part)
        if not releases:
            raise FileNotFoundError(f"No release in tests/released has {checks.part}.json")
        for release in releases:
            of_release = type(f"{checks.__name__}_{release}", (checks,), {"release": release})
            suite.addTests(loader.loadTestsFromTestCase(of_release))
    return suite
