import hashlib
import json
import random
import shutil

import pytest
from avro.datafile import DataFileReader
from avro.io import DatumReader

from strikebook import Ledger
from strikebook.history import snapshots
from strikebook.producers.simulator import simulate
from strikebook.schemas.entries import decode_events, encode
from support.market import to_command
from support.program import IS_INSTALLED
from support.rows import write_jsonl

ROWS = list(simulate(11, 12_000, days=2))


@pytest.fixture(scope="module")
def digest(tmp_path_factory):
    with Ledger.open(tmp_path_factory.mktemp("whole")) as ledger:
        return ledger.run(ROWS).digest


@pytest.mark.slow
@pytest.mark.parametrize(
    ("interpreted", "hash_seed", "zone"),
    [(False, "1", "Asia/Tokyo"), (True, "2", "America/Los_Angeles"), (True, "3", "UTC")],
)
def test_same_digest_compiled_or_not_under_any_hash_seed_and_time_zone(
    program, tmp_path, digest, interpreted, hash_seed, zone
):
    if not (interpreted or IS_INSTALLED):
        pytest.skip("`make test` builds the compiled package")
    options = {"interpreted": interpreted, "env": {"PYTHONHASHSEED": hash_seed, "TZ": zone}}
    assert ("interpreted" if interpreted else "compiled") in program.process("--version", **options)
    write_jsonl(tmp_path / "day.jsonl", ROWS)
    result = json.loads(program.process("run", "day.jsonl", "--format", "json", **options))
    assert result["digest"] == digest
    program("replay", "--expect", digest)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_same_digest_in_pieces_with_or_without_snapshots(ledger, digest, monkeypatch, seed):
    monkeypatch.setattr(snapshots, "EVENTS_PER_SNAPSHOT", 1)
    draw = random.Random(seed)
    cuts = [0, *sorted({4095, 4096, 4097, *draw.sample(range(1, len(ROWS)), 12)}), len(ROWS)]
    for start, stop in zip(cuts, cuts[1:], strict=False):  # noqa: RUF007
        ledger.submit(ROWS[start:stop])
        if draw.random() < 0.7:
            ledger.match()
        if draw.random() < 0.3:
            shutil.rmtree(ledger.folder / "shard-0/snapshots", ignore_errors=True)
    ledger.match()
    assert ledger.status().digest == ledger.replay().digest == digest


@pytest.mark.slow
def test_the_digest_is_what_the_docs_say(ledger):
    """Worked out here from the entries alone."""
    ledger.run(ROWS)
    answers = {}
    for batch in ledger._shards[0].events.read():
        for event in decode_events(batch.entries)[0]:
            answers.setdefault(event.command_seq, []).append(event)

    def sha(*parts):
        return hashlib.sha256(b"".join(parts)).digest()

    def hashed(message):
        """An added field that has its default is left out. It is a zero byte at the end."""
        has_one = message.TYPE in ("risk_limits", "risk_limits_set", "class", "class_set", "bust")
        return encode(message)[:-1] if has_one else encode(message)

    link, commands, events = sha(b"edition %d" % ledger.status().edition), [], []
    for number, row in enumerate(ROWS, 1):
        commands.append(hashed(to_command(row)))
        events += map(hashed, answers[number])
        if len(commands) == 4096 or answers[number][-1].TYPE == "day_closed":
            link, commands, events = sha(link, sha(*commands), sha(*events)), [], []
    assert ledger.status().digest == sha(sha(link, sha(*commands), sha(*events))).hex()


@pytest.mark.filterwarnings("error")
def test_apache_avro_reads_the_logs_and_snapshots(ledger):
    ledger.run(simulate(11, 600, days=2))

    def messages(pattern):
        found = []
        for path in sorted(ledger.folder.glob(pattern)):
            with DataFileReader(path.open("rb"), DatumReader()) as reader:
                found += [record["message"] for record in reader]
        return found

    commands, events = messages("*/commands/*.avro"), messages("*/events/*.avro")
    assert (len(commands), commands[1]["member"]) == (600, "PMM")
    assert [event["seq"] for event in events] == list(range(1, ledger.status().events + 1))
    assert any(event.get("tax_id") for event in messages("*/snapshots/*.avro"))
