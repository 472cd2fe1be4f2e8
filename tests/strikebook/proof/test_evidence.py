"""A bundle has all that is its subject's, nothing of anyone else's, and shows any change to it."""

import csv
import datetime
import io
import json
import re
import subprocess
import warnings
import zipfile
from hashlib import sha256

import pytest

from strikebook import InputError, Ledger, VerificationError
from strikebook.history import checkpoints
from strikebook.producers.simulator import simulate
from strikebook.proof.evenings import evening
from support import ROOT, rows_of
from support.office import MON, TUE, WED, Office

# One worker takes them all, so that the ledger is made once.
pytestmark = pytest.mark.xdist_group("evidence")

ACCOUNTS = (
    "account,name,tax_id,group,member; A1,=Example One,00-0000001,G,M;"
    "A2,Example Two,00-0000002,,M; OTHER,Quiet Heron Partners,00-0000002,,M;"
    "G,Namesake Ibis,00-0000004,,M"
)
OF_OTHERS = "OTHER|Heron|Ibis|00-0000004|77777|88888"


def unpacked(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def table(files, name, columns):
    rows = csv.DictReader(io.StringIO(files[name]))
    return [tuple(row[column] for column in columns.split()) for row in rows]


@pytest.fixture(scope="module")
def week(tmp_path_factory, keys):
    """Monday is final, and then is corrected and has an account join the group."""
    with pytest.MonkeyPatch.context() as patch:
        keys.use(patch)
        with Ledger.open(tmp_path_factory.mktemp("week") / "ledger") as ledger:
            office, others = Office(ledger), "OTHER,CALL,77777; G,CALL,88888"
            office.load("accounts", ACCOUNTS, note="Heron is new")
            office.statement(MON, f"A1,CALL,300; A2,CALL,250; {others}", by="ann")
            ledger.acknowledge(MON, "OTHER has an exemption", account="OTHER")
            ledger.finalize(MON)
            office.statement(TUE, f"A1,CALL,400; A2,CALL,250; {others}")
            fixed = f"A1,CALL,26000; A2,CALL,250; {others}"
            office.statement(MON, fixed, replace=True, by="bo", note="Mistyped")
            office.load("accounts", "account,group; A2,G")
            ledger.acknowledge(MON, "Asked for", account="A1", check="missing_details", by="cy")
            path = ledger.folder.parent / "G.zip"
            return ledger.folder, ledger.evidence(path, holder="G", from_="2014-01-01", to=WED)


@pytest.mark.slow
def test_a_holders_bundle_has_each_day_twice_and_the_rows_behind_them(week):
    folder, made = week
    files = unpacked(made.file)
    assert table(files, "days.csv", "date checkpoint status differs_now") == [
        (MON, "4", "final", "true"),
        (TUE, "5", "provisional", "true"),
    ]
    limits = "date holder contracts breach"
    assert table(files, "evening/limits.csv", limits)[:2] == [
        (MON, "A2", "250", "false"),
        (MON, "G", "300", "false"),
    ]
    assert table(files, "now/limits.csv", limits) == [
        (MON, "G", "26250", "true"),
        (TUE, "G", "650", "false"),
    ]
    assert table(files, "evening/changes.csv", "date action account long_qty name") == [
        (MON, "add", "A1", "300", "'=Example One"),
        (MON, "add", "A2", "250", "Example Two"),
        (TUE, "modify", "A1", "400", "'=Example One"),
    ]
    assert (MON, "default_limit", "G") not in table(
        files, "evening/checks.csv", "date check account"
    )
    held = table(files, "rows/holdings.csv", "load line account qty")
    assert {("2", "2", "A1", "300.000000"), ("4", "2", "A1", "26000.000000")} < set(held)
    loaded = table(files, "rows/files.csv", "load file sha256 status by note")
    hashed = sha256((folder.parent / "holdings-4.csv").read_bytes()).hexdigest()
    assert loaded[3] == ("4", "holdings-4.csv", hashed, "in_force", "bo", "Mistyped")
    assert table(files, "rows/acknowledgements.csv", "account note by") == [
        ("A1", "Asked for", "cy")
    ]
    with Ledger.open(folder) as ledger:
        cited = ledger.report_limits(MON).schema.metadata[b"digest"].decode()
        assert (table(files, "days.csv", "digest")[0], made.digest) == (
            (cited,),
            ledger.status().digest,
        )
    unexplained = [n for n in files if n.split("/")[-1] not in files["README.txt"]]
    assert [name for name in unexplained if not name.startswith("checkpoints/")] == ["README.txt"]


@pytest.mark.slow
def test_it_has_nothing_of_another_customer(week):
    files = unpacked(week[1].file)
    readable = {name: re.sub(r"[0-9a-f]{64}|\.\d{6}", "", text) for name, text in files.items()}
    assert [name for name, text in readable.items() if re.search(OF_OTHERS, text)] == []
    assert table(files, "rows/files.csv", "note")[0] == ("(withheld)",)
    assert "The account that is also called G is not in this group." in week[1].notices


@pytest.mark.slow
def test_an_accounts_bundle_leaves_out_its_groups_figures(week, tmp_path):
    with Ledger.open(week[0]) as ledger:
        made = ledger.evidence(tmp_path / "a.zip", holder="A2", from_=TUE, to=TUE)
    files = unpacked(made.file)
    assert table(files, "evening/limits.csv", "holder contracts") == [("A2", "250")]
    assert table(files, "now/limits.csv", "holder") == []
    assert not any(
        re.search(f"{OF_OTHERS}|A1\\b|Example One", files[n])
        for n in files
        if "/" in n and "checkpoints" not in n
    )
    assert "counts toward the limits of the group G" in made.notices[0]
    assert "UNSIGNED" in files["README.txt"]
    assert "unsigned" in Ledger.verify_bundle(made.file).notices[-1]


@pytest.mark.slow
def test_it_has_the_holders_filings_and_what_the_clearing_house_said_of_them(office, tmp_path):
    office.describe("A", "OTHER")
    office.load("groups", "group,account; G,A")
    office.statement(MON, "A,CALL,300; OTHER,CALL,777")
    filed = office.ledger.file(MON, tmp_path, by="ann").positions_file
    office.load("rejects", f"record,reason; {MON}-1,Same tax id as OTHER; {MON}-2,Late")
    office.load("on-file", "account,series,qty; A,PUT,5; OTHER,PUT,777", date=MON)
    office.file(TUE)
    made = office.ledger.evidence(tmp_path / "a.zip", holder="A", from_=MON, to=MON)
    files = unpacked(made.file)
    assert table(files, "rows/filings.csv", "record status action effective_date") == [
        (f"{MON}-1", "rejected", "add", MON),
        (f"{MON}-3", "stands", "add", MON),
        (f"{TUE}-1", "stands", "add", MON),
        (f"{TUE}-2", "stands", "delete", MON),
    ]
    sent = table(files, "rows/filings.csv", "by file_sha256")[0]
    assert sent == ("ann", sha256(filed.read_bytes()).hexdigest())
    assert table(files, "rows/rejects.csv", "line record reason") == [
        ("2", f"{MON}-1", "(withheld)")
    ]
    assert table(files, "rows/on_file.csv", "account long_qty") == [("A", "5")]
    assert {"rejects", "on_file"} < {kind for (kind,) in table(files, "rows/files.csv", "kind")}


@pytest.mark.slow
def test_a_late_breach_of_a_group_is_not_shown_as_that_of_its_namesake(office, tmp_path):
    office.load("groups", "group,account; G,A; A,OTHER")
    office.statement(MON, "A,CALL,300; OTHER,CALL,5")
    office.ledger.finalize(MON)
    office.statement(MON, "A,CALL,300; OTHER,CALL,77777", replace=True)
    office.statement(TUE, "A,CALL,300; OTHER,CALL,5")
    office.ledger.finalize(TUE)
    office.ledger.acknowledge(TUE, "Seen")
    made = office.ledger.evidence(tmp_path / "g.zip", holder="G", from_=TUE, to=TUE)
    assert "of 77777" not in "".join(unpacked(made.file).values())
    assert "of 77777" in str(office.ledger.report_checks(TUE)["detail"].to_pylist())


@pytest.mark.slow
def test_an_outsider_checks_it_with_stock_tools(week, keys, tmp_path):
    zipfile.ZipFile(week[1].file).extractall(tmp_path)
    check = f"ssh-keygen -Y verify -f {keys.allowed} -I desk@example.com -n strikebook -s"
    script = ["sha256sum --check manifest.sha256"]
    script += [f"{check} {n}.sig < {n}" for n in ("manifest.sha256", "checkpoints/000002.json")]
    subprocess.run(" && ".join(script), shell=True, check=True, cwd=tmp_path, capture_output=True)
    first, second = ((tmp_path / f"checkpoints/00000{n}.json").read_bytes() for n in (1, 2))
    assert json.loads(second)["previous"] == sha256(first).hexdigest()
    assert Ledger.verify_bundle(week[1].file, signers=keys.allowed).signer == "desk@example.com"


def relisted(files):
    names = [name for name in files if not name.startswith("manifest")]
    lines = (f"{sha256(files[name].encode()).hexdigest()}  {name}\n" for name in names)
    return files | {"manifest.sha256": "".join(lines)}


def without(files, name):
    return {each: text for each, text in files.items() if each != name}


def unsigned(files):
    about = json.dumps(json.loads(files["about.json"]) | {"signer": None})
    return relisted(without(files, "manifest.sha256.sig") | {"about.json": about})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda files: files | {"now/limits.csv": ""}, "now/limits.csv has been altered"),
        (lambda files: files | {"../extra": ""}, "extra is not in the manifest"),
        (lambda files: without(files, "days.csv"), "days.csv is missing"),
        (lambda files: without(files, "manifest.sha256"), "manifest.sha256 is missing"),
        (lambda files: files | {"manifest.sha256": "?"}, "line 1: is damaged"),
        (lambda files: without(files, "manifest.sha256.sig"), "signature has been removed"),
        (lambda files: relisted(files | {"days.csv": ""}), "signature is not of this text"),
        (lambda files: relisted(files | {"about.json": "[]"}), "about.json is damaged"),
        (unsigned, "is unsigned, so no one"),
    ],
)
def test_any_change_to_a_bundle_is_caught(week, keys, program, change, said):
    with zipfile.ZipFile(program.folder / "changed.zip", "w") as archive:
        for name, text in change(unpacked(week[1].file)).items():
            archive.writestr(name, text)
    assert said in program("verify", "changed.zip", "--signers", keys.allowed, status=1).stderr
    assert not (program.folder / "ledger").exists()


