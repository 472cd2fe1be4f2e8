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
    from strikebook.research.events import Event
    from strikebook.research.market import Market
    from strikebook.research.views import LiveOrder, Top
    from strikebook.services.exporting import Export
    from strikebook.services.running import Run

__all__ = [
    "Event",
    "Evidence",
    "Explanation",
    "Export",
    "Filing",
    "InputError",
    "Ledger",
    "LedgerError",
    "LiveOrder",
    "Load",
    "LogWarning",
    "Market",
    "Replay",
    "Run",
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
]

# Imported on first use, so that `strikebook --help` loads none of them.
_HOMES = {
    "Event": "research.events",
    "Evidence": "proof.bundle",
    "Explanation": "inquiry.explain.explanation",
    "Export": "services.exporting",
    "Filing": "back_office.filing",
    "Ledger": "ledger",
    "LiveOrder": "research.views",
    "Load": "back_office.loading",
    "Market": "research.market",
    "Replay": "history.replaying",
    "Run": "services.running",
    "Status": "history.status",
    "Submission": "intake.submitting",
    "Top": "research.views",
    "Verification": "proof.signatures",
    "WhatIf": "inquiry.what_if_changes",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'strikebook' has no attribute {name!r}")
    return getattr(_import_module(f"strikebook.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
