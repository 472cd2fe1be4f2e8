from support.models import alike, check

CUTOFFS = "date | known_at_seq \n 2014-06-05 | 20"


def test_a_load_has_the_checks_of_its_latest_reading():
    check(
        "recorded_checks",
        cutoffs=CUTOFFS,
        state_loads="""
            load | dates                    | since | until
            1    | [2014-06-02, 2014-06-04] | 2     |
            2    | [2014-06-02]             | 9     | 20
        """,
        state_readings="""
            load | attempt | seq | file
            1    | 1       | 2   | first.csv
            1    | 2       | 7   | again.csv
            1    | 3       | 22  | later.csv
            2    | 4       | 9   | withdrawn.csv
        """,
        log_check_loaded="""
            seq | load | attempt | check          | date
            1   | 1    | 1       | unread_row     |
            4   | 1    | 2       | unread_row     | 2014-06-03
            5   | 1    | 2       | unread_column  |
            6   | 1    | 2       | ignored_column |
            8   | 2    | 4       | unread_row     |
            21  | 1    | 3       | unread_row     |
        """,
        gives="""
            seq | file      | first_date | last_date
            4   | again.csv | 2014-06-03 | 2014-06-03
            5   | again.csv | 2014-06-02 | 2014-06-04
        """,
    )


def test_a_later_file_corrects_the_checks_of_the_part_that_it_takes_over():
    check(
        "corrected_checks",
        cutoffs=CUTOFFS,
        recorded_checks="""
            seq | load | kind     | source | file | first_date | last_date  | fill_id
            1   | 1    | fills    | taken  | a    | 2014-06-02 | 2014-06-02 |
            2   | 1    | fills    | added  | a    | 2014-06-03 | 2014-06-03 |
            3   | 3    | fills    | named  | a    | 2014-06-02 | 2014-06-02 | F1
            4   | 3    | fills    | named  | a    | 2014-06-02 | 2014-06-02 | F2
            5   | 5    | accounts | crm    | a    |            |            |
            6   | 6    | accounts | crm    | b    |            |            |
        """,
        state_loads=alike(
            """
            load | kind     | source | file | dates        | fields    | since
            2    | fills    | taken  | b    | [2014-06-02] | []        | 10
            2    | fills    | added  | b    | [2014-06-03] | [fill_id] | 10
            4    | fills    | named  | b    | [2014-06-02] | [fill_id] | 10
            7    | accounts | crm    | a    | []           | []        | 10
            8    | accounts | crm    | b    | []           | []        | 21
            """,
            replaces="false",
        ),
        state_fills="""
            load | source | date       | fill_id | since | until
            1    | taken  | 2014-06-02 |         | 2     | 10
            1    | added  | 2014-06-03 | X       | 2     |
            4    | named  | 2014-06-02 | F1      | 10    |
        """,
        gives="seq \n 1 \n 3 \n 5",
    )


def test_a_check_stands_until_a_statement_or_a_correction_follows():
    check(
        "standing_checks",
        cutoffs=CUTOFFS,
        latest_statements="source | load | stated \n firm | 2 | 2014-06-04",
        account_sources="account | source \n A | firm",
        corrected_checks="seq \n 8",
        recorded_checks="""
            seq | load | kind     | source | check         | account | first_date | last_date
            1   | 1    | holdings | firm   | unread_row    | A       | 2014-06-03 | 2014-06-03
            2   | 2    | holdings | firm   | unread_row    | A       | 2014-06-04 | 2014-06-04
            3   | 3    | fills    | desk   | unread_row    | A       | 2014-06-03 | 2014-06-03
            4   | 3    | fills    | desk   | unread_row    | B       | 2014-06-03 | 2014-06-03
            5   | 3    | fills    | desk   | unread_row    | A       | 2014-06-04 | 2014-06-04
            6   | 3    | fills    | desk   | unread_row    | B       | 2014-06-06 | 2014-06-06
            7   | 4    | fills    | firm   | unread_column |         | 2014-06-02 | 2014-06-02
            8   | 5    | accounts | crm    | unread_column |         |            |
            9   | 6    | accounts | crm    | unread_column |         |            |
        """,
        gives="seq \n 2 \n 4 \n 5 \n 7 \n 9",
    )


def test_a_column_is_raised_once_for_a_source_unless_it_is_ignored():
    check(
        "unread_columns",
        cutoffs=CUTOFFS,
        standing_checks=alike(
            """
            seq | load | source | heading | file
            1   | 1    | firm   | desk    | a.csv
            2   | 2    | firm   | desk    | b.csv
            3   | 3    | other  | desk    | c.csv
            """,
            check="unread_column",
            facts="Unread.",
        ),
        state_ignored_columns="source | heading | since \n other | desk | 20 \n firm | desk | 21",
        gives="detail | facts \n b.csv (load 2, source 'firm'): Unread. | firm: Unread.",
    )


def test_overlapping_files_raise_a_row_once_and_a_loaded_action_closes_its_leg():
    check(
        "unread_rows",
        standing_checks=alike(
            """
            seq | load | line | check                | series
            1   | 1    | 2    | unread_row           |
            2   | 2    | 5    | unread_row           |
            3   | 2    | 6    | unmatched_adjustment | CALL
            4   | 2    | 7    | unmatched_adjustment | PUT
            5   | 2    | 1    | unread_column        |
            """,
            source="firm",
            file="f.csv",
            account="A",
            facts="Found.",
            first_date="2014-06-03",
        ),
        broker_adjustments="account | series | as_of \n A | CALL | 2014-06-03",
        gives="""
            check                | detail
            unread_row           | f.csv (load 2), line 5: Found.
            unmatched_adjustment | f.csv (load 2), line 6: Found.
        """,
    )


