"""`import fix`, `load fills` and `reconcile`, on logs as other engines write them."""

import gzip
import json
import re

import pytest

from support.fix import cross, order, spread
from support.fix_logs import Log, a_day

CALL = "XYZ140719C00050000"


def imported(program, *arguments):
    result = program("import", "fix", *arguments)
    return list(map(json.loads, result.stdout.splitlines())), result.stderr


@pytest.fixture
def replayed(program):
    program("import", "fix", a_day().write(program), "--output", "day.csv")
    program("run", "day.csv", "--infer")


def test_requests_become_commands_at_the_times_of_their_answers(program):
    common = {"type": "order", "capacity": "firm", "series": CALL, "effect": "open"}
    rows, notices = imported(program, a_day().write(program))
    assert [row.pop("time")[11:] for row in rows] == [
        f"14:00:0{second}Z" for second in ("1.500", 2, 3, 4, 5)
    ]
    sale = {"member": "EAM2", "id": "s1", "side": "sell", "qty": 10, "price": "1.10"}
    assert rows[0] == common | sale | {"account": "FUND"}
    change = {"id": "s1", "new_id": "s2", "qty": 10, "price": "1.20"}
    assert rows[2] == {"type": "replace", "member": "EAM2", "series": CALL, **change}
    assert rows[4] == {"type": "cancel", "member": "EAM2", "id": "s2", "series": CALL}
    assert notices == "Wrote 5 commands.\n"


@pytest.mark.parametrize(
    "form",
    [
        lambda m: f"20140605-14:00:00.000: {m}",
        lambda m: f"20140605-14:00:00.000000000 : {m}\r",
        lambda m: f"<20140605-14:00:00, FIX.4.2:EAM1->ISE, incoming> ({m})",
        lambda m: f"20230814 16:52:29.923 - {m}\nan event of the engine's own",
        lambda m: m.replace("\x01", "|"),
        lambda m: m.replace("\x01", "|")[:-1],
        lambda m: m.replace("\x01", " | "),
        lambda m: "Jun  5 10:00:00 host engine[58]: " + m.replace("\x01", "^A") + " took=5ms",
        lambda m: "IN " + m.replace("\x01", "^a"),
        lambda m: '"' + m.replace("\x01", "\\001") + '"',
        lambda m: m.replace("\x01", "\\u0001"),
    ],
)
def test_every_form_of_log_reads_alike(program, form):
    plain = imported(program, a_day().write(program))
    assert imported(program, a_day().write(program, form=form)) == plain


def test_so_do_other_encodings_fix_44_and_messages_with_no_line_between(program):
    plain, text = (
        imported(program, a_day().write(program)),
        (program.folder / "day.log").read_text(),
    )
    for data in (
        text.encode("utf-16"),
        gzip.compress(text.encode()),
        text.replace("\n", "").encode(),
    ):
        (program.folder / "other").write_bytes(data)
        assert imported(program, "other") == plain
    assert imported(program, a_day("FIX.4.4").write(program)) == plain


def test_a_wrong_checksum_is_a_warning_with_its_line(program):
    name = a_day().write(program, form=lambda m: m.replace("38=3", "38=2"))
    rows, notices = imported(program, name)
    assert (rows[3]["qty"], notices.count("wrong checksum")) == (2, 1)
    assert "day.log has a wrong checksum at line 9" in notices


@pytest.mark.parametrize(
    ("form", "message"),
    [
        (lambda m: m.replace("\x01", ""), "day.log, line 1: has nothing between its fields"),
        (lambda m: "no message", "has no FIX message"),
        (lambda m: m.replace("38=3", "38=x"), "line 9: tag 38 (OrderQty) 'x' is not a number"),
        (
            lambda m: m[: m.find("44=1.25") + 6] if "44=1.25" in m else m,
            "line 9: tag 44 (Price) is missing",
        ),
        (lambda m: m if "35=8" in m else "", "`load fills` and `reconcile` read those"),
    ],
)
def test_what_would_be_a_guess_is_refused(program, form, message):
    arguments = ("import", "fix", a_day().write(program, form=form), "--output", "out.jsonl")
    assert message in program(*arguments, status=2).stderr
    assert not (program.folder / "out.jsonl").exists()


def test_repeats_count_once_and_the_directions_may_be_in_separate_files(program):
    log = a_day()
    plain, _ = imported(program, log.write(program))
    log.sent("EAM1", order("b1", "buy", 4, "1.10").replace("|", "|97=Y|", 1), 6)
    log.write(program, "in.log", lambda m: m if "35=8" in m else "")
    log.write(program, "out.log", lambda m: "" if "35=8" in m else m)
    (program.folder / "events.log").write_text("Initiated logon request\n")
    rows, notices = imported(program, "in.log", "out.log", "day.log", "events.log")
    assert "events.log has no FIX message" in notices
    assert rows == plain
    assert "Left out 6 repeats" in notices


