"""What a simulation gave. The figures are a ledger's own views, so they have one definition."""

import shutil
import tempfile
import weakref
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from strikebook.ledger import Ledger
from strikebook.research.market import Market

if TYPE_CHECKING:
    import pyarrow

    from strikebook.producers.files.opening import Input

Fees = list[dict[str, Any]]
_FEES = "SELECT * EXCLUDE (load, line) FROM loaded_fees ORDER BY load, line"


def checked_fees(fees: "Input | Iterable[Input] | None") -> Fees | None:
    """Loads them at once, so that a mistake shows before a long run and not after it."""
    if fees is None:
        return None
    with tempfile.TemporaryDirectory() as folder, Ledger.open(folder) as ledger:
        ledger.load("fees", fees)
        return list(ledger.sql(_FEES).to_pylist())


class Result:
    """The market as a `Simulation.run` left it. The first table that is asked for takes a moment.

    `commands` counts what the agents have sent so far, and `messages` adds what they were told.
    """

    def __init__(self, market: Market, fees: Fees | None, commands: int, messages: int) -> None:
        self._market = market
        self._fees = fees
        self.commands = commands
        self.messages = messages

    @property
    def digest(self) -> str:
        """That of the ledger which the market's `save` would have written."""
        return self._market.digest

    @property
    def fills(self) -> "pyarrow.Table":
        """The view `fills`, in the order of time."""
        return self.sql("FROM fills ORDER BY time, trade_id, side")

    @property
    def markouts(self) -> "pyarrow.Table":
        """The view `markouts`."""
        return self.sql("FROM markouts ORDER BY time, trade_id, side, seconds")

    @property
    def pnl(self) -> "pyarrow.Table":
        """The view `pnl`. An agent's account has its name."""
        return self.sql("FROM pnl ORDER BY date, account")

    def sql(self, query: str, parameters: Any = None) -> "pyarrow.Table":
        """As `Ledger.sql`."""
        return self._ledger.sql(query, parameters)

    def frame(self, query: str, parameters: Any = None, *, library: str | None = None) -> Any:
        """As `Ledger.frame`."""
        return self._ledger.frame(query, parameters, library=library)

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self._market, self._fees, self.commands, self.messages)

    def __repr__(self) -> str:
        return f"<Result of {self.commands:,} commands: {self._market}>"

    @cached_property
    def _ledger(self) -> Ledger:
        market, folder, fees = (
            self._market,
            Path(tempfile.mkdtemp(prefix="strikebook-")),
            self._fees,
        )
        weakref.finalize(self, shutil.rmtree, folder, True)
        # A hypothetical ledger would take no fees, and nobody else sees this one.
        market._save(folder, replace(market._settings, hypothetical=None))
        ledger = Ledger.open(folder, zone=market.zone)
        if market._folder is not None:
            if fees is None:  # they may have been loaded after the time that the market has reached
                with Ledger.open(market._folder, create=False) as recorded:
                    fees = recorded.sql(_FEES).to_pylist()
            earlier = "SELECT load FROM loads WHERE kind = 'fees' AND status <> 'unloaded'"
            for number in ledger.sql(earlier)["load"].to_pylist():
                ledger.unload(number)
        if fees:
            ledger.load("fees", fees)
        return ledger
