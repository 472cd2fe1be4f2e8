from support.models import check

TODAY = "date | terms_date | known_at_seq \n 2014-06-05 | 2014-06-05 | 20"
# The day before saw the events up to 10. Today closed at event 20, and sees those up to 30.
TWO_DAYS = {
    "cutoffs": TODAY,
    "prior_cutoffs": "shard | sent_seq \n 0 | 10",
    "shard_cutoffs": "date | shard | close_seq | sent_seq \n 2014-06-05 | 0 | 20 | 30",
}
THREE_FOR_TWO = "[{date: 2014-06-05, outcome: {series: NEW, factor: 3, divisor: 2}}]"


def test_the_eve_keeps_its_own_events_and_takes_todays_loads_and_terms():
    check(
        "eve_cutoff",
        cutoffs=TODAY,
        prior_cutoff="""
            date       | terms_date | sent_seqs | known_at_seq
            2014-06-04 | 2014-06-04 | [9]       | 10
        """,
        gives="""
            date       | terms_date | sent_seqs | known_at_seq
            2014-06-04 | 2014-06-05 | [9]       | 20
        """,
    )


def test_the_days_moves_are_the_changes_that_the_day_before_did_not_count():
    check(
        "days_moves",
        **TWO_DAYS,
        state_changes="""
            account   | shard | seq | as_of      | cause
            counted   | 0     | 10  | 2014-06-04 | trade
            first     | 0     | 11  | 2014-06-05 | trade
            split     | 0     | 12  | 2014-06-05 | corporate_action
            backdated | 0     | 21  | 2014-06-04 | away_fill
            tomorrow  | 0     | 22  | 2014-06-06 | away_fill
            last      | 0     | 30  | 2014-06-05 | away_fill
            too_late  | 0     | 31  | 2014-06-05 | away_fill
        """,
        gives="""
            account
            first
            backdated
            last
        """,
    )


def test_a_command_that_was_sent_ahead_of_a_day_with_no_close_moves_on_its_own_date():
    check(
        "days_moves",
        prior_cutoffs="""
            shard | sent_seq
            0     | 10
        """,
        shard_cutoffs="""
            date       | shard | close_seq | sent_seq
            2014-06-05 | 0     | 5         | 10
        """,
        state_changes="""
            shard | seq | as_of      | cause
            0     | 9   | 2014-06-05 | away_fill
            0     | 10  | 2014-06-04 | away_fill
        """,
        gives="""
            seq
            9
        """,
    )


def test_the_legs_of_a_package_move_together_and_a_position_gives_its_balance():
    check(
        "days_moves",
        **TWO_DAYS,
        state_changes="""
            shard | seq | cause    | package_id | change | balance
            0     | 11  | trade    | 13         | 1      | 101
            0     | 12  | trade    | 13         | -2     | 102
            0     | 13  | trade    |            | 3      | 103
            0     | 14  | position |            | 4      | 104
        """,
        gives="""
            seq | qty | together
            11  | 1   | 12
            12  | -2  | 12
            13  | 3   | 13
            14  | 104 | 14
        """,
    )


def test_the_days_fills_are_moves_and_only_a_commands_are_together():
    check(
        "days_moves",
        **TWO_DAYS,
        fill_moves="""
            seq | shard | as_of      | action   | qty
            1   |       | 2014-06-04 | trade    | 1
            2   |       | 2014-06-05 | trade    | 2
            3   | 0     | 2014-06-05 | exercise | 300
        """,
        gives="""
            cause    | qty | together
            fill     | 2   |
            exercise | 300 | 3
        """,
    )


def test_a_move_from_before_a_split_is_given_in_whole_shares_of_the_new_terms():
    check(
        "days_moves",
        **TWO_DAYS,
        state_changes="""
            shard | seq | as_of      | cause     | series | change
            0     | 11  | 2014-06-04 | away_fill | XYZ    | 101
            0     | 12  | 2014-06-05 | away_fill | XYZ    | 101
        """,
        renames=f"""
            series | actions
            XYZ    | {THREE_FOR_TWO}
        """,
        gives="""
            seq | series | qty
            11  | NEW    | 151
            12  | XYZ    | 101
        """,
    )


def test_an_account_is_loaded_if_it_has_a_source_or_a_fill_that_the_day_knows():
    check(
        "accounts_in_loads",
        cutoffs=TODAY,
        account_sources="""
            account | source
            stated  | firm
            both    | firm
            traded  |
        """,
        state_fills="""
            account   | since | until
            both      | 1     |
            filled    | 20    |
            later     | 21    |
            withdrawn | 1     | 20
        """,
        gives="""
            account
            stated
            both
            filled
        """,
    )


