"""`file`: what is sent, what refuses it, and what a crash or a race leaves."""

import hashlib
import shutil
import stat
from xml.etree import ElementTree

import pytest
import xmlschema

from strikebook import InputError, Ledger
from strikebook.back_office import finalizing, sending
from strikebook.logs import base
from strikebook.logs.local import LocalWriter
from strikebook.support import disk
from support import SHARED, needs_shared, rows_of
from support.clearing_house import messages
from support.office import FRI, MON, THU, TUE, WED, Office, as_text
from support.rows import CALL, day, position, reference


@pytest.fixture
def office(office):
    office.describe("A", "B")
    return office


def files(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*")}


@pytest.mark.slow
def test_on_ordinary_days_a_filing_is_the_report(office):
    office.load("groups", "group,account; G,A; G,B")
    books = {
        MON: "A,CALL,150; B,CALL,60; A,PUT,300; B,XYZ140604P00050000,5",
        TUE: "A,CALL,100; B,CALL,60; A,PUT,-30; B,XYZ140604P00050000,5",  # two sides fall below
        WED: "A,CALL,100; B,CALL,70; A,PUT,-30",
        THU: "A,CALL,-300; B,CALL,200; A,XYZ,1000",
        FRI: "A,CALL,-300; A,XYZ,2000",
    }
    counts = []
    for date, book in books.items():
        office.statement(date, book)
        if date == THU:
            office.load("accounts", "account,name; A,Renamed")
        report = office.ledger.report_positions(date)
        records = office.ledger.file(date, office.ledger.folder.parent).records
        assert records.drop_columns("record").equals(report)
        counts.append(len(records))
    assert counts == [4, 2, 3, 4, 2]


def test_it_makes_the_day_final_and_writes_the_same_private_files_again(office, tmp_path):
    ledger = office.ledger
    office.statement(MON, "A,CALL,300")
    first = ledger.file(MON, tmp_path / "new" / "out", by="reviewer")
    written = files(first.positions_file.parent)
    assert sorted(written) == [f"groups-{MON}.xml", f"positions-{MON}.xml"]
    assert stat.S_IMODE(first.groups_file.stat().st_mode) == 0o600
    [hashes] = rows_of(ledger.sql("select groups_sha256, positions_sha256 from log.filed"))
    assert hashes == tuple(hashlib.sha256(written[name]).hexdigest() for name in sorted(written))
    assert ledger.report_positions(MON).schema.metadata[b"status"] == b"closed"
    assert rows_of(ledger.checkpoints().select(["action", "by"]))[-1] == ("file", "reviewer")

    office.statement(MON, "A,CALL,900", replace=True)
    office.load("accounts", "account,name; A,Renamed")
    digest, again = ledger.status().digest, ledger.file(MON, tmp_path / "again")
    assert (again.is_repeat, again.notices, files(tmp_path / "again")) == (True, [], written)
    assert again.records.equals(first.records)
    assert ledger.status().digest == digest


def test_it_refuses_an_open_check_and_an_account_with_no_member_and_changes_nothing(office):
    office.statement(MON, "A,CALL,300; C,CALL,200; D,CALL,199")
    digest = office.ledger.status().digest
    with pytest.raises(InputError, match=r"(?s)no member for 1 account: 'C'.*1 missing_details"):
        office.file(MON)
    assert office.ledger.status().digest == digest
    office.ledger.acknowledge(MON, "Asked for")
    with pytest.raises(InputError, match=r"no member for 1 account: 'C'. [^\n]*$"):
        office.file(MON)
    assert files(office.ledger.folder.parent / "out") == {}
    office.load("accounts", "account,member; C,0123")
    assert office.file(MON, "account flags")[1][1].startswith("missing name")


def test_days_are_filed_in_order_and_only_one_with_no_change_may_be_skipped(office):
    office.statement(MON, "A,CALL,300")
    office.statement(WED, "A,CALL,400")
    office.file(MON)
    with pytest.raises(InputError, match=f"since {WED} has 1 record unfiled"):
        office.file(THU)
    assert office.file(WED) == [("modify", "A", 400, WED)]
    with pytest.raises(InputError, match=f"{TUE} cannot be filed, since {WED} has been"):
        office.file(TUE)
    with pytest.raises(InputError, match="is not a trading day or a business day"):
        office.file("2014-06-07")
    with pytest.raises(InputError, match="--allow-gap"):
        office.file("2014-07-07")


def test_a_day_that_trading_made_final_is_filed_by_all_that_is_known(ledger):
    office = Office(ledger)
    ledger.run(reference(MON) + day(MON, position("EAM1", 300)))
    office.describe("EAM1")
    assert office.file(MON, "account name") == [("EAM1", "EAM1 LLC")]
    ledger.run(day(TUE, close=False))
    with pytest.raises(InputError, match="still open"):
        office.file(TUE)


def test_a_folder_that_cannot_be_written_is_refused_before_anything_is_recorded(office, tmp_path):
    office.statement(MON, "A,CALL,300")
    (tmp_path / "taken").write_text("")
    with pytest.raises(InputError, match=r"--into .*taken"):
        office.ledger.file(MON, tmp_path / "taken")
    assert office.ledger.filings().num_rows == 0


def test_groups_are_a_submission_of_their_own(office, tmp_path):
    office.statement(MON, "A,CALL,5")
    office.load("groups", f"group,account,from,to,controller; G,A,2014-01-15,,<Fund>; G,B,,{MON},")

    def sent(date):
        found = messages(office.ledger.file(date, tmp_path).groups_file)
        return [
            (each.get("TransTyp"), each.get("BizDt"), *(party.get("ID") for party in each))
            for each in found
        ]

    assert sent(MON) == [
        ("0", "2014-01-15", "0123", "G", "<Fund>", "A"),
        ("0", MON, "0123", "G", "B"),
    ]
    office.load("rejects", f"record,reason; {MON}-1,Unknown group")
    assert sent(TUE) == [
        ("0", "2014-01-15", "0123", "G", "<Fund>", "A"),
        ("2", TUE, "0123", "G", "B"),
    ]
    assert sent(WED) == []
    found = as_text(office.ledger.filings().select(["date", "status", "account", "series"]))
    assert found == [
        (MON, "rejected", "A", None),
        (MON, "superseded", "B", None),
        (TUE, "stands", "A", None),
        (TUE, "stands", "B", None),
    ]


@pytest.fixture
def personal(office, tmp_path):
    header = "account,member,kind,name,address,address2,city,state,zip,country,tax_id,group"
    row = "A,0123,firm,Ann & <Co>,1 Example Way,Floor 2,Town,NY,00501,US,000-00-0001,G"
    office.load("accounts", f"{header}; {row}")
    office.statement(MON, "A,CALL,300; B,CALL,-200")
    return office.ledger.file(MON, tmp_path)


def test_a_record_has_the_accounts_type_its_address_in_parts_and_the_kind_of_tax_id(personal):
    def parties(message):
        return [
            (
                each.get("R"),
                each.get("ID"),
                each.get("Src"),
                {s.get("Typ"): s.get("ID") for s in each},
            )
            for each in message.findall("{*}Pty")
        ]

    one, other = map(parties, messages(personal.positions_file))
    address = {"37": "1 Example Way, Floor 2", "34": "Town", "35": "NY", "36": "00501", "38": "US"}
    assert one == [
        ("4", "0123", None, {"26": "F"}),
        ("89", "A", None, {"5": "Ann & <Co>", **address}),
        ("87", "G", None, {}),
        ("24", "000-00-0001", "7", {}),
    ]
    assert (other[0][3], other[-1][2]) == ({"26": "C"}, "8")


@pytest.mark.slow
@needs_shared("data/fixml")
def test_both_files_pass_the_schema_where_it_covers_them(personal):
    """It has no RgstInstrctns, but it has that message's parties."""
    schema = xmlschema.XMLSchema(SHARED / "data/fixml/fixml-positions-impl-5-0-SP2.xsd")
    for path in (personal.positions_file, personal.groups_file):
        whole = ElementTree.parse(path).getroot()
        for message in messages(path):
            assert len(message) > 0
            for party in message.findall("{*}Pty"):
                schema.types["Parties_Block_t"].validate(party)
        if path == personal.groups_file:
            whole[0][:] = []
        schema.validate(whole)
    party.set("R", "owner")
    assert not schema.types["Parties_Block_t"].is_valid(party)


CRASHES = [
    (LocalWriter, "append", 0),
    (LocalWriter, "append", 1),
    (LocalWriter, "append", 2),
    (finalizing, "tell", 0),
    (disk, "write_whole", 1),
]


@pytest.mark.slow
def test_a_crash_at_any_point_leaves_no_unrecorded_file_and_a_repeat_finishes(
    office, tmp_path, monkeypatch
):
    monkeypatch.setattr(sending, "ROWS_PER_BATCH", 1)
    monkeypatch.setattr(base, "BATCHES_PER_APPEND", 1)
    office.statement(MON, "A,CALL,300; B,CALL,400")
    office.ledger.close()
    results = []
    for number, crash in enumerate([None, *CRASHES]):
        folder = shutil.copytree(office.ledger.folder, tmp_path / f"ledger-{number}")
        out = tmp_path / f"out-{number}"
        with Ledger.open(folder) as ledger:
            if crash:
                with monkeypatch.context() as patch:
                    patch.setattr(*crash[:2], failing(getattr(*crash[:2]), crash[2], out))
                    with pytest.raises(KeyboardInterrupt):
                        ledger.file(MON, out)
                ledger.match()
                assert ledger.filings().num_rows in ((2,) if files(out) else (0, 2))
            ledger.file(MON, out)
            results.append((files(out), ledger.replay().digest, rows_of(ledger.filings())))
    assert results == [results[0]] * len(results)


def failing(function, after, out):
    """Of the files that are written, only those of the filing count."""
    allowed = iter(range(after))

    def fail(first, *rest):
        if getattr(first, "parent", out) == out and next(allowed, None) is None:
            raise KeyboardInterrupt
        return function(first, *rest)

    return fail


def test_a_filing_that_a_load_overtakes_is_worked_out_again(any_ledger, tmp_path, monkeypatch):
    office, send = Office(any_ledger), sending.send
    office.describe("A")
    office.statement(MON, "A,CALL,300")

    def overtaken(*call):
        monkeypatch.setattr(sending, "send", send)
        with Ledger.open(any_ledger.folder) as other:
            rows = [{"account": "A", "series": CALL, "qty": 400}]
            other.load("holdings", rows, date=MON, replace=True)
        send(*call)

    monkeypatch.setattr(sending, "send", overtaken)
    assert office.file(MON) == [("add", "A", 400, MON)]
    assert any_ledger.filings()["long_qty"].to_pylist() == [400]


def test_finalize_names_the_checks_that_are_open(program):
    (program.folder / "h.csv").write_text(f"account,series,qty\nA,{CALL},300\n")
    program("load", "holdings", "h.csv", "--date", FRI)
    said = program("finalize", "--date", "2014-06-07").stderr
    assert (
        f"1 check is open (1 missing_details); see `strikebook report checks --date {FRI}`" in said
    )
