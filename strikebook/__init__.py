"""Strikebook: an event-sourced, replayable ledger for an options exchange.

The names in `__all__` are the whole public Python API.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from strikebook.schemas.errors import (
    InputError,
    LedgerError,
    LogWarning,
    StaleWarning,
    StrikebookError,
    VerificationError,
    ZoneWarning,
)
from strikebook.support.version import VERSION as __version__  # noqa: N811

if TYPE_CHECKING:
    from strikebook import agents
    from strikebook.back_office.filing import Filing
    from strikebook.back_office.loading import Load
    from strikebook.history.replaying import Replay
    from strikebook.history.status import Status
    from strikebook.inquiry.explain.explanation import Explanation
    from strikebook.inquiry.what_if_changes import WhatIf
    from strikebook.intake.submitting import Submission
    from strikebook.ledger import Ledger
    from strikebook.proof.bundle import Evidence
    from strikebook.proof.signatures import Verification
    from strikebook.research.events import Event, to_table
    from strikebook.research.market import Market
    from strikebook.research.views import LiveOrder, Top
    from strikebook.services.exporting import Export
    from strikebook.services.running import Run
    from strikebook.simulation.agent import Agent
    from strikebook.simulation.result import Result
    from strikebook.simulation.simulation import Simulation
    from strikebook.simulation.sweeping import sweep
    from strikebook.simulation.trades import Fill, Print

__all__ = [
    "Agent",
    "Event",
    "Evidence",
    "Explanation",
    "Export",
    "Filing",
    "Fill",
    "InputError",
    "Ledger",
    "LedgerError",
    "LiveOrder",
    "Load",
    "LogWarning",
    "Market",
    "Print",
    "Replay",
    "Result",
    "Run",
    "Simulation",
    "StaleWarning",
    "Status",
    "StrikebookError",
    "Submission",
    "Top",
    "Verification",
    "VerificationError",
    "WhatIf",
    "ZoneWarning",
    "__version__",
    "agents",
    "sweep",
    "to_table",
]

# Imported on first use, so that `strikebook --help` loads none of them.
_HOMES = {
    "Agent": "simulation.agent",
    "Event": "research.events",
    "Evidence": "proof.bundle",
    "Explanation": "inquiry.explain.explanation",
    "Export": "services.exporting",
    "Filing": "back_office.filing",
    "Fill": "simulation.trades",
    "Ledger": "ledger",
    "LiveOrder": "research.views",
    "Load": "back_office.loading",
    "Market": "research.market",
    "Print": "simulation.trades",
    "Replay": "history.replaying",
    "Result": "simulation.result",
    "Run": "services.running",
    "Simulation": "simulation.simulation",
    "Status": "history.status",
    "Submission": "intake.submitting",
    "Top": "research.views",
    "Verification": "proof.signatures",
    "WhatIf": "inquiry.what_if_changes",
    "sweep": "simulation.sweeping",
    "to_table": "research.events",
}


def __getattr__(name: str) -> object:
    if name == "agents":
        return _import_module("strikebook.agents")
    if name not in _HOMES:
        raise AttributeError(f"module 'strikebook' has no attribute {name!r}")
    return getattr(_import_module(f"strikebook.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
