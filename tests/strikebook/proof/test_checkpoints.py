"""Each command that changes a ledger leaves who gave it, when and why, whatever happens to it."""

import datetime
import getpass
import shutil
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256

import pytest

from strikebook import InputError, Ledger, LedgerError, LogWarning, VerificationError
from strikebook.back_office import sending
from strikebook.history import checkpoints
from strikebook.producers.simulator import simulate
from strikebook.services import matching
from strikebook.services.checkpointing import Checkpointer
from support import ROOT, digest_in_a_folder, rows_of
from support.faults import Crash
from support.office import MON, TUE, Office
from support.program import eventually
from support.rows import CALL, row

ROWS = list(simulate(3, 300, days=2))
HELD = [{"account": "A", "series": CALL, "qty": 300}]


def made(ledger, columns="checkpoint action by note"):
    return rows_of(ledger.checkpoints().select(columns.split()))


def loaders(ledger):
    return rows_of(ledger.loads().select(["load", "by"]))


def crash(*_, **__):
    raise Crash


@pytest.mark.slow
def test_each_change_has_one_and_nothing_else_has(any_ledger):
    began, office = datetime.datetime.now(datetime.UTC), Office(any_ledger)
    office.statement(MON, "A,CALL,300", by="ann", note="Monday's")
    office.statement(MON, "A,CALL,300", by="again")
    office.statement(TUE, "A,CALL,400", dry_run=True)
    with pytest.raises(InputError, match="--replace"):
        office.statement(MON, "A,CALL,1", by="refused")
    office.statement(TUE, "A,CALL,400")
    any_ledger.unload(2, by="bo")
    any_ledger.acknowledge(MON, "Asked for", by="cy")
    final = any_ledger.finalize(MON, by="di", note="Filed")
    any_ledger.submit(ROWS[:50])
    any_ledger.match(by="ed")
    digest = any_ledger.run(ROWS, by="flo").digest
    assert made(any_ledger) == [
        (1, "load", "ann", "Monday's"),
        (2, "load", getpass.getuser(), None),
        (3, "unload", "bo", None),
        (4, "acknowledge", "cy", "Asked for"),
        (5, "finalize", "di", "Filed"),
        (6, "match", "ed", None),
        (7, "run", "flo", None),
    ]
    table = any_ledger.checkpoints()
    assert table["digest"].to_pylist()[4::2] == [final, digest]
    assert began < table["time"][0].as_py() < datetime.datetime.now(datetime.UTC)
    assert "unsigned" in table.schema.metadata[b"notices"].decode()
    assert loaders(any_ledger) == [(1, "ann"), (2, getpass.getuser())]
    assert any_ledger.loads()["time"] == table["time"][:2]
    assert table["loads"].to_pylist()[:3] == [[1], [2], []]
    assert any_ledger.verify().checkpoints == 7


def test_who_and_when_are_outside_the_digest(ledger, signing):
    assert ledger.run(ROWS, by="ann", note="Why").digest == digest_in_a_folder(ROWS)
    assert made(ledger, "signer") == [(signing.fingerprint,)]


def test_the_text_that_is_signed_never_changes():
    record = (
        b'{"checkpoint":1,"time":"2026-01-02T03:04:05.000006+00:00","by":"Zo\\u00eb","action":"run",'
        b'"note_sha256":null,"digest":"00","shards":[{"began":0,"commands":1,"events":2,'
        b'"digest":"11"}],"loads":[3],"interrupted":null,"signer":null,"previous":null,'
        b'"note":null,"salt":"ab","signature":null}'
    )
    found = checkpoints.parse(record)
    assert found.record() == record
    assert sha256(found.text).hexdigest()[:16] == "d4c60ef840bc6b9e"


@pytest.mark.parametrize(
    ("author", "said"),
    [({"by": " "}, "--by is blank"), ({"note": "x" * 5000}, "--note .* is longer than")],
)
def test_a_wrong_author_changes_nothing(ledger, author, said):
    with pytest.raises(InputError, match=said):
        ledger.run(ROWS, **author)
    assert ledger.status().commands == 0


