from support.models import check

TODAY = "date \n 2014-06-05"
# The last report, of 4 June, knew the loads up to event 10. Today's knows those up to event 20.
TWO_REPORTS = {
    "prior_cutoff": "date | known_at_seq \n 2014-06-04 | 10",
    "cutoffs": "date | known_at_seq \n 2014-06-05 | 20",
    "state_known_dates": "first_date \n 2014-06-02",
    "state_report_days": "date \n 2014-06-02 \n 2014-06-03 \n 2014-06-04 \n 2014-06-05",
    "state_day_cutoffs": """
        first_date | last_date  | sent_seqs
        2014-06-02 | 2014-06-03 | [5]
        2014-06-04 | 9999-12-31 | [9]
    """,
}
AS_FILED = "restated \n false"
RESTATED = "restated \n true"


def test_options_are_the_listed_ones_each_on_its_side():
    check(
        "options",
        book="""
            account | series | put_call | is_otc | qty
            A       | CALL   | call     | false  | 1
            A       | PUT    | put      | false  | -2
            B       | CALL   | call     | false  | -3
            B       | PUT    | put      | false  | 4
            C       | CALL   | call     | true   | 5
            C       | XYZ    |          | false  | 600
        """,
        gives="""
            account | series | side    | contracts | long_qty | short_qty
            A       | CALL   | bullish | 1         | 1        | 0
            A       | PUT    | bullish | 2         | 0        | 2
            B       | CALL   | bearish | 3         | 0        | 3
            B       | PUT    | bearish | 4         | 4        | 0
        """,
    )


def test_a_side_is_reportable_from_the_threshold_of_its_class():
    check(
        "reportable_sides",
        options="""
            account | symbol | side    | contracts
            A       | XYZ    | bullish | 150
            A       | XYZ    | bullish | 50
            A       | XYZ    | bearish | 199
            A       | ABC    | bullish | 49
            A       | ABC    | bearish | 50
        """,
        holders="""
            account | holder_key
            A       | AA
        """,
        classes="""
            symbol | report_threshold
            XYZ    | 200
            ABC    | 50
        """,
        gives="""
            symbol | side    | reportable
            XYZ    | bullish | true
            XYZ    | bearish | false
            ABC    | bullish | false
            ABC    | bearish | true
        """,
    )


def test_any_one_group_makes_an_account_reportable_and_market_makers_add_nothing():
    check(
        "reportable_sides",
        options="""
            account | symbol | side    | contracts
            A       | XYZ    | bullish | 199
            BOTH    | XYZ    | bullish | 1
            C       | XYZ    | bullish | 198
            MM      | XYZ    | bullish | 500
        """,
        holders="""
            account | holder_key | kind
            A       | G1         | customer
            BOTH    | G1         | customer
            BOTH    | G2         | customer
            C       | G2         | firm
            MM      | G2         | market_maker
        """,
        classes="""
            symbol | report_threshold
            XYZ    | 200
        """,
        gives="""
            account | reportable
            A       | true
            BOTH    | true
            C       | false
        """,
    )


def test_cover_gives_shares_to_the_nearest_expiry_and_the_right_kind_of_option():
    check(
        "cover",
        options="""
            account | series | symbol | expiry     | put_call | deliverable | short_qty
            A       | far    | XYZ    | 2014-09-20 | call     | 100         | 5
            A       | near   | XYZ    | 2014-07-19 | call     | 100         | 3
            A       | put    | XYZ    | 2014-07-19 | put      | 100         | 9
            B       | put    | XYZ    | 2014-07-19 | put      | 150         | 9
            C       | near   | XYZ    | 2014-07-19 | call     | 100         | 1
        """,
        book="""
            account | symbol | qty
            A       | XYZ    | 550
            B       | XYZ    | -449
            C       | XYZ    | 99
        """,
        gives="""
            account | series | covered_qty
            A       | near   | 3
            A       | far    | 2
            B       | put    | 2
        """,
    )


def test_cover_goes_to_the_lowest_strike_and_only_to_short_contracts_that_deliver_shares():
    check(
        "cover",
        options="""
            account | series | symbol | strike | put_call | deliverable | short_qty
            A       | cash   | XYZ    | 40     | call     | 0           | 1
            A       | long   | XYZ    | 45     | call     | 100         | 0
            A       | low    | XYZ    | 50     | call     | 100         | 1
            A       | high   | XYZ    | 55     | call     | 100         | 1
        """,
        book="""
            account | symbol | put_call | qty
            A       | XYZ    |          | 100
            A       | XYZ    | call     | 500
        """,
        gives="""
            series | covered_qty
            low    | 1
        """,
    )


