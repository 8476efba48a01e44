import contextlib
import functools
import inspect
import os
import subprocess
from pathlib import Path

import anyio.from_thread
import pytest
from servers import Scripted

import moltid
from moltid.testing import LocalServer, ManualClock

ROOT = Path(__file__).resolve().parents[3]
MOLTID = str(Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug/moltid")
WEBHOOK_SECRET = "a-secret-for-these-tests-alone"


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test sees this machine's identity or settings."""
    for name in list(os.environ):
        if name.startswith("MOLTID_"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("MOLTID_BIN", MOLTID)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="session")
def server():
    """Its clock is never moved, so that signatures hold."""
    with LocalServer(command=MOLTID, settings={"MOLTID_TELEGRAM_WEBHOOK_SECRET": WEBHOOK_SECRET}) as server:
        yield server


@pytest.fixture
def own_server():
    with LocalServer() as server:
        yield server


@pytest.fixture
def scripted():
    """Makes `Scripted` servers, and closes them afterwards."""
    with contextlib.ExitStack() as stack:
        yield lambda upstream=None: stack.enter_context(contextlib.closing(Scripted(upstream)))


@pytest.fixture
def proxy(server, scripted):
    """The real service, until a test makes it slow, broken or a liar."""
    return scripted(server.url)


@pytest.fixture
def clock():
    return ManualClock()


class SharedClock(ManualClock):
    """Moves a server's clock along with its own."""

    def __init__(self, server):
        super().__init__()
        self._server = server

    def advance(self, seconds):
        super().advance(int(seconds))
        self._server.advance_clock(int(seconds))

    def sleep(self, seconds, stop=None):
        if seconds:
            self.advance(seconds)


@pytest.fixture
def shared_clock(own_server):
    """It is at the start of an hour, so that no rate limit's window ends by itself during a test."""
    clock = SharedClock(own_server)
    clock.advance(3600 - int(clock.now()) % 3600)
    return clock


@pytest.fixture
def command(server):
    """Runs the `moltid` command, and gives its output."""

    def run(*arguments, url=server.url):
        ran = subprocess.run([MOLTID, *map(str, arguments), "--url", url], capture_output=True, text=True, timeout=60)
        assert ran.returncode == 0, ran.stderr
        return ran.stdout.strip()

    return run


class OnLoop:
    """An async object whose methods a sync test can call. They run on a real event loop."""

    def __init__(self, target, portal):
        self.target = target
        self._portal = portal

    def __getattr__(self, name):
        member = getattr(self.target, name)
        if not inspect.iscoroutinefunction(member):
            return member
        return lambda *args, **kwargs: self._portal.call(functools.partial(member, *args, **kwargs))


class Kit:
    """Makes the sync classes, or the async ones of the same names."""

    def __init__(self, stack, portal):
        self._stack = stack
        self._portal = portal

    def __getattr__(self, name):
        return functools.partial(self._make, name)

    def _make(self, name, *args, **kwargs):
        if self._portal is None:
            made = getattr(moltid, name)(*args, **kwargs)
        else:
            args = [argument.target if isinstance(argument, OnLoop) else argument for argument in args]
            made = OnLoop(getattr(moltid, f"Async{name}")(*args, **kwargs), self._portal)
        if name != "Gate":
            self._stack.callback(made.aclose if self._portal else made.close)
        return made


@pytest.fixture(params=["sync", "asyncio", "trio"])
def kit(request):
    with contextlib.ExitStack() as stack:
        is_sync = request.param == "sync"
        portal = None if is_sync else stack.enter_context(anyio.from_thread.start_blocking_portal(request.param))
        yield Kit(stack, portal)


@pytest.fixture(params=["asyncio", "trio"])
def anyio_backend(request):
    return request.param
