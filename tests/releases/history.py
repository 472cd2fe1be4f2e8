"""The history that a frozen ledger holds: a week of loads, and a day under each edition."""

from strikebook.history.hash_chain import COMMANDS_PER_LINK
from strikebook.logs.base import Batch
from strikebook.matcher import editions
from strikebook.producers.simulator import simulate
from strikebook.schemas import catalog
from strikebook.schemas.entries import encode
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.notes import Delivery
from support import ROOT, fix
from support.rows import day, order, reference, row, write_jsonl

CALL, PUT, OTHER = "XYZ140711C00050000", "XYZ140711P00050000", "ZAAA140711C00050000"
FIRST_DAY, LAST_DAY = "2014-06-05", "2014-06-06"
FINAL_DAYS = ["2014-06-02", "2014-06-03", "2014-06-04", FIRST_DAY]
SAMPLES = ROOT / "strikebook/samples"
SMALL_QUOTE = {"member": "CMM1", "series": CALL, "bid": "1.00", "bid_size": 5, "ask": "1.20"}
FIX_CLOCK = f"{LAST_DAY}T11:00"
FIX_ORDER = fix.order("stored", "buy", 7, "0.05", "541=20140711|201=0")


def record(ledger, input_file):
    load_a_week(ledger)
    rows = [*simulate(5, 1300, series=16, classes=4), *last_day()]
    ledger.run(write_jsonl(input_file, rows))
    unreadable = encode(commands.Unreadable(time=0, cause="not Avro", data=b"?"))
    note = Delivery(producer="", sequence=0, receipts=())
    ledger._shards[0].commands.send(Batch(unreadable, 1, note, catalog.current("commands")))
    ledger.run([])


def load_a_week(ledger):
    """Every kind of load, with a correction, a withdrawal and a late file."""
    ledger.load("accounts", SAMPLES / "accounts.csv")
    ledger.load("holdings", [SAMPLES / "holdings-tue.csv", SAMPLES / "holdings-mon.csv"])
    ledger.load("holdings", SAMPLES / "holdings-tue-corrected.csv", replace=True)
    ledger.load("deltas", SAMPLES / "deltas.csv")
    ledger.load("contracts", [{"root": "USO1", "underlying": "USO", "shares": 12}])
    [mistake] = ledger.load("contracts", [{"root": "DEF1", "underlying": "DEF", "shares": 50}])
    ledger.unload(mistake.load)
    ledger.load("actions", [{"date": "2014-06-04", "underlying": "GHI", "split": "3:2"}])
    ledger.finalize("2014-06-03")
    ledger.load("fills", [SAMPLES / "fills-tue.csv", SAMPLES / "fills-wed.csv"])