def test_a_position_has_its_cover_and_is_excluded_if_its_side_was_not_judged():
    check(
        "option_positions",
        options="""
            account | series | symbol | side    | also_delivers
            A       | CALL   | XYZ    | bearish | $5 cash
            A       | PUT    | XYZ    | bullish | $5 cash
            MM      | CALL   | XYZ    | bearish |
        """,
        cover="""
            account | series | covered_qty
            A       | CALL   | 3
        """,
        reportable_sides="""
            account | symbol | side    | reportable
            A       | XYZ    | bearish | true
            A       | XYZ    | bullish | false
        """,
        gives="""
            account | series | covered_qty | caveat                   | is_excluded | reportable
            A       | CALL   | 3           | cover leaves out $5 cash | false       | true
            A       | PUT    | 0           |                          | false       | false
            MM      | CALL   | 0           |                          | true        | false
        """,
    )


def test_details_flag_what_is_missing_and_a_tax_id_of_zeros():
    check(
        "details",
        owners="""
            account | name | street    | tax_id     | country
            A       | Ann  | 1 Main St | 00-0000001 |
            B       |      | 1 Main St | 00-000000X | Canada
            C       | Cy   | 1 Main St | 00-0000000 |
            D       |      |           |            |
            E       | Ed   | 1 Main St | 00-000000X |
            F       | Flo  | 1 Main St | 1234567    | U.S.A.
        """,
        gives="""
            account | name | flags
            A       | Ann  |
            B       |      | missing name
            C       | Cy   | tax_id is all zeros
            D       |      | missing name; missing address; missing tax_id
            E       | Ed   | missing tax_id
            F       | Flo  | missing tax_id
        """,
    )


def test_notices_are_the_commands_and_loaded_fills_that_the_day_knows_of():
    check(
        "days_notices",
        cutoffs="""
            sent_seqs | known_at_seq
            [10, 20]  | 10
        """,
        log_exercised="""
            shard | seq | is_assignment | qty | effective_date
            0     | 10  | false         | 5   | 2014-06-05
            0     | 11  | false         | 6   | 2014-06-05
            1     | 20  | true          | 7   | 2014-06-02
        """,
        state_fills="""
            seq | action     | qty | date       | since | until
            1   | exercise   | -1  | 2014-06-03 | 10    |
            2   | assignment | 2   | 2014-06-03 | 9     | 11
            3   | expiry     | -3  | 2014-06-03 | 9     |
            4   | trade      | 4   | 2014-06-03 | 9     |
            5   | exercise   | -5  | 2014-06-03 | 11    |
            6   | exercise   | -6  | 2014-06-03 | 9     | 10
        """,
        gives="""
            shard | seq | action     | qty | as_of
            0     | 10  | exercise   | -5  | 2014-06-05
            1     | 20  | assignment | 7   | 2014-06-02
                  | 1   | exercise   | -1  | 2014-06-03
                  | 2   | assignment | 2   | 2014-06-03
                  | 3   | expiry     | -3  | 2014-06-03
        """,
    )


def test_an_exercise_on_the_friday_before_a_saturday_expiry_is_one_at_expiry():
    check(
        "ended_at_expiry",
        state_business_days="""
            date
            2014-07-18
            2014-07-21
            2014-07-22
        """,
        days_notices="""
            account  | series             | as_of
            friday   | XYZ140719C00050000 | 2014-07-18
            friday   | XYZ140719C00050000 | 2014-07-18
            thursday | XYZ140719C00050000 | 2014-07-17
            monday   | XYZ140721C00050000 | 2014-07-18
        """,
        gives="""
            account | series
            friday  | XYZ140719C00050000
        """,
    )