def test_what_is_left_out_or_added_or_guessed_is_said(program):
    log = a_day()
    log.sent("EAM1", order("r", "buy", 1, "1.00"), 6).told("EAM1", "11=r|150=8", 6)
    log.sent("EAM1", "35=D|11=stock|55=XYZ|54=5|38=100|40=1", 7)
    log.sent("EAM1", order("u", "buy", 1, "1.00", "8020=1"), 7)
    log.sent("EAM1", spread("short", 1, "1.00").replace("555=2", "555=3"), 7)
    other = order("c", "buy", 1, "1.00", "204=|47=C|541=|200=201407|205=3|202=50.00")
    log.sent("EAM1", other, 8).told("EAM1", "11=c|41=c|150=4", 9)
    rows, notices = imported(program, log.write(program), "--client", "EAM1=FIRM")
    assert [(row["type"], row["member"], row["id"]) for row in rows[5:]] == [
        ("order", "FIRM", "c"),
        ("cancel", "FIRM", "c"),
    ]
    assert (rows[5]["capacity"], rows[5]["series"]) == ("priority_customer", "XYZ140703C00050000")
    for words in (
        "1 message that the exchange refused",
        "1 message about stock",
        "Left out day.log, line 18: tag 8020",
        "Left out day.log, line 19: tag 555 (NoLegs) is 3, and 2 legs follow",
        "Added 1 cancel",
        "own time for 1 message",
        "capacity of 1 order",
    ):
        assert words in notices
    assert "r" in [row["id"] for row in imported(program, "day.log", "--with-refused")[0]]


def test_standard_legs_crosses_and_lines_without_comp_ids(program):
    leg = "600=XYZ|608={}|610=20140719|612={}|623={}|624={}|687=5"
    legs = f"555=2|{leg.format('OCXXXX', 50, 1, 1)}|{leg.format('OPXXXX', 45, 2, 2)}"
    log = Log("FIX.4.4").sent("EAM1", cross("x", "P", 5, "1.10", "9043=2|9044=1.05"), 1)
    log.add("", spread("m", 5, "-0.50", "54=2", legs), 2)
    auction, package = imported(program, log.write(program))[0]
    assert (auction["contra_id"], auction["auto_match"], auction["mechanism"]) == (
        "xc",
        "1.05",
        "pim",
    )
    assert (package["member"], package["side"], package["price"]) == ("EAM1", "sell", "-0.50")
    assert package["legs"] == f"+1 {CALL} -2 XYZ140719P00045000"


@pytest.mark.parametrize("version", ["FIX.4.2", "FIX.4.4"])
def test_a_replayed_log_reconciles(program, replayed, version):
    name = a_day(version).write(program)
    assert program("reconcile", name, name).stdout == (
        "Compared 3 filled orders of 2 members, 2014-06-05: no difference.\n"
    )
    assert program.json("reconcile", name) == []


def differences(program, log, *flags, **options):
    rows = program.json("reconcile", log.write(program, **options), *flags, status=1)
    return [(each["id"], each["log_fills"], each["ledger_fills"], each["explain"]) for each in rows]


def test_each_order_that_differs_is_listed_by_its_first_id(program, replayed):
    def without(exec_id):
        return lambda m: "" if f"17={exec_id}" in m else m

    assert differences(program, a_day(), form=without("E3")) == [
        ("s1", "4 at 1.10", "4 at 1.10, 3 at 1.20", "strikebook explain 2")
    ]
    assert differences(program, a_day(), form=lambda m: m.replace("31=1.1\x01", "31=1.15\x01")) == [
        ("s1", "4 at 1.15, 3 at 1.20", "4 at 1.10, 3 at 1.20", "strikebook explain 1")
    ]
    extra = a_day().told("EAM1", "11=new|17=E9|150=2|54=1|32=1|31=2", 9)
    assert differences(program, extra) == [("new", "1 at 2.00", "", None)]
    altered_copy = a_day().told("EAM1", "11=b2|17=E2|150=2|54=1|32=2|31=1.20", 4)
    assert [each[0] for each in differences(program, altered_copy)] == ["b2"]

    def no_b2(message):
        return "" if "11=b2" in message else message

    assert differences(program, a_day(), form=no_b2) == [
        ("b2", "", "3 at 1.20", "strikebook explain 2")
    ]
    program("reconcile", "day.log", "--logged-only")


