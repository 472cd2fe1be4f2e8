"""Every reason for a reject or a cancel, with the paragraph that it cites.

docs/rules.md says how well each paragraph is known: filed, public or assumed.
"""

from typing import Final, final


@final
class Reason:
    def __init__(self, rule: str, text: str, detail: str | None = None) -> None:
        self.rule = rule
        self.text = text
        self.detail = detail

    def about(self, detail: str) -> "Reason":
        """Add the value at fault. The text stays fixed, so that rejects can be counted by it."""
        return Reason(self.rule, self.text, detail)


# Fills and changes of phase
CUSTOMER_PRIORITY: Final = "713(d)"
PRO_RATA: Final = "713.01(a)"
PRIMARY_ENTITLEMENT: Final = "713.01(b)"
SMALL_ORDER: Final = "713.01(c)"
PREFERRED_ENTITLEMENT: Final = "713.03"
OPENING: Final = "701(b)"
CLOSE: Final = "701(c)"
HALT: Final = "702"
LIMIT_STATE: Final = "703A(b)"

# Records and reference data
UNREADABLE: Final = Reason("712", "the record does not decode")
BAD_VALUE: Final = Reason("712", "a field is out of range")
UNSUPPORTED: Final = Reason("715", "this version does not support the order type")
UNKNOWN_MEMBER: Final = Reason("706", "unknown member")
UNKNOWN_ACCOUNT: Final = Reason("712", "unknown account")
FOREIGN_ACCOUNT: Final = Reason("712", "the account is another member's")
ACCOUNT_WITHOUT_MEMBER: Final = Reason("712", "a new account needs a member")
UNKNOWN_CLASS: Final = Reason("504", "unknown class")
UNKNOWN_SERIES: Final = Reason("504", "unknown series")
EXPIRED_SERIES: Final = Reason("504", "the series has expired")
RELISTED_SERIES: Final = Reason("504", "the series is listed with another multiplier")
ONE_INSTRUMENT: Final = Reason("712", "exactly one instrument must be named")

# The day
NO_OPEN_DAY: Final = Reason("700", "no trading day is open")
DAY_ALREADY_OPEN: Final = Reason("700", "a trading day is already open")
DAY_NOT_LATER: Final = Reason("700", "the date is not after the last closed day")
WRONG_DATE: Final = Reason("700", "stamped on another date than the trading day")
CLASS_CLOSED: Final = Reason(CLOSE, "the class has closed for the day")
MARKET_IN_LIMIT_STATE: Final = Reason("703A(b)(1)", "market order in a Limit or Straddle State")

# Market makers
NOT_A_MAKER: Final = Reason("802(c)", "the member is not a market maker")
NOT_APPOINTED: Final = Reason("802(c)", "the member has no appointment in the class")
AGENCY_ORDER: Final = Reason("810(f)", "a market maker may not enter agency orders")
HALF_QUOTE: Final = Reason("804", "a side of a quote needs both a price and a size")
CROSSED_QUOTE: Final = Reason("804", "the bid is not below the offer")
QUOTE_ENDED: Final = Reason("804", "quotes end with the day")

# Orders
BAD_QUANTITY: Final = Reason("708", "the quantity is not positive")
TOO_LARGE: Final = Reason("714(b)", "the quantity is above the largest allowed")
BAD_PRICE: Final = Reason("709", "the price is not positive, or is too large")
OFF_TICK: Final = Reason("710", "the price is not on a tick")
TOO_FAR_THROUGH: Final = Reason("714(b)", "the limit is too far through the market")
DUPLICATE_ID: Final = Reason("711", "the member has a live order with this id")
UNKNOWN_ORDER: Final = Reason("711", "the member has no live order with this id")
EMPTY_REPLACE: Final = Reason("715(f)", "the replace changes nothing")
LASTING_MARKET_ORDER: Final = Reason("715(a)", "a market order cannot outlast the day")
MEMBER_CANCEL: Final = Reason("715(f)", "cancelled by the member")
REPLACED_BELOW_FILLS: Final = Reason("715(f)", "the new total is no more than has filled")
MARKET_BALANCE: Final = Reason("715(a)", "nothing left for a market order to trade with")
IOC_BALANCE: Final = Reason("715(b)(3)", "immediate or cancel")
DAY_ENDED: Final = Reason("715(l)", "day orders end with the day")
SERIES_ENDED: Final = Reason("715(r)", "the series expired")
