from support.models import alike, check


def test_recounted_accounts_are_loaded_or_have_a_delivery_or_an_action_that_was_not_recorded():
    check(
        "recounted_accounts",
        state_loaded_accounts="""
            account | source
            stated  | bank
            filled  |
        """,
        deliveries="""
            account   | shard
            stated    | 0
            commanded | 0
            by_a_fill |
        """,
        state_changes="""
            account    | series
            unrecorded | AAA
            recorded   | BBB
            withdrawn  | CCC
        """,
        state_adjusted_names="""
            series | until | is_recorded
            AAA    | NEVER | false
            BBB    | NEVER | true
            CCC    | 20    | false
        """,
        gives="""
            account    | source
            stated     | bank
            filled     |
            commanded  |
            unrecorded |
        """,
    )


def test_traded_trail_has_the_recorded_changes_of_the_accounts_that_are_not_recounted():
    check(
        "traded_trail",
        recounted_accounts="""
            account
            B
        """,
        state_changes="""
            account | seq | date       | as_of      | effective_date | change | balance
            A       | 1   | 2014-06-03 | 2014-06-02 |                | 5      | 5
            A       | 2   | 2014-06-03 | 2014-06-02 | 2014-06-02     | -1     | 4
            A       | 3   |            | 2014-06-04 |                | 2      | 6
            B       | 4   | 2014-06-03 | 2014-06-03 |                | 9      | 9
        """,
        gives="""
            seq | date       | effective_date | change | balance
            1   | 2014-06-03 | 2014-06-03     | 5      | 5
            2   | 2014-06-03 | 2014-06-02     | -1     | 4
            3   | 2014-06-04 | 2014-06-04     | 2      | 6
        """,
    )


def test_traded_trail_ends_an_option_at_a_close_on_or_after_its_expiry():
    # The close at event 19 was followed by another on the same day.
    check(
        "traded_trail",
        state_holdings="""
            shard | close_seq | date       | series             | qty
            0     | 10        | 2014-07-18 | CALL               | 5
            0     | 19        | 2014-07-21 | CALL               | 4
            0     | 20        | 2014-07-21 | CALL               | 5
            0     | 20        | 2014-07-21 | XYZ140721P00050000 | -3
            0     | 20        | 2014-07-21 | XYZ                | 100
        """,
        state_closes="""
            shard | seq | date
            0     | 10  | 2014-07-18
            0     | 20  | 2014-07-21
            1     | 20  | 2014-07-22
        """,
        gives="""
            date       | series             | seq | cause  | effective_date | change | balance
            2014-07-21 | CALL               | 20  | expiry | 2014-07-19     | -5     | 0
            2014-07-21 | XYZ140721P00050000 | 20  | expiry | 2014-07-21     | 3      | 0
        """,
    )


def test_acted_names_are_those_of_the_actions_in_force_up_to_the_latest_known_date():
    check(
        "acted_names",
        state_known_dates="""
            last_date
            2014-06-03
        """,
        state_adjusted_names="""
            series | date       | shard | seq | until
            AAA    | 2014-06-03 |       |     | NEVER
            AAA    | 2014-06-03 | 1     | 7   | NEVER
            BBB    | 2014-06-02 |       |     | NEVER
            CCC    | 2014-06-02 |       |     | 20
            DDD    | 2014-06-04 |       |     | NEVER
        """,
        gives="""
            date       | series | shard | seq
            2014-06-03 | AAA    | 1     | 7
            2014-06-02 | BBB    |       |
        """,
    )


def test_action_eves_ask_once_for_the_calendar_day_before_each_action_as_restated():
    check(
        "action_eves",
        acted_names="""
            date       | series
            2014-06-03 | CALL
            2014-06-03 | PUT
            2014-06-09 | ABC
        """,
        gives="""
            date       | restated
            2014-06-02 | true
            2014-06-08 | true
        """,
    )