def test_a_day_has_an_opening_then_moves_and_for_a_loaded_account_a_statement():
    check(
        "day_steps",
        cutoffs=TODAY,
        opening="""
            account | series             | qty | is_otc
            traded  | CALL               | 1   | false
            traded  | PUT                | 2   | true
            loaded  | CALL               | 3   | false
            loaded  | XYZ140605C00050000 | 4   | false
        """,
        days_moves="""
            account | series | qty | cause
            traded  | CALL   | 5   | trade
        """,
        book="""
            account | series | qty | is_otc
            traded  | CALL   | 6   | false
            loaded  | PUT    | 7   | false
            loaded  | CALL   | 8   | true
        """,
        accounts_in_loads="""
            account
            loaded
        """,
        gives="""
            phase | account | series             | qty | cause
            0     | traded  | CALL               | 1   | carried
            0     | loaded  | CALL               | 3   | carried
            0     | loaded  | XYZ140605C00050000 | 4   | carried
            1     | traded  | CALL               | 5   | trade
            2     | loaded  | CALL               | 0   | statement
            2     | loaded  | PUT                | 7   | statement
        """,
    )


def test_a_step_takes_the_terms_of_its_series_and_shares_are_their_own_class():
    check(
        "sized_steps",
        day_steps="""
            series | qty
            CALL   | 5
            ABC    | 100
        """,
        series_terms="""
            series | symbol | put_call | deliverable | tenths
            CALL   | XYZ    | call     | 150         | 10
        """,
        gives="""
            series | qty | symbol | put_call | deliverable | tenths | is_otc
            CALL   | 5   | XYZ    | call     | 150         | 10     | false
            ABC    | 100 | ABC    |          | 1           |        | false
        """,
    )


def test_steps_add_up_in_order_and_a_position_or_a_statement_starts_the_sum_again():
    check(
        "watched_steps",
        near_limits="""
            account | phase | time             | together | cause     | qty | symbol
            A       | 0     |                  |          | carried   | 10  | XYZ
            A       | 1     | 2014-06-05 14:00 | 7        | trade     | 1   | XYZ
            A       | 1     | 2014-06-05 14:00 | 8        | trade     | 2   | XYZ
            A       | 1     | 2014-06-05 15:00 | 5        | position  | 50  | XYZ
            A       | 1     |                  |          | fill      | 3   | XYZ
            A       | 1     |                  |          | fill      | 4   | XYZ
            A       | 2     |                  |          | statement | 20  | XYZ
        """,
        holders="""
            account | holder_key | delta_hedged
            A       | AA         | true
        """,
        class_limits="""
            symbol | lowest_limit
            XYZ    | 100
        """,
        gives="""
            instant | qty | balance
            1       | 10  | 10
            2       | 1   | 11
            3       | 2   | 13
            4       | 50  | 50
            5       | 3   | 57
            5       | 4   | 57
            6       | 20  | 20
        """,
    )


def test_a_holder_is_watched_if_the_peaks_of_its_holdings_add_up_to_more_than_the_limit():
    check(
        "watched_steps",
        near_limits="""
            account | series | symbol | phase | qty  | tenths
            at      | CALL   | XYZ    | 0     | 100  | 10
            at      | CALL   | XYZ    | 1     | -100 | 10
            above   | CALL   | XYZ    | 0     | 100  | 10
            above   | CALL   | XYZ    | 1     | -100 | 10
            above   | PUT    | XYZ    | 2     | -1   | 1
        """,
        holders="""
            account | holder_key | delta_hedged
            at      | Aat        | false
            above   | Aabove     | false
        """,
        class_limits="""
            symbol | lowest_limit
            XYZ    | 100
        """,
        gives="""
            holder_key | series | balance
            Aabove     | CALL   | 100
            Aabove     | CALL   | 0
            Aabove     | PUT    | -1
        """,
    )


def test_a_group_with_one_delta_hedged_account_is_watched_however_small():
    check(
        "watched_steps",
        near_limits="""
            account | symbol | qty | tenths
            A       | XYZ    | 1   | 10
            B       | XYZ    | 2   | 10
        """,
        holders="""
            account | holder_key | delta_hedged
            A       | G1         | true
            B       | G1         | false
        """,
        class_limits="""
            symbol | lowest_limit
            XYZ    | 100
        """,
        gives="""
            account | balance
            A       | 1
            B       | 2
        """,
    )


