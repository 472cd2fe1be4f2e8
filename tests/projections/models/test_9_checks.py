from support.models import check

# The day closed at event 15, and sees the commands and loads up to event 20.
CUTOFFS = """
    date       | terms_date | close_seqs | sent_seqs | counted_seqs | known_at_seqs | known_at_seq
    2014-06-05 | 2014-06-05 | [15]       | [20]      | [20]         | [20]          | 20
"""
PAIR = """
    source | stated     | load | attempt | stated_before | load_before | attempt_before
    firm   | 2014-06-05 | 2    | 1       | 2014-06-03    | 1           | 1
"""
TWO_FOR_ONE = "[{date: 2014-06-04, outcome: {series: XYZ, factor: 2, divisor: 1}}]"
APART = "only in case, spaces or leading zeros, and they are counted apart."


def column(name, *texts):
    """A table of one column, for texts that are too long for a row."""
    return "\n".join([name, *texts])


def test_a_source_with_fills_pairs_its_latest_statement_with_the_one_before():
    check(
        "statement_pairs",
        cutoffs=CUTOFFS,
        latest_statements="""
            date       | source   | stated     | load
            2014-06-05 | firm     | 2014-06-04 | 4
            2014-06-05 | unfilled | 2014-06-04 | 6
            2014-06-05 | first    | 2014-06-04 | 7
        """,
        state_statements="""
            source   | date       | load | since | until
            firm     | 2014-05-30 | 1    | 1     |
            firm     | 2014-06-02 | 2    | 2     |
            firm     | 2014-06-03 | 3    | 3     | 20
            firm     | 2014-06-04 | 4    | 4     |
            unfilled | 2014-06-03 | 5    | 5     |
            first    | 2014-06-04 | 7    | 7     |
        """,
        state_fills="""
            source   | date       | since
            firm     | 2014-06-04 | 20
            unfilled | 2014-06-05 | 20
            unfilled | 2014-06-04 | 21
            first    | 2014-06-04 | 20
        """,
        gives="""
            source | stated     | load | stated_before | load_before
            firm   | 2014-06-04 | 4    | 2014-06-02    | 2
        """,
    )


def test_the_earlier_statement_and_the_fills_since_are_expected():
    check(
        "expected_amounts",
        statement_pairs=PAIR,
        log_holding_loaded="""
            load | attempt | date       | otc   | qty
            1    | 1       | 2014-06-03 | false | 100
            1    | 1       | 2014-06-03 | true  | 200
            1    | 1       | 2014-06-02 | false | 300
            1    | 2       | 2014-06-03 | false | 400
            2    | 1       | 2014-06-03 | false | 500
        """,
        account_sources="""
            account | source
            ours    | firm
            theirs  | other
        """,
        fill_moves="""
            source | account | as_of      | qty
            firm   | ours    | 2014-06-03 | 1
            broker | ours    | 2014-06-04 | 2
            firm   | new     | 2014-06-05 | 3
            firm   | theirs  | 2014-06-05 | 4
            firm   | ours    | 2014-06-06 | 5
        """,
        gives="""
            source | qty
            firm   | 100
            firm   | 2
            firm   | 3
        """,
    )


def test_trades_are_expected_and_positions_and_corporate_actions_are_not():
    check(
        "expected_amounts",
        statement_pairs=PAIR,
        account_sources="""
            account | source
            A       | firm
        """,
        shard_cutoffs="""
            shard | counted_seq
            0     | 20
        """,
        state_changes="""
            account | shard | seq | as_of      | cause            | change
            A       | 0     | 18  | 2014-06-04 | position         | 1
            A       | 0     | 19  | 2014-06-04 | corporate_action | 2
            A       | 0     | 20  | 2014-06-04 | trade            | 3
            A       | 0     | 21  | 2014-06-04 | trade            | 4
        """,
        gives="""
            account | qty
            A       | 3
        """,
    )


