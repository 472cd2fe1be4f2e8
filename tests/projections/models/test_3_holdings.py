import pytest

from support.models import alike, check


def test_latest_statements_carry_forward_until_the_next_one_of_the_same_source():
    check(
        "latest_statements",
        cutoffs="""
            date
            2014-05-30
            2014-06-02
            2014-06-03
        """,
        load_days="""
            seq | date
            10  | 2014-05-30
        """,
        state_statements="""
            source | date       | load | attempt | since
            bank   | 2014-05-29 | 2    | 20      | 10
            bank   | 2014-06-03 | 1    | 10      | 10
            fund   | 2014-06-02 | 3    | 30      | 10
            fund   | 2014-06-04 | 4    | 40      | 10
        """,
        gives="""
            date       | source | stated     | load | attempt
            2014-05-30 | bank   | 2014-05-29 | 2    | 20
            2014-06-02 | bank   | 2014-05-29 | 2    | 20
            2014-06-03 | bank   | 2014-06-03 | 1    | 10
            2014-06-02 | fund   | 2014-06-02 | 3    | 30
            2014-06-03 | fund   | 2014-06-02 | 3    | 30
        """,
    )


def test_latest_statements_count_from_the_day_that_learns_of_them_until_they_are_withdrawn():
    check(
        "latest_statements",
        cutoffs="""
            date
            2014-06-03
            2014-06-04
            2014-06-05
        """,
        load_days="""
            seq | date
            10  | 2014-06-03
            20  | 2014-06-04
            30  | 2014-06-05
        """,
        state_statements="""
            source | date       | load | since | until
            bank   | 2014-06-02 | 1    | 10    |
            bank   | 2014-06-03 | 2    | 20    | 30
        """,
        gives="""
            date       | stated     | load
            2014-06-03 | 2014-06-02 | 1
            2014-06-04 | 2014-06-03 | 2
            2014-06-05 | 2014-06-02 | 1
        """,
    )


def test_statement_periods_list_the_dates_that_follow_a_statement():
    check(
        "statement_periods",
        cutoffs="""
            date
            2014-06-02
            2014-06-03
            2014-06-04
            2014-06-05
        """,
        state_loads="""
            kind     | source
            holdings | bank
        """,
        latest_statements="""
            date       | source | stated
            2014-06-02 | bank   | 2014-06-02
            2014-06-03 | bank   | 2014-06-02
            2014-06-04 | bank   | 2014-06-02
            2014-06-05 | bank   | 2014-06-05
        """,
        gives="""
            source | period_start | period_end | as_of
            bank   | 2014-06-02   | 2014-06-05 | 2014-06-03
            bank   | 2014-06-02   | 2014-06-05 | 2014-06-04
        """,
    )


def test_statement_periods_start_again_when_a_withdrawal_brings_a_statement_back():
    check(
        "statement_periods",
        cutoffs="""
            date
            2014-06-03
            2014-06-04
            2014-06-05
        """,
        state_loads="""
            kind     | source
            holdings | bank
        """,
        latest_statements="""
            date       | source | stated
            2014-06-03 | bank   | 2014-06-02
            2014-06-04 | bank   | 2014-06-04
            2014-06-05 | bank   | 2014-06-02
        """,
        gives="""
            period_start | period_end | as_of
            2014-06-03   | 2014-06-04 | 2014-06-03
            2014-06-05   | 2014-06-06 | 2014-06-03
            2014-06-05   | 2014-06-06 | 2014-06-04
            2014-06-05   | 2014-06-06 | 2014-06-05
        """,
    )


def test_statement_periods_go_back_to_the_first_fill_where_there_is_no_statement():
    check(
        "statement_periods",
        cutoffs="""
            date
            2014-06-03
        """,
        state_loads="""
            kind   | source
            fills  | broker
            deltas | vendor
        """,
        state_fills="""
            date
            2014-06-02
            2014-06-03
        """,
        gives="""
            source | period_start | as_of
            broker | 2014-06-03   | 2014-06-02
            broker | 2014-06-03   | 2014-06-03
        """,
    )


def test_statement_periods_of_no_source_go_back_to_the_first_trade_or_command():
    check(
        "statement_periods",
        cutoffs="""
            date
            2014-06-03
        """,
        state_fills="""
            date
            2014-06-03
        """,
        state_changes="""
            as_of
            2014-06-02
            2014-06-03
        """,
        gives="""
            source | period_start | as_of
                   | 2014-06-03   | 2014-06-02
                   | 2014-06-03   | 2014-06-03
        """,
    )


def test_account_sources_hold_on_the_days_that_know_of_a_statement_that_lists_the_account():
    check(
        "account_sources",
        cutoffs="""
            date       | known_at_seq
            2014-06-02 | 10
            2014-06-03 | 20
            2014-06-04 | 30
        """,
        load_days="""
            seq | date
            0   | 2014-06-02
            10  | 2014-06-02
            20  | 2014-06-03
            30  | 2014-06-04
        """,
        state_account_sources="""
            account | source | since | until
            A       | bank   | 10    |
            B       | bank   | 20    | 30
            C       | bank   | 10    | 20
            C       | fund   | 20    |
        """,
        gives="""
            account | source | period_start | period_end
            A       | bank   | 2014-06-02   | infinity
            B       |        | 2014-06-02   | 2014-06-03
            B       | bank   | 2014-06-03   | 2014-06-04
            B       |        | 2014-06-04   | infinity
            C       | bank   | 2014-06-02   | 2014-06-03
            C       | fund   | 2014-06-03   | infinity
        """,
    )