def test_a_key_that_cannot_sign_changes_nothing(ledger, keys, monkeypatch):
    for key in (keys.allowed, keys.ours.with_name("missing")):
        keys.use(monkeypatch, key)
        with pytest.raises(LedgerError, match=f"SIGNING_KEY: cannot sign with {key}: ."):
            ledger.load("holdings", HELD, date=MON)
    keys.use(monkeypatch)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="need OpenSSH's ssh-keygen"):
        ledger.run(ROWS)
    assert ledger.status().commands == 0


def test_the_files_before_a_refused_one_have_their_checkpoint(ledger, tmp_path):
    (folder := tmp_path / "in").mkdir()
    (folder / "a.csv").write_text(f"date,account,series,qty\n{MON},A,{CALL},1\n")
    (folder / "b.csv").write_text(f"date,account,series,qty\n{TUE},A,{CALL},some\n")
    (feeds := tmp_path / "feeds.toml").write_text(
        '[feeds.clearing]\nkind = "holdings"\nfiles = "*.csv"\n'
    )
    with pytest.raises(InputError, match=r"b\.csv"):
        ledger.load_feeds(feeds, folder, by="ann")
    assert (made(ledger, "by"), loaders(ledger)) == ([("ann",)], [(1, "ann")])


@pytest.mark.slow
@pytest.mark.parametrize(
    "dies_at",
    [(matching, "catch_up"), (Checkpointer, "finish"), (type(ROOT), "unlink")],
    ids=["before matching", "before its checkpoint", "after its checkpoint"],
)
def test_a_crash_is_mended_by_the_next_command(any_ledger, signing, monkeypatch, dies_at):
    any_ledger.load("holdings", HELD, date=MON, by="ann")
    real = getattr(*dies_at)

    def dying(first, *more, **named):
        is_another_file = dies_at[1] == "unlink" and first.parent.name != "under-way"
        return real(first, *more, **named) if is_another_file else crash()

    with monkeypatch.context() as patch:
        patch.setattr(*dies_at, dying)
        with pytest.raises(Crash):
            any_ledger.load("holdings", HELD, date=TUE, by="bo", note="Late")
    died = datetime.datetime.now(datetime.UTC)
    any_ledger.finalize(MON, by="cy")
    assert made(any_ledger)[1:] == [(2, "load", "bo", "Late"), (3, "finalize", "cy", None)]
    assert loaders(any_ledger) == [(1, "ann"), (2, "bo")]
    assert any_ledger.loads()["time"][1].as_py() < died
    notices = any_ledger.verify(signers=signing.allowed).notices
    assert ("interrupted" in str(notices)) == (dies_at[1] != "unlink")
    assert not list((any_ledger.folder / "under-way").iterdir())


@pytest.mark.parametrize("action", ["run", "finalize"])
def test_a_command_that_died_unanswered_is_still_its_authors(ledger, monkeypatch, action):
    with monkeypatch.context() as patch:
        patch.setattr(matching, "catch_up", crash)
        with pytest.raises(Crash):
            getattr(ledger, action)(ROWS if action == "run" else MON, by="ann", note="Why")
    assert ledger.match(by="bo") > 0
    assert made(ledger) == [(1, action, "ann", "Why")]


def test_a_torn_checkpoint_is_made_again_by_a_command_that_changes_nothing(ledger, signing):
    ledger.run(ROWS[:100])
    ledger.run(ROWS)
    path = ledger.folder / "checkpoints.jsonl"
    path.write_bytes(path.read_bytes()[:-40])
    assert "No checkpoint covers the last 200 commands" in ledger.verify().notices[0]
    with pytest.raises(VerificationError, match="200 commands came after the latest checkpoint"):
        ledger.verify(signers=signing.allowed)
    assert ledger.match() == 0
    [notice] = ledger.verify(signers=signing.allowed).notices
    assert notice == "Checkpoint 2 also covers 200 commands from before its own command."


def test_events_that_were_lost_come_back_to_the_same_places(ledger, signing):
    for stop in (50, 100, 300):
        ledger.run(ROWS[:stop])
    ledger.close()
    shutil.rmtree(ledger.folder / "shard-0/events")
    assert ledger.match() == 300
    ledger.project()
    assert ledger.verify(signers=signing.allowed).checkpoints == 3


def test_a_load_that_overtakes_another_is_not_put_down_to_it(any_ledger, monkeypatch):
    send = sending.send

    def overtaken(*call):
        monkeypatch.setattr(sending, "send", send)
        with Ledger.open(any_ledger.folder) as other:
            other.load("holdings", HELD, date=MON, by="quick")
        send(*call)

    monkeypatch.setattr(sending, "send", overtaken)
    any_ledger.load("holdings", HELD, date=TUE, by="slow")
    assert loaders(any_ledger) == [(1, "quick"), (2, "slow")]