def test_action_moves_swap_what_was_held_on_the_eve_for_what_it_became():
    check(
        "action_moves",
        recounted_accounts="""
            account
            A
        """,
        acted_names="""
            date       | series
            2014-06-03 | OLD
            2014-06-03 | NEW
        """,
        amounts="""
            date       | account | series | is_otc | qty | divisor
            2014-06-02 | A       | OLD    | false  | 100 | 1
            2014-06-02 | A       | OLD    | true   | 7   | 1
            2014-06-02 | A       | ABC    | false  | 100 | 1
            2014-06-02 | B       | OLD    | false  | 100 | 1
        """,
        state_renames=alike(
            """
            until | actions
            NEVER | [{date: 2014-06-03, outcome: {series: NEW, factor: 3, divisor: 2}}]
            20    | [{date: 2014-06-03, outcome: {series: NEW, factor: 9, divisor: 1}}]
            """,
            series="OLD",
            first_date="2014-06-03",
            end_date="infinity",
        ),
        gives="""
            date       | account | series | qty  | shard | seq | cause
            2014-06-03 | A       | OLD    | -100 | 0     |     | corporate_action
            2014-06-03 | A       | NEW    | 150  | 0     |     | corporate_action
        """,
    )


def test_action_moves_of_a_command_also_adjust_what_came_before_it_on_its_own_day():
    check(
        "action_moves",
        recounted_accounts="""
            account
            A
            B
        """,
        acted_names="""
            date       | series | shard | seq
            2014-06-03 | XYZ    | 1     | 7
        """,
        log_class_adjusted="""
            shard | seq | time
            1     | 7   | 2014-06-03 15:00:00
        """,
        state_changes="""
            account | series | shard | seq | as_of      | cause            | change
            A       | XYZ    | 1     | 5   | 2014-06-03 | away_fill        | 10
            C       | XYZ    | 1     | 6   | 2014-06-03 | away_fill        | 10
            A       | XYZ    | 1     | 4   | 2014-06-03 | corporate_action | 30
            B       | XYZ    | 1     | 8   | 2014-06-03 | away_fill        | 10
        """,
        state_renames=alike(
            """
            first_date | end_date
            2014-06-02 | 2014-06-03
            2014-06-03 | 2014-06-04
            2014-06-04 | infinity
            """,
            series="XYZ",
            until="NEVER",
            actions="[{shard: 1, seq: 7, outcome: {series: XYZ, factor: 4, divisor: 1}}]",
        ),
        gives="""
            account | series | qty | shard | seq | time
            A       | XYZ    | 30  | 1     | 7   | 2014-06-03 15:00:00
        """,
    )


def test_trail_moves_gather_the_fills_and_actions_and_commands_of_the_recounted_accounts():
    check(
        "trail_moves",
        recounted_accounts="""
            account
            A
        """,
        fill_moves="""
            account | as_of      | seq | action   | qty | load | line
            A       | 2014-06-02 | 1   | trade    | 5   | 1    | 2
            A       | 2014-06-02 | 2   | exercise | -1  | 1    | 3
            B       | 2014-06-02 | 3   | trade    | 5   | 1    | 4
        """,
        action_moves="""
            account | date       | shard | seq | cause            | qty
            A       | 2014-06-03 | 1     | 4   | corporate_action | 4
        """,
        state_changes="""
            account | as_of      | shard | seq | cause            | change | balance
            A       | 2014-06-03 | 1     | 4   | corporate_action | 1      | 2
            A       | 2014-06-04 | 1     | 5   | trade            | 3      | 5
            A       | 2014-06-04 | 1     | 6   | position         | 4      | 9
            B       | 2014-06-04 | 1     | 7   | trade            | 3      | 3
        """,
        gives="""
            date       | shard | seq | cause            | qty | load | line
            2014-06-02 | 0     | 1   | fill             | 5   | 1    | 2
            2014-06-02 | 0     | 2   | exercise         | -1  | 1    | 3
            2014-06-03 | 1     | 4   | corporate_action | 4   |      |
            2014-06-04 | 1     | 5   | trade            | 3   |      |
            2014-06-04 | 1     | 6   | position         | 9   |      |
        """,
    )