def test_a_position_is_added_when_it_becomes_reportable():
    check(
        "position_actions",
        cutoffs=TODAY,
        prior_positions="""
            account | series | side    | expiry     | long_qty | reportable
            grew    | CALL   | bullish | 2014-07-19 | 199      | false
            same    | CALL   | bullish | 2014-07-19 | 200      | true
        """,
        option_positions="""
            account | series | side    | long_qty | reportable
            grew    | CALL   | bullish | 200      | true
            same    | CALL   | bullish | 200      | true
            new     | CALL   | bullish | 300      | true
            small   | CALL   | bullish | 199      | false
        """,
        gives="""
            action | account | long_qty
            add    | grew    | 200
            add    | new     | 300
        """,
    )


def test_a_change_of_size_modifies_even_if_it_ends_below_the_threshold():
    check(
        "position_actions",
        cutoffs=TODAY,
        prior_positions="""
            account | series | side    | expiry     | long_qty | short_qty | reportable
            fell    | CALL   | bullish | 2014-07-19 | 200      | 0         | true
            sold    | CALL   | bearish | 2014-07-19 | 0        | 200       | true
        """,
        option_positions="""
            account | series | side    | long_qty | short_qty | reportable
            fell    | CALL   | bullish | 199      | 0         | false
            sold    | CALL   | bearish | 0        | 201       | true
        """,
        gives="""
            action | account | long_qty | short_qty
            modify | fell    | 199      | 0
            modify | sold    | 0        | 201
        """,
    )


def test_a_change_of_cover_or_of_the_owners_details_modifies():
    check(
        "position_actions",
        cutoffs=TODAY,
        prior_positions="""
            account | series | side    | expiry     | covered_qty | reportable
            covered | CALL   | bearish | 2014-07-19 | 0           | true
            renamed | CALL   | bearish | 2014-07-19 | 0           | true
            same    | CALL   | bearish | 2014-07-19 | 0           | true
        """,
        option_positions="""
            account | series | side    | covered_qty | reportable
            covered | CALL   | bearish | 1           | true
            renamed | CALL   | bearish | 0           | true
            same    | CALL   | bearish | 0           | true
        """,
        prior_details="""
            account | name
            renamed | Ann Lee
            same    | Bo
        """,
        details="""
            account | name
            renamed | Ann Ray
            same    | Bo
        """,
        gives="""
            action | account | covered_qty
            modify | covered | 1
            modify | renamed | 0
        """,
    )


def test_a_position_is_deleted_when_it_closes_changes_side_or_becomes_a_market_makers():
    check(
        "position_actions",
        cutoffs=TODAY,
        prior_positions="""
            account | series | side    | expiry     | reportable
            closed  | CALL   | bullish | 2014-07-19 | true
            turned  | CALL   | bullish | 2014-07-19 | true
            maker   | CALL   | bearish | 2014-07-19 | true
        """,
        option_positions="""
            account | series | side    | short_qty | covered_qty | caveat | is_excluded | reportable
            turned  | CALL   | bearish | 200       | 5           | cash   | false       | true
            maker   | CALL   | bearish | 200       | 5           | cash   | true        | false
        """,
        gives="""
            action | account | side    | short_qty | covered_qty | caveat
            delete | closed  | bullish | 0         | 0           |
            delete | turned  | bullish | 0         | 0           |
            add    | turned  | bearish | 200       | 5           | cash
            delete | maker   | bearish | 0         | 0           |
        """,
    )


def test_expiry_and_an_exercise_at_expiry_delete_nothing():
    check(
        "position_actions",
        cutoffs="date \n 2014-07-18",
        prior_positions="""
            account   | series | side    | expiry     | reportable
            expired   | weekly | bullish | 2014-07-18 | true
            exercised | CALL   | bullish | 2014-07-19 | true
            closed    | CALL   | bullish | 2014-07-19 | true
        """,
        option_positions="""
            account | series | side    | long_qty | reportable
            new     | CALL   | bullish | 200      | true
        """,
        ended_at_expiry="""
            account   | series
            exercised | CALL
            new       | CALL
        """,
        gives="""
            action | account | long_qty
            delete | closed  | 0
            add    | new     | 200
        """,
    )


def test_a_new_statement_corrects_the_days_from_its_date_to_the_last_report():
    check(
        "corrected_days",
        **TWO_REPORTS,
        asked=AS_FILED,
        state_statements="""
            date       | since
            2014-06-02 | 10
            2014-06-02 | 21
            2014-06-03 | 11
            2014-06-04 | 12
        """,
        gives="""
            date       | terms_date | counted_seqs | was_known_at_seq | known_at_seq
            2014-06-03 | 2014-06-03 | [5]          | 10               | 20
            2014-06-04 | 2014-06-04 | [9]          | 10               | 20
        """,
    )