def test_checkpoints_made_at_once_form_one_chain(any_ledger):
    any_ledger.run(ROWS[:20])

    def finish(name):
        with Ledger.open(any_ledger.folder) as own:
            maker = Checkpointer(own.folder, own._shards)
            begun = maker.begin(checkpoints.Author(name, "run", None, name))
            maker.finish(begun._replace(matched=[0]))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(finish, "abcd"))
    assert sorted(made(any_ledger, "by")[1:]) == [(name,) for name in "abcd"]


def test_a_copy_takes_them_along(ledger, where, signing, tmp_path):
    ledger.run(ROWS[:100], by="ann", note="First")
    ledger.run(ROWS, by="bo")
    for _ in range(2):
        ledger.copy(tmp_path / "there", **where)
    with Ledger.open(tmp_path / "there") as there:
        there.copy(tmp_path / "back")
        there.run([row("tick", date="2014-06-09")])
        assert there.verify(signers=signing.allowed).checkpoints == 3
    with Ledger.open(tmp_path / "back") as back:
        assert back.checkpoints() == ledger.checkpoints()


@pytest.mark.slow
def test_a_service_makes_one_at_each_close(tmp_path, where, program, signing):
    with Ledger.init(tmp_path / "ledger", shards=2, **where) as ledger:
        service = program.service("match", "--follow", "--by", "exchange").wait_for("leading", 2)
        first_close = [each["type"] for each in ROWS].index("close_day")
        for count, stop in enumerate((first_close + 1, len(ROWS)), 1):
            ledger.submit(ROWS[:stop])
            service.wait_for("checkpoint", count)
        eventually(lambda: ledger.status().match_lag == 0)
        service.stop()
        assert made(ledger) == [(n, "close", "exchange", None) for n in (1, 2)]
        cited = ledger.report_positions("2014-06-05").schema.metadata[b"digest"].decode()
        assert made(ledger, "digest")[0] == (cited,)
        assert ledger.verify(signers=signing.allowed).notices == []


@pytest.mark.slow
@pytest.mark.parametrize("release", ["format-1", "format-2"])
def test_a_released_ledger_begins_them_when_it_is_next_written(tmp_path, signing, release):
    folder = shutil.copytree(ROOT / "tests/releases" / release / "ledger", tmp_path / "ledger")
    with Ledger.open(folder) as ledger:
        old, had = ledger.status().digest, len(ledger.loads())
        cited = ledger.report_positions("2014-06-05").schema.metadata[b"digest"].decode()
        assert ledger.verify(digest=cited).checkpoints == 0
        ledger.load("accounts", [{"account": "NEW", "name": "Example"}], by="ann")
        assert made(ledger) == [(1, "load", "ann", None)]
        assert loaders(ledger) == [*((n + 1, None) for n in range(had)), (had + 1, "ann")]
        assert ledger.verify(digest=old, signers=signing.allowed).commands_after == 2


def test_altered_checkpoints_are_not_listed_but_stop_no_work(office):
    office.statement(MON, "A,CALL,1", by="ann")
    office.statement(TUE, "A,CALL,2")
    path = office.ledger.folder / "checkpoints.jsonl"
    path.write_bytes(path.read_bytes().replace(b'"ann"', b'"bob"') + b"junk\n")
    office.ledger.finalize(MON)
    with pytest.raises(VerificationError, match="checkpoint 1 has been altered"):
        office.ledger.checkpoints()
    with pytest.warns(LogWarning, match="Who and when are left out"):
        assert loaders(office.ledger) == [(1, None), (2, None)]


def test_a_key_counts_only_while_it_is_allowed(ledger, signing, tmp_path):
    ledger.run(ROWS[:20])
    (allowed := tmp_path / "allowed").write_text(f'a,b valid-after="20200101" {signing.public}')
    assert ledger.verify(signers=allowed).signer == "a"
    for terms in ('valid-before="20200101"', 'namespaces="git"'):
        allowed.write_text(f"a {terms} {signing.public}")
        with pytest.raises(VerificationError, match="does not allow its signer's key"):
            ledger.verify(signers=allowed)