def test_known_fills_count_once_they_have_happened_and_are_loaded_until_they_are_withdrawn():
    check(
        "known_fills",
        cutoffs="""
            date
            2014-06-02
            2014-06-04
        """,
        load_days="""
            seq | date
            10  | 2014-06-02
            20  | 2014-06-03
        """,
        state_fills="""
            fill_id    | date       | since | until
            last_day   | 2014-06-04 | 10    |
            too_new    | 2014-06-05 | 10    |
            late       | 2014-06-02 | 20    |
            withdrawn  | 2014-06-02 | 10    | 20
            never_seen | 2014-06-03 | 10    | 20
        """,
        gives="""
            fill_id   | as_of      | first_date | end_date
            last_day  | 2014-06-04 | 2014-06-04 | infinity
            late      | 2014-06-02 | 2014-06-03 | infinity
            withdrawn | 2014-06-02 | 2014-06-02 | 2014-06-03
        """,
    )


def test_notices_are_the_fills_that_deliver_once_for_each_period_of_their_class():
    check(
        "notices",
        cutoffs="""
            date
            2014-06-05
        """,
        known_fills="""
            seq | series | action     | delivers | as_of      | first_date | end_date
            1   | CALL   | exercise   | true     | 2014-06-03 | 2014-06-03 | 2014-06-06
            2   | CALL   | assignment | true     | 2014-06-02 | 2014-06-02 | 2014-06-04
            3   | CALL   | exercise   | true     | 2014-06-04 | 2014-06-04 | infinity
            4   | CALL   | exercise   | false    | 2014-06-03 | 2014-06-03 | infinity
            5   | CALL   | expiry     | true     | 2014-06-03 | 2014-06-03 | infinity
        """,
        class_periods="""
            root | period_start | period_end
            XYZ  | 2014-06-02   | 2014-06-04
            XYZ  | 2014-06-04   | infinity
            ABC  | 2014-06-02   | infinity
        """,
        gives="""
            seq | command | date       | first_date | end_date
            1   | 0       | 2014-06-02 | 2014-06-03 | 2014-06-04
            1   | 0       | 2014-06-04 | 2014-06-04 | 2014-06-06
            2   | 0       | 2014-06-02 | 2014-06-02 | 2014-06-04
            3   | 0       | 2014-06-04 | 2014-06-04 | infinity
        """,
    )


def test_notices_by_command_count_from_the_first_day_that_counts_the_command():
    check(
        "notices",
        cutoffs="""
            date
            2014-06-02
            2014-06-04
        """,
        log_exercised="""
            shard | seq | series | is_assignment | qty | effective_date
            0     | 10  | CALL   | false         | 5   | 2014-06-02
            0     | 11  | CALL   | true          | 3   | 2014-06-02
            0     | 12  | CALL   | false         | 2   | 2014-06-04
            0     | 13  | CALL   | false         | 1   | 2014-06-05
            1     | 10  | CALL   | false         | 9   | 2014-06-02
        """,
        command_days="""
            shard | last_seq | closed_on  | counted_on
            0     | 10       | 2014-06-02 | 2014-06-02
            0     | 20       |            | 2014-06-03
        """,
        class_periods="""
            root | period_start | period_end
            XYZ  | 2014-06-02   | infinity
        """,
        gives="""
            shard | seq | action     | qty | as_of      | first_date | end_date
            0     | 10  | exercise   | -5  | 2014-06-02 | 2014-06-02 | infinity
            0     | 11  | assignment | 3   | 2014-06-02 | 2014-06-03 | infinity
            0     | 12  | exercise   | -2  | 2014-06-04 | 2014-06-04 | infinity
        """,
    )


def test_deliveries_buy_or_sell_the_shares_of_each_contract_that_is_not_settled_in_cash():
    check(
        "deliveries",
        notices="""
            date       | as_of      | command | account | series             | action     | qty
            2014-06-02 | 2014-06-02 | 0       | A       | CALL               | exercise   | -2
            2014-06-02 | 2014-06-02 | 0       | B       | CALL               | assignment | 2
            2014-06-02 | 2014-06-02 | 0       | C       | PUT                | exercise   | -2
            2014-06-02 | 2014-06-02 | 0       | D       | PUT                | assignment | 2
            2014-06-02 | 2014-06-02 | 0       | E       | SPX140719C01900000 | exercise   | -2
        """,
        series_terms=alike(
            """
            series             | symbol | put_call | deliverable | is_cash
            CALL               | XYZ    | call     | 100         | false
            PUT                | XYZ    | put      | 150         | false
            SPX140719C01900000 | SPX    | call     | 100         | true
            """,
            date="2014-06-02",
            as_of="2014-06-02",
            command="0",
        ),
        gives="""
            account | series | qty
            A       | XYZ    | 200
            B       | XYZ    | -200
            C       | XYZ    | -300
            D       | XYZ    | 300
        """,
    )