def test_trail_moves_join_the_recorded_shares_of_a_notice_with_their_correction():
    check(
        "trail_moves",
        recounted_accounts="""
            account
            A
        """,
        state_changes="""
            account | series | shard | seq | cause      | change
            A       | CALL   | 0     | 1   | exercise   | -2
            A       | XYZ    | 0     | 1   | exercise   | 200
            A       | XYZ    | 0     | 2   | assignment | -100
        """,
        fill_moves="""
            account | series | shard | seq | action     | qty
            A       | XYZ    | 0     | 1   | exercise   | 100
            A       | XYZ    | 0     | 2   | assignment | 100
        """,
        gives="""
            seq | series | cause    | qty
            1   | CALL   | exercise | -2
            1   | XYZ    | exercise | 300
        """,
    )


def test_trail_moves_give_each_listed_lot_of_a_statement_in_force_the_sum_of_them_all():
    check(
        "trail_moves",
        recounted_accounts="""
            account
            A
        """,
        state_statements="""
            load | attempt | date       | until
            1    | 1       | 2014-06-02 | 20
            2    | 1       | 2014-06-02 |
        """,
        log_holding_loaded="""
            load | attempt | date       | line | account | series | qty | otc
            1    | 1       | 2014-06-02 | 2    | A       | CALL   | 9   | false
            2    | 1       | 2014-06-02 | 2    | A       | CALL   | 5   | false
            2    | 1       | 2014-06-02 | 3    | A       | CALL   | 3   | false
            2    | 1       | 2014-06-02 | 4    | A       | CALL   | 7   | true
            2    | 1       | 2014-06-02 | 5    | A       | PUT    | 1   | false
            2    | 1       | 2014-06-02 | 6    | B       | CALL   | 4   | false
        """,
        gives="""
            load | line | series | cause     | qty
            2    | 2    | CALL   | statement | 8
            2    | 3    | CALL   | statement | 8
            2    | 5    | PUT    | statement | 1
        """,
    )


def test_trail_endings_close_a_holding_at_the_next_statement_that_leaves_it_out():
    check(
        "trail_endings",
        recounted_accounts="""
            account | source
            A       | bank
        """,
        state_statements="""
            source | date       | load | since | until
            bank   | 2014-06-02 | 1    | 10    |
            fund   | 2014-06-03 | 2    | 20    |
            bank   | 2014-06-03 | 3    | 30    | 40
            bank   | 2014-06-04 | 4    | 50    |
        """,
        trail_moves="""
            date       | account | series | cause     | qty
            2014-06-02 | A       | CALL   | statement | 5
            2014-06-02 | A       | PUT    | statement | 5
            2014-06-04 | A       | PUT    | statement | 5
            2014-06-03 | A       | XYZ    | fill      | 100
            2014-06-04 | A       | XYZ    | fill      | 100
            2014-06-04 | A       | ABC    | fill      | 100
            2014-06-05 | A       | DEF    | fill      | 100
        """,
        gives="""
            date       | series | cause     | qty | load | seq
            2014-06-04 | CALL   | statement | 0   | 4    | 50
            2014-06-04 | XYZ    | statement | 0   | 4    | 50
            2014-06-04 | ABC    | statement | 0   | 4    | 50
        """,
    )


def test_trail_endings_take_back_the_fills_of_an_unlisted_account_at_a_statement_of_their_source():
    check(
        "trail_endings",
        recounted_accounts="""
            account | source
            A       |
        """,
        state_statements="""
            source | date       | load
            bank   | 2014-06-03 | 1
        """,
        trail_moves="""
            date       | account | series | cause            | source | qty
            2014-06-02 | A       | XYZ    | fill             | bank   | 1
            2014-06-03 | A       | XYZ    | corporate_action |        | 2
            2014-06-03 | A       | XYZ    | fill             | bank   | 4
            2014-06-03 | A       | XYZ    | fill             | fund   | 8
            2014-06-03 | A       | XYZ    | away_fill        |        | 16
            2014-06-04 | A       | XYZ    | fill             | bank   | 32
        """,
        gives="""
            date       | series | cause  | qty | load
            2014-06-03 | XYZ    | absent | -7  | 1
        """,
    )


