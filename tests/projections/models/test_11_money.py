from support.models import alike, check

DAYS = "shard | seq | date \n 0 | 1 | 2014-06-05 \n 0 | 50 | 2014-06-06"
SPLIT = """
    series | actions
    XYZ    | [{date: 2014-06-06, shard: 0, seq: 60, outcome: {series: NEW, factor: 3, divisor: 2}}]
"""


def test_named_trades_stand_at_their_last_price_and_only_an_adjusted_name_has_its_command():
    check(
        "named_trades",
        log_trade="""
            trade_id | shard | seq | series | price | date
            1        | 0     | 5   | CALL   | 1     | 2014-06-05
            2        | 0     | 6   | PUT    | 1     | 2014-06-05
            3        | 0     | 7   | PUT    | 1     | 2014-06-05
        """,
        state_corrections="trade_id | seq | price \n 2 | 8 | 1.5 \n 3 | 9 |",
        state_adjusted_names="series \n PUT",
        gives=f"""
            trade_id | price | as_of      | command
            1        | 1     | 2014-06-05 | 0
            2        | 1.5   | 2014-06-05 | {(1 << 48) + 6}
        """,
    )


def test_parties_have_their_liquidity_and_premium():
    trades = """
        trade_id | series | qty | price | aggressor | tier
        1        | CALL   | 2   | 1.5   | sell      | pro_rata
        2        | CALL   | 1   | 1     |           | customer
        3        | XYZ    | 100 | 50    | buy       | contra
    """
    check(
        "parties",
        named_trades=alike(trades, as_of="2014-06-05", command=0),
        series_terms="as_of | command | series | multiplier \n 2014-06-05 | 0 | CALL | 10",
        gives="""
            trade_id | side | liquidity | premium
            1        | buy  | maker     | -30
            1        | sell | taker     | 30
            2        | buy  | opening   | -10
            2        | sell | opening   | 10
            3        | buy  | cross     | -5000
            3        | sell | cross     | 5000
        """,
    )


def test_fee_rates_are_of_the_most_specific_row_and_then_the_latest():
    parties = """
        member | venue  | capacity     | date
        A      | ISE    | firm         | 2014-06-05
        A      | ISE    | firm         | 2014-06-06
        A      | ISE    | market_maker | 2014-06-06
        A      | GEMINI | firm         | 2014-06-06
        B      | GEMINI | firm         | 2014-06-06
        C      | GEMINI | firm         | 2014-06-06
    """
    check(
        "fee_rates",
        parties=alike(parties, series="CALL", symbol="XYZ", liquidity="taker"),
        main_loaded_fees="""
            fee | capacity | liquidity | member | symbol | venue  | date
            1   |          | taker     |        |        |        |
            2   | firm     | taker     |        |        |        |
            3   | firm     | taker     |        |        |        | 2014-06-06
            4   |          |           |        |        | GEMINI |
            5   |          |           | B      |        |        |
            6   |          |           | C      |        |        |
            7   |          |           | C      | XYZ    |        |
            8   |          | maker     | C      | XYZ    | GEMINI |
            9   |          |           | C      | ABC    | GEMINI |
        """,
        gives="""
            member | venue  | capacity     | date       | rate
            A      | ISE    | firm         | 2014-06-05 | 2
            A      | ISE    | firm         | 2014-06-06 | 3
            A      | ISE    | market_maker | 2014-06-06 | 1
            A      | GEMINI | firm         | 2014-06-06 | 4
            B      | GEMINI | firm         | 2014-06-06 | 5
            C      | GEMINI | firm         | 2014-06-06 | 7
        """,
    )


def test_charged_parties_pay_for_each_contract_and_nothing_for_shares():
    same = {
        "venue": "ISE",
        "symbol": "XYZ",
        "member": "A",
        "capacity": "firm",
        "liquidity": "maker",
    }
    check(
        "charged_parties",
        parties=alike("series | qty \n CALL | 3 \n XYZ | 300", **same),
        fee_rates=alike("root | rate | fee_load \n XYZ | -0.25 | 1", **same),
        gives="series | fee | fee_load \n CALL | -0.75 | 1 \n XYZ | 0 |",
    )


def test_quoted_fills_have_the_quote_before_on_their_own_venue():
    check(
        "quoted_fills",
        charged_parties=alike("seq \n 2 \n 6", shard=0, venue="ISE", series="CALL"),
        log_top_of_book=alike(
            "seq | venue | bid \n 3 | ISE | 1 \n 4 | GEMINI | 2 \n 7 | ISE | 3",
            shard=0,
            series="CALL",
        ),
        gives="seq | bid \n 2 | \n 6 | 1",
    )