def test_amounts_are_expected_in_the_terms_of_the_later_statement():
    check(
        "expected_amounts",
        statement_pairs="""
            source | stated_before | stated     | known_at_seq
            firm   | 2014-06-02    | 2014-06-05 | 20
        """,
        fill_moves="""
            source | series | as_of      | qty
            firm   | XYZ    | 2014-06-03 | 100
            firm   | XYZ    | 2014-06-04 | 7
        """,
        state_renames=f"""
            series | since | first_date | end_date   | actions
            XYZ    | 20    | 2014-06-05 | 2014-06-06 | {TWO_FOR_ONE}
            XYZ    | 20    | 2014-06-04 | 2014-06-05 | {TWO_FOR_ONE}
            XYZ    | 20    | 2014-06-06 | infinity   | {TWO_FOR_ONE}
            XYZ    | 21    | 2014-06-05 | 2014-06-06 | {TWO_FOR_ONE}
        """,
        gives="""
            series | qty | divisor
            XYZ    | 200 | 1
            XYZ    | 7   | 1
        """,
    )


def test_a_break_is_any_difference_but_a_splits_fraction_or_an_expired_series():
    check(
        "breaks",
        statement_pairs=PAIR,
        log_holding_loaded="""
            load | attempt | date       | account   | series | qty   | otc
            2    | 1       | 2014-06-05 | agrees    | CALL   | 10    | false
            2    | 1       | 2014-06-05 | agrees    | CALL   | 5     | true
            2    | 1       | 2014-06-04 | agrees    | CALL   | 5     | false
            2    | 1       | 2014-06-05 | surprise  | CALL   | 1     | false
            2    | 1       | 2014-06-05 | fraction  | XYZ    | 151   | false
            2    | 1       | 2014-06-05 | one_short | XYZ    | 149   | false
            2    | 1       | 2014-06-05 | half_off  | XYZ    | 100.5 | false
        """,
        expected_amounts="""
            source | account   | series             | qty | divisor
            firm   | agrees    | CALL               | 10  | 1
            firm   | missing   | XYZ140606C00050000 | 1   | 1
            firm   | expired   | XYZ140605C00050000 | 1   | 1
            firm   | fraction  | XYZ                | 303 | 2
            firm   | one_short | XYZ                | 300 | 2
            firm   | half_off  | XYZ                | 100 | 1
        """,
        gives="""
            check | account
            break | surprise
            break | missing
            break | one_short
            break | half_off
        """,
    )


def test_a_break_gives_both_figures():
    check(
        "breaks",
        statement_pairs=PAIR,
        log_holding_loaded="""
            load | attempt | date       | series | qty | otc
            2    | 1       | 2014-06-05 | CALL   | 10  | false
        """,
        expected_amounts="""
            source | series | qty | divisor
            firm   | CALL   | 10  | 1
            firm   | CALL   | -3  | 1
        """,
        gives=column(
            "detail",
            "The statement of 2014-06-05 (load 2) has 10, "
            "and that of 2014-06-03 with the fills since gives 7.",
        ),
    )


def test_refused_entries_are_the_rejected_or_outdated_commands_that_would_move_a_holding():
    check(
        "refused_entries",
        cutoffs=CUTOFFS,
        log_rejected="""
            shard | seq | command      | reason   | detail
            0     | 1   | order        | halted   |
            0     | 2   | route_result | too_many |
            0     | 3   | route_result | unknown  |
            0     | 20  | exercise     | invalid  | qty is zero
            0     | 21  | exercise     | invalid  |
        """,
        main_rejects="""
            shard | seq | command
            0     | 2   | route_result
        """,
        state_outdated="""
            shard | seq
            0     | 4
        """,
        gives="""
            seq | command      | why
            2   | route_result | too_many
            4   | position     | the holding has a position with a later stamp
            20  | exercise     | invalid: qty is zero
        """,
    )