def test_deliveries_of_a_command_are_only_what_its_recorded_shares_lack():
    check(
        "deliveries",
        notices="""
            date       | as_of      | command | shard | seq | series | qty
            2014-06-02 | 2014-06-02 | 1       | 0     | 1   | CALL   | -2
            2014-06-02 | 2014-06-02 | 2       | 0     | 2   | CALL   | -2
            2014-06-02 | 2014-06-02 | 3       | 0     | 3   | CALL   | 2
        """,
        series_terms=alike(
            """
            command | series | symbol | put_call | deliverable | is_cash
            1       | CALL   | XYZ    | call     | 100         | false
            2       | CALL   | XYZ    | call     | 150         | false
            3       | CALL   | XYZ    | call     | 100         | true
            """,
            date="2014-06-02",
            as_of="2014-06-02",
        ),
        state_changes="""
            shard | seq | cause      | series | change
            0     | 1   | exercise   | CALL   | -2
            0     | 1   | exercise   | XYZ    | 200
            0     | 2   | exercise   | XYZ    | 200
            0     | 3   | assignment | XYZ    | -200
        """,
        gives="""
            seq | series | qty
            2   | XYZ    | 100
            3   | XYZ    | 200
        """,
    )


def test_broker_adjustments_give_way_to_an_action_on_the_class_within_seven_days():
    check(
        "broker_adjustments",
        known_fills=alike(
            """
            seq | series | action     | as_of
            1   | CALL   | adjustment | 2014-06-02
            2   | CALL   | adjustment | 2014-06-03
            3   | CALL   | adjustment | 2014-06-17
            4   | CALL   | adjustment | 2014-06-18
            5   | CALL   | trade      | 2014-06-18
            6   | ABC    | adjustment | 2014-06-10
            """,
            first_date="2014-06-20",
            end_date="infinity",
        ),
        state_conventions="""
            root | symbol
            XYZ  | XYZ
            ABC  | ABC
        """,
        class_periods="""
            root | period_start | period_end | terms_date | known_at_seq
            XYZ  | 2014-06-20   | infinity   | 2014-06-20 | 10
            ABC  | 2014-06-20   | infinity   | 2014-06-20 | 10
        """,
        state_adjusted_names="""
            series | date       | since
            XYZ    | 2014-06-10 | 10
        """,
        gives="""
            seq
            1
            4
            6
        """,
    )


def test_broker_adjustments_count_until_an_action_is_both_known_and_in_effect():
    # The put's action is known from the start. The call's is loaded in time for the 5th.
    check(
        "broker_adjustments",
        known_fills="""
            seq | series | action     | as_of      | first_date | end_date
            1   | CALL   | adjustment | 2014-06-02 | 2014-06-02 | infinity
            2   | PUT    | adjustment | 2014-06-03 | 2014-06-03 | infinity
            3   | XYZ    | adjustment | 2014-06-04 | 2014-06-04 | 2014-06-05
        """,
        state_conventions="""
            root | symbol
            XYZ  | XYZ
        """,
        class_periods="""
            root | period_start | period_end | terms_date | known_at_seq
            XYZ  | 2014-06-02   | 2014-06-04 | 2014-06-02 | 10
            XYZ  | 2014-06-04   | 2014-06-05 | 2014-06-04 | 10
            XYZ  | 2014-06-05   | infinity   | 2014-06-05 | 20
        """,
        state_adjusted_names="""
            series | date       | since
            CALL   | 2014-06-02 | 20
            PUT    | 2014-06-04 | 10
        """,
        gives="""
            seq | first_date | end_date
            1   | 2014-06-02 | 2014-06-04
            1   | 2014-06-04 | 2014-06-05
            2   | 2014-06-03 | 2014-06-04
            3   | 2014-06-04 | 2014-06-05
        """,
    )


def test_fill_moves_add_deliveries_and_leave_out_expiries_and_outranked_adjustments():
    check(
        "fill_moves",
        known_fills="""
            seq | series | action     | qty
            1   | CALL   | trade      | 5
            2   | CALL   | exercise   | -2
            3   | CALL   | expiry     | -3
            4   | PUT    | adjustment | 4
            5   | PUT    | adjustment | 6
        """,
        deliveries="""
            seq | series | action   | qty
            2   | XYZ    | exercise | 200
        """,
        broker_adjustments="""
            seq | series | action     | qty
            5   | PUT    | adjustment | 6
        """,
        gives="""
            seq | series | qty
            1   | CALL   | 5
            2   | CALL   | -2
            2   | XYZ    | 200
            5   | PUT    | 6
        """,
    )


def test_recounted_holdings_are_the_traded_ones_that_a_load_or_an_action_bears_on():
    check(
        "recounted_holdings",
        cutoffs="""
            terms_date
            2014-06-02
            2014-06-03
        """,
        state_changes="""
            account   | series
            stated    | CALL
            unstated  | CALL
            filled    | CALL
            filled    | PUT
            delivered | XYZ
            split     | ABC
            not_yet   | DEF
        """,
        account_sources="""
            account  | source
            stated   | bank
            unstated |
            untraded | bank
        """,
        state_fills="""
            account  | series
            filled   | CALL
            untraded | CALL
        """,
        deliveries="""
            account   | series
            delivered | XYZ
        """,
        state_adjusted_names="""
            series | date
            ABC    | 2014-06-03
            DEF    | 2014-06-04
        """,
        gives="""
            account   | series
            stated    | CALL
            filled    | CALL
            delivered | XYZ
            split     | ABC
        """,
    )


