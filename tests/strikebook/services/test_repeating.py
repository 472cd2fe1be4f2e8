"""After a crash, repeating a command ends as one whole run of it would have."""

import random
import shutil
from itertools import count

import pytest

from strikebook import InputError, Ledger, LedgerError
from strikebook.history import copying
from strikebook.logs import base
from strikebook.logs.base import Batch
from strikebook.logs.kafka.topics import Topics
from strikebook.logs.kafka.writing import KafkaWriter
from strikebook.producers.simulator import simulate
from strikebook.schemas import catalog
from strikebook.schemas.entries import encode
from strikebook.schemas.generated.commands import Finalize
from strikebook.schemas.generated.notes import Delivery
from strikebook.schemas.values.times import parse_date
from support import digest_in_a_folder, slow_but
from support.faults import Crash, Disk
from support.rows import CALL, order

ROWS = list(simulate(2, 300, days=2))
MONDAY = "2014-06-09"
TERMS = [{"root": "USO1", "underlying": "USO", "shares": 12}]


def copy(ledger):
    digest = ledger.copy(ledger.folder / "made")
    with Ledger.open(ledger.folder / "made", create=False) as made:
        assert (made.replay().digest, made.submit(ROWS).added) == (digest, 0)
    return digest


def what_if(ledger):
    return ledger.what_if({"pmm_percent_two": 20}, ledger.folder / "made").digest


def save(ledger):
    return ledger.market(at="2014-06-05T11:00").save(ledger.folder / "made")


COMMANDS = {
    "copy": copy,
    "what-if": what_if,
    "save": save,
    "finalize": lambda ledger: ledger.finalize(MONDAY),
    "load": lambda ledger: ledger.load("contracts", [TERMS[0] | {"root": "USO2"}])[0].load,
    "unload": lambda ledger: ledger.unload(2).status,
}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    with Ledger.init(tmp_path_factory.mktemp("original"), shards=2) as ledger:
        ledger.run(ROWS)
        ledger.load("holdings", [{"account": "A", "series": CALL, "qty": 300}], date=MONDAY)
        ledger.load("contracts", TERMS)
        return ledger.folder


def outcome(folder, work):
    with Ledger.open(folder) as ledger:
        return work(ledger), ledger.status().digest


@pytest.mark.slow
@pytest.mark.parametrize("name", slow_but(COMMANDS, "copy", "save"))
def test_a_crash_at_every_write(name, original, tmp_path, monkeypatch):
    disk, work, folder = Disk(monkeypatch, random.Random(1)), COMMANDS[name], tmp_path / "ledger"
    whole = outcome(shutil.copytree(original, tmp_path / "whole"), work)
    for boundary in count():
        disk.arm("crash", boundary)
        try:
            outcome(shutil.copytree(original, folder), work)
            break
        except Crash:
            disk.lose_power(folder)
        is_done = name in ("what-if", "save") and not (folder / "made/.unfinished").exists()
        if is_done and (folder / "made/ledger.json").exists():  # it crashed at its very last sync
            assert Ledger.open(folder / "made").replay().digest == whole[0]
        else:
            assert outcome(folder, work) == whole, boundary
        shutil.rmtree(folder)
    assert boundary > 5


def crash_at(patch, owner, name, calls):
    real, allowed = getattr(owner, name), iter(range(calls))

    def crashing(*arguments):
        if next(allowed, None) is None:
            raise Crash
        return real(*arguments)

    patch.setattr(owner, name, crashing)
    return pytest.raises(Crash)


@pytest.mark.parametrize("is_final_on_shard_0", [False, True])
def test_a_finalize_that_reached_one_shard_goes_only_to_the_other(
    tmp_path, monkeypatch, is_final_on_shard_0
):
    def digests(name, crashes):
        with Ledger.init(tmp_path / name, shards=2) as ledger:
            ledger.submit(order("a", "buy", 1, "1.00"), infer=True)  # which closes provisionally
            if is_final_on_shard_0:
                later = encode(Finalize(time=0, date=parse_date("2014-06-06")))
                note = Delivery(producer="", sequence=0, receipts=())
                ledger._shards[0].commands.send(Batch(later, 1, note, catalog.current("commands")))
            if crashes:
                with monkeypatch.context() as patch, crash_at(patch, base.Stream, "send", 1):
                    ledger.finalize("2014-06-05")
            return ledger.finalize("2014-06-05"), ledger.finalize("2014-06-05")

    assert len({*digests("whole", False), *digests("repeated", True)}) == 1