def test_a_comp_id_that_is_no_member_is_named(program, replayed):
    name = a_day().write(program, form=lambda m: m.replace("EAM1", "DESK"))
    assert "no order of DESK" in program("reconcile", name, status=1).stderr
    program("reconcile", name, "--client", "DESK=EAM1")


@pytest.mark.parametrize(
    ("bust", "correction"), [("20=1|150=2", "20=2|150=2"), ("20=|150=H", "20=|150=G")]
)
def test_busts_and_corrections_apply(program, replayed, bust, correction):
    log = a_day()
    for comp_id, id, side, last in (("EAM1", "b1", 1, "E2"), ("EAM2", "s1", 2, "E3")):
        log.told(comp_id, f"11={id}|54={side}|17=C{side}|19=E1|{correction}|32=4|31=1.07", 6)
        log.told(comp_id, f"11={id}|54={side}|19=C{side}|{correction}|32=4|31=1.05", 7)
        log.told(comp_id, f"54={side}|19={last}|{bust}|32=3|31=1.20", 8)
    assert len(differences(program, log)) == 3
    busts = [{"trade_id": 1, "price": "1.05"}, {"trade_id": 2}]
    lines = (json.dumps({"type": "bust", "time": "2014-06-05T10:01", **each}) for each in busts)
    program("run", "-", stdin="\n".join(lines))
    program("reconcile", "day.log")


def held(program):
    query = "select account, sum(qty)::int as qty from loaded_fills group by all order by all"
    return {row["account"]: row["qty"] for row in program.json("sql", query)}


def test_load_fills_reads_a_log_as_it_grows(program):
    log = a_day().told("EAM1", "11=b2|17=E2|150=2|54=1|32=3|31=1.20", 4)
    log.told("EAM1", "11=f|17=E8|150=2|167=FUT|54=1|32=1|31=9", 5)
    notices = program("load", "fills", log.write(program)).stderr
    assert held(program) == {"EAM1": 7, "FUND": -7}
    assert "2 fills with no account" in notices
    assert "1 report repeated a fill" in notices
    assert "1 fill of neither options nor stock" in notices
    # An allocation: ISE takes the fill back, and sends it again as if it were new.
    log.told("EAM1", "11=b2|19=E2|20=1|150=2|54=1|32=3|31=1.20", 6)
    log.told("EAM1", "11=b2|17=E4|150=0|1=SUB|54=1|32=3|31=1.20", 6)
    program("load", "fills", log.write(program))
    assert held(program) == {"EAM1": 4, "FUND": -7, "SUB": 3}
    late = Log().told("EAM2", "11=s2|1=FUND|19=E3|20=1|150=1|54=2|32=3|31=1.20", 9)
    assert "its reversal" in program("load", "fills", late.write(program, "late.log")).stderr
    assert held(program) == {"EAM1": 4, "FUND": -4, "SUB": 3}
    assert "load fills" in program("load", "holdings", "day.log", status=2).stderr


def test_legs_count_and_their_package_does_not(program):
    package = "11=m|17=P|150=2|442=3|167=MLEG|541=|201=|202=|54=1|32=5|31=2"
    log = Log().told("EAM1", package, 1)
    assert "442=2" in program("load", "fills", log.write(program), status=2).stderr
    log.told("EAM1", "11=m|17=L1|150=2|442=2|167=MLEG|54=1|32=5|31=3", 1)
    log.told("EAM1", "11=m|17=L2|150=2|442=2|167=MLEG|541=|201=|202=|54=5|32=500|31=48.12345", 1)
    program("load", "fills", log.write(program), "--account", "A")
    assert program.csv(
        "sql", "select account, series, qty::int q, price from loaded_fills order by line"
    ) == [
        {"account": "A", "series": CALL, "q": "5", "price": "3.000000"},
        {"account": "A", "series": "XYZ", "q": "-500", "price": "48.123450"},
    ]


def test_a_table_that_quotes_messages_is_still_a_table(program):
    row = f"2014-06-05,A,{CALL},2,{a_day().messages[4]}"
    (program.folder / "fills.csv").write_text(f"date,account,series,qty,raw\n{row}\n")
    program("load", "fills", "fills.csv")
    assert held(program) == {"A": 2}


def test_one_port_may_act_for_two_firms_that_its_reports_do_not_name(program, replayed):
    def on_one_port(message):
        return re.sub("56=EAM.", "56=PORT", re.sub("49=(EAM.)", "49=PORT\x0150=\\1", message))

    assert "of 2 members" in program("reconcile", a_day().write(program, form=on_one_port)).stdout
    assert {row["member"] for row in imported(program, "day.log")[0]} == {"EAM1", "EAM2"}