def test_a_refused_entry_is_closed_by_the_same_one_accepted_or_by_a_later_position():
    check(
        "refused_entries",
        cutoffs=CUTOFFS,
        log_rejected="""
            account    | shard | seq | command  | series | stamped
            resent     | 0     | 10  | exercise | CALL   | 2014-06-05 15:00
            restamped  | 0     | 10  | exercise | CALL   | 2014-06-05 15:00
            other_kind | 0     | 10  | exercise | CALL   | 2014-06-05 15:00
            sent_first | 0     | 10  | position | CALL   | 2014-06-05 15:00
            too_late   | 0     | 10  | exercise | CALL   | 2014-06-05 15:00
            set        | 0     | 10  | exercise | CALL   | 2014-06-05 15:00
            set_before | 0     | 10  | exercise | CALL   | 2014-06-05 15:00
            set_other  | 0     | 10  | position | CALL   | 2014-06-05 15:00
        """,
        state_entries="""
            account    | shard | seq | command   | series | stamped
            resent     | 0     | 20  | exercise  | CALL   | 2014-06-05 15:00
            restamped  | 0     | 11  | exercise  | CALL   | 2014-06-05 15:01
            other_kind | 0     | 12  | away_fill | CALL   | 2014-06-05 15:00
            sent_first | 0     | 9   | position  | CALL   | 2014-06-05 15:00
            too_late   | 0     | 21  | exercise  | CALL   | 2014-06-05 15:00
            set        | 0     | 13  | position  | CALL   | 2014-06-05 15:00
            set_before | 0     | 14  | position  | CALL   | 2014-06-05 14:59
            set_other  | 0     | 15  | position  | PUT    | 2014-06-05 15:00
        """,
        gives="""
            account
            restamped
            other_kind
            sent_first
            too_late
            set_before
            set_other
        """,
    )


def test_a_refusal_is_open_from_the_day_that_it_was_sent_until_a_statement_covers_it():
    check(
        "open_refusals",
        cutoffs=CUTOFFS,
        refused_entries="""
            account   | stamped          | time
            covered   | 2014-06-05 03:59 | 2014-06-05 15:00
            uncovered | 2014-06-05 04:00 | 2014-06-05 15:00
            misdated  | 2014-06-09 15:00 | 2014-06-05 15:00
            tomorrow  | 2014-06-06 15:00 | 2014-06-06 15:00
        """,
        account_sources="""
            account   | source
            covered   | firm
            uncovered | firm
        """,
        latest_statements="""
            source | stated
            firm   | 2014-06-04
        """,
        gives="""
            check    | account
            rejected | uncovered
            rejected | misdated
        """,
    )


def test_once_a_final_report_has_mentioned_it_a_refusal_needs_an_account_and_a_live_series():
    check(
        "open_refusals",
        cutoffs=CUTOFFS,
        state_day_cutoffs="""
            first_date | last_date  | status      | final_seqs
            2014-06-02 | 2014-06-02 | closed      | [5]
            2014-06-03 | 2014-06-03 | closed      | [10]
            2014-06-04 | 2014-06-04 | provisional | [ALL]
            2014-06-05 | 2014-06-05 | closed      | [20]
        """,
        refused_entries="""
            shard | seq | account | series             | stamped
            0     | 6   | live    | XYZ140605C00050000 | 2014-06-03 15:00
            0     | 7   | expired | XYZ140604C00050000 | 2014-06-03 15:00
            0     | 8   | shares  | XYZ                | 2014-06-03 15:00
            0     | 9   |         | sent_later         | 2014-06-04 15:00
            0     | 10  |         | mentioned          | 2014-06-03 15:00
            0     | 11  |         | unmentioned        | 2014-06-03 15:00
        """,
        gives="""
            series
            XYZ140605C00050000
            XYZ
            sent_later
            unmentioned
        """,
    )


def test_a_refusal_gives_its_stamp_in_new_york_time_and_its_reason():
    check(
        "open_refusals",
        cutoffs=CUTOFFS,
        refused_entries="""
            seq | command  | stamped          | why
            1   | bust     | 2014-06-05 15:00 | unknown
            2   | exercise | 2014-06-05 16:00 | invalid
        """,
        gives=column(
            "detail",
            "A bust stamped 2014-06-05 11:00:00 New York time was rejected (event 1): unknown.",
            "An exercise stamped 2014-06-05 12:00:00 New York time was rejected (event 2): "
            "invalid.",
        ),
    )