def test_a_copy_never_adds_to_another_history_or_to_a_finished_ledger(
    ledger, tmp_path, monkeypatch
):
    ledger.submit(ROWS[:200])
    ledger.match()
    with monkeypatch.context() as patch, crash_at(patch, copying, "append_all", 1):
        ledger.copy(tmp_path / "half")
    with pytest.raises(LedgerError, match="`copy` or `what-if` into it was interrupted"):
        Ledger.open(tmp_path / "half")
    with Ledger.open(tmp_path / "other") as other:
        other.submit(ROWS[1:])
        with pytest.raises(InputError, match="holds no part of this ledger's copy"):
            other.copy(tmp_path / "half")

    assert ledger.copy(tmp_path / "whole") == ledger.copy(tmp_path / "whole")
    ledger.submit(ROWS)
    ledger.match()
    for taken in (tmp_path / "whole", tmp_path / "other", ledger.folder):
        with pytest.raises(InputError, match="is already a ledger"):
            ledger.copy(taken)
    assert Ledger.open(tmp_path / "whole").status().commands == 200
    assert ledger.copy(tmp_path / "half") == digest_in_a_folder(ROWS)  # though it has grown since
    assert Ledger.open(tmp_path / "half").submit(ROWS).added == 0


@pytest.mark.parametrize(
    "moment",
    [(Topics, "create", 2), (KafkaWriter, "_commit", 1), (KafkaWriter, "_commit", 4)],
    ids=["making topics", "commands", "events"],
)
def test_half_a_copy_on_kafka_is_no_ledger_until_it_is_repeated(
    original, broker, prefix, tmp_path, monkeypatch, moment
):
    monkeypatch.setattr(base, "BATCHES_PER_APPEND", 1)
    there = {"kafka": broker, "topic_prefix": prefix}
    with Ledger.open(original) as ledger:
        with monkeypatch.context() as patch, crash_at(patch, *moment):
            ledger.copy(tmp_path / "copy", **there)
        with pytest.raises(
            LedgerError, match=r"is a copy that is not finished\. If `strikebook copy`"
        ):
            Ledger.init(tmp_path / "attached", **there)
        digest = ledger.copy(tmp_path / "copy", **there)
        assert digest == ledger.status().digest == ledger.copy(tmp_path / "copy", **there)
    with Ledger.init(tmp_path / "attached", **there) as attached:
        assert (attached.replay().digest, attached.submit(ROWS).added) == (digest, 0)


def test_a_copy_that_is_refused_leaves_an_empty_ledger_usable(
    original, kafka_ledger, broker, prefix
):
    with Ledger.open(original) as ledger, pytest.raises(InputError, match="has 1 shard"):
        ledger.copy(kafka_ledger.folder / "copy", kafka=broker, topic_prefix=prefix)
    assert kafka_ledger.run(ROWS).digest == digest_in_a_folder(ROWS)


def test_a_what_if_that_is_refused_leaves_no_folder_and_clears_no_ledger(ledger, tmp_path):
    ledger.submit(ROWS)
    ledger.match()
    with pytest.raises(InputError, match="NONE"):
        ledger.what_if({"NONE.auction_ms": 20}, tmp_path / "other")
    assert not (tmp_path / "other").exists()
    (ledger.folder / ".unfinished").touch()
    with pytest.raises(InputError, match="is not empty"):
        ledger.what_if({"auction_ms": 20}, ledger.folder)


def test_an_export_that_was_killed_at_its_start_can_be_repeated(ledger, tmp_path):
    (into := tmp_path / "warehouse").mkdir()
    (into / "._strikebook.json.4242.tmp").touch()
    assert ledger.export(into).written > 50