def last_day():
    """What no simulated day has, under the latest edition. The day is left open."""

    def buy(id, qty, price, series=CALL, **fields):
        return order(id, "buy", qty, price, series=series, **fields)

    later = {"time": "10:04:00"}
    rows = day(
        LAST_DAY,
        row("corporate_action", symbol="ABC", split="2:1"),
        row("corporate_action", symbol="ZAAB", new_symbol="NEW"),
        row("root", root="XYZ1", symbol="XYZ", shares=150, position_limit=50_000),
        row("speed_bump", member="CMM2", trips=1, window_ms=9),
        row("quote_limits", member="CMM2", symbol="XYZ", book="regular", window_ms=9, contracts=1),
        row("quote", **SMALL_QUOTE | {"member": "CMM2"}, ask_size=50),
        buy("bump", 1, "1.20"),
        row("quote_limits", member="CMM1", symbol="XYZ", book="regular", window_ms=9, contracts=1),
        row("quote", **SMALL_QUOTE, ask_size=50),
        buy("passive", 1, "1.20", add_liquidity="reprice"),
        row("accept_directed", member="CMM1"),
        buy("directed", 1, "1.20", directed_to="CMM1"),
        row("quote", **SMALL_QUOTE, ask_size=40),
        row("away_quote", series=PUT, ask="0.50", ask_size=1),
        buy("routed", 1, "0.50", series=PUT),
        row("tick", "10:01:00"),
        row("cancel", member="EAM1", id="routed"),
        buy("spread", 1, "-5.00", series=None, legs=f"+1 {CALL} -1 {PUT}", tif="gtc"),
        row("class", symbol="XYZ", position_limit=25_000),
        order("leg", "buy", 2, "0.10", series=PUT),
        buy("legging", 1, "0.95", series=None, legs=f"+1 {CALL} -1 {PUT}"),
        buy("marked", 1, "1.10", series=None, legs=f"+1 {CALL} -1 {PUT}", price_improvement=True),
        buy("barred", 1, "0.05", directed_to="CMM1"),
        row("release", member="CMM1", to_member="EAM1", to_id="barred"),
        row("underlying", symbol="ZAAA", state="open"),
        buy("reserve", 9, "0.30", series=OTHER, display_qty=1),
        order("stop", "sell", 1, series=OTHER, stop_price="0.30"),
        order("electing", "sell", 1, "0.30", series=OTHER),
        row("kill_switch", member="EAM3"),
        row("close_day", "10:02:00", provisional=True),
        {"type": "open_day", "time": f"{LAST_DAY}T10:03:00", "date": LAST_DAY},
        # No shard sees enough to trip, so the risk process does.
        row("risk_limits", "10:04:00", member="EAM2", regular_orders=1),
        *(buy(s, 1, "0.05", series=s, member="EAM2", **later) for s in (CALL, OTHER)),
        # A snapshot is taken at a link of the chain, and this auction is running at the next.
        buy("block", 50, "0.05", block=True, **later),
        *[row("tick", "10:04:00")] * COMMANDS_PER_LINK,
        close=False,
    )
    return [row("exchange", "08:00:00", LAST_DAY, edition=editions.LATEST), *rows]


def order_by_fix(program):
    """Leaves an order resting. Returns what its client needs in order to go on."""
    gateway = fix.Gateway(program, clock=FIX_CLOCK, infer=False)
    try:
        buyer = gateway.client("BUYER")
        accepted = buyer.ask(FIX_ORDER, "150=0")
        buyer.ask("35=5", "35=5")
        gateway.stop()
    finally:
        program.end_services()
    return {"next_out": buyer.next_out, "next_in": buyer.next_in, "accepted": accepted}


def rare_cases():
    """Index options, minis, the calendar and some rejects, which the seeded flows do not reach."""
    weekly, mini, monthly = "SPXW140711C02000000", "XYZ7140719C00050000", "XYZ140719C00050000"
    spread = {"series": None, "legs": f"+1 {monthly} -1 XYZ140719P00050000"}
    return [
        *reference("2014-07-03"),
        row("class", "09:00:00", "2014-07-03", symbol="XYZ", position_limit=25_000),
        row("class", "09:00:00", "2014-07-03", symbol="SPX"),
        *(row("series", "09:00:00", "2014-07-03", series=each) for each in (weekly, mini)),
        *day(
            "2014-07-03",
            order("small", "buy", 50, "1.00", series=mini, block=True),
            order("lasting", "buy", 1, "0.50", series=monthly, tif="gtc"),
            order("offer", "sell", 5, "1.00", "EAM2", series=monthly),
            order("bid", "buy", 5, "1.00", series=monthly),
            order("none", "buy", 0, "1.00", series=monthly),
            row("class", symbol="XYZ", pmm_percent_one=101),
            order("spread", "sell", 1, "0.20", "EAM2", **spread),
            order("far", "buy", 1, "9.00", **spread),
            order("late", "sell", 1, "0.50", "EAM2", series=monthly, time="13:30:00"),
        ),
        *day("2014-07-18"),
        *day("2014-07-21", row("exercise", account="EAM1", series=monthly, qty=5)),
    ]
