import pytest

from support.rows import DATES, day, reference


@pytest.fixture
def days(ledger):
    """Runs a list of rows for each day. None of them may be refused."""

    def run(*rows_by_day, dates=DATES):
        rows = [
            each
            for date, rows in zip(dates, rows_by_day, strict=False)
            for each in day(date, *rows)
        ]
        assert ledger.run(reference(dates[0]) + rows).rejects == {}
        return ledger

    return run
