"""The rules that an explanation cites, in a sentence each. A test holds them to docs/rules.md."""

from typing import NamedTuple


class Principle(NamedTuple):
    paragraph: str
    mark: str
    words: str


class Step(NamedTuple):
    title: str
    principle: Principle | None = None  # else the mechanism's says it


MARKS = {
    "filed": "the text of a rule filing says so.",
    "public": "a public summary says so; the rule's own text was not at hand.",
    "assumed": "this is Strikebook's reading, and has not been checked against a source.",
}

_TIERS = [
    (
        "customer",
        "Priority Customer",
        ("713(d)", "public", "Priority Customers' displayed size fills first, in time order."),
    ),
    (
        "preferred",
        "Preferred maker",
        (
            "713.03",
            "public",
            "The maker that the order names gets the greater of its pro-rata share and a set "
            "percentage, which is higher against one other professional than against more.",
        ),
    ),
    (
        "small_order",
        "Small order",
        ("713.01(c)", "public", "The Primary Market Maker's quote takes all of a small order."),
    ),
    (
        "primary",
        "Primary Market Maker",
        (
            "713.01(b)",
            "assumed",
            "The Primary Market Maker's quote gets the greater of its pro-rata share and a set "
            "percentage, which falls as there are one, two or more other professionals.",
        ),
    ),
    (
        "pro_rata",
        "Pro-rata",
        (
            "713.01(a)",
            "public",
            "Other displayed interest shares by size: the largest first, then the earliest. Each "
            "share is rounded up, and the next is worked out on what is left.",
        ),
    ),
    (
        "customer_reserve",
        "Priority Customer's reserve",
        ("715(g)", "assumed", "After all displayed size come Priority Customers' reserves."),
    ),
    ("reserve", "Reserve", ("715(g)", "public", "Other reserves then share pro-rata.")),
    (
        "contingent",
        "All-or-none or minimum quantity",
        ("713.02", "public", "Orders with a least size come last, in time order, if it is met."),
    ),
]
TIERS = {tier: Step(title, Principle(*principle)) for tier, title, principle in _TIERS} | {
    "legging": Step("Legging order"),
    "time": Step("Time priority"),
    "reserve_by_time": Step("Reserve, by time"),
    "contra": Step("Contra side"),
    "auto_match": Step("Auto-match"),
    "guarantee": Step("Guarantee"),
}

_CONTRA = (
    "Better prices fill first. At the cross price come Priority Customers, the contra side's "
    "percentage, others pro-rata, and the contra side for the rest."
)
_MECHANISMS = [
    (
        "701(b)",
        "assumed",
        "A rotation trades at the one price that fills most. The larger side is shared out, market "
        "orders and better prices first.",
    ),
    (
        "713",
        "assumed",
        "This class's `allocation` is not ISE's. At one price it shares by time alone or by size "
        "alone, and neither Priority Customers nor market makers go first.",
    ),
    ("715(k)", "assumed", "A complex order that is shown on one leg trades last at its price."),
    ("716(c)", "assumed", "A block trades at the one price that fills most, better prices first."),
    (
        "716(d)",
        "public",
        f"In a facilitation: {_CONTRA} From edition 2, a better-priced Priority Customer trades at "
        "the cross price, unless better prices fill the whole order.",
    ),
    (
        "716(e)",
        "assumed",
        "A solicited order fills whole: at better prices if it can, else with its contra side, "
        "unless that would pass over a Priority Customer or a better price.",
    ),
    (
        "716.08",
        "filed",
        "A complex order is facilitated or solicited at a net price. Responses, the complex book "
        "and the legs take part.",
    ),
    ("721(a)", "public", "Two Priority Customers cross at once, within the NBBO."),
    ("721(b)", "public", "A qualified contingent cross trades at once, within the NBBO."),
    (
        "722(b)(3)(i)",
        "filed",
        "At one net price a class allocates by time, or pro-rata with or without Priority "
        "Customers first. From edition 2, a price that is through the legs trades at the nearest "
        "net that has leg prices.",
    ),
    (
        "722.05",
        "filed",
        "After Priority Customers, the maker that a complex order names gets the greater of its "
        "pro-rata share and a set percentage.",
    ),
    ("723", "public", f"In a Price Improvement auction: {_CONTRA}"),
    (
        "723.10",
        "filed",
        "A complex order's Price Improvement auction is at net prices, and the legs take part.",
    ),
    (
        "811(d)",
        "filed",
        "A maker fills the price and size that it quoted as a Directed Order came.",
    ),
    ("811(e)(1)", "filed", "The maker to whom an order was directed comes last at each price."),
]
MECHANISMS = {each[0]: Principle(*each) for each in _MECHANISMS}
