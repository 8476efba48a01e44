"""A real MoltID for your tests, with platforms and agents in any state. `fixtures` has it as pytest fixtures."""

from ._manual_clock import ManualClock
from ._server import LocalServer, Mail

__all__ = ["LocalServer", "Mail", "ManualClock"]
