"""Input rows for tests of a whole ledger."""

import json

CALL = "XYZ140719C00050000"
PUT = "XYZ140719P00050000"
DATES = ["2014-06-05", "2014-06-06", "2014-06-09", "2014-06-10"]


def row(type, time="10:00:00", date="2014-06-05", **fields):
    return {"type": type, "time": f"{date}T{time}", **fields}


def reference(date="2014-06-05"):
    return [
        row("member", "09:00:00", date, member="PMM", role="market_maker"),
        row("member", "09:00:00", date, member="EAM1", role="eam"),
        row("member", "09:00:00", date, member="EAM2", role="eam"),
        row("class", "09:00:00", date, symbol="XYZ", ticks="penny_all", pmm="PMM"),
        row("series", "09:00:00", date, series=CALL),
        row("series", "09:00:00", date, series=PUT),
    ]


def day(date, *rows, close=True):
    """The rows, stamped on `date`, inside a trading day."""
    return [
        {"type": "open_day", "time": f"{date}T09:15:00", "date": date},
        row("underlying", "09:30:00", date, symbol="XYZ", state="open"),
        *({**each, "time": date + each["time"][10:]} for each in rows),
        *([row("close_day", "16:00:00", date)] if close else []),
    ]


def order(id, side, qty, price=None, member="EAM1", **fields):
    fields = {"capacity": "priority_customer", "series": CALL, **fields}
    return row("order", member=member, id=id, side=side, qty=qty, price=price, **fields)


def account(account, **fields):
    return row("account", account=account, **{"member": "EAM1", **fields})


def position(account, qty, series=CALL):
    held = {"series": series} if len(series) > 6 else {"symbol": series}
    return row("position", account=account, qty=qty, **held)


def write_jsonl(path, rows):
    path.write_text("".join(json.dumps(each) + "\n" for each in rows))
    return path
