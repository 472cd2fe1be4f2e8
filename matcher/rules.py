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
        self.plainer: str | None = None  # the text, where the edition says what would be valid

    def about(self, detail: str) -> "Reason":
        """Add the value at fault. The text stays fixed, so that rejects can be counted by it."""
        return Reason(self.rule, self.text, detail)

    def under(self, rule: str) -> "Reason":
        """The same reason, where another mechanism's paragraph gives it."""
        return Reason(rule, self.text, self.detail)


def out_of_range(field: str, valid: str, detail: str | None = None) -> Reason:
    """`valid` completes "the field must be". It is fixed, so that rejects can be counted by it."""
    reason = BAD_VALUE.about(detail or field)
    reason.plainer = f"{field} must be {valid}"
    return reason


def not_between(field: str, low: int, high: int) -> Reason:
    return out_of_range(field, f"from {low:,} to {high:,}")


# Paragraphs that events cite with no reason
CUSTOMER_PRIORITY: Final = "713(d)"
PRO_RATA: Final = "713.01(a)"
PRIMARY_ENTITLEMENT: Final = "713.01(b)"
SMALL_ORDER: Final = "713.01(c)"
PREFERRED_ENTITLEMENT: Final = "713.03"
OTHER_ALLOCATION: Final = "713"
RESERVE: Final = "715(g)"
CONTINGENT: Final = "713.02"
STOP: Final = "715(d)"
ADD_LIQUIDITY: Final = "715(n)"
COMPLEX_BOOK: Final = "722(b)(3)(i)"
LEGGING_IN: Final = "722(b)(3)(ii)"
COMPLEX_EXPOSURE: Final = "722(b)(3)(iii)"
COMPLEX_PREFERRED: Final = "722.05"
LEGGING_ORDER: Final = "715(k)"
BLOCK: Final = "716(c)"
FACILITATION: Final = "716(d)"
SOLICITATION: Final = "716(e)"
COMPLEX_AUCTION: Final = "716.08"
CUSTOMER_CROSS: Final = "721(a)"
QCC: Final = "721(b)"
PIM: Final = "723"
COMPLEX_PIM: Final = "723.10"
DIRECTED: Final = "811(b)"
RELEASE: Final = "811(c)(3)"
AUTOMATIC_RELEASE: Final = "811(c)(3)(ii)"
GUARANTEE: Final = "811(d)"
MAKER_LAST: Final = "811(e)(1)"
MARKETABLE_BROADCAST: Final = "811(e)(1)(i)"
GUARANTEE_BROADCAST: Final = "811(e)(2)(i)"
PRIMARY_BROADCAST: Final = "811(e)(3)"
FLASH: Final = "1901.02"
ROUTING: Final = "1901.03"
BUST: Final = "720"
RISK_TRIP: Final = "714(d)(1)"
RISK_RESET: Final = "714(d)(3)"
MARKET_HALT: Final = "703"
OPENING: Final = "701(b)"
CLOSE: Final = "701(c)"
LIMIT_STATE: Final = "703A(b)"

# Records and reference data
UNREADABLE: Final = Reason("712", "the record does not decode")
BAD_VALUE: Final = Reason("712", "a field is out of range")
UNKNOWN_MEMBER: Final = Reason("706", "unknown member")
UNKNOWN_ACCOUNT: Final = Reason("712", "unknown account")
FOREIGN_ACCOUNT: Final = Reason("712", "the account is another member's")
ACCOUNT_WITHOUT_MEMBER: Final = Reason("712", "a new account needs a member")
UNKNOWN_CLASS: Final = Reason("504", "unknown class")
UNKNOWN_SERIES: Final = Reason("504", "unknown series")
EXPIRED_SERIES: Final = Reason("504", "the series has expired")
PAST_LAST_TRADING_DAY: Final = Reason("504", "the series' last trading day has passed")
LATE_NOTICE: Final = Reason("504", "the series expired before the last business day")
RELISTED_SERIES: Final = Reason("504", "the series is listed with another multiplier")
ONE_INSTRUMENT: Final = Reason("712", "exactly one instrument must be named")

# Loads and final reports
LEDGER_MOVED_ON: Final = Reason("415(a)", "another load or unload came first")
ROWS_MISSING: Final = Reason("415(a)", "not all of the load's rows have arrived")
UNKNOWN_LOAD: Final = Reason("415(a)", "unknown load")
DAY_STILL_OPEN: Final = Reason("415(a)", "the trading day is still open")

