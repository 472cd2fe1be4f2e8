"""`load groups`: who acts in concert with whom, and on which days."""

import pytest

from strikebook import InputError
from support import rows_of
from support.office import FRI, MON, THU, TUE, WED
from support.rows import CALL

BOOK = "A,CALL,15000; B,CALL,12000; C,CALL,10"


def counted(office, first=MON, last=THU, **options):
    found = office.ledger.report_limits(from_=first, to=last, all_holders=True, **options)
    days = {}
    for date, holder, contracts in rows_of(found.select(["date", "holder", "counted"])):
        days.setdefault(str(date), {})[holder] = contracts
    return days


APART = {"A": 15000, "B": 12000, "C": 10}
TOGETHER = {"G": 27000, "C": 10}


def test_a_membership_holds_from_its_first_day_through_its_last(office):
    office.statement(MON, BOOK)
    office.load("groups", f"Group,Account,From,To; G,A,{TUE},9999-12-31; G,B,{TUE},{WED}")
    assert counted(office) == {
        MON: APART,
        TUE: TOGETHER,
        WED: TOGETHER,
        THU: {"G": 15000, "B": 12000, "C": 10},
    }


def test_lists_with_dates_may_come_in_any_order_and_add_to_the_accounts_own_groups(office):
    office.statement(MON, BOOK)
    office.load("accounts", "account,group; C,H")
    office.load("groups", "group,account; G,A; G,C", date=WED)
    office.load("groups", "group,account; G,A; G,B", date=TUE)
    assert counted(office, last=WED) == {
        MON: {"A": 15000, "B": 12000, "H": 10},
        TUE: {"G": 27000, "H": 10},
        WED: {"G": 15010, "B": 12000, "H": 10},
    }
    assert rows_of(office.ledger.sql('select "group" from accounts order by account')) == [
        ("G",),
        (None,),
        ("G; H",),
    ]


def test_a_member_that_a_list_drops_has_left_and_was_a_member_until_then(office):
    office.statement(MON, BOOK)
    office.load("groups", "group,account; G,A; G,B")
    office.ledger.finalize(TUE)
    done = office.load("groups", "group,account; G,A")
    assert done.changes == "0 new, 0 changed and 1 dropped"
    assert "the account 'B' leaves the group 'G'" in done.notices[0]
    days = counted(office, TUE, WED, restated=True)
    assert days == {TUE: TOGETHER, WED: {"G": 15000, "B": 12000, "C": 10}}

    assert office.load("groups", "account,group; A,G").status == "repeated"
    assert office.load("groups", "group,account").status == "in_force"
    assert counted(office, WED, WED) == {WED: APART}


def test_a_correction_takes_the_place_of_the_last_list_until_it_is_withdrawn(office):
    office.statement(MON, BOOK)
    office.load("groups", "group,account; G,A; G,C")
    office.ledger.finalize(TUE)
    done = office.load("groups", "group,account; G,A; G,B", replace=True)
    assert office.statuses() == ["in_force", "replaced", "in_force"]
    assert counted(office, MON, MON, restated=True) == {MON: TOGETHER}
    office.ledger.unload(done.load)
    assert counted(office, MON, MON, restated=True) == {MON: {"G": 15010, "B": 12000}}


def test_a_later_list_reaches_back_by_its_rows_own_dates(office):
    office.statement(MON, BOOK)
    office.load("groups", "group,account; G,A; G,C")
    office.ledger.finalize(WED)
    office.load("groups", f"group,account,from,to; G,A,,; G,B,{TUE},; G,C,,{MON}")
    assert counted(office, MON, TUE, restated=True) == {
        MON: {"G": 15010, "B": 12000},
        TUE: TOGETHER,
    }


def test_a_total_is_no_group_unless_it_has_several_members(office):
    done = office.load("groups", "group,account; G,A; G,B; Total,2")
    assert (done.rows, "has a total at line 4" in done.notices[0]) == (2, True)
    assert office.load("groups", "group,account; Total,A; Total,B").rows == 2


def test_each_source_has_a_list_of_its_own(office):
    office.statement(MON, BOOK)
    office.load("groups", "group,account; G,A", source="east")
    office.load("groups", "group,account; G,B", source="west")
    assert counted(office, MON, MON) == {MON: TOGETHER}


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (f"G,A,{WED},{TUE}", "column 'to': '2014-06-03' is before the row's first day"),
        (",A,,", "column 'group': is blank"),
        ("None,A,,", "column 'group': is blank"),
        ("G,,,", "column 'account': is blank"),
    ],
)
def test_a_bad_row_is_refused(office, row, cause):
    with pytest.raises(InputError, match=f"line 3: {cause}"):
        office.load("groups", f"group,account,from,to; G,B,,; {row}; G,C,,")


@pytest.mark.parametrize("title", ["To", "End Date", "Valid To", "Until"])
def test_an_accounts_file_with_an_end_date_is_refused(office, title):
    header = f"account,group,{title}; A,G,; B,G,"
    with pytest.raises(InputError, match=f"line 3: column '{title}'.*`load groups`"):
        office.load("accounts", header + FRI)
    assert office.load("accounts", header + "12/31/9999").status == "in_force"
    assert office.load("accounts", header.replace("G", "H") + FRI, ignore=[title]).load == 2


def test_an_accounts_file_says_who_leaves_a_group(office):
    assert office.load("accounts", "account,group; A,G; B,G; C,G").notices == []
    assert office.load("accounts", "account,name; A,Ann").notices == []
    said = office.load("accounts", "account,group; A,H; B,; C,G; C,H").notices
    assert [each.split(" says that ")[1].split(";")[0].rstrip(".") for each in said] == [
        "the account 'A' leaves the group 'G'",
        "the account 'B' leaves the group 'G'",
    ]


def test_the_trail_of_a_group_has_its_members_of_that_day_or_of_any(office):
    office.statement(MON, BOOK)
    office.load("groups", f"group,account,to; G,A,; G,B,{MON}")
    office.ledger.unload(office.load("groups", "group,account; G,C", source="wrong").load)

    def trail(**options):
        found = office.ledger.audit_positions(group="G", **options)
        return rows_of(found.select(["account", "balance"]))

    assert trail() == trail(date=MON, series=CALL) == [("A", 15000), ("B", 12000)]
    assert trail(date=TUE) == [("A", 15000)]
    with pytest.raises(InputError, match="has no group 'H'; the nearest: 'G'"):
        office.ledger.audit_positions(group="H")
