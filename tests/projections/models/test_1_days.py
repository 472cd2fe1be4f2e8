from support.models import check


def test_cutoffs_give_each_day_those_of_the_run_that_it_falls_in():
    check(
        "cutoffs",
        asked="""
            date       | restated
            2014-06-02 | false
            2014-06-03 | false
            2014-06-04 | false
        """,
        state_day_cutoffs="""
            first_date | final_seqs | close_seqs | sent_seqs
            2014-06-02 | [12, 22]   | [10, 20]   | [11, 21]
            2014-06-04 | [32, 42]   | [30, 40]   | [31, 41]
        """,
        gives="""
            date       | terms_date | close_seqs | counted_seqs | known_at_seqs | known_at_seq
            2014-06-02 | 2014-06-02 | [10, 20]   | [11, 21]     | [12, 22]      | 12
            2014-06-03 | 2014-06-03 | [10, 20]   | [11, 21]     | [12, 22]      | 12
            2014-06-04 | 2014-06-04 | [30, 40]   | [31, 41]     | [32, 42]      | 32
        """,
    )


def test_cutoffs_of_a_restated_day_see_everything_but_keep_its_close_and_what_was_sent():
    check(
        "cutoffs",
        asked="""
            date       | restated
            2014-06-02 | true
        """,
        state_day_cutoffs="""
            first_date | final_seqs | close_seqs | sent_seqs
            2014-06-02 | [12, 22]   | [10, 20]   | [11, 21]
        """,
        gives="""
            close_seqs | sent_seqs | counted_seqs | known_at_seqs | known_at_seq
            [10, 20]   | [11, 21]  | [ALL, ALL]   | [ALL, ALL]    | ALL
        """,
    )


def test_day_before_a_monday_is_the_friday_as_it_was_filed():
    check(
        "day_before",
        asked="""
            date       | restated
            2014-06-09 | true
        """,
        state_report_days="""
            date
            2014-06-05
            2014-06-06
            2014-06-09
            2014-06-10
        """,
        gives="""
            date       | restated
            2014-06-06 | false
        """,
    )


def test_latest_cutoff_sees_every_load_and_counts_the_commands_of_the_last_run_of_days():
    check(
        "latest_cutoff",
        state_day_cutoffs="""
            last_date  | close_seqs | sent_seqs
            2014-06-02 | [10, 20]   | [11, 21]
            9999-12-31 | [30, 40]   | [31, 41]
        """,
        gives="""
            date       | terms_date | close_seqs | sent_seqs  | counted_seqs | known_at_seq
            9999-12-31 | 9999-12-30 | [30, 40]   | [ALL, ALL] | [31, 41]     | ALL
        """,
    )


def test_shard_cutoffs_have_a_row_for_each_place_in_the_lists():
    check(
        "shard_cutoffs",
        cutoffs="""
            date       | close_seqs | sent_seqs | counted_seqs
            2014-06-02 | [10, 20]   | [11, 21]  | [12, 22]
        """,
        gives="""
            date       | shard | close_seq | sent_seq | counted_seq
            2014-06-02 | 0     | 10        | 11       | 12
            2014-06-02 | 1     | 20        | 21       | 22
        """,
    )


def test_load_days_are_the_first_whose_cutoff_reaches_each_load_or_unload():
    check(
        "load_days",
        cutoffs="""
            date       | known_at_seq
            2014-06-02 | 10
            2014-06-03 | 10
            2014-06-04 | 20
        """,
        state_loads="""
            since | until
            10    |
            11    | 20
            21    |
        """,
        gives="""
            seq | date
            0   | 2014-06-02
            10  | 2014-06-02
            11  | 2014-06-04
            20  | 2014-06-04
        """,
    )


def test_command_days_are_the_first_to_close_on_and_the_first_to_count_the_commands_of_a_shard():
    check(
        "command_days",
        shard_cutoffs="""
            date       | shard | close_seq | counted_seq
            2014-06-02 | 0     | 10        | 12
            2014-06-03 | 0     | 10        | 15
            2014-06-04 | 0     | 20        | 20
            2014-06-05 | 0     | 20        | 25
            2014-06-06 | 0     | 20        | 25
            2014-06-03 | 1     | 11        | 11
        """,
        gives="""
            shard | last_seq | closed_on  | counted_on
            0     | 10       | 2014-06-02 | 2014-06-02
            0     | 12       | 2014-06-04 | 2014-06-02
            0     | 15       | 2014-06-04 | 2014-06-03
            0     | 20       | 2014-06-04 | 2014-06-04
            0     | 25       |            | 2014-06-05
            1     | 11       | 2014-06-03 | 2014-06-03
        """,
    )


def test_the_scope_names_no_account_until_it_is_swapped():
    check("scope", gives="account")