@pytest.mark.slow
def test_a_damaged_or_doubled_zip_is_caught(week, tmp_path):
    whole, path = (week[0].parent / "G.zip").read_bytes(), tmp_path / "bad.zip"
    for data in (whole[: len(whole) // 2], whole[:200] + bytes(8) + whole[208:], b""):
        path.write_bytes(data)
        with pytest.raises(VerificationError, match=r"damaged|altered"):
            Ledger.verify_bundle(path)
    path.write_bytes(whole)
    with zipfile.ZipFile(path, "a") as archive, warnings.catch_warnings(action="ignore"):
        archive.writestr("days.csv", archive.read("days.csv"))
    with pytest.raises(VerificationError, match="two files with one name"):
        Ledger.verify_bundle(path)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("terms", "said"),
    [
        ({"holder": "A3", "from_": MON, "to": TUE}, "no holder 'A3'; the nearest: 'A1'"),
        ({"holder": "G", "from_": TUE, "to": MON}, "--from is after --to"),
        ({"holder": "G", "from_": "2013-01-02", "to": "2013-01-03"}, "has no report from"),
        ({"holder": "G", "from_": MON}, "takes --holder, --from and --to"),
        ({"holder": "G", "from_": MON, "to": MON, "trade": 1}, "takes --holder"),
        ({"trade": 1}, "has no trade 1"),
        ({"holder": "G", "from_": MON, "to": MON, "output": "g.csv"}, "ending in .zip"),
    ],
)
def test_a_wrong_request_writes_nothing(week, tmp_path, terms, said):
    output = tmp_path / terms.pop("output", "g.zip")
    with Ledger.open(week[0]) as ledger, pytest.raises(InputError, match=said):
        ledger.evidence(output, **terms)
    assert not output.exists()


@pytest.mark.parametrize(
    ("times", "status", "chosen"),
    [
        ("06-02T18:00 06-03T09:29 06-03T09:31 06-04T10:00", "closed", 2),
        ("06-01T18:00 06-03T12:00 06-04T10:00 06-05T10:00", "closed", 1),
        ("07-01T10:00 07-01T10:01 07-01T10:02 07-01T10:03", "closed", 4),
        ("07-01T10:00 07-01T10:01 07-01T10:02 07-01T10:03", "provisional", 3),
    ],
)
def test_which_checkpoint_is_a_days_evening(times, status, chosen):
    chain = [
        checkpoints.Checkpoint(
            n,
            f"2014-{time}-04:00",
            "",
            "",
            None,
            "",
            (checkpoints.Place(0, n, 10 * n, ""),),
            (),
            None,
            None,
            None,
        )
        for n, time in enumerate(times.split(), 1)
    ]
    day = {"next_date": datetime.date(2014, 6, 3), "status": status, "close_seqs": [0]}
    day |= {"final_seqs": [40], "first_load_seq": 20, "next_news_seq": 35}
    assert evening(chain, day).checkpoint.checkpoint == chosen


@pytest.mark.slow
def test_a_trades_bundle_is_for_one_member(ledger, tmp_path):
    ledger.run(ROOT / "strikebook/samples/disputed.csv", infer=True)
    files = unpacked(ledger.evidence(tmp_path / "t.zip", trade=3).file)
    assert "3. EAM1's order first got 50 (this trade)" in files["explanation.txt"]
    assert "1. Party 2's order #2 got 10" in files["explanation.txt"]
    steps = table(files, "orders.csv", "id step qty")
    assert steps[:2] == [("first", "accepted", "150"), ("first", "fill", "50")]
    assert not re.search(
        r"EAM[23]|PMM|retail", "".join(t for n, t in files.items() if n.endswith(("csv", "txt")))
    )
    files = unpacked(ledger.evidence(tmp_path / "t.zip", trade=3, member="PMM").file)
    assert table(files, "quotes.csv", "ask ask_size") == [("1.1000", "50")]
    assert "EAM" not in files["explanation.txt"] + files["allocation.csv"] + files["orders.csv"]
    with pytest.raises(InputError, match="'X' had no part in trade 3"):
        ledger.evidence(tmp_path / "t.zip", trade=3, member="X")


@pytest.mark.slow
def test_no_kind_of_trade_names_another_party(ledger, tmp_path):
    ledger.run(simulate(5, 1500))
    query = "select min(trade_id) from trades group by rule, package_id is null order by 1 desc"
    members = ledger.sql("select distinct member from log.member_set")[0].to_pylist()
    for (trade,) in rows_of(ledger.sql(query))[:4]:
        files = unpacked(ledger.evidence(tmp_path / "t.zip", trade=trade).file)
        own = json.loads(files["about.json"])["member"]
        names = "select id from orders group by id having not bool_or(member = $own)"
        others = {*members, *ledger.sql(names, {"own": own})[0].to_pylist()} - {own}
        text = "".join(files[n] for n in ("explanation.txt", "allocation.csv", "orders.csv"))
        assert others.isdisjoint(re.findall(r"[\w-]+", text))