def test_middles_leave_out_one_sided_quotes_and_what_a_close_leaves():
    tops = """
        seq | command_seq | bid | ask
        2   | 2           | 1   | 1.05
        3   | 3           | 1   |
        4   | 4           | 0.5 | 3
        51  | 9           | 2   | 3
    """
    check(
        "middles",
        log_top_of_book=alike(tops, shard=0, time="2014-06-05 20:00"),
        log_day_opened=DAYS,
        log_day_closed="shard | command_seq | time \n 0 | 4 | 2014-06-05 20:00",
        gives="seq | date | middle \n 2 | 2014-06-05 | 1.025 \n 51 | 2014-06-06 | 2.5",
    )


def test_trading_ends_with_the_class_or_the_day_or_the_last_event():
    check(
        "trading_ends",
        log_phase_changed="""
            shard | seq | symbol | phase  | time
            0     | 2   | A      | open   | 2014-06-05 13:30
            0     | 3   | B      | open   | 2014-06-05 13:30
            0     | 4   | A      | closed | 2014-06-05 20:00
            0     | 51  | A      | open   | 2014-06-06 13:30
        """,
        log_day_opened=DAYS,
        log_day_closed="shard | seq | date | time \n 0 | 9 | 2014-06-05 | 2014-06-05 20:10",
        main_events="time \n 2014-06-06 14:00",
        gives="""
            date       | symbol | ended
            2014-06-05 | A      | 2014-06-05 20:00
            2014-06-05 | B      | 2014-06-05 20:10
            2014-06-06 | A      | 2014-06-06 14:00
        """,
    )


def test_fill_markouts_follow_the_middle_in_the_party_s_favour():
    book = {"shard": 0, "venue": "ISE", "series": "CALL"}
    middles = """
        seq | time                | middle
        1   | 2014-06-05 14:00:00 | 1
        3   | 2014-06-05 14:00:10 | 5
        4   | 2014-06-05 14:00:10 | 0.9
        5   | 2014-06-05 14:00:11 | 1.2
    """
    sale = "seq | time | bought | price | symbol \n 2 | 2014-06-05 14:00:00 | -7 | 0.95 | XYZ"
    check(
        "fill_markouts",
        parties=alike(sale, **book),
        middles=alike(middles, **book),
        trading_ends="shard | symbol | ended \n 0 | XYZ | 2014-06-05 14:01:00",
        gives="""
            seconds | markout | edge  | cut_short
            1       | 0       | -0.05 | false
            10      | 0.1     | 0.05  | false
            60      | -0.2    | -0.25 | false
            300     | -0.2    | -0.25 | true
        """,
    )


def test_day_prices_prefer_a_quote_to_a_later_trade_and_follow_a_split():
    check(
        "day_prices",
        middles=alike("seq | middle \n 2 | 1 \n 3 | 2", shard=0, series="CALL"),
        named_trades=alike(
            "seq | series | price \n 4 | CALL | 3 \n 5 | PUT | 4", shard=0, as_of="2014-06-05"
        ),
        renames=SPLIT,
        log_underlying_reported=alike("seq | price \n 6 | 60", shard=0, symbol="XYZ", carried="f"),
        log_day_opened=DAYS,
        gives="""
            name | series | price | is_quoted | factor | divisor
            CALL | CALL   | 2     | true      | 1      | 1
            PUT  | PUT    | 4     | false     | 1      | 1
            NEW  | XYZ    | 60    | true      | 3      | 2
        """,
    )


def test_traded_lots_run_on_from_day_to_day():
    parties = """
        date       | seq | series | bought | qty
        2014-06-05 | 2   | CALL   | 5      | 5
        2014-06-05 | 3   | CALL   | -1     | 1
        2014-06-05 | 4   | XYZ    | 100    | 100
        2014-06-06 | 51  | CALL   | -4     | 4
    """
    check(
        "traded_lots",
        charged_parties=alike(parties, shard=0, account="A"),
        renames=SPLIT,
        gives="""
            date       | name | factor | held | next_date  | without_fee
            2014-06-05 | CALL | 1      | 4    | 2014-06-06 | 6
            2014-06-06 | CALL | 1      | 0    | infinity   | 4
            2014-06-05 | NEW  | 3      | 100  | infinity   | 0
        """,
    )


def test_profits_carry_a_holding_through_a_split_and_a_day_without_a_price():
    lot = """
        date       | account | name | factor | divisor | held | premium | fees | next_date
        2014-06-05 | A       | NEW  | 3      | 2       | 100  | -5900   | 1    | infinity
    """
    check(
        "profits",
        traded_lots=lot,
        day_prices="""
            as_of      | name | price | factor | divisor | is_quoted
            2014-06-05 | NEW  | 60    | 3      | 2       | true
            2014-06-06 | NEW  | 41    | 1      | 1       | true
        """,
        log_day_opened="date \n 2014-06-04 \n 2014-06-05 \n 2014-06-06 \n 2014-06-09",
        gives="""
            date       | premium | value | pnl | closing_value | without_quote
            2014-06-05 | -5900   | 6000  | 99  | 6000          | 0
            2014-06-06 | 0       | 150   | 150 | 6150          | 0
            2014-06-09 | 0       | 0     | 0   | 6150          | 100
        """,
    )