def test_recounted_changes_take_the_balance_of_a_position_and_leave_out_corporate_actions():
    check(
        "recounted_changes",
        recounted_holdings="""
            account | series
            A       | CALL
        """,
        state_changes="""
            account | series | seq | cause            | change | balance | as_of      | date
            A       | CALL   | 1   | trade            | 5      | 5       | 2014-06-02 | 2014-06-03
            A       | CALL   | 2   | position         | 3      | 8       | 2014-06-04 | 2014-06-03
            A       | CALL   | 3   | corporate_action | 8      | 16      | 2014-06-03 | 2014-06-03
            A       | CALL   | 4   | away_fill        | 1      | 17      | 2014-06-04 |
            A       | PUT    | 5   | trade            | 1      | 1       | 2014-06-03 | 2014-06-03
            B       | CALL   | 6   | trade            | 1      | 1       | 2014-06-03 | 2014-06-03
        """,
        gives="""
            seq | qty | as_of      | first_date | end_date
            1   | 5   | 2014-06-02 | -infinity  | infinity
            2   | 8   | 2014-06-03 | -infinity  | infinity
            4   | 1   | 2014-06-04 | -infinity  | infinity
        """,
    )


def test_unstated_moves_count_until_a_statement_of_the_source_of_their_account_contains_them():
    # The bank has statements for the 2nd and the 5th. B is in none, and C's move is a trade here.
    check(
        "unstated_moves",
        moves="""
            account | source | qty | as_of      | first_date | end_date
            A       | broker | 1   | 2014-06-02 | 2014-06-02 | infinity
            A       | broker | 2   | 2014-06-03 | 2014-06-03 | infinity
            B       | broker | 3   | 2014-06-02 | 2014-06-03 | 2014-06-06
            C       |        | 4   | 2014-06-02 | -infinity  | infinity
        """,
        account_sources="""
            account | source | period_start | period_end
            A       | bank   | 2014-06-02   | infinity
        """,
        statement_periods="""
            source | period_start | period_end | as_of
            bank   | 2014-06-02   | 2014-06-05 | 2014-06-03
            broker | 2014-06-02   | 2014-06-07 | 2014-06-02
                   | 2014-06-02   | 2014-06-10 | 2014-06-02
        """,
        gives="""
            account | qty | period_start | first_date | end_date
            A       | 2   | 2014-06-02   | 2014-06-03 | 2014-06-05
            B       | 3   | 2014-06-02   | 2014-06-03 | 2014-06-06
            C       | 4   | 2014-06-02   | 2014-06-02 | 2014-06-10
        """,
    )


def test_unstated_moves_follow_the_source_of_the_fill_until_a_statement_lists_the_account():
    check(
        "unstated_moves",
        moves="""
            account | source | as_of      | first_date | end_date
            A       | broker | 2014-06-02 | 2014-06-02 | infinity
        """,
        account_sources="""
            account | source | period_start | period_end
            A       |        | 2014-06-02   | 2014-06-04
            A       | bank   | 2014-06-04   | infinity
        """,
        statement_periods="""
            source | period_start | period_end | as_of
            broker | 2014-06-02   | 2014-06-07 | 2014-06-02
            bank   | 2014-06-02   | 2014-06-06 | 2014-06-02
        """,
        gives="""
            period_start | first_date | end_date
            2014-06-02   | 2014-06-02 | 2014-06-04
            2014-06-04   | 2014-06-04 | 2014-06-06
        """,
    )


def test_unclosed_changes_come_after_the_close_and_within_what_its_days_count():
    check(
        "unclosed_changes",
        shard_cutoffs="""
            date       | shard | close_seq | counted_seq
            2014-06-02 | 0     | 10        | 12
            2014-06-03 | 0     | 10        | 15
            2014-06-04 | 0     | 20        | 20
        """,
        recounted_holdings="""
            account | series
            B       | CALL
        """,
        state_changes="""
            account | series | shard | seq | cause            | change | balance | as_of
            A       | CALL   | 0     | 10  | trade            | 5      | 5       | 2014-06-02
            A       | CALL   | 0     | 11  | away_fill        | 1      | 6       | 2014-06-02
            A       | CALL   | 0     | 12  | corporate_action | 6      | 12      | 2014-06-02
            A       | CALL   | 0     | 13  | away_fill        | 1      | 13      | 2014-06-04
            B       | CALL   | 0     | 14  | away_fill        | 1      | 1       | 2014-06-02
            A       | CALL   | 0     | 15  | position         | 7      | 20      | 2014-06-03
            A       | CALL   | 0     | 16  | away_fill        | 1      | 21      | 2014-06-03
            A       | ABC    | 1     | 11  | away_fill        | 1      | 1       | 2014-06-02
        """,
        gives="""
            seq | qty | period_start | first_date | end_date
            11  | 1   | 2014-06-02   | 2014-06-02 | 2014-06-04
            15  | 20  | 2014-06-02   | 2014-06-02 | 2014-06-04
        """,
    )


