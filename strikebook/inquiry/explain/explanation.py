"""Puts a fill's recorded figures into words. It allocates nothing: each size is the matcher's."""

import re
from dataclasses import dataclass
from decimal import Decimal
from textwrap import fill
from typing import Any, NamedTuple

import duckdb
import pyarrow as pa

from strikebook.inquiry.display import notebook
from strikebook.inquiry.explain.rule_summaries import MARKS, MECHANISMS, TIERS, Principle
from strikebook.projections.definition import scripts
from strikebook.schemas.display import counted, printable
from strikebook.schemas.errors import InputError
from strikebook.schemas.values.prices import DOLLAR, format_price
from strikebook.schemas.values.zones import format_time

Row = dict[str, Any]

WIDTH = 100
MOST_NAMED = 20
_FIGURES = ("tier", "to_allocate", "own_size", "total_size", "percent")
SCHEMA = pa.schema(
    [
        ("step", pa.int64()),
        *[(name, pa.string()) for name in ("member", "id", "capacity")],
        *[(name, pa.int64()) for name in ("size", "displayed", "filled")],
        *[(name, pa.string()) for name in ("rule", "tier")],
        *[(name, pa.int64()) for name in _FIGURES[1:]],
        ("trade_ids", pa.list_(pa.int64())),
        ("why", pa.string()),
        *[(name, pa.string()) for name in ("series", "side")],
        ("price", pa.decimal128(18, 4)),
    ]
)


@dataclass(frozen=True)
class Explanation:
    """`text` is for people. `steps` has a row for each share, and for each party that got none."""

    text: str
    steps: pa.Table

    def __str__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return notebook.prose(self.text) + notebook.html(self.steps.drop_columns(["why"]))


class Party(NamedTuple):
    """Interest that stood at the price, or at a better one, as the allocation began."""

    member: str
    id: str | None
    order_id: int | None
    capacity: str
    size: int
    displayed: int
    terms: str | None
    is_contingent: bool
    series: str
    side: str
    price: Decimal | None
    is_at_price: bool
    why: str  # why a party with a better price did not trade

    @staticmethod
    def of(row: Row, series: str, is_at_price: bool = False, why: str = "") -> "Party":
        named = {"size": row["qty"], "displayed": row["shown"], "series": series, "why": why}
        fields: Row = row | named | {"is_at_price": is_at_price}
        return Party(**{name: fields[name] for name in Party._fields})


class Scene(NamedTuple):
    """Who stood on the side that was shared out, and who had a better price on either side."""

    standing: list[Party]
    better: list[Party]
    away_markets: list[str]


@dataclass(frozen=True)
class Allocation:
    """A trade, with all the fills that the same order had at the same price.

    `served` has all who took part in that order's turn, at any price: an order by its id, and a
    quote by its member and book. `responses` are the ids of the responses to it.
    """

    trade: Row
    fills: list[Row]
    corrections: list[Any]
    served: set[int | tuple[str, str]]
    responses: set[int]

    @property
    def book(self) -> str:
        return _book(self.trade)

    @property
    def side(self) -> str:
        """The book's side that was shared out. A sold leg is on its strategy's other side."""
        legs = self.book.split()
        is_sold = len(legs) > 1 and legs[legs.index(self.trade["series"]) - 1].startswith("-")
        return _other(self.trade["allocated"]) if is_sold else str(self.trade["allocated"])

    @property
    def price(self) -> int:
        return int(self.trade["level"] * DOLLAR)


def find(connection: duckdb.DuckDBPyConnection, text: str) -> Allocation:
    trade_id = int(text) if re.fullmatch(r"\s*[0-9]{1,18}\s*", text) else 0

    def ask(name: str, **values: object) -> pa.Table:
        return scripts.table(connection, f"inquiry.{name}", **values)

    if not (found := ask("trade", trade_id=trade_id).to_pylist()):
        ids = ", ".join(map(str, ask("nearest_trades", trade_id=trade_id)[0].to_pylist()))
        hint = f"the nearest: {ids}" if ids else "it has none yet"
        raise InputError(f"the ledger has no trade {trade_id or repr(text)}; {hint}")
    rows = ask("fills", **found[0]).to_pylist()
    trade = next(row for row in rows if row["trade_id"] == trade_id)
    corrections = ask("corrections", **trade)["price"].to_pylist()
    fills = [row for row in rows if _turn(row) == _turn(trade)]
    turn = [row for row in rows if _taker(row) == _taker(trade) and row["time"] == trade["time"]]
    served = {
        row[f"{side}_order_id"] or (row[f"{side}_member"], _book(row))
        for row in turn
        for side in ("buy", "sell")
    }
    responses = set(ask("responses", **trade)["order_id"].to_pylist())
    return Allocation(trade, fills, corrections, served, responses)


