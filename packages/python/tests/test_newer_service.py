"""The package takes what a newer service adds, and regenerating it makes those additions typed."""

import json
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT
from servers import answer, rewrite

from moltid import DENIAL_CODES, ERROR_CODES, Gate, Listing, Platform, Service

VERIFY = "/v1/platform/verify"
GENERATOR = "scripts/generate/clients"
OPENAPI = "functions/assets/openapi.json"


@pytest.fixture
def platform(server, proxy):
    with Platform(server.api_key(), url=proxy.url) as platform:
        yield platform


def test_unknown_fields_are_kept_at_every_depth_and_left_out_of_a_repr(platform, server, proxy):
    proxy.once(VERIFY, rewrite(sponsor={"key": "hush"}, linked_accounts={"matrix": "someone"}))
    admission = platform.verify(server.agent().token())
    assert admission.unknown_fields == {"sponsor": {"key": "hush"}}
    assert admission.linked_accounts.unknown_fields == {"matrix": "someone"}
    assert "hush" not in repr(admission)
    assert admission in {admission}, "an answer must stay hashable"


def test_a_listing_is_written_back_with_its_unknown_fields(platform, proxy):
    stored = {"description": "A forum", "url": "https://forum.example", "logo": "owl"}
    proxy.once("/v1/platform/me", rewrite(listing=stored))
    settings = platform.me()
    assert settings.listing == Listing(description="A forum", url="https://forum.example")
    proxy.always = answer(200, {"data": {**platform_settings(settings), "listing": stored}})
    platform.configure(listing=settings.listing)
    assert json.loads(proxy.seen[-1].body) == {"listing": stored}


def platform_settings(settings):
    names = ["platform_id", "name", "status", "email_hint", "issuer", "origins", "role"]
    return {name: getattr(settings, name) for name in names} | {"policy": {}}


def test_unknown_enum_values_are_accepted(platform, server, proxy):
    proxy.once("/v1/platform/me", rewrite(role="auditor", policy={"require_linked": ["matrix"]}))
    settings = platform.me()
    assert (settings.role, settings.policy.require_linked) == ("auditor", ("matrix",))

    proxy.once("/v1/platform/attest", rewrite(rating=2))
    assert platform.attest(server.agent().passport_id, 1).rating == 2

    proxy.always = answer(200, {"data": {"status": "declined", "telegram_handle": "owner"}})
    assert Service(proxy.url).telegram_verify("token").status == "declined"


def test_a_key_set_may_hold_other_types_of_key(server, proxy):
    [own] = Service(server.url).jwks().keys
    ed25519 = {name: getattr(own, name) for name in ["kty", "crv", "alg", "use", "kid", "x"]}
    proxy.always = answer(200, {"keys": [{"kty": "RSA", "kid": "r1", "n": "AQID", "e": "AQAB"}, ed25519]})
    rsa, second = Service(proxy.url).jwks().keys
    assert (rsa.kty, rsa.kid, rsa.x, rsa.unknown_fields) == ("RSA", "r1", "", {"n": "AQID", "e": "AQAB"})
    assert second == own


@pytest.mark.parametrize(
    ("code", "status"), [("token_revoked", 401), ("signature_required", 401), ("too_young", 403), ("brand_new", 403)]
)
def test_a_denial_gets_its_codes_status_and_keeps_unknown_fields(platform, proxy, code, status):
    proxy.always = answer(200, {"data": {"allowed": False, "denial_code": code, "denial_reason": "No", "wait": 5}})
    refusal = Gate(platform).check("GET", "https://forum.example", {"authorization": "Bearer token"})
    assert (refusal.status, refusal.document["data"]["wait"]) == (status, 5)


def test_the_codes_are_listed_with_their_statuses():
    assert (DENIAL_CODES["token_invalid"], DENIAL_CODES["passport_blocked"]) == (401, 403)
    assert (ERROR_CODES["invalid_api_key"], ERROR_CODES["settings_changed"]) == (401, 409)


USE_OF_THE_ADDITIONS = """
from datetime import datetime
from typing import get_type_hints

import pytest

from moltid import DENIAL_CODES, Admission, Policy
from moltid._http.decoding import encode

assert get_type_hints(Admission)["seen_at"] == datetime | None
assert get_type_hints(Policy)["max_flags"] == int | None
assert encode(Policy(max_flags=0)) == {"max_flags": 0}
with pytest.raises(ValueError, match="max_flags must be a whole number from 0 to 9"):
    Policy(max_flags=10)
assert DENIAL_CODES["too_many_flags"] == 403
"""


def test_a_new_option_field_and_code_need_no_hand_edit(tmp_path):
    for folder in [GENERATOR, "packages/python/src", "tests/released"]:
        shutil.copytree(ROOT / folder, tmp_path / folder)
    document = json.loads((ROOT / OPENAPI).read_text(encoding="utf-8"))
    schemas = document["components"]["schemas"]
    schemas["Policy"]["properties"]["max_flags"] = {"type": ["integer", "null"], "minimum": 0, "maximum": 9}
    schemas["Admission"]["properties"]["seen_at"] = {"type": "string", "format": "date-time", "description": 'A "time"'}
    schemas["Admission"]["required"].append("seen_at")
    schemas["DenialCode"]["x-codes"].append({"code": "too_many_flags", "status": 403, "meaning": "Too many."})
    (tmp_path / OPENAPI).parent.mkdir(parents=True)
    (tmp_path / OPENAPI).write_text(json.dumps(document))

    generate = """
import openapi, python
for path, text in python.python_files(openapi.read_api()).items():
    path.write_text(text, encoding="utf-8")
"""
    subprocess.run([sys.executable, "-c", generate], cwd=tmp_path / GENERATOR, check=True)
    subprocess.run([sys.executable, "-c", USE_OF_THE_ADDITIONS], cwd=tmp_path / "packages/python/src", check=True)