def test_counted_commands_count_once_closed_on_or_once_both_sent_and_in_effect():
    check(
        "counted_commands",
        unstated_moves="""
            shard | seq | as_of      | first_date
            0     | 9   | 2014-06-02 | 2014-06-03
            0     | 10  | 2014-06-02 | -infinity
            0     | 11  | 2014-06-02 | -infinity
            0     | 12  | 2014-06-06 | -infinity
            0     | 21  | 2014-06-02 | -infinity
        """,
        unclosed_changes="""
            shard | seq | as_of      | first_date
            0     | 13  | 2014-06-04 | 2014-06-02
            1     | 10  | 2014-06-02 | 2014-06-02
        """,
        command_days="""
            shard | last_seq | closed_on  | counted_on
            0     | 10       | 2014-06-02 | 2014-06-02
            0     | 20       | 2014-06-05 | 2014-06-03
            1     | 10       |            | 2014-06-04
        """,
        gives="""
            shard | seq | first_date
            0     | 9   | 2014-06-03
            0     | 10  | 2014-06-02
            0     | 11  | 2014-06-03
            0     | 12  | 2014-06-05
            0     | 13  | 2014-06-04
            1     | 10  | 2014-06-04
        """,
    )


def test_command_moves_put_a_bust_in_the_place_and_the_terms_of_its_trade():
    check(
        "command_moves",
        counted_commands="""
            account | seq | cause | trade_id | series             | qty | first_date
            A       | 5   | trade | 1        | CALL               | 3   | 2014-06-02
            A       | 25  | bust  | 1        | XYZ140719C00012500 | -12 | 2014-06-04
            SELF    | 26  | bust  | 2        | PUT                | 7   | 2014-06-05
            SELF    | 26  | bust  | 2        | PUT                | -7  | 2014-06-05
        """,
        state_changes="""
            account | seq | cause | trade_id | series             | change
            A       | 5   | trade | 1        | CALL               | 3
            B       | 5   | trade | 1        | CALL               | -3
            A       | 25  | bust  | 1        | XYZ140719C00012500 | -12
            SELF    | 6   | trade | 2        | PUT                | 7
            SELF    | 6   | trade | 2        | PUT                | -7
        """,
        gives="""
            account | seq | cause | series | qty | first_date
            A       | 5   | trade | CALL   | 3   | 2014-06-02
            A       | 5   | bust  | CALL   | -3  | 2014-06-04
            SELF    | 6   | bust  | PUT    | 7   | 2014-06-05
            SELF    | 6   | bust  | PUT    | -7  | 2014-06-05
        """,
    )


def test_adjusted_moves_from_before_a_split_are_in_its_terms_on_the_days_after_it():
    check(
        "adjusted_moves",
        unstated_moves="""
            seq | series | qty | as_of      | period_start | first_date | end_date
            1   | XYZ    | 100 | 2014-06-02 | 2014-06-02   | 2014-06-03 | 2014-06-06
            2   | XYZ    | 10  | 2014-06-04 | 2014-06-02   | 2014-06-04 | infinity
            3   | XYZ    | 1   | 2014-06-02 | 2014-06-02   | 2014-06-02 | 2014-06-04
        """,
        class_periods="""
            root | period_start | period_end
            XYZ  | 2014-06-02   | 2014-06-04
            XYZ  | 2014-06-04   | infinity
        """,
        renames=alike(
            """
            period_start | actions
            2014-06-04   | [{date: 2014-06-04, outcome: {series: NEW, factor: 3, divisor: 2}}]
            """,
            series="XYZ",
        ),
        gives="""
            seq | named | series | qty | divisor | period_start | first_date | end_date
            1   | XYZ   | XYZ    | 100 | 1       | 2014-06-02   | 2014-06-03 | 2014-06-04
            1   | XYZ   | NEW    | 300 | 2       | 2014-06-04   | 2014-06-04 | 2014-06-06
            2   | XYZ   | XYZ    | 10  | 1       | 2014-06-04   | 2014-06-04 | infinity
            3   | XYZ   | XYZ    | 1   | 1       | 2014-06-02   | 2014-06-02 | 2014-06-04
        """,
    )


def test_adjusted_moves_on_the_shard_of_an_action_are_adjusted_if_they_were_sent_before_it():
    check(
        "adjusted_moves",
        command_moves=alike(
            """
            shard | seq | cause    | series | qty | as_of
            0     | 6   | trade    | CALL   | 5   | 2014-06-04
            0     | 8   | position | CALL   | 5   | 2014-06-04
            1     | 6   | trade    | CALL   | 5   | 2014-06-04
            """,
            first_date="2014-06-04",
            end_date="infinity",
        ),
        class_periods="""
            root | period_start | period_end
            XYZ  | 2014-06-04   | infinity
        """,
        renames=alike(
            """
            actions
            [{date: 2014-06-04, shard: 0, seq: 7, outcome: {factor: 2, path: [{seq: 7}]}}]
            """,
            series="CALL",
            period_start="2014-06-04",
        ),
        gives="""
            shard | seq | qty | path       | is_set
            0     | 6   | 10  | [{seq: 7}] | false
            0     | 8   | 5   |            | true
            1     | 6   | 5   |            | false
        """,
    )