def test_trail_endings_have_each_expiry_up_to_the_latest_known_date():
    check(
        "trail_endings",
        state_known_dates="""
            last_date
            2014-07-19
        """,
        trail_moves="""
            account | series             | qty
            A       | CALL               | 5
            A       | CALL               | 3
            A       | XYZ140720C00050000 | 5
            A       | XYZ                | 100
        """,
        gives="""
            date       | account | series | cause  | qty
            2014-07-19 | A       | CALL   | expiry | 0
        """,
    )


def test_loaded_trail_orders_a_day_as_its_action_then_fills_then_commands_then_its_statement():
    check(
        "loaded_trail",
        trail_moves=alike(
            """
            date       | seq | time                | cause            | qty | load | line
            2014-06-02 | 9   |                     | statement        | 10  | 1    | 2
            2014-06-03 | 1   |                     | statement        | 60  | 3    | 2
            2014-06-03 | 2   | 2014-06-03 14:00:00 | position         | 50  |      |
            2014-06-03 | 3   | 2014-06-03 15:00:00 | away_fill        | 4   |      |
            2014-06-03 | 4   | 2014-06-03 17:00:00 | fill             | 2   | 2    | 2
            2014-06-03 | 5   | 2014-06-03 16:00:00 | fill             | 1   | 2    | 3
            2014-06-03 |     |                     | corporate_action | 10  |      |
            """,
            account="A",
            series="XYZ",
        ),
        state_loads="""
            load | file
            1    | mon.csv
            2    | fills.csv
            3    | tue.csv
        """,
        gives="""
            step | cause            | change | balance | file      | line
            1    | statement        | 10     | 10      | mon.csv   | 2
            2    | corporate_action | 10     | 20      |           |
            3    | fill             | 1      | 21      | fills.csv | 3
            4    | fill             | 2      | 23      | fills.csv | 2
            5    | position         | 27     | 50      |           |
            6    | away_fill        | 4      | 54      |           |
            7    | statement        | 6      | 60      | tue.csv   | 2
        """,
    )


def test_loaded_trail_shows_an_ending_only_if_it_changes_the_holding_and_nothing_after_expiry():
    check(
        "loaded_trail",
        trail_moves="""
            date       | account | series | cause     | qty | line
            2014-07-17 | A       | CALL   | fill      | 5   | 2
            2014-07-18 | A       | CALL   | statement | 5   | 2
            2014-07-21 | A       | CALL   | exercise  | -5  | 3
            2014-07-17 | B       | CALL   | fill      | 3   | 4
            2014-07-17 | C       | XYZ    | fill      | 0.6 | 5
            2014-07-18 | C       | XYZ    | fill      | 0.6 | 6
        """,
        trail_endings="""
            date       | account | series | cause  | qty
            2014-07-19 | A       | CALL   | expiry | 0
            2014-07-18 | B       | CALL   | absent | -3
            2014-07-19 | B       | CALL   | expiry | 0
        """,
        gives="""
            date       | account | cause     | change | balance
            2014-07-17 | A       | fill      | 5      | 5
            2014-07-18 | A       | statement | 0      | 5
            2014-07-19 | A       | expiry    | -5     | 0
            2014-07-17 | B       | fill      | 3      | 3
            2014-07-18 | B       | statement | -3     | 0
            2014-07-17 | C       | fill      | 0      | 0
            2014-07-18 | C       | fill      | 1      | 1
        """,
    )


def test_trail_has_the_traded_changes_and_the_loaded_ones_with_their_files():
    check(
        "trail",
        traded_trail="""
            account | cause | trade_id | change | balance
            A       | trade | 7        | 5      | 5
        """,
        loaded_trail="""
            account | cause | change | balance | file      | line
            B       | fill  | 3      | 3       | fills.csv | 2
        """,
        gives="""
            account | cause | trade_id | change | balance | file      | line
            A       | trade | 7        | 5      | 5       |           |
            B       | fill  |          | 3      | 3       | fills.csv | 2
        """,
    )