def explain(allocation: Allocation, scene: Scene | None, zone: str) -> Explanation:
    """`scene` is None where the book cannot be rebuilt."""
    parties = None if scene is None else scene.standing
    standing = {(each.member, each.order_id): each for each in parties or ()}
    steps = _steps(allocation, standing)
    served = {_party(row, row["allocated"]) for row in allocation.fills}
    present = [p for p in parties or () if p.is_at_price or (p.member, p.order_id) in served]
    passed_over = [_passed_over(p) for p in present if (p.member, p.order_id) not in served]

    price, trade_id = format_price(allocation.price), allocation.trade["trade_id"]
    lines = [*_summary(allocation, zone), ""]
    if parties is None:
        lines += [
            "This version cannot rebuild that book, so only those who were filled are shown.",
            "",
        ]
    elif present:
        verb = "Bidding" if allocation.side == "buy" else "Offering"
        lines += [
            f"{verb} at {price}{'' if all(p.is_at_price for p in present) else ' or better'}:"
        ]
        lines += [f"  {_standing(each)}" for each in present] + [""]
    lines.append("The allocation:")
    for step in steps:
        this = " (this trade)" if trade_id in step["trade_ids"] else ""
        name = _name(step["member"], step["id"])
        lines.append(f"  {step['step']}. {name} got {step['filled']:,}{this}. {step['why']}")
    lines += [
        f"  {_name(each['member'], each['id'])} got none. {each['why']}" for each in passed_over
    ]
    if scene is not None:
        lines += _better_prices(allocation, scene)
        passed_over += [_passed_over(each) for each in scene.better]

    principles = _principles(allocation)
    lines += ["", "The rules:"]
    lines += [f"  Rule {each.paragraph} ({each.mark}): {each.words}" for each in principles]
    lines += [
        f"  {mark}: {MARKS[mark]}" for mark in MARKS if any(p.mark == mark for p in principles)
    ]
    text = "\n".join(_wrapped(printable(line)) for line in lines)
    return Explanation(text, pa.Table.from_pylist(steps + passed_over, SCHEMA))


def _book(row: Row) -> str:
    return str(row["strategy" if row["is_complex"] else "series"])


def _other(side: str) -> str:
    return "sell" if side == "buy" else "buy"


def _party(row: Row, side: str) -> tuple[str, int | None]:
    return row[f"{side}_member"], row[f"{side}_order_id"]


def _turn(row: Row) -> tuple[object, ...]:
    """Returns what the fills of one allocation share. A rotation has no one incoming order."""
    return row["time"], row["level"], row["is_complex"], row["allocated"], _taker(row)


def _taker(row: Row) -> tuple[object, ...]:
    return row["venue"], row["aggressor"] and _party(row, row["aggressor"])


def _steps(allocation: Allocation, standing: dict[tuple[str, int | None], Party]) -> list[Row]:
    steps: list[Row] = []
    last = None
    for row in allocation.fills:
        side = row["allocated"]
        # In a rotation one share can be paired with several orders.
        share = (_party(row, side), *(row[name] for name in _FIGURES))
        if share != last or row["aggressor"]:
            party = standing.get(_party(row, side))
            steps.append(
                {name: row[f"{side}_{name}"] for name in ("member", "id", "capacity")}
                | {name: row[name] for name in ("rule", *_FIGURES)}
                | {"size": party and party.size, "displayed": party and party.displayed}
                | {"series": allocation.book, "side": allocation.side, "price": row["level"]}
                | {"step": len(steps) + 1, "filled": 0, "trade_ids": []}
            )
        steps[-1]["filled"] += row["share"]
        steps[-1]["trade_ids"].append(row["trade_id"])
        last = share
    return [step | {"why": f"{TIERS[step['tier']].title}: {_arithmetic(step)}."} for step in steps]


