"""The editions of the rules, and the corrections that each one brought.

A ledger replays for ever, so the events that a command gives can change only with a new edition. A
rule's code asks for a correction by its name here, and never for an edition by its number.
"""

from typing import Final, final

from strikebook.schemas.generated.enums import EditionName

FIRST: Final = 1
LATEST: Final = len(EditionName)


@final
class Correction:
    def __init__(self, since: int) -> None:
        self.since = since  # the edition that brought it


@final
class Edition:
    """The edition in force, which an exchange's classes share. Moving up changes its number."""

    def __init__(self, number: int) -> None:
        self.number = number

    def has(self, correction: Correction) -> bool:
        return self.number >= correction.since


def is_known(number: object) -> bool:
    return type(number) is int and FIRST <= number <= LATEST


def number_of(name: EditionName) -> int:
    return int(name.value.removeprefix("edition_"))


# docs/rules.md says what each corrects, and a test holds that table to this one.
HALT_ENDS_LIMIT_STATE: Final = Correction(since=2)
TERMS_COME_FROM_THE_ROOT: Final = Correction(since=2)
SERIES_END_ON_THEIR_LAST_TRADING_DAY: Final = Correction(since=2)
SHORT_DAYS_CLOSE_EARLY: Final = Correction(since=2)
LATE_EXERCISES_APPLY: Final = Correction(since=2)
ACTIONS_OF_EVERY_KIND: Final = Correction(since=2)
RESTATED_LIMITS_ARE_RECORDED: Final = Correction(since=2)
REJECTS_SAY_WHAT_IS_VALID: Final = Correction(since=2)
PIM_BETTERS_ITS_OWN_SIDE: Final = Correction(since=2)
PIM_MAY_BE_AN_ISO: Final = Correction(since=2)
PIM_RESPONSES_ARE_FIRM: Final = Correction(since=2)
SOLICITATIONS_STAY_INSIDE_THE_BOOK: Final = Correction(since=2)
COMPLEX_AUCTIONS_OBEY_THE_BOOK: Final = Correction(since=2)
FACILITATED_CUSTOMERS_GET_THE_CROSS_PRICE: Final = Correction(since=2)
MINIS_NEED_TEN_TIMES_THE_SIZE: Final = Correction(since=2)
PRICE_PROTECTION_COVERS_STRATEGIES: Final = Correction(since=2)
VERTICALS_STAY_WITHIN_THEIR_STRIKES: Final = Correction(since=2)
REPLACES_ARE_NOT_COUNTED: Final = Correction(since=2)
UNELECTED_MAKERS_ARE_PASSED_BY: Final = Correction(since=2)
BUST_CLEARS_LAST_PRICE: Final = Correction(since=2)
HIDDEN_ORDERS_NEVER_PASS_THE_DISPLAY: Final = Correction(since=2)
WHAT_CAN_FILL_DOES: Final = Correction(since=2)
LEGGING_ORDERS_ARE_FIRM: Final = Correction(since=2)
PROTECTIONS_ACT_AT_ONCE: Final = Correction(since=2)
MAKERS_IOC_PULLS_ITS_QUOTE: Final = Correction(since=2)
SPREADS_MEET_AT_THE_NEAREST_NET: Final = Correction(since=2)
CROSSED_SPREADS_TRADE_BEST_FIRST: Final = Correction(since=2)
EXPOSED_SPREADS_ARE_ON_THE_BOOK: Final = Correction(since=2)
GUARANTEE_OUTLIVES_THE_PIM: Final = Correction(since=2)
BAR_COVERS_EVERY_ORDER: Final = Correction(since=2)

EVERY_ORDER_ENDS: Final = Correction(since=3)
SNAPSHOTS_LOSE_NOTHING: Final = Correction(since=3)
AUCTIONS_TAKE_HIDDEN_ORDERS: Final = Correction(since=3)
AUCTIONS_TAKE_EXPOSED_ORDERS: Final = Correction(since=3)
MAKER_IS_LAST_AT_EACH_PRICE: Final = Correction(since=3)
DIRECTED_ORDERS_OUTLIVE_THE_PIM: Final = Correction(since=3)
ANY_BETTER_PRICE_ENDS_A_PIM: Final = Correction(since=3)
NEWCOMERS_TAKE_PART: Final = Correction(since=3)
ONE_ENTITLEMENT: Final = Correction(since=3)
BACK_UP_YIELDS_TO_A_NEW_QUOTE: Final = Correction(since=3)
WHAT_AN_IOC_FILLS_OTHERS_DO: Final = Correction(since=3)
FACILITATIONS_PASS_NO_CUSTOMER: Final = Correction(since=3)
LATE_ROTATIONS_TRADE_SPREADS: Final = Correction(since=3)
COMPLEX_PRIVILEGES_ARE_FOR_EAMS: Final = Correction(since=3)
COMPLEX_ORDERS_COUNT_FOR_QUOTES: Final = Correction(since=3)
ONLY_ADJUSTED_SERIES_LOSE_ORDERS: Final = Correction(since=3)
CROSSES_ARE_ON_THE_TICK: Final = Correction(since=3)
STOCK_QUOTES_END_WITH_THE_DAY: Final = Correction(since=3)
EVERY_INDEX_SETTLES_IN_CASH: Final = Correction(since=3)
