"""The identity file, which the package shares with the command, and changes of key."""

import base64
import contextlib
import json
import os
import stat
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from servers import HeldAnswer, answer, lose_answer, rewrite

import moltid
from moltid import Agent, Identity, IdentityError, Limits, _private_file

ROTATE = "/v1/agent/rotate-key"
SOLVE = "/v1/agent/solve"
VERIFY_TOKEN = "/v1/agent/verify-token"
ONCE = Limits(attempts=1)


@pytest.fixture
def file(home):
    return home / ".moltid/identity.json"


def kept_keys(file):
    return {Identity.load(path) for path in file.parent.glob("*.old")}


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_command_takes_the_packages_identity_and_token(server, command, file):
    agent = Agent(url=server.url)
    token = agent.token()
    assert command("agent", "init") == agent.passport_id
    assert command("agent", "token") == token
    assert [stat.S_IMODE(path.stat().st_mode) for path in [file.parent, *file.parent.iterdir()]] == [
        0o700,
        0o600,
        0o600,
    ]


def test_the_package_takes_the_commands_identity_and_token(kit, server, command):
    token = command("agent", "token")
    assert kit.Agent(url=server.url).token() == token


def test_a_cached_token_is_not_taken_for_another_passports(server, file):
    token = Agent(url=server.url).token()
    file.unlink()
    agent = Agent(url=server.url)
    assert agent.token() != token
    assert agent.status().passport_id == agent.passport_id


def test_a_cached_token_is_checked_once_unless_the_service_is_down(kit, proxy, command):
    revoked = command("agent", "token", url=proxy.url)
    command("agent", "rotate-key", url=proxy.url)
    proxy.once(VERIFY_TOKEN, answer(503))
    assert kit.Agent(url=proxy.url).token() == revoked

    checks_before = proxy.count(VERIFY_TOKEN)
    agent = kit.Agent(url=proxy.url)
    assert agent.token() == agent.token() != revoked
    assert proxy.count(VERIFY_TOKEN) == checks_before + 1


def test_pkcs8_that_has_the_public_key_opens_as_in_the_command(command, home):
    seed = bytes(range(32))
    start = bytes.fromhex("3051020101300506032b657004220420") + seed + bytes.fromhex("812100")
    file = home / "agent.der"
    file.write_bytes(start + base64.b64decode(Identity(seed).public_key))
    assert Identity.load(file).passport_id == command("agent", "init", "--identity", file)


def test_a_damaged_token_file_is_done_without(server, file):
    Agent(url=server.url).token()
    next(file.parent.glob("*.token")).write_text('{"token": 1')
    assert Agent(url=server.url).status().valid


def test_agents_that_start_at_once_agree_on_one_key(file):
    with ThreadPoolExecutor(8) as pool:
        identities = set(pool.map(lambda _: Agent().identity, range(8)))
    assert identities == {Identity.load(file)}
    assert list(file.parent.iterdir()) == [file]


def test_nothing_is_written_over_a_file(home):
    notes = home / "notes.txt"
    notes.write_text("not a key")
    (home / "link").symlink_to(home / "unmounted")
    for attempt in [lambda: Agent(notes), lambda: Identity.generate().save(notes), lambda: Agent(home / "link")]:
        with pytest.raises(IdentityError):
            attempt()
    assert contents(home) == {notes: b"not a key"}


def test_create_false_makes_nothing(home):
    with pytest.raises(IdentityError, match="create=False"):
        Agent(create=False)
    assert contents(home) == {}


def test_exported_keys_open_again():
    identity = Identity.generate()
    for text in [identity.to_json(), identity.to_pem(), json.dumps(identity.to_jwk())]:
        assert Identity.parse(text) == identity


@contextlib.contextmanager
def read_only(folder):
    """Root can write anywhere, so root becomes another user for the while."""
    is_root = os.geteuid() == 0
    for path in folder.iterdir():
        path.chmod(0o444)
    folder.chmod(0o555)
    if is_root:
        os.seteuid(65_534)
    try:
        yield
    finally:
        if is_root:
            os.seteuid(0)
        folder.chmod(0o700)


def test_an_agent_works_on_a_read_only_disk(proxy):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        file = folder / "identity.json"
        # This leaves a revoked token in a file that cannot be removed.
        moltid.Service(proxy.url).revoke_tokens(Agent(file, url=proxy.url).token())
        before = contents(folder)
        with read_only(folder):
            agent = Agent(file, url=proxy.url)
            assert agent.heartbeat().credited
            assert agent.status().valid
            with pytest.raises(IdentityError, match="nothing was changed.*save_to"):
                agent.rotate_key()
            with pytest.raises(IdentityError, match="MOLTID_PRIVATE_KEY"):
                Agent(folder / "missing.json")
        assert contents(folder) == before
    assert (proxy.count(SOLVE), proxy.count(ROTATE)) == (2, 0)


def test_rotation_keeps_the_passport_and_the_old_key(kit, server, command, file):
    agent = kit.Agent(url=server.url)
    old = agent.identity
    old_token = agent.token()
    agent.rotate_key()
    assert Identity.load(file) == agent.identity != old
    assert kept_keys(file) == {old}
    assert not file.with_suffix(".json.next").exists()
    assert agent.token() != old_token
    assert agent.status().passport_id == old.passport_id == command("agent", "init")


def test_a_running_agent_follows_the_commands_rotation(kit, server, command, file):
    agent = kit.Agent(url=server.url)
    agent.token()
    command("agent", "rotate-key")
    assert agent.heartbeat().credited
    assert agent.identity == Identity.load(file)