# The day
NO_OPEN_DAY: Final = Reason("700", "no trading day is open")
DAY_ALREADY_OPEN: Final = Reason("700", "a trading day is already open")
DAY_NOT_LATER: Final = Reason("700", "the date is not after the last closed day")
WRONG_DATE: Final = Reason("700", "stamped on another date than the trading day")
EDITION_IN_A_DAY: Final = Reason("700", "the edition changes only between days")
EARLIER_EDITION: Final = Reason("700", "the edition is earlier than the one in force")
MARKET_IS_HALTED: Final = Reason(MARKET_HALT, "the whole market is halted")
MARKET_IN_LIMIT_STATE: Final = Reason("703A(b)(1)", "market order in a Limit or Straddle State")
STOP_IN_LIMIT_STATE: Final = Reason("703A(b)(2)", "stop order in a Limit or Straddle State")
HALTED: Final = Reason("702", "trading was halted")
CLOSED: Final = Reason(CLOSE, "trading ended for the day")

# Market makers
NOT_A_MAKER: Final = Reason("802(c)", "the member is not a market maker")
NOT_APPOINTED: Final = Reason("802(c)", "the member has no appointment in the class")
AGENCY_ORDER: Final = Reason("810(f)", "a market maker may not enter agency orders")
HALF_QUOTE: Final = Reason("804", "a side of a quote needs both a price and a size")
CROSSED_QUOTE: Final = Reason("804", "the bid is not below the offer")
OWN_IOC: Final = Reason("804.03", "the maker's own IOC would have traded with it")
QUOTE_ENDED: Final = Reason("804", "quotes end with the day")

# Orders
BAD_QUANTITY: Final = Reason("708", "the quantity is not positive")
TOO_LARGE: Final = Reason("714(b)", "the quantity is above the largest allowed")
BAD_PRICE: Final = Reason("709", "the price is not positive, or is too large")
OFF_TICK: Final = Reason("710", "the price is not on a tick")
TOO_FAR_THROUGH: Final = Reason("714(b)", "the limit is too far through the market")
OUTSIDE_THE_STRIKES: Final = Reason("722.07", "a vertical is priced outside what it can be worth")
DUPLICATE_ID: Final = Reason("711", "the member has a live order with this id")
UNKNOWN_ORDER: Final = Reason("711", "the member has no live order with this id")
EMPTY_REPLACE: Final = Reason("715(f)", "the replace changes nothing")
LASTING_MARKET_ORDER: Final = Reason("715(a)", "a market order cannot outlast the day")
REPLACED: Final = Reason("715(f)", "the order was replaced")
MEMBER_CANCEL: Final = Reason("715(f)", "cancelled by the member")
REPLACED_BELOW_FILLS: Final = Reason("715(f)", "the new total is no more than has filled")
MARKET_BALANCE: Final = Reason("715(a)", "nothing left for a market order to trade with")
IOC_BALANCE: Final = Reason("715(b)(3)", "immediate or cancel")
DAY_ENDED: Final = Reason("715(l)", "day orders end with the day")
SERIES_ENDED: Final = Reason("715(r)", "the series expired")
DATE_ENDED: Final = Reason("715(p)", "the order's last date has passed")
FOK_UNFILLED: Final = Reason("715(b)(2)", "fill or kill")
NOT_BEFORE_OPENING: Final = Reason("715(o)", "no opening rotation is to come")
OPENING_BALANCE: Final = Reason("715(o)", "opening only")
WOULD_TAKE_LIQUIDITY: Final = Reason(ADD_LIQUIDITY, "the order would take liquidity")
BAD_COMBINATION: Final = Reason("715", "the order's terms do not go together")
TERMS_CHANGED: Final = Reason("504", "the root was given another class or multiplier")
CONTRACT_ADJUSTED: Final = Reason("715(r)", "a corporate action adjusted the contract")

# Other markets
WOULD_LOCK: Final = Reason("714(a)", "it would lock or trade through another exchange")
NOT_ROUTED: Final = Reason("715(m)", "do not route")
EXPOSURE_OVER: Final = Reason(FLASH, "the exposure is over")
FLASH_MET: Final = Reason(FLASH, "an order arrived that can trade with it")
NOT_EXPOSED: Final = Reason("716(b)", "no such order is exposed")
WRONG_SIDE: Final = Reason(FLASH, "the response is on the exposed order's own side")
OFF_PRICE: Final = Reason(FLASH, "the response is worse than the exposed price")
NOT_REPLACEABLE: Final = Reason("716(b)", "responses and orders in an auction cannot be replaced")
IS_ROUTED: Final = Reason(ROUTING, "the order is at another exchange")
NOT_AWAY: Final = Reason(ROUTING, "the order has not been routed")
BAD_ROUTE_RESULT: Final = Reason(ROUTING, "the result does not fit the routed order")
UNKNOWN_TRADE: Final = Reason(BUST, "unknown trade")
NO_LAST_TRADE: Final = Reason(BUST, "no last trade is known in the series")
VOID_TRADE: Final = Reason(BUST, "the trade is already void")