def test_names_are_similar_if_they_differ_only_in_case_spaces_or_leading_zeros():
    check(
        "similar_names",
        owners="""
            account | groups
            ab      | []
            AB      | []
            C D     | []
            CD      | []
            E007    | []
            E7      | []
            E70     | []
            F101    | [Fund]
            F11     | [Fund]
            G       | [FUND, e70]
        """,
        gives="""
            check           | account
            similar_account | ab
            similar_account | AB
            similar_account | C D
            similar_account | CD
            similar_account | E007
            similar_account | E7
            similar_group   | F101
            similar_group   | G
        """,
    )


def test_a_similar_name_is_told_which_other_it_is_like():
    check(
        "similar_names",
        owners="""
            account | groups
            01      | [Fund]
            1       | [FUND]
        """,
        gives=column(
            "detail",
            f"It differs from the account '1' {APART}",
            f"It differs from the account '01' {APART}",
            f"Its group 'Fund' differs from 'FUND' {APART}",
            f"Its group 'FUND' differs from 'Fund' {APART}",
        ),
    )


def test_accounts_with_one_tax_id_must_all_share_a_group():
    check(
        "shared_tax_ids",
        owners="""
            account | tax_id  | groups
            apart1  | 11-111x | []
            apart2  | 11111X  | []
            united1 | 22222   | [G, H]
            united2 | 22222   | [H]
            chain1  | 33333   | [G]
            chain2  | 33333   | [G, H]
            chain3  | 33333   | [H]
            zeros1  | 00000   | []
            zeros2  | 00000   | []
            alone   | 44444   | []
        """,
        gives="""
            check         | account
            shared_tax_id | apart1
            shared_tax_id | apart2
            shared_tax_id | chain1
            shared_tax_id | chain2
            shared_tax_id | chain3
        """,
    )


def test_a_shared_tax_id_names_another_account_that_has_it():
    check(
        "shared_tax_ids",
        owners="""
            account | tax_id
            A       | 11111
            B       | 11111
        """,
        gives=column(
            "detail",
            *(
                f"It has the tax id of the account '{other}', "
                "and the 2 accounts with that id are not in one group."
                for other in "BA"
            ),
        ),
    )


def test_missing_details_matter_only_in_a_reportable_account():
    check(
        "missing_details",
        details="""
            account  | flags
            large    | missing name
            small    | missing name
            complete |
        """,
        option_positions="""
            account  | reportable
            large    | true
            large    | true
            small    | false
            complete | true
        """,
        gives="""
            check           | account | detail
            missing_details | large   | It is reportable, and is flagged: missing name.
        """,
    )


def test_a_holding_with_assumed_terms_is_queried_once():
    check(
        "assumed_terms",
        book="""
            series              | symbol | deliverable | is_otc | is_assumed
            XYZ1140719C00050000 | XYZ    | 100         | false  | true
            XYZ1140719C00050000 | XYZ    | 100         | true   | true
            CALL                | XYZ    | 100         | false  | false
        """,
        gives=column(
            "detail",
            "The root XYZ1 looks adjusted. It is counted with XYZ, at 100 shares a contract. "
            "`load contracts` gives its terms.",
        ),
    )


def test_a_breach_is_queried_if_its_limit_is_the_default_or_from_before_a_split():
    check(
        "default_limits",
        near_limits="""
            account
            A
        """,
        limit_counts="""
            holder | symbol  | breach
            over   | UNSET   | true
            under  | UNSET   | false
            over   | DEFAULT | true
            over   | SPLIT   | true
            over   | STATED  | true
        """,
        adjusted_limits="""
            symbol  | is_default | was_split
            DEFAULT | true       | false
            SPLIT   | false      | true
            STATED  | false      | false
        """,
        gives="""
            check         | account | series
            default_limit | over    | UNSET
            default_limit | over    | DEFAULT
            default_limit | over    | SPLIT
        """,
    )


