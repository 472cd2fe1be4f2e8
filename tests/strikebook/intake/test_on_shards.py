"""A shard keeps receipts for its own rows alone, and `--infer` passes over most of the others."""

import random
from itertools import count

import pytest

from strikebook import Ledger
from strikebook.intake.homes import EVERY_SHARD, Homes
from strikebook.intake.routed import Routed
from strikebook.logs import layout
from strikebook.producers.simulator import simulate
from strikebook.producers.streams import sources
from strikebook.producers.streams.rows import RowEncoder
from strikebook.schemas.entries import decode_commands
from strikebook.schemas.routing import SETTINGS, Router
from support.rows import row, write_jsonl

ROOTS = ["ABC", "DEF", "GHI", "QRS", "XYZ", "KLM"]
DAY = list(simulate(3, 1500, series=400))
BARE = [each for each in DAY if each["type"] not in (*SETTINGS, "open_day", "close_day")]


def cancel(number, root):
    return row("cancel", "10:00:00", member="M", id=str(number), series=f"{root}140719C00050000")


def stored(ledger):
    return sum(path.stat().st_size for path in ledger.folder.glob("*/commands/*.avro"))


@pytest.mark.parametrize("seed", range(4))
def test_inputs_that_branch_from_each_other_add_each_row_once(tmp_path, monkeypatch, seed):
    draw, numbers = random.Random(seed), count()
    ledger = Ledger.init(tmp_path / "ledger", shards=draw.randint(2, 7))
    inputs, seen = [[]], set()
    for _ in range(25):
        monkeypatch.setattr(sources, "ROWS_PER_CHUNK", draw.choice([1, 3, 8, 100]))
        files = []
        for _ in range(draw.randint(1, 3)):
            earlier = draw.choice(inputs)
            kept = earlier[: draw.choice([len(earlier), draw.randint(0, len(earlier))])]
            more = [(next(numbers), draw.choice(ROOTS)) for _ in range(draw.choice([0, 0, 1, 9]))]
            files.append(kept + more)
        inputs += files
        new = {each for rows in files for each in rows} - seen
        seen |= new
        paths = [tmp_path / f"{number}.jsonl" for number in range(len(files))]
        for path, rows in zip(paths, files, strict=True):
            write_jsonl(path, [cancel(*each) for each in rows])
        assert ledger.submit(paths).added == len(new)
    ledger.match()
    assert ledger.status().commands == len(seen)


def test_receipts_take_no_more_room_on_more_shards(tmp_path):
    rows = [cancel(number, ROOTS[number % 6]) for number in range(3000)]
    sizes = []
    for shards in (1, 16):
        ledger = Ledger.init(tmp_path / str(shards), shards=shards)
        ledger.submit(rows[:6])
        before = stored(ledger)
        ledger.submit(rows)
        sizes.append(stored(ledger) - before)
    assert sizes[1] < 1.02 * sizes[0]


def test_the_start_of_a_file_adds_nothing_though_it_comes_again_with_infer(tmp_path):
    ledger = Ledger.init(tmp_path / "ledger", shards=4)
    ledger.submit(BARE)
    for rows in (1, 2, 7, 50):
        again = ledger.submit(BARE[:rows], infer=True)
        assert (again.added, again.inferred) == (0, 0)


def test_infer_gives_the_same_commands_as_if_each_shard_looked_at_every_row(tmp_path, monkeypatch):
    def logs(name):
        ledger = Ledger.init(tmp_path / name, shards=3)
        assert ledger.submit(BARE + [each | {"time": _next_day(each)} for each in BARE], infer=True)
        return [
            b"".join(b.entries for b in shard.commands.read())
            for shard in layout.open_shards(ledger.folder)
        ]

    quick = logs("quick")
    for_inference = Routed.for_inference

    def with_no_kinds(*arguments):
        rows = for_inference(*arguments)
        return rows._replace(kinds=[0] * len(rows.kinds))

    monkeypatch.setattr(Routed, "for_inference", with_no_kinds)
    assert logs("thorough") == quick


def _next_day(each):
    return each["time"].replace("2014-06-05", "2014-06-06")


def test_an_entry_has_the_home_of_its_command():
    entries, router = list(map(RowEncoder().encode, DAY)), Router(16, True)
    homes = [router.home_of(each) for each in decode_commands(b"".join(entries))[0]]
    assert len(set(homes)) > 3
    assert Homes(router).of(entries) == [EVERY_SHARD if each is None else each for each in homes]