def test_a_withdrawn_fill_corrects_its_day_unless_no_report_knew_of_it():
    check(
        "corrected_days",
        **TWO_REPORTS,
        asked=AS_FILED,
        state_fills="""
            date       | since | until
            2014-06-02 | 11    | 20
            2014-06-04 | 10    | 20
        """,
        gives="""
            date
            2014-06-04
        """,
    )


def test_a_load_of_actions_corrects_from_its_first_date_and_one_of_accounts_does_not():
    check(
        "corrected_days",
        **TWO_REPORTS,
        asked=AS_FILED,
        state_loads="""
            kind     | dates                    | since
            accounts | [2014-06-02]             | 15
            actions  | [2014-06-03, 2014-06-04] | 16
        """,
        gives="""
            date
            2014-06-03
            2014-06-04
        """,
    )


def test_a_load_of_contracts_corrects_every_day():
    check(
        "corrected_days",
        **TWO_REPORTS,
        asked=AS_FILED,
        state_loads="""
            kind      | since
            contracts | 15
        """,
        gives="""
            date
            2014-06-02
            2014-06-03
            2014-06-04
        """,
    )


def test_a_restated_report_has_no_corrected_days():
    check(
        "corrected_days",
        **TWO_REPORTS,
        asked=RESTATED,
        state_statements="""
            date       | since
            2014-06-03 | 11
        """,
        gives="date",
    )


def test_uncorrected_days_know_only_what_the_last_report_knew():
    check(
        "uncorrected_days",
        corrected_days="""
            date       | was_known_at_seq | known_at_seq
            2014-06-04 | 10               | 20
        """,
        gives="""
            date       | known_at_seq
            2014-06-04 | 10
        """,
    )


def test_the_last_corrected_day_is_the_latest():
    check(
        "last_corrected_day",
        corrected_days="""
            date       | known_at_seq
            2014-06-03 | 20
            2014-06-04 | 20
        """,
        gives="""
            date       | known_at_seq
            2014-06-04 | 20
        """,
    )


def test_a_listed_holding_is_corrected_if_its_total_differs_from_the_last_reports():
    check(
        "corrected_holdings",
        corrected_days="date \n 2014-06-04",
        amounts_then="""
            account | is_otc | qty | divisor
            same    | false  | 10  | 1
            changed | false  | 10  | 1
            gone    | false  | 10  | 1
            otc     | true   | 10  | 1
        """,
        amounts_now="""
            account | is_otc | qty | divisor
            same    | false  | 9   | 1
            same    | false  | 3   | 3
            changed | false  | 11  | 1
            new     | false  | 1   | 1
        """,
        gives="""
            account
            changed
            gone
            new
        """,
    )


def test_no_holding_is_corrected_if_no_day_is():
    check(
        "corrected_holdings",
        amounts_then="""
            account | is_otc | qty | divisor
            A       | false  | 10  | 1
        """,
        gives="account",
    )


def test_a_correction_dates_from_the_start_of_its_last_unbroken_run_of_days():
    check(
        "correction_dates",
        corrected_days="""
            date
            2014-06-05
            2014-06-06
            2014-06-09
        """,
        corrected_holdings="""
            account | series
            steady  | CALL
            broken  | CALL
        """,
        amounts_then="""
            account | series | date       | is_otc | qty | divisor
            broken  | CALL   | 2014-06-06 | false  | 5   | 1
        """,
        amounts_now="""
            account | series | date       | is_otc | qty | divisor
            steady  | CALL   | 2014-06-06 | false  | 5   | 1
            steady  | CALL   | 2014-06-09 | false  | 5   | 1
            broken  | CALL   | 2014-06-05 | false  | 5   | 1
            broken  | CALL   | 2014-06-06 | false  | 5   | 1
            broken  | CALL   | 2014-06-06 | true   | 5   | 1
            broken  | CALL   | 2014-06-09 | false  | 5   | 1
            other   | CALL   | 2014-06-09 | false  | 5   | 1
        """,
        gives="""
            account | effective_date
            steady  | 2014-06-06
            broken  | 2014-06-09
        """,
    )


