import pytest

from strikebook import InputError
from strikebook.producers.simulator import simulate


def test_a_seed_fixes_the_flow():
    assert list(simulate(1, 500)) == list(simulate(1, 500)) != list(simulate(2, 500))


def test_the_flow_has_the_size_and_days_asked_for_and_few_rejects(ledger):
    result = ledger.run(simulate(7, 5001, days=3))
    assert result.commands == 5001
    assert ledger.status().days == ["2014-06-05", "2014-06-06", "2014-06-09"]
    assert result.trades > 100
    assert sum(result.rejects.values()) < 0.02 * result.commands


def test_too_few_commands_for_the_reference_data():
    with pytest.raises(InputError, match="--commands must be at least"):
        simulate(1, 5)


@pytest.mark.parametrize("name", ["flow.csv", "flow.jsonl.gz", "flow.csv.gz"])
def test_every_output_form_holds_the_same_rows(program, name):
    program("simulate", "--commands", 300, "--output", name)
    program("submit", "-", stdin=program("simulate", "--commands", 300).stdout)
    assert "Added 0 rows" in program("submit", name).stderr