# Risk protections
RISK_ENGAGED: Final = Reason(RISK_TRIP, "market wide risk protection is engaged")
RISK_CANCEL: Final = Reason("714(d)(2)", "market wide risk protection tripped")
BAD_WINDOW: Final = Reason("714(d)", "the window is outside the exchange's bounds")
UNKNOWN_GROUP: Final = Reason("714(d)", "the member has no such risk group")
STALE_TRIP: Final = Reason(RISK_RESET, "the program has been reset since")
ALL_CANCELLED: Final = Reason("715(f)", "the member cancelled all of its interest")
KILL_SWITCH: Final = Reason("711(d)", "the member's kill switch is engaged")
SPEED_BUMP: Final = Reason("804(g)(2)", "the maker's speed bump is engaged")
QUOTE_LIMIT: Final = Reason("804(g)", "the maker reached a quote protection")
COMPLEX_QUOTE_LIMIT: Final = Reason("722.04", QUOTE_LIMIT.text)

# Strategies
BAD_LEG: Final = Reason("722(a)", "a leg is not a signed ratio and a symbol")
LEG_COUNT: Final = Reason("722(a)", "a strategy has two to ten legs")
REPEATED_LEG: Final = Reason("722(a)", "a leg appears twice")
MIXED_LEGS: Final = Reason("722(a)", "the legs differ in underlying or multiplier")
REDUCIBLE_RATIO: Final = Reason("722(a)", "the ratios are not in lowest terms")
WIDE_RATIO: Final = Reason("722(a)", "the ratio is too wide")
EXPOSURE_CUT_SHORT: Final = Reason(COMPLEX_EXPOSURE, "an order arrived that cannot wait for it")
BAD_NET_PRICE: Final = Reason("722(b)(1)", "the net price is not in cents, or is too large")

# Auctions and crosses. Each is cited under its mechanism's paragraph.
NOT_TRADING: Final = Reason(PIM, "the class is not open")
TOO_SMALL: Final = Reason(BLOCK, "the order is below the mechanism's minimum size")
OUTSIDE_NBBO: Final = Reason(PIM, "the price is outside the NBBO")
NO_IMPROVEMENT: Final = Reason(PIM, "the price does not improve on the market")
THROUGH_THE_BOOK: Final = Reason(SOLICITATION, "the price is through this venue's best")
CUSTOMER_AT_PRICE: Final = Reason(CUSTOMER_CROSS, "a Priority Customer rests at the price")
ONLY_FOR_EAMS: Final = Reason(COMPLEX_AUCTION, "only an Electronic Access Member may do this")
AUCTION_BALANCE: Final = Reason(PIM, "not filled in the auction")
BETTER_ON_THE_LEGS: Final = Reason(COMPLEX_AUCTION, "the legs have a better price, and are barred")
PIM_UNDER_WAY: Final = Reason(PIM, "a PIM is already under way")
PIM_IS_FIRM: Final = Reason(PIM, "a PIM cannot be cancelled")
RESPONSE_IS_FIRM: Final = Reason(PIM, "a PIM's response can only get a better price or more size")
PIM_ENDED_EARLY: Final = Reason("723(c)(5)", "an order arrived that ends the PIM")

# Directed Orders
NOT_ELECTED: Final = Reason(DIRECTED, "the maker has not elected to accept Directed Orders")
NOT_FROM_EAM: Final = Reason("811(a)", "only an Electronic Access Member directs orders")
NOT_DIRECTED: Final = Reason(RELEASE, "no such order is waiting for the maker")
RELEASED: Final = Reason(RELEASE, "the order was released")
ENTERED_INTO_PIM: Final = Reason(RELEASE, "the order was entered into the PIM")
WORSE_THAN_DUE: Final = Reason(GUARANTEE, "the price is worse than the limit or the Guarantee")
WORSENED_QUOTE: Final = Reason("811(c)(3)(i)", "the maker worsened its quote with an order pending")
MAKER_IS_BARRED: Final = Reason("811(e)(2)(ii)", "the maker may not yet trade with this order")