def test_standing_commands_end_when_a_later_position_sets_the_same_holding():
    check(
        "standing_commands",
        adjusted_moves=alike(
            """
            account | named | shard | seq | is_set | first_date
            A       | CALL  | 0     | 1   | false  | 2014-06-02
            A       | CALL  | 0     | 2   | false  | 2014-06-04
            A       | PUT   | 0     | 3   | false  | 2014-06-02
            B       | CALL  | 0     | 4   | false  | 2014-06-02
            A       | CALL  | 0     | 5   | true   | 2014-06-04
            A       | CALL  | 0     | 6   | false  | 2014-06-04
            A       | CALL  | 0     | 7   | true   | 2014-06-05
            A       | CALL  | 0     | 8   | false  | 2014-06-05
            B       | CALL  |       | 9   | false  | 2014-06-02
            """,
            period_start="2014-06-02",
            end_date="infinity",
        ),
        gives="""
            seq | first_date | end_date
            1   | 2014-06-02 | 2014-06-04
            3   | 2014-06-02 | infinity
            4   | 2014-06-02 | infinity
            5   | 2014-06-04 | 2014-06-05
            6   | 2014-06-04 | 2014-06-05
            7   | 2014-06-05 | infinity
            8   | 2014-06-05 | infinity
        """,
    )


def test_standing_commands_end_at_a_position_under_the_name_that_an_action_has_since_given():
    # OLD became NEW on the 3rd. So the position of the 2nd in NEW was about another holding.
    check(
        "standing_commands",
        adjusted_moves=alike(
            """
            seq | named | path                              | is_set | as_of      | first_date
            1   | OLD   | [{date: 2014-06-03, series: NEW}] | false  | 2014-06-02 | 2014-06-03
            2   | NEW   |                                   | true   | 2014-06-02 | 2014-06-03
            3   | NEW   |                                   | false  | 2014-06-04 | 2014-06-04
            4   | NEW   |                                   | true   | 2014-06-05 | 2014-06-05
            5   | NEW   |                                   | true   | 2014-06-06 | 2014-06-06
            """,
            account="A",
            series="NEW",
            shard="0",
            period_start="2014-06-03",
            end_date="infinity",
        ),
        gives="""
            seq | first_date | end_date
            1   | 2014-06-03 | 2014-06-05
            2   | 2014-06-03 | 2014-06-05
            3   | 2014-06-04 | 2014-06-05
            4   | 2014-06-05 | 2014-06-06
            5   | 2014-06-06 | infinity
        """,
    )


def test_running_totals_have_a_row_for_each_run_of_days_with_the_same_sum():
    check(
        "running_totals",
        cutoffs="""
            date
            2014-06-02
            2014-06-05
        """,
        standing_commands="""
            account | series             | divisor | qty | first_date | end_date
            A       | CALL               | 1       | 5   | 2014-06-02 | infinity
            B       | CALL               | 1       | 4   | 2014-06-02 | infinity
            B       | CALL               | 1       | -4  | 2014-06-04 | infinity
            C       | XYZ140604C00050000 | 1       | 1   | 2014-06-02 | infinity
            D       | CALL               | 1       | 1   | 2014-06-06 | infinity
        """,
        adjusted_moves="""
            account | series | shard | divisor | qty | first_date | end_date
            A       | CALL   |       | 1       | 3   | 2014-06-03 | 2014-06-05
            A       | CALL   | 0     | 1       | 5   | 2014-06-02 | infinity
            E       | XYZ    |       | 1       | 7   | 2014-06-02 | infinity
            E       | XYZ    |       | 3       | 100 | 2014-06-03 | infinity
        """,
        gives="""
            account | divisor | qty | first_date | end_date
            A       | 1       | 5   | 2014-06-02 | 2014-06-03
            A       | 1       | 8   | 2014-06-03 | 2014-06-05
            A       | 1       | 5   | 2014-06-05 | 2014-06-06
            B       | 1       | 4   | 2014-06-02 | 2014-06-04
            C       | 1       | 1   | 2014-06-02 | 2014-06-04
            E       | 1       | 7   | 2014-06-02 | 2014-06-06
            E       | 3       | 100 | 2014-06-03 | 2014-06-06
        """,
    )


def test_running_totals_take_back_the_fills_that_a_position_contains():
    check(
        "running_totals",
        cutoffs="""
            date
            2014-06-05
        """,
        standing_commands=alike(
            """
            account | is_set | qty | as_of      | first_date | end_date
            A       | true   | 50  | 2014-06-03 | 2014-06-04 | 2014-06-05
            B       | false  | 50  | 2014-06-03 | 2014-06-04 | infinity
            """,
            series="CALL",
            named="CALL",
            divisor="1",
        ),
        adjusted_moves=alike(
            """
            account | qty | as_of      | first_date | end_date
            A       | 1   | 2014-06-03 | 2014-06-03 | infinity
            A       | 2   | 2014-06-04 | 2014-06-04 | infinity
            B       | 1   | 2014-06-03 | 2014-06-04 | infinity
            """,
            series="CALL",
            named="CALL",
            divisor="1",
        ),
        gives="""
            account | qty | first_date | end_date
            A       | 1   | 2014-06-03 | 2014-06-04
            A       | 52  | 2014-06-04 | 2014-06-05
            A       | 3   | 2014-06-05 | 2014-06-06
            B       | 51  | 2014-06-04 | 2014-06-06
        """,
    )