def test_a_queried_limit_says_why_it_is_in_doubt():
    check(
        "default_limits",
        near_limits="""
            account
            A
        """,
        limit_counts="""
            symbol | side    | counted | limit | breach
            XYZ    | bullish | 25001   | 25000 | true
            ABC    | bearish | 201     | 200   | true
        """,
        adjusted_limits="""
            symbol | is_default | was_split
            ABC    | false      | true
        """,
        gives=column(
            "detail",
            "Its bullish side of 25001 breaches a limit of 25000, "
            "which is the default, and may not be the class's own.",
            "Its bearish side of 201 breaches a limit of 200, which was set before a split.",
        ),
    )


def test_the_check_report_lists_every_kind_of_check_in_order():
    check(
        "raised_checks",
        breaks="check \n break",
        open_refusals="check \n rejected",
        similar_names="check \n similar_account",
        shared_tax_ids="check \n shared_tax_id",
        missing_details="check \n missing_details",
        assumed_terms="check \n assumed_terms",
        default_limits="check \n default_limit",
        unread_columns="check \n unread_column",
        unread_rows="check \n control_total",
        unmatched_cancels="check \n unread_row",
        unadjusted="check \n unadjusted",
        multiplied_limits="check \n multiplied_limit",
        missing_feeds="check \n missing_feed",
        gives="""
            check
            assumed_terms
            break
            default_limit
            missing_details
            rejected
            shared_tax_id
            similar_account
            unread_column
            control_total
            unread_row
            unadjusted
            multiplied_limit
            missing_feed
        """,
    )


def test_an_acknowledged_check_is_closed_while_its_facts_hold():
    check(
        "open_checks",
        cutoffs=CUTOFFS,
        raised_checks="""
            check      | account | facts
            unread_row | D       | same
            break      | C       | same
            break      | B       | new
            break      | A       | same
            break      |         | same
        """,
        log_acknowledged="""
            seq | check | account | facts
            20  | break | A       | same
            20  | break | B       | old
            21  | break | C       | same
            20  | break | D       | same
            20  | break |         | same
        """,
        gives="""
            check      | account
            break      | B
            break      | C
            unread_row | D
        """,
    )


def test_the_report_has_the_open_checks_in_order():
    check(
        "check_report",
        open_checks="check | account \n rejected | A \n break | B \n break | A",
        ordered=True,
        gives="check | account \n break | A \n break | B \n rejected | A",
    )


def test_a_source_whose_statement_is_from_an_earlier_day_is_named():
    check(
        "old_data",
        cutoffs=CUTOFFS,
        latest_statements="""
            date       | source | stated
            2014-06-05 | prompt | 2014-06-05
            2014-06-05 | slow   | 2014-06-04
        """,
        gives=column("warning", "The latest statement of the source 'slow' is that of 2014-06-04."),
    )


def test_holdings_are_carried_forward_from_the_last_fill_or_close():
    check(
        "old_data",
        cutoffs=CUTOFFS,
        known_fills="""
            as_of
            2014-06-03
        """,
        log_day_closed="""
            shard | seq | date
            0     | 15  | 2014-06-04
            0     | 25  | 2014-06-06
        """,
        gives=column(
            "warning",
            "The ledger has no statement, fill or trading day after 2014-06-04 and up to this day, "
            "so its holdings are carried forward.",
        ),
    )


def test_a_fill_of_the_day_is_not_old_data():
    check(
        "old_data",
        cutoffs=CUTOFFS,
        known_fills="""
            as_of
            2014-06-05
        """,
        gives="warning",
    )


def test_a_day_before_all_data_says_so():
    check(
        "old_data",
        cutoffs=CUTOFFS,
        gives=column(
            "warning", "The ledger has no statement, fill or trading day up to 2014-06-05."
        ),
    )


