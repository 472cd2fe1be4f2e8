import pytest

from support.fix import Gateway


@pytest.fixture
def gateway(program):
    running = Gateway(program)
    yield running
    running.stop()


@pytest.fixture
def buyer(gateway):
    return gateway.client("BUYER")


@pytest.fixture
def seller(gateway):
    return gateway.client("SELLER")