def test_running_totals_take_back_a_renamed_fill_only_if_it_had_the_name_of_the_position_by_then():
    check(
        "running_totals",
        cutoffs="""
            date
            2014-06-05
        """,
        standing_commands=alike(
            """
            account | named | is_set | qty | as_of
            A       | NEW   | true   | 50  | 2014-06-03
            B       | NEW   | true   | 50  | 2014-06-02
            """,
            series="NEW",
            divisor="1",
            first_date="2014-06-05",
            end_date="infinity",
        ),
        adjusted_moves=alike(
            """
            account | named | path                              | qty | as_of
            A       | OLD   | [{date: 2014-06-03, series: NEW}] | 1   | 2014-06-02
            B       | OLD   | [{date: 2014-06-03, series: NEW}] | 1   | 2014-06-02
            """,
            series="NEW",
            divisor="1",
            first_date="2014-06-05",
            end_date="infinity",
        ),
        gives="""
            account | qty
            A       | 50
            B       | 51
        """,
    )


def test_opening_amounts_are_the_rows_of_the_latest_statement_and_of_the_last_close():
    check(
        "opening_amounts",
        latest_statements="""
            date       | stated     | load | attempt
            2014-06-04 | 2014-06-03 | 1    | 2
        """,
        log_holding_loaded="""
            load | attempt | date       | account | series | qty | otc
            1    | 2       | 2014-06-03 | A       | CALL   | 5   | false
            1    | 2       | 2014-06-03 | A       | PUT    | 6   | true
            1    | 2       | 2014-06-02 | A       | CALL   | 7   | false
            1    | 1       | 2014-06-03 | A       | CALL   | 8   | false
            2    | 2       | 2014-06-03 | A       | CALL   | 9   | false
        """,
        shard_cutoffs="""
            date       | shard | close_seq
            2014-06-04 | 0     | 20
        """,
        state_holdings="""
            shard | close_seq | account | series | qty
            0     | 20        | B       | CALL   | 1
            0     | 10        | B       | CALL   | 2
            1     | 20        | B       | ABC    | 3
        """,
        gives="""
            date       | account | series | qty | divisor | is_otc | is_close
            2014-06-04 | A       | CALL   | 5   | 1       | false  | false
            2014-06-04 | A       | PUT    | 6   | 1       | true   | false
            2014-06-04 | B       | CALL   | 1   | 1       | false  | true
        """,
    )


def test_opening_amounts_from_a_statement_before_a_split_are_in_the_terms_of_each_day():
    check(
        "opening_amounts",
        latest_statements="""
            date       | stated     | load | attempt
            2014-06-02 | 2014-06-02 | 1    | 1
            2014-06-03 | 2014-06-02 | 1    | 1
            2014-06-04 | 2014-06-02 | 1    | 1
            2014-06-03 | 2014-06-03 | 2    | 1
        """,
        log_holding_loaded="""
            load | attempt | date       | account | series | qty
            1    | 1       | 2014-06-02 | A       | XYZ    | 100
            2    | 1       | 2014-06-03 | B       | XYZ    | 100
        """,
        renames=alike(
            """
            actions
            [{date: 2014-06-03, outcome: {series: NEW, factor: 3, divisor: 2}}]
            """,
            series="XYZ",
            period_start="2014-06-03",
            period_end="2014-06-04",
        ),
        gives="""
            date       | account | named | series | qty | divisor
            2014-06-02 | A       | XYZ   | XYZ    | 100 | 1
            2014-06-03 | A       | XYZ   | NEW    | 300 | 2
            2014-06-04 | A       | XYZ   | XYZ    | 100 | 1
            2014-06-03 | B       | XYZ   | XYZ    | 100 | 1
        """,
    )


def test_overrides_set_aside_a_close_or_for_a_recounted_holding_a_statement():
    check(
        "overrides",
        standing_commands="""
            account | series | named | is_set | first_date | end_date
            A       | CALL   | CALL  | true   | 2014-06-03 | 2014-06-05
            A       | PUT    | PUT   | false  | 2014-06-03 | 2014-06-05
            B       | CALL   | CALL  | true   | 2014-06-04 | 2014-06-06
        """,
        recounted_holdings="""
            account | series
            B       | CALL
        """,
        gives="""
            account | series | named | is_close | first_date | end_date
            A       | CALL   | CALL  | true     | 2014-06-03 | 2014-06-05
            B       | CALL   | CALL  | false    | 2014-06-04 | 2014-06-06
            B       | CALL   | CALL  | true     | -infinity  | infinity
        """,
    )