def test_an_exercise_or_assignment_of_the_day_that_passes_zero_is_overdrawn():
    check(
        "overdrawn",
        cutoffs=CUTOFFS,
        state_changes="""
            account | shard | seq | date       | as_of      | cause      | series | balance
            exact   | 0     | 11  | 2014-06-05 | 2014-06-05 | exercise   | CALL   | 0
            shares  | 0     | 12  | 2014-06-05 | 2014-06-05 | exercise   | XYZ    | -100
            bought  | 0     | 13  | 2014-06-05 | 2014-06-05 | trade      | CALL   | 1
            old     | 0     | 5   | 2014-06-04 | 2014-06-04 | exercise   | CALL   | -1
            A       | 0     | 15  | 2014-06-05 | 2014-06-04 | exercise   | CALL   | -1
            B       | 0     | 20  |            | 2014-06-05 | assignment | PUT    | 1
            late    | 0     | 21  |            | 2014-06-05 | exercise   | CALL   | -1
        """,
        gives=column(
            "warning",
            "An exercise of CALL in account 'A' was for more than the account held.",
            "An assignment of PUT in account 'B' was for more than the account held.",
        ),
    )


def test_a_loaded_account_is_overdrawn_only_by_its_close():
    check(
        "overdrawn",
        cutoffs=CUTOFFS,
        accounts_in_loads="""
            account
            A
            refilled
            old
            expired
        """,
        state_changes="""
            account  | shard | seq | date       | cause    | series | balance
            refilled | 0     | 11  | 2014-06-05 | exercise | CALL   | -1
        """,
        days_notices="""
            account | series | action   | as_of
            A       | CALL   | exercise | 2014-06-05
            old     | CALL   | exercise | 2014-06-04
            expired | CALL   | expiry   | 2014-06-05
        """,
        book="""
            account  | series | qty | is_otc
            A        | CALL   | -1  | false
            refilled | CALL   | 1   | false
            refilled | CALL   | -1  | true
            old      | CALL   | -1  | false
            expired  | CALL   | 1   | false
        """,
        gives=column(
            "warning", "An exercise of CALL in account 'A' was for more than the account held."
        ),
    )


def test_a_statement_that_still_lists_a_series_assigned_near_its_expiry_is_warned_of():
    check(
        "late_assignments",
        latest_statements="""
            stated     | load | attempt
            2014-07-17 | 1    | 1
        """,
        days_notices="""
            account | series             | action     | as_of
            A       | CALL               | assignment | 2014-07-17
            earlier | CALL               | assignment | 2014-07-16
            expired | CALL               | expiry     | 2014-07-17
            zero    | CALL               | assignment | 2014-07-17
            far     | XYZ140720C00050000 | assignment | 2014-07-17
        """,
        log_holding_loaded="""
            load | attempt | date       | account | series             | qty
            1    | 1       | 2014-07-17 | A       | CALL               | -1
            1    | 1       | 2014-07-17 | earlier | CALL               | -1
            1    | 1       | 2014-07-17 | expired | CALL               | -1
            1    | 1       | 2014-07-17 | zero    | CALL               | 0
            1    | 1       | 2014-07-17 | far     | XYZ140720C00050000 | -1
        """,
        gives=column(
            "warning",
            "The statement of 2014-07-17 still lists CALL in account 'A', and is taken to contain "
            "the shares of its assignment. If it does not, load a later statement.",
        ),
    )


def test_two_actions_taken_as_one_are_warned_of_for_a_week_from_the_later():
    check(
        "merged_actions",
        cutoffs=CUTOFFS,
        state_adjusted_names="""
            root | date       | also_on    | since
            XYZ  | 2014-05-27 | 2014-05-28 | 1
            XYZ  | 2014-05-27 | 2014-05-29 | 1
            XYZ7 | 2014-05-27 | 2014-05-29 | 1
            XYZ  | 2014-06-02 | 2014-06-05 | 20
            XYZ  | 2014-06-02 | 2014-06-06 | 1
            XYZ  | 2014-06-02 | 2014-06-04 | 21
            XYZ  | 2014-06-02 |            | 1
        """,
        state_conventions="""
            root | symbol
            XYZ  | XYZ
            XYZ7 | XYZ
        """,
        gives=column(
            "warning",
            *(
                f"XYZ has a corporate action on {dates}, one commanded and one loaded. "
                "They are taken as one, on the first date."
                for dates in ("2014-05-27 and on 2014-05-29", "2014-06-02 and on 2014-06-05")
            ),
        ),
    )


