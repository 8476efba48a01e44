"""pytest fixtures. pytest finds them by itself once the package is installed."""

from collections.abc import Iterator

import pytest

from .._platform.platform import Platform
from ._server import LocalServer


@pytest.fixture(scope="session")
def moltid_server() -> Iterator[LocalServer]:
    """One `moltid serve` for the whole run. `moltid_server.agent(trust_score=42)` makes an agent with that score."""
    with LocalServer() as server:
        yield server


@pytest.fixture
def moltid_platform(moltid_server: LocalServer, monkeypatch: pytest.MonkeyPatch) -> Iterator[Platform]:
    """A new platform. During the test, `MOLTID_URL` and `MOLTID_API_KEY` lead an app to it."""
    api_key = moltid_server.api_key()
    monkeypatch.setenv("MOLTID_URL", moltid_server.url)
    monkeypatch.setenv("MOLTID_API_KEY", api_key)
    monkeypatch.delenv("MOLTID_API_KEY_FILE", raising=False)
    with Platform() as platform:
        yield platform