def test_a_cancel_of_another_quantity_is_raised():
    same = {"account": "A", "series": "XYZ", "date": "2014-06-03", "is_rebooking": "false"}
    check(
        "unmatched_cancels",
        cutoffs=CUTOFFS,
        state_loads="load | attempt | source | since \n 1 | 1 | firm | 5",
        log_fill_loaded=alike(
            "fill_id | qty \n 1 | 40 \n 2 | 100 \n 3 | 0 \n 4 | 7",
            action="cancel",
            load=1,
            attempt=1,
            **same,
        ),
        state_fills=alike(
            "fill_id \n 1 \n 2 \n 3", qty=-100, source="firm", is_reversal="false", since=2, **same
        ),
        gives="detail \n The source 'firm' cancels 40 under the id '1' on 2014-06-03. "
        "That fill is for 100, and counts.",
    )


def test_a_statement_can_have_a_name_that_an_action_changed():
    check(
        "old_series",
        cutoffs=CUTOFFS,
        latest_statements="""
            date       | source | stated     | load | attempt
            2014-06-05 | late   | 2014-06-04 | 1    | 1
            2014-06-05 | early  | 2014-06-03 | 2    | 1
        """,
        state_renames="""
            series | since | first_date | end_date   | actions
            CALL   | 2     | 2014-06-04 | 9999-12-31 | [{date: 2014-06-04, outcome: {series: PUT}}]
            XYZ    | 2     | 2014-06-04 | 9999-12-31 | [{date: 2014-06-04, outcome: {series: XYZ}}]
        """,
        state_adjusted_names="series | date | ends | since \n CALL | 2014-06-04 | true | 2",
        log_holding_loaded="""
            load | attempt | date       | account | series | qty
            1    | 1       | 2014-06-04 | A       | CALL   | 5
            1    | 1       | 2014-06-04 | A       | XYZ    | 5
            1    | 1       | 2014-06-04 | B       | CALL   | 0
            2    | 1       | 2014-06-03 | C       | CALL   | 5
        """,
        gives="account | series | new_series | ends \n A | CALL | PUT | true",
    )


def test_an_old_name_is_raised_if_it_was_held_all_along_and_not_traded_since():
    check(
        "unadjusted",
        old_series=alike(
            "account \n kept \n bought \n fresh",
            source="firm",
            stated="2014-06-05",
            load=2,
            series="CALL",
            new_series="PUT",
            acted_on="2014-06-04",
            known_at_seq=20,
            ends="true",
        ),
        state_statements="""
            source | date       | load | since
            firm   | 2014-06-03 | 1    | 1
            firm   | 2014-06-05 | 2    | 2
        """,
        log_holding_loaded=alike(
            """
            load | date       | account
            1    | 2014-06-03 | kept
            1    | 2014-06-03 | bought
            2    | 2014-06-05 | kept
            2    | 2014-06-05 | bought
            2    | 2014-06-05 | fresh
            """,
            series="CALL",
            qty=5,
        ),
        state_fills="account|series|date|action|since \n bought|CALL|2014-06-04|trade|3",
        gives="check | account \n unadjusted | kept",
    )


def test_an_undated_limit_that_a_split_raised_is_kept_as_given():
    check(
        "limits_as_given",
        classes="symbol \n A \n B \n C \n D",
        adjusted_limits="""
            symbol | is_undated | is_default | stated_limit | adjusted_limit
            A      | true       | false      | 50000        | 100000
            B      | false      | false      | 50000        | 100000
            C      | true       | true       | 25000        | 50000
            D      | true       | false      | 50000        | 50000
        """,
        gives="symbol | position_limit \n A | 50000",
    )


def test_a_holder_between_the_two_limits_is_raised():
    check(
        "multiplied_limits",
        limit_counts="""
            holder | symbol | counted | breach
            under  | XYZ    | 50000   | false
            within | XYZ    | 100000  | true
            over   | XYZ    | 100001  | true
            exempt | XYZ    | 100000  | true
        """,
        limits_as_given="symbol | adjusted_limit \n XYZ | 100000",
        holder_limits="holder | symbol | own_limit \n exempt | XYZ | 60000",
        gives="check | account | series \n multiplied_limit | within | XYZ",
    )


def test_a_daily_feed_needs_a_file_for_the_day():
    check(
        "missing_feeds",
        cutoffs=CUTOFFS,
        state_business_days="date \n 2014-06-05",
        log_feed_set="""
            seq | source  | kind     | daily
            1   | gap     | holdings | true
            2   | spanned | fills    | true
            3   | later   | holdings | true
            4   | never   | deltas   | true
            5   | stopped | holdings | true
            6   | stopped | holdings | false
        """,
        state_loads="""
            source  | kind     | dates                    | since
            gap     | holdings | [2014-06-04, 2014-06-06] | 7
            spanned | fills    | [2014-06-04, 2014-06-06] | 8
            later   | holdings | [2014-06-06]             | 9
        """,
        gives="""
            detail
            The daily feed 'gap' has no file of holdings for 2014-06-05.
            The daily feed 'never' has no file of deltas for 2014-06-05.
        """,
    )