@pytest.mark.parametrize("finisher", ["the same agent", "a new agent", "the command"])
def test_a_rotation_whose_answer_was_lost_is_finished_later(proxy, command, file, finisher):
    agent = Agent(url=proxy.url, limits=ONCE)
    old = agent.identity
    agent.token()
    proxy.once(ROTATE, lose_answer)
    with pytest.raises(moltid.NoAnswerError):
        agent.rotate_key()
    new = Identity.load(file.with_suffix(".json.next"))
    assert Identity.load(file) == old

    if finisher == "the command":
        command("agent", "status", url=proxy.url)
    else:
        assert (agent if finisher == "the same agent" else Agent(url=proxy.url)).status().valid
    assert Identity.load(file) == new
    assert kept_keys(file) == {old}


def test_a_rotation_that_never_arrived_is_sent_again_with_the_same_key(proxy, file):
    agent = Agent(url=proxy.url, limits=ONCE)
    agent.token()
    proxy.once(ROTATE, answer(503))
    with pytest.raises(moltid.UnavailableError):
        agent.rotate_key()
    pending = Identity.load(file.with_suffix(".json.next"))
    assert Agent(url=proxy.url).status().key_changed_at is None
    assert agent.rotate_key().public_key == pending.public_key


def test_a_rotation_that_another_process_finishes_as_it_begins_keeps_the_new_key(server, command, file, monkeypatch):
    agent = Agent(url=server.url)
    agent.token()
    replace = _private_file.replace

    def replace_late(path, text):
        monkeypatch.setattr(_private_file, "replace", replace)
        command("agent", "rotate-key")
        replace(path, text)

    monkeypatch.setattr(_private_file, "replace", replace_late)
    agent.rotate_key()
    assert Identity.load(file) == agent.identity
    assert Agent(url=server.url).status().valid


def test_a_rotation_whose_answer_comes_late_does_not_undo_a_later_one(proxy, command, file):
    agent = Agent(url=proxy.url)
    agent.token()
    held = HeldAnswer()
    proxy.once(ROTATE, held)
    with ThreadPoolExecutor() as pool:
        rotation = pool.submit(agent.rotate_key)
        assert held.asked.wait(30)
        command("agent", "init")
        command("agent", "rotate-key")
        latest = file.read_text()
        held.release.set()
        rotation.result()
    assert file.read_text() == latest
    assert agent.status().valid


def test_a_refused_key_is_set_aside(proxy, file):
    agent = Agent(url=proxy.url)
    agent.token()
    proxy.once(ROTATE, answer(409, {"error": {"code": "key_in_use", "message": "Make a new key."}}))
    with pytest.raises(moltid.ConflictError):
        agent.rotate_key()
    [refused] = kept_keys(file)
    assert agent.rotate_key().public_key != refused.public_key


def test_a_confirmation_of_another_key_leaves_the_file_alone(proxy, file):
    agent = Agent(url=proxy.url)
    old = agent.identity
    agent.token()
    proxy.once(ROTATE, rewrite(public_key=old.public_key))
    with pytest.raises(moltid.UnexpectedAnswerError):
        agent.rotate_key()
    assert Identity.load(file) == old


def test_a_key_in_another_form_is_rotated_only_into_a_new_file(proxy, home):
    pem = home / "agent.pem"
    pem.write_text(Identity.generate().to_pem())
    other = home / "other.json"
    Identity.generate().save(other)
    agent = Agent(pem, url=proxy.url)
    agent.token()
    before = contents(home)
    for save_to in [None, other]:
        with pytest.raises(IdentityError, match="left as it is"):
            agent.rotate_key(save_to=save_to)
    assert contents(home) == before
    assert proxy.count(ROTATE) == 0

    agent.rotate_key(save_to="new.json")
    assert pem.read_bytes() == before[pem]
    assert Agent("new.json", url=proxy.url).status().passport_id == agent.passport_id


def test_a_key_in_memory_is_rotated_to_one_that_the_caller_has_saved(server, home):
    agent = server.agent()
    with pytest.raises(IdentityError, match="save_to"):
        agent.rotate_key()
    new_key = Identity.generate()
    agent.rotate_key(new_key=new_key)
    assert Agent(new_key, passport_id=agent.passport_id, url=server.url).status().valid
    assert contents(home) == {}


def test_rotation_keeps_a_link_and_its_targets_mode(server, home):
    target = home / "vault/identity.json"
    Identity.generate().save(target)
    target.chmod(0o640)
    link = home / "identity.json"
    link.symlink_to(target)
    agent = Agent(link, url=server.url)
    agent.token()
    agent.rotate_key()
    assert link.is_symlink()
    assert Identity.load(target) == agent.identity
    assert stat.S_IMODE(target.stat().st_mode) == 0o640


def test_the_package_finishes_a_recovery_that_the_command_began(server, command, file):
    owner = server.agent()
    command("agent", "recover", owner.passport_id, "--no-wait")
    agent = Agent(url=server.url)
    with pytest.raises(IdentityError, match="recovery has not finished"):
        agent.token()

    owner.rotate_key(new_key=Identity.load(file.with_suffix(".json.next")))
    assert agent.status().passport_id == owner.passport_id
    assert Identity.load(file) == owner.identity


@pytest.mark.parametrize("text", ["[]", str(list(range(64))), f"[{Identity(bytes(32)).to_json()}]"])
def test_a_json_array_is_named_as_the_cause(text, tmp_path):
    file = tmp_path / "key.json"
    file.write_text(f"\n{text}\n")
    with pytest.raises(IdentityError, match="it is a JSON array, and a key file is one object$"):
        Identity.load(file)