def test_every_kind_of_warning_is_given_in_order():
    check(
        "warnings",
        old_data=column("warning", "old"),
        overdrawn=column("warning", "overdrawn"),
        late_assignments=column("warning", "late"),
        merged_actions=column("warning", "merged"),
        ordered=True,
        gives=column("warning", "late", "merged", "old", "overdrawn"),
    )


def test_a_trading_day_after_a_day_that_did_not_trade_warns_of_its_report():
    check(
        "change_warnings",
        cutoffs=CUTOFFS,
        day_before="date \n 2014-06-04",
        log_day_closed="""
            shard | seq | date
            0     | 5   | 2014-06-03
            0     | 20  | 2014-06-05
        """,
        gives=column(
            "warning",
            "Changes are counted from 2014-06-04, "
            "which did not trade here and has a report of its own.",
        ),
    )


def test_two_trading_days_in_a_row_need_no_warning():
    check(
        "change_warnings",
        cutoffs=CUTOFFS,
        day_before="date \n 2014-06-04",
        log_day_closed="""
            shard | seq | date
            0     | 1   | 2014-06-03
            0     | 5   | 2014-06-04
            0     | 15  | 2014-06-05
        """,
        gives="warning",
    )


def test_a_day_with_no_close_that_it_knows_of_needs_no_warning():
    check(
        "change_warnings",
        cutoffs=CUTOFFS,
        day_before="date \n 2014-06-04",
        log_day_closed="""
            shard | seq | date
            0     | 5   | 2014-06-03
            0     | 21  | 2014-06-05
        """,
        gives="warning",
    )


def test_old_and_undated_deltas_are_counted_apart():
    check(
        "limit_warnings",
        deltas="""
            series  | as_of
            fresh   | 2014-06-05
            old     | 2014-06-04
            older   | 2014-06-02
            undated |
        """,
        gives=column(
            "warning",
            "Delta-hedged accounts hold 2 series whose delta is from before this day; "
            "the oldest is of 2014-06-02.",
            "Delta-hedged accounts hold 1 series whose delta is undated.",
        ),
    )


def test_an_undated_limit_that_a_split_multiplied_is_warned_of_if_its_class_is_held():
    check(
        "limit_warnings",
        adjusted_limits="""
            symbol | stated_limit | adjusted_limit | is_undated | is_default
            XYZ    | 100          | 200            | true       | false
            ABC    | 25000        | 50000          | true       | true
            DATED  | 100          | 200            | false      | false
            SAME   | 100          | 100            | true       | false
            UNHELD | 100          | 200            | true       | false
        """,
        book=column("symbol", "XYZ", "ABC", "DATED", "SAME"),
        gives=column(
            "warning",
            "The limit of XYZ is taken as 200: an undated 100, multiplied by its splits. "
            "`load contracts --date` gives the true one.",
            "The limit of ABC is taken as 50000: the default of 25000, multiplied by its splits. "
            "`load contracts --date` gives the true one.",
        ),
    )


def test_each_shard_cites_its_last_known_digest_or_the_end_of_a_log_that_all_counts():
    check(
        "cited_events",
        cutoffs="""
            known_at_seqs | counted_seqs
            [20, 30]      | [20, 12]
        """,
        state_digests="""
            shard | seq | digest
            0     | 10  | a
            0     | 20  | b
            0     | 21  | c
            1     | 10  | d
        """,
        state_loaded="""
            shard | events | digest
            0     | 25     | e
            1     | 12     | f
        """,
        ordered=True,
        gives="""
            shard | seq | digest
            0     | 20  | b
            1     | 12  | f
        """,
    )