def test_carried_amounts_repeat_a_running_total_on_each_day_of_its_run():
    check(
        "carried_amounts",
        cutoffs="""
            date
            2014-05-29
            2014-05-30
            2014-06-02
            2014-06-03
        """,
        running_totals="""
            account | series | qty | divisor | first_date | end_date
            A       | XYZ    | 100 | 3       | 2014-05-30 | 2014-06-03
        """,
        gives="""
            date       | account | series | qty | divisor
            2014-05-30 | A       | XYZ    | 100 | 3
            2014-06-02 | A       | XYZ    | 100 | 3
        """,
    )


def test_carried_amounts_take_back_a_listed_opening_amount_on_the_days_of_its_override():
    check(
        "carried_amounts",
        opening_amounts=alike(
            """
            date       | qty | is_close | is_otc
            2014-06-02 | 1   | false    | false
            2014-06-03 | 2   | false    | false
            2014-06-03 | 3   | false    | true
            2014-06-03 | 4   | true     | false
            2014-06-04 | 5   | false    | false
            """,
            account="A",
            series="CALL",
            named="CALL",
        ),
        overrides="""
            account | series | named | is_close | first_date | end_date
            A       | CALL   | CALL  | false    | 2014-06-03 | 2014-06-04
        """,
        gives="""
            date       | qty
            2014-06-03 | -2
        """,
    )


def test_carried_amounts_take_back_a_renamed_amount_only_if_it_had_the_name_of_the_position():
    check(
        "carried_amounts",
        opening_amounts=alike(
            """
            account | named | path                              | qty
            A       | OLD   | [{date: 2014-06-03, series: NEW}] | 5
            B       | OLD   | [{date: 2014-06-03, series: NEW}] | 5
            C       | OLD   | [{date: 2014-06-03, series: NEW}] | 5
            """,
            date="2014-06-04",
            series="NEW",
            is_close="false",
            is_otc="false",
        ),
        overrides=alike(
            """
            account | named | as_of
            A       | NEW   | 2014-06-03
            B       | NEW   | 2014-06-02
            C       | OLD   | 2014-06-02
            """,
            series="NEW",
            is_close="false",
            first_date="2014-06-04",
            end_date="infinity",
        ),
        gives="""
            account | qty
            A       | -5
            C       | -5
        """,
    )


def test_amounts_are_the_opening_ones_and_the_carried_ones_which_are_never_otc():
    check(
        "amounts",
        opening_amounts="""
            date       | account | series | is_otc | qty | divisor
            2014-06-02 | A       | CALL   | true   | 5   | 1
            2014-06-02 | A       | XYZ    | false  | 100 | 3
        """,
        carried_amounts="""
            date       | account | series | qty | divisor
            2014-06-02 | A       | XYZ    | 100 | 3
        """,
        gives="""
            date       | account | series | is_otc | qty | divisor
            2014-06-02 | A       | CALL   | true   | 5   | 1
            2014-06-02 | A       | XYZ    | false  | 100 | 3
            2014-06-02 | A       | XYZ    | false  | 100 | 3
        """,
    )


def test_holdings_add_up_the_amounts_and_then_drop_any_fraction():
    check(
        "holdings",
        amounts="""
            account  | series | is_otc | qty  | divisor
            thirds   | XYZ    | false  | 1    | 3
            thirds   | XYZ    | false  | 2    | 3
            short    | XYZ    | false  | -2.9 | 1
            fraction | XYZ    | false  | 0.9  | 1
            flat     | XYZ    | false  | 5    | 1
            flat     | XYZ    | false  | -5   | 1
        """,
        gives="""
            account | qty
            thirds  | 1
            short   | -2
        """,
    )


def test_holdings_keep_otc_options_apart_and_end_on_the_day_of_expiry():
    check(
        "holdings",
        amounts="""
            date       | account | series | is_otc | qty | divisor
            2014-07-18 | A       | CALL   | false  | 5   | 1
            2014-07-18 | A       | CALL   | true   | -5  | 1
            2014-07-19 | A       | CALL   | false  | 5   | 1
            2014-07-19 | A       | XYZ    | false  | 100 | 1
        """,
        gives="""
            date       | series | is_otc | qty
            2014-07-18 | CALL   | false  | 5
            2014-07-18 | CALL   | true   | -5
            2014-07-19 | XYZ    | false  | 100
        """,
    )


@pytest.mark.parametrize(
    ("found", "changed_at", "other"),
    [
        (False, 5, {}),
        (True, 6, {}),
        (True, 8, {}),
        (False, 9, {}),
        (True, 5, {"state_statements": "load \n 1"}),
        (True, 5, {"state_adjusted_names": "series \n XYZ"}),
        (True, 5, {"state_fills": "qty \n 1"}),
        (True, 5, {"log_exercised": "qty \n 1"}),
    ],
)
def test_any_moves_finds_what_a_statement_or_a_close_alone_would_miss(found, changed_at, other):
    check(
        "any_moves",
        shard_cutoffs="""
            shard | close_seq | counted_seq
            0     | 5         | 8
        """,
        state_changes=f"shard | seq \n 0 | {changed_at}",
        gives="found" + "\n true" * found,
        **other,
    )


def test_holdings_are_only_those_of_a_scope_that_has_accounts():
    amounts = "account | series | qty | divisor \n A | XYZ | 1 | 1 \n B | XYZ | 2 | 1"
    check("holdings", amounts=amounts, scope="account \n B", gives="account | qty \n B | 2")