def test_an_instant_is_named_by_its_first_step_and_knows_the_holders_one_before():
    check(
        "instants",
        watched_steps="""
            holder_key | symbol | instant | seq | cause   | trade_id
            AA         | XYZ    | 1       |     | carried |
            AA         | XYZ    | 4       | 12  | bust    | 8
            AA         | XYZ    | 4       | 11  | trade   | 7
            AA         | ABC    | 2       | 9   | trade   | 5
            AB         | XYZ    | 3       | 10  | trade   | 6
        """,
        gives="""
            holder_key | symbol | instant | seq | cause   | trade_id | instant_before
            AA         | XYZ    | 1       |     | carried |          |
            AA         | XYZ    | 4       | 11  | trade   | 7        | 1
            AA         | ABC    | 2       | 9   | trade   | 5        |
            AB         | XYZ    | 3       | 10  | trade   | 6        |
        """,
    )


def test_an_instant_has_the_time_of_its_steps():
    check(
        "instants",
        watched_steps="""
            instant | time
            1       |
            2       | 2014-06-05 14:00
        """,
        gives="""
            instant | time
            1       |
            2       | 2014-06-05 14:00
        """,
    )


def test_each_instant_has_the_latest_balances_and_the_otc_options_of_the_close():
    check(
        "instant_books",
        watched_steps="""
            holder_key | account | symbol | series | is_otc | instant | balance
            AA         | A       | XYZ    | CALL   | false  | 1       | 10
            AA         | A       | XYZ    | PUT    | false  | 2       | -5
            AA         | A       | XYZ    | CALL   | false  | 3       | 12
        """,
        instants="""
            holder_key | symbol | instant
            AA         | XYZ    | 1
            AA         | XYZ    | 2
            AA         | XYZ    | 3
        """,
        limited_book="""
            account | symbol | series | is_otc | qty
            A       | XYZ    | CALL   | false  | 12
            A       | XYZ    | CALL   | true   | -7
            A       | ABC    | other  | true   | 9
        """,
        holders="""
            account | holder_key
            A       | AA
        """,
        gives="""
            instant | series | is_otc | qty
            1       | CALL   | false  | 10
            1       | CALL   | true   | -7
            2       | CALL   | false  | 10
            2       | PUT    | false  | -5
            2       | CALL   | true   | -7
            3       | CALL   | false  | 12
            3       | PUT    | false  | -5
            3       | CALL   | true   | -7
        """,
    )


def test_a_breach_is_listed_each_time_that_it_begins_on_a_side():
    check(
        "intraday_breaches",
        limit_counts="""
            holder_key | symbol | instant | side    | counted | breach
            AA         | XYZ    | 1       | bullish | 101     | true
            AA         | XYZ    | 2       | bullish | 102     | true
            AA         | XYZ    | 2       | bearish | 103     | true
            AA         | XYZ    | 3       | bullish | 100     | false
            AA         | XYZ    | 4       | bullish | 104     | true
        """,
        instants="""
            holder_key | symbol | instant | instant_before | cause
            AA         | XYZ    | 1       |                | carried
            AA         | XYZ    | 2       | 1              | trade
            AA         | XYZ    | 3       | 2              | trade
            AA         | XYZ    | 4       | 3              | bust
        """,
        ordered=True,
        gives="""
            side    | counted | cause
            bearish | 103     | trade
            bullish | 101     | carried
            bullish | 104     | bust
        """,
    )


def test_expiring_options_are_those_that_a_statement_of_their_last_day_lists():
    check(
        "expiring",
        latest_statements="""
            date       | stated     | load | attempt
            2014-06-06 | 2014-06-06 | 1    | 1
            2014-06-06 | 2014-06-05 | 2    | 1
        """,
        log_holding_loaded="""
            load | attempt | date       | account | series             | qty | otc
            1    | 1       | 2014-06-06 | A       | XYZ140606C00050000 | 2   | false
            1    | 1       | 2014-06-06 | A       | XYZ140606C00050000 | 3   | false
            1    | 1       | 2014-06-06 | A       | XYZ140606P00050000 | 3   | true
            1    | 1       | 2014-06-06 | A       | CALL               | 4   | false
            2    | 1       | 2014-06-05 | B       | XYZ140606C00050000 | 6   | false
        """,
        gives="account | qty \n A | 5",
    )


def test_limited_steps_are_the_limited_book_of_the_steps():
    check("limited_steps", limited_book="phase | qty \n 1 | 5", gives="phase | qty \n 1 | 5")
