"""Strikebook: an event-sourced, replayable ledger for an options exchange.

The names in `__all__` are the whole public Python API.
"""

from pathlib import Path as _Path

# In a checkout the subpackages are this folder's siblings, so that it runs without a build.
if (_checkout := _Path(__file__).parent.parent).joinpath("schemas", "wire.py").exists():
    __path__.append(str(_checkout))

from strikebook.ledger import Ledger, Run
from strikebook.replaying import Replay
from strikebook.schemas.errors import InputError, LedgerError, StrikebookError, VerificationError
from strikebook.status import Status
from strikebook.submitting import Submission
from strikebook.version import VERSION as __version__  # noqa: N811

__all__ = [
    "InputError",
    "Ledger",
    "LedgerError",
    "Replay",
    "Run",
    "Status",
    "StrikebookError",
    "Submission",
    "VerificationError",
    "__version__",
]
