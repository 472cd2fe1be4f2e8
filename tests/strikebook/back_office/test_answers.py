"""What the clearing house says: its rejects, and its list of what it holds."""

import pytest

from strikebook import InputError
from support.office import MON, THU, TUE, WED, Office, as_text
from support.rows import CALL, PUT

FAULTS = ("rejected_record", "on_file_differs")
REJECT = "date,account,series,reason; {},A,CALL,Unknown firm"
INSTRUMENT = '<Instrmt Sym="XYZ" MMY="20140719" StrkPx="50" PutCall="1"/>'


@pytest.fixture
def office(office):
    """Monday is filed."""
    office.describe("A", "B")
    office.statement(MON, "A,CALL,300; B,CALL,250")
    office.file(MON)
    return office


def load_xml(office, kind, body, **options):
    path = office.ledger.folder.parent / "answer.xml"
    path.write_text(f'<FIXML xmlns="urn:x">\n<Batch><Hdr SID="OCC"/>\n{body}</Batch></FIXML>')
    return office.ledger.load(kind, path, **options)[0]


@pytest.mark.slow
def test_a_reject_is_sent_again_with_all_that_followed_it_until_it_stands(office):
    office.statement(TUE, "A,CALL,400; B,CALL,250")
    office.file(TUE)
    assert office.load("rejects", REJECT.format(MON)).changes.startswith("1 newly rejected")
    assert office.checks(WED, *FAULTS) == [("rejected_record", "A")]
    again = [("add", "A", 300, MON), ("modify", "A", 400, TUE)]
    assert office.file(WED) == again
    assert office.checks(WED, *FAULTS) == office.checks(THU, *FAULTS) == []

    # A file that lists every reject so far rejects only what is new.
    office.load("rejects", f"record,reason; {MON}-1,Unknown firm; {WED}-2,Bad date")
    assert office.file(THU) == again[1:]
    found = office.ledger.filings().select(["record", "status", "reason"])
    assert as_text(found) == [
        (f"{MON}-1", "rejected", "Unknown firm"),
        (f"{MON}-2", "stands", None),
        (f"{TUE}-1", "superseded", None),
        (f"{WED}-1", "superseded", None),
        (f"{WED}-2", "rejected", "Bad date"),
        (f"{THU}-1", "stands", None),
    ]


def test_a_rejected_delete_is_sent_again_and_so_is_the_add_of_the_other_side(office):
    office.statement(TUE, "A,CALL,-300; B,CALL,250")
    sent = office.file(TUE, "action side short_qty effective_date")
    assert sent == [("delete", "bullish", 0, TUE), ("add", "bearish", 300, TUE)]
    office.load("rejects", f"record; {TUE}-1")
    assert office.file(WED, "action side short_qty effective_date") == sent


def test_a_reject_that_is_withdrawn_or_no_longer_owed_sends_nothing(office):
    office.ledger.unload(office.load("rejects", f"record; {MON}-2").load)
    office.load("rejects", REJECT.format(MON))
    office.statement(MON, "A,CALL,30; B,CALL,250", replace=True)
    assert office.file(TUE) == []
    assert office.checks(WED, *FAULTS) == []


def test_rejects_in_fixml_name_a_record_by_its_id_or_by_its_terms(office):
    done = load_xml(
        office,
        "rejects",
        f'''<PosMntRpt ReqID="{MON}-2" Stat="2" RejTxt="No &lt;firm&gt;"/>
        <PosMntRpt ReqID="theirs" Stat="2" BizDt="{MON}" Txt="Late">
          <Pty ID="000-00-0001" Src="7" R="24"/><Pty ID="A" R="89"><Sub ID="x"/></Pty>{INSTRUMENT}
        </PosMntRpt>
        <PosMntRpt ReqID="{MON}-9" Stat="0"/>''',
    )
    assert done.rows == 2
    assert "1 accepted" in done.notices[0]
    assert office.ledger.filings()["reason"].to_pylist() == ["Late", "No <firm>"]
    assert office.raised(TUE) == []


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('<PosMntRpt ReqID="x" Stat="2"/>', "names at line 3 a record that was never filed: x"),
        (f'<PosMntRpt ReqID="{MON}-1"/>', "line 3: has no Stat"),
        ('<PosMntRpt Stat="2"/>', "line 3: needs a record's id"),
        ("<PosMntReq/>", "line 3: has 'PosMntReq', where FIXML's PosMntRpt"),
        ("<PosMntRpt>", "is not valid XML"),
    ],
    ids=range(5),
)
def test_an_answer_that_cannot_be_placed_is_refused(office, body, cause):
    with pytest.raises(InputError, match=cause):
        load_xml(office, "rejects", body)


def test_a_reason_that_names_no_record_is_an_open_check(office):
    office.load("rejects", "record,reason; ,The whole file could not be read; End of report,")
    assert office.raised(TUE) == [("unread_row", None)]


@pytest.mark.slow
def test_each_difference_in_the_list_is_a_check_that_the_next_filing_mends(office):
    office.statement(TUE, "A,CALL,300; B,CALL,250; B,PUT,100")
    office.file(TUE)
    theirs = "account,series,long,short,member; A,CALL,30,0,; B,PUT,100,0,; Z,PUT,0,500,0456"
    with pytest.raises(InputError, match="needs --date"):
        office.load("on-file", theirs)
    office.load("on-file", theirs, date=TUE)
    assert [account for _, account in office.checks(WED, *FAULTS)] == ["A", "B", "B", "Z"]
    assert office.file(WED, "action account series long_qty member effective_date") == [
        ("modify", "A", CALL, 300, "0123", MON),
        ("add", "B", CALL, 250, "0123", MON),
        ("delete", "B", PUT, 0, "0123", TUE),
        ("delete", "Z", PUT, 0, "0456", TUE),
    ]
    assert office.checks(THU, *FAULTS) == office.file(THU) == []


def test_a_list_is_held_against_the_filings_up_to_its_own_date(office):
    office.statement(TUE, "A,CALL,100; B,CALL,400")
    office.file(TUE)
    held = '<PosRpt><Pty ID="{}" R="89"/>%s<Qty Typ="SOD"/><Qty Typ="FIN" Long="{}"/></PosRpt>'
    held %= INSTRUMENT
    load_xml(office, "on-file", held.format("A", 300) + held.format("B", 250), date=MON)
    assert office.checks(WED, *FAULTS) == []
    # It may still have what the last filing took below the threshold, or may not.
    for rows in ("A,CALL,100; B,CALL,400", "B,CALL,400"):
        office.load("on-file", f"account,series,qty; {rows}", date=TUE)
        assert office.checks(WED, *FAULTS) == []
    office.load("on-file", "account,series,qty", date=TUE)
    assert office.file(WED) == [("add", "B", 400, TUE)]


def test_a_firm_that_filed_elsewhere_starts_from_the_list(ledger):
    office = Office(ledger)
    office.describe("A", "B", "C")
    office.statement(TUE, "A,CALL,300; B,CALL,100; C,CALL,200")
    office.load("on-file", "account,series,qty; A,CALL,300; B,CALL,250", date=MON)
    assert office.checks(TUE, *FAULTS) == [("on_file_differs", "B")]
    assert office.file(TUE) == [("modify", "B", 100, TUE), ("add", "C", 200, TUE)]
    office.statement(WED, "C,CALL,200")
    assert office.file(WED) == [("delete", "A", 0, WED)]