def _arithmetic(step: Row) -> str:
    tier, left, own, total, percent = (step[name] for name in _FIGURES)
    cap = f"; it had only {own:,}" if step["filled"] == own < left else ""
    pro_rata = f"{left:,} x {own:,} / {total:,} = {_rounded_up(left * own, max(total, 1))}"
    if tier in ("pro_rata", "reserve"):
        shared = f"{left:,} left, and it had {own:,} of the {total:,} not yet served: {pro_rata}"
        return shared + (cap if left > total else "")
    if tier in ("primary", "preferred"):
        entitled = f"{percent}% of {left:,} = {_rounded_up(left * percent, 100)}"
        is_capped = left * percent > 100 * own or left > total
        return (
            f"{left:,} left. It gets the greater of {entitled}, and its pro-rata share, {pro_rata}"
            + (cap if is_capped else "")
        )
    if tier in ("contra", "auto_match") and percent not in (None, 100):
        most = ", and no more than the others' size" if tier == "auto_match" else ""
        return f"{left:,} left, and it was due {own:,}: {percent}% of the order, rounded down{most}"
    if tier in ("contra", "auto_match") and own == left:
        return f"it takes the {left:,} that no one else did"
    return f"{left:,} left, and it {'matched' if tier == 'auto_match' else 'had'} {own:,}"


def _rounded_up(dividend: int, divisor: int) -> str:
    whole, rest = divmod(dividend, divisor)
    if rest == 0:
        return f"{whole:,}"
    hundredths, finer = divmod(100 * rest, divisor)
    fraction = f"{hundredths:02}..." if finer else f"{hundredths:02}".rstrip("0")
    return f"{whole:,}.{fraction}, rounded up to {whole + 1:,}"


def _passed_over(party: Party) -> Row:
    why = "Nothing was left when its turn came."
    if party.is_contingent:
        why = "It comes last, and trades only if its least size can be met."
    return party._asdict() | {"filled": 0, "trade_ids": [], "why": party.why or why}


def _better_prices(allocation: Allocation, scene: Scene) -> list[str]:
    lines = []
    for each in scene.better[:MOST_NAMED]:
        price = "the market" if each.price is None else format_price(int(each.price * DOLLAR))
        where = "" if each.series == allocation.book else f" in {each.series}"
        lines.append(f"  {_standing(each)} to {each.side} at {price}{where}. {each.why}")
    if (more := len(scene.better) - MOST_NAMED) > 0:
        lines.append(f"  And {more:,} more, which `--format csv` lists.")
    lines += [f"  {each}" for each in scene.away_markets]
    return ["", "Better prices that did not trade:", *lines] if lines else []


def _name(member: str, id: str | None) -> str:
    return f"{member}'s quote" if id is None else f"{member}'s order {id}"


def _standing(party: Party) -> str:
    hidden = party.size - party.displayed
    details = [party.capacity, *[f"{hidden:,} hidden"] * bool(hidden)]
    details += [party.terms] if party.terms and party.terms != "quote" else []
    return f"{_name(party.member, party.id)} for {party.size:,} ({', '.join(details)})"


def _summary(allocation: Allocation, zone: str) -> list[str]:
    trade = allocation.trade
    buyer, seller = (
        _name(trade[f"{side}_member"], trade[f"{side}_id"]) for side in ("buy", "sell")
    )
    price = format_price(int(trade["price"] * DOLLAR))
    lines = [
        f"Trade {trade['trade_id']}, on {trade['venue']} at {format_time(trade['time'], zone)}, "
        f"under Rule {trade['rule']}:",
        f"{buyer} bought {trade['qty']:,} {trade['series']} at {price} from {seller}.",
    ]
    if trade["strategy"] is not None:
        lines.append(f"It is a leg of package {trade['package_id']}, in {trade['strategy']}.")
    left = allocation.fills[0]["to_allocate"]
    size = f"{left:,} of the strategy" if trade["is_complex"] else counted(left, "contract")
    at = f"{'the net price ' * trade['is_complex']}{format_price(allocation.price)}"
    if trade["aggressor"] is None:
        lines.append(f"In the rotation, {size} went to the {trade['allocated']}ers at {at}.")
    else:
        taker = buyer if trade["aggressor"] == "buy" else seller
        lines.append(f"{taker} had {size} left to fill at {at}.")
    for new in allocation.corrections:
        change = "voided" if new is None else f"adjusted to {format_price(int(new * DOLLAR))}"
        lines.append(f"The trade was later {change}, under Rule 720.")
    return lines


def _principles(allocation: Allocation) -> list[Principle]:
    rules = [row["rule"] for row in allocation.fills]
    found = [MECHANISMS[rule] for rule in rules if rule in MECHANISMS]
    for row in allocation.fills:
        principle = TIERS[row["tier"]].principle
        has_own_method = row["rule"] == "713" or (row["is_complex"] and row["rule"][:3] == "722")
        if principle is not None and not has_own_method:
            found.append(principle)
    return list(dict.fromkeys(found))


def _wrapped(line: str) -> str:
    indent = " " * 5 if line.startswith(" ") else ""
    return fill(
        line, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
