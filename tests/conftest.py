import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("support")

from strikebook import Ledger  # noqa: E402
from support.market import Market  # noqa: E402
from support.program import Program  # noqa: E402

# The same examples on every run, so that a failure is never a matter of luck.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture
def market():
    """An open market in one series."""
    return Market().open()


@pytest.fixture
def pre_open():
    """The day is open, and the underlying is not."""
    return Market()


@pytest.fixture
def ledger(tmp_path):
    with Ledger.open(tmp_path / "ledger") as opened:
        yield opened


@pytest.fixture
def program(tmp_path):
    return Program(tmp_path)