def test_a_holding_takes_the_earliest_date_of_its_corrections_and_backdated_commands():
    check(
        "effective_dates",
        asked=AS_FILED,
        prior_cutoffs="""
            shard | sent_seq
            0     | 10
        """,
        shard_cutoffs="""
            shard | sent_seq | date
            0     | 20       | 2014-06-05
        """,
        correction_dates="""
            account | effective_date
            loaded  | 2014-06-03
            both    | 2014-06-03
        """,
        state_changes="""
            account   | shard | seq | change | effective_date
            reported  | 0     | 10  | 1      | 2014-06-02
            both      | 0     | 11  | 1      | 2014-06-02
            no_change | 0     | 12  | 0      | 2014-06-02
            on_time   | 0     | 13  | 1      | 2014-06-05
            backdated | 0     | 20  | -1     | 2014-06-04
            too_late  | 0     | 21  | 1      | 2014-06-02
        """,
        gives="""
            account   | effective_date
            loaded    | 2014-06-03
            both      | 2014-06-02
            backdated | 2014-06-04
        """,
    )


def test_a_restated_report_dates_no_command_back():
    check(
        "effective_dates",
        asked=RESTATED,
        prior_cutoffs="""
            shard | sent_seq
            0     | 10
        """,
        shard_cutoffs="""
            shard | sent_seq | date
            0     | 20       | 2014-06-05
        """,
        state_changes="""
            account   | shard | seq | change | effective_date
            backdated | 0     | 20  | -1     | 2014-06-04
        """,
        gives="account",
    )


def test_the_report_dates_each_action_and_puts_a_delete_before_its_add():
    check(
        "position_report",
        cutoffs=TODAY,
        position_actions="""
            action | account | series
            modify | B       | PUT
            add    | B       | CALL
            delete | B       | CALL
            add    | A       | PUT
        """,
        effective_dates="""
            account | series | effective_date
            B       | PUT    | 2014-06-02
        """,
        ordered=True,
        gives="""
            action | account | series | effective_date
            add    | A       | PUT    | 2014-06-05
            delete | B       | CALL   | 2014-06-05
            add    | B       | CALL   | 2014-06-05
            modify | B       | PUT    | 2014-06-02
        """,
    )


def test_the_report_flags_missing_details_and_what_the_cover_leaves_out():
    check(
        "position_report",
        position_actions="""
            account | caveat
            A       |
            B       | cover leaves out $5
            gone    |
        """,
        details="""
            account | member | flags
            A       | M1     |
            B       | M2     | missing name
        """,
        gives="""
            account | member  | flags
            A       | M1      |
            B       | M2      | missing name; cover leaves out $5
            gone    | UNKNOWN | missing name; missing address; missing tax_id
        """,
    )


def test_every_reportable_position_is_an_addition():
    check(
        "additions",
        option_positions="""
            account | long_qty | reportable
            A       | 200      | true
            B       | 199      | false
        """,
        gives="""
            action | account | long_qty
            add    | A       | 200
        """,
    )


def test_the_snapshot_passes_on_the_report_of_the_additions():
    check(
        "position_snapshot",
        position_report="""
            action | account | series | long_qty
            add    | A       | CALL   | 200
        """,
        gives="""
            action | account | series | long_qty
            add    | A       | CALL   | 200
        """,
    )


def test_exclusions_add_up_each_side_of_a_market_maker_however_small():
    check(
        "position_exclusions",
        options="""
            account | symbol | side    | contracts
            MM      | XYZ    | bullish | 150
            MM      | XYZ    | bullish | 60
            MM      | XYZ    | bearish | 1
            A       | XYZ    | bullish | 500
        """,
        owners="""
            account | kind
            MM      | market_maker
            A       | customer
        """,
        ordered=True,
        gives="""
            account | side    | contracts | reason
            MM      | bearish | 1         | market maker's account
            MM      | bullish | 210       | market maker's account
        """,
    )


def test_options_with_otc_are_those_of_the_classes_that_have_any():
    check(
        "options_with_otc",
        book="""
            account | symbol | put_call | qty | is_otc
            A       | XYZ    | put      | -5  | true
            B       | XYZ    | call     | -6  | false
            C       | XYZ    |          | 100 | false
            D       | ABC    | call     | 7   | false
        """,
        gives="account | side | contracts \n A | bullish | 5 \n B | bearish | 6",
    )
