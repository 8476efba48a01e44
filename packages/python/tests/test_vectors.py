"""The vectors that the Rust and JavaScript clients pass too."""

import base64
import hashlib
import json
import re

import pytest
from conftest import ROOT

from moltid import Identity, IdentityError, MoltIDError, Platform, Service
from moltid._agent.work import highest_digest, search, text_to_sign
from moltid._identity.signing import signature_headers
from moltid._settings import find_api_key
from moltid._text import clean_credential, normalize, read_passport_id, read_platform_id, unquote


def each(file, name):
    cases = json.loads((ROOT / "tests/vectors" / file).read_text(encoding="utf-8"))[name]
    assert cases
    return pytest.mark.parametrize("case", cases, ids=[case["name"] for case in cases])


def identity_of(case):
    return Identity(bytes.fromhex(case["private_key"]), case.get("passport_id"))


def saved(case, folder):
    file = folder / "identity"
    file.write_bytes(case["text"].encode() if "text" in case else base64.b64decode(case["base64"]))
    return file


@each("ids.json", "keys")
def test_ids(case):
    identity = Identity(bytes.fromhex(case["private_key"]))
    assert identity.public_key == case["public_key"]
    assert identity.passport_id == case["passport_id"]
    assert identity.to_jwk()["x"] == case["jwk_x"]
    assert identity.thumbprint == case["thumbprint"]


@each("work.json", "solutions")
def test_work(case):
    digest = hashlib.sha256((case["nonce"] + case["solution"]).encode()).digest()
    assert digest.hex() == case["digest"]
    assert highest_digest(case["zero_bits"] + 1) < digest <= highest_digest(case["zero_bits"])
    assert (digest <= highest_digest(case["difficulty"])) == case["valid"]
    if re.fullmatch("0|[1-9][0-9]*", case["solution"]):
        number = int(case["solution"])
        found = search(case["nonce"], case["difficulty"], range(number, number + 1))
        assert found == (case["solution"] if case["valid"] else None)


@each("work.json", "solve_messages")
def test_solve_messages(case):
    assert text_to_sign(case["challenge_id"], case["nonce"]) == case["message"]
    assert identity_of(case).sign(case["message"]) == case["signature"]


@each("signatures.json", "requests")
def test_signatures(case):
    given = {name: case[name] for name in ["service_url", "method", "url", "created", "nonce"]}
    assert signature_headers(identity_of(case), **given) == case["headers"]


@each("statements.json", "statements")
def test_statements(case):
    assert identity_of(case).sign_jws(dict(reversed(case["claims"].items()))) == case["jws"]


@each("identity_files.json", "accepted")
def test_accepted_identity_files(case, tmp_path):
    identity = Identity.load(saved(case, tmp_path))
    assert json.loads(identity.to_json())["private_key"] == case["private_key"]
    assert identity.public_key == case["public_key"]
    assert identity.passport_id == case["passport_id"]
    assert identity.key_changed == case["key_changed"]


@each("identity_files.json", "refused")
def test_refused_identity_files(case, tmp_path):
    file = saved(case, tmp_path)
    with pytest.raises(IdentityError, match="is not an identity file") as refusal:
        Identity.load(file)
    for run in re.findall("[A-Za-z0-9+/]{16}", case.get("text", "")):
        assert run not in str(refusal.value)


@each("pasted_text.json", "unquoted")
def test_unquoted_text(case):
    assert unquote(case["text"]) == case["cleaned"]


@each("pasted_text.json", "normalized")
def test_normalized_text(case):
    assert normalize(case["text"]) == case["cleaned"]


@each("pasted_text.json", "passport_ids")
def test_pasted_passport_ids(case):
    assert read_passport_id(case["text"]) == case["cleaned"]


@each("pasted_text.json", "platform_ids")
def test_pasted_platform_ids(case):
    assert read_platform_id(case["text"]) == case["cleaned"]


@each("pasted_text.json", "api_keys")
def test_pasted_api_keys(case):
    if case["cleaned"] is None:
        with pytest.raises(IdentityError, match="api_key must hold a key"):
            find_api_key(case["text"], None)
    else:
        assert find_api_key(case["text"], None) == case["cleaned"]


@each("pasted_text.json", "tokens")
def test_pasted_tokens(case):
    assert clean_credential(case["text"]) == case["cleaned"]


@each("pasted_text.json", "mailed_codes")
def test_pasted_mailed_codes_are_left_to_the_service(case, server):
    with Service(server.url) as service, pytest.raises(MoltIDError) as refusal:
        service.verify_otp("nobody", case["text"])
    assert (refusal.value.code == "invalid_request") == (case["cleaned"] is None)


def test_a_pasted_key_and_token_work(server):
    with Platform(f"“Bearer {server.api_key()}”\u200e", url=server.url) as platform:
        pasted = f"'Bearer {server.agent().token()}'\n"
        assert platform.verify(pasted).allowed
        assert platform.forward_auth(pasted).allowed
