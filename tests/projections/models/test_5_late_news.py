"""The models that find what has been learned about the days that were already answered for."""

from support.models import alike, check

MON, TUE, WED, THU, FRI = (f"2014-06-0{day}" for day in range(2, 7))
# Two days were answered for at event 10. Today knows the loads up to event 20.
EARLIER = alike(f"date \n {MON} \n {WED}", was_seq=10, known_at_seq=20)
FINAL_DAYS = f"""
    first_date | last_date  | final_seqs | sent_seqs
    {MON}      | {MON}      | [5]        | [4]
    {TUE}      | {WED}      | [10]       | [9]
    {THU}      | 9999-12-31 | [ALL]      | [ALL]
"""
TODAY = f"date | known_at_seq | counted_seqs \n {THU} | 20 | [19]"


def test_the_last_answer_is_the_last_final_day_unless_the_last_filing_is_earlier():
    given = {"cutoffs": TODAY, "state_day_cutoffs": FINAL_DAYS}
    check("last_answer", f"date \n {WED}", **given)
    filed = f"date | seq \n {MON} | 4 \n {TUE} | 21 \n {THU} | 18"
    check("last_answer", f"date \n {MON}", log_filed=filed, **given)
    check("last_answer", "date \n -infinity", cutoffs=TODAY)


def test_an_earlier_day_was_known_at_the_last_answer_or_when_it_became_final():
    check(
        "earlier_days",
        cutoffs=TODAY,
        last_answer=f"date \n {TUE}",
        state_report_days=f"date \n 2014-05-30 \n {MON} \n {TUE} \n {THU} \n {FRI}",
        state_known_dates=f"first_date \n {MON}",
        state_day_cutoffs=FINAL_DAYS,
        log_filed=f"date | seq \n {MON} | 7 \n {TUE} | 21",
        gives=f"""
            date  | sent_seqs | counted_seqs | undated_seq | was_counted_seqs | was_seq
            {MON} | [4]       | [19]         | 7           | [9]              | 10
            {TUE} | [9]       | [19]         | 10          | [9]              | 10
            {THU} | [ALL]     | [19]         | 20          | [ALL]            | ALL
        """,
    )


def test_a_statement_is_late_if_it_came_or_went_after_its_day_was_answered_for():
    check(
        "late_statements",
        earlier_days=EARLIER,
        state_statements=f"""
            source | date  | load | since | until
            a      | {MON} | 1    | 1     | 11
            a      | {MON} | 2    | 11    |
            a      | {WED} | 3    | 3     |
            a      | {THU} | 4    | 12    |
            b      | {TUE} | 5    | 15    |
            c      | {TUE} | 6    | 21    |
        """,
        gives=f"""
            load | was_known | is_known | last_date
            1    | true      | false    | {TUE}
            2    | false     | true     | {TUE}
            5    | false     | true     |
        """,
    )


def test_a_replaced_statement_restates_what_differs_and_a_new_one_its_whole_source():
    check(
        "restated_accounts",
        late_statements=f"""
            source | date  | load | attempt | was_known | is_known | last_date
            a      | {MON} | 1    | 0       | true      | false    | {TUE}
            a      | {MON} | 2    | 0       | false     | true     | {TUE}
            b      | {TUE} | 3    | 0       | false     | true     |
        """,
        log_holding_loaded=alike(
            """
            load | account | qty
            1    | same    | 1
            2    | same    | 1
            1    | resized | 1
            2    | resized | 2
            1    | dropped | 1
            """,
            attempt=0,
            date=MON,
        ),
        state_account_sources="source | account \n a | same \n b | left out",
        gives=f"""
            account  | first_date | last_date
            resized  | {MON}      | {TUE}
            dropped  | {MON}      | {TUE}
            left out | {TUE}      |
        """,
    )


def test_a_late_row_is_one_that_the_file_before_lacked_or_a_membership_that_was_dropped():
    check(
        "late_rows",
        earlier_days=EARLIER,
        state_loads=alike(
            """
            load | kind     | since
            1    | accounts | 1
            2    | groups   | 2
            3    | accounts | 11
            4    | groups   | 12
            5    | actions  | 13
            """,
            attempt=0,
            source="s",
            dates=f"[{TUE}]",
        ),
        log_account_loaded="""
            load | attempt | account   | group | name
            1    | 0       | renamed   | G     | Old
            3    | 0       | renamed   | G     | New
            1    | 0       | left out  | G     |
            3    | 0       | regrouped | H     |
        """,
        log_group_loaded="load | attempt | account | group \n 2 | 0 | dropped | G",
        log_action_loaded=f"load | attempt | symbol | date \n 5|0|XYZ|{WED} \n 5|0|ABC|{THU}",
        gives=f"""
            account   | root | first_date | last_date
            regrouped |      | -infinity  | {WED}
            dropped   |      | {TUE}      | {WED}
                      | XYZ  | {WED}      | {WED}
        """,
    )


def test_a_late_row_bears_on_an_account_from_when_it_held_anything_concerned():
    check(
        "redescribed_accounts",
        late_rows=f"""
            account | root | first_date | last_date
            named   |      | -infinity  | {WED}
            newer   |      | -infinity  | {WED}
                    | XYZ  | {TUE}      | {WED}
        """,
        log_holding_loaded=f"""
            account | series | date
            named   | ABC    | {MON}
            newer   | ABC    | {THU}
            holder  | CALL   | {MON}
            other   | ABC    | {MON}
        """,
        state_names="series \n CALL \n ABC",
        state_conventions="root | symbol \n XYZ | XYZ \n ABC | ABC",
        gives=f"account | first_date \n named | {MON} \n holder | {TUE}",
    )


def test_fills_and_commands_that_came_after_the_answer_make_an_account_late():
    check(
        "late_accounts",
        earlier_days=alike(EARLIER, was_counted_seqs="[10]", counted_seqs="[20]"),
        restated_accounts=f"account | first_date | last_date \n restated | {MON} | {TUE}",
        redescribed_accounts=f"account | first_date \n filled | {WED}",
        state_fills=f"""
            account  | date  | since | until
            filled   | {TUE} | 11    |
            unloaded | {MON} | 1     | 12
            on time  | {MON} | 9     |
            today    | {THU} | 12    |
        """,
        state_changes=f"account | as_of | shard | seq \n busted | {MON} | 0 | 11 \n A|{MON}|0|10",
        gives=f"""
            account  | first_date | last_date
            restated | {MON}      | {TUE}
            filled   | {TUE}      | infinity
            unloaded | {MON}      | infinity
            busted   | {MON}      | infinity
        """,
    )


def test_the_late_days_are_worked_out_as_known_now_and_as_known_at_the_answer():
    late = f"first_date | last_date \n {TUE} | {WED} \n {WED} | {THU}"
    check("late_days", f"date \n {WED}", earlier_days=EARLIER, late_accounts=late)
    check(
        "answered_days",
        late_days=alike(EARLIER, was_counted_seqs="[9]", counted_seqs="[19]", undated_seq=15),
        gives=alike(f"date \n {MON} \n {WED}", counted_seqs="[9]", known_at_seq=10, undated_seq=10),
    )


def test_a_position_is_corrected_in_size_in_cover_or_in_being_reportable():
    def positions(rows):
        header = "account | long_qty | short_qty | covered_qty | reportable"
        return alike(f"{header} {rows}", series="CALL")

    check(
        "position_corrections",
        circle=alike("account \n same \n grouped \n covered \n gone \n small", is_whole="true"),
        positions_then=positions("""
            same    | 300 | 0   | 0 | true
            grouped | 100 | 0   | 0 | false
            covered | 0   | 300 | 0 | true
            gone    | 0   | 300 | 0 | true
            small   | 0   | 5   | 0 | false
            partner | 300 | 0   | 0 | true"""),
        positions_now=positions("""
            same    | 300 | 0   | 0 | true
            grouped | 100 | 0   | 0 | true
            covered | 0   | 300 | 9 | true
            small   | 0   | 5   | 5 | false"""),
        gives="""
            account | was  | now  | was_reportable | is_reportable
            grouped | 100  | 100  | false          | true
            covered | -300 | -300 | true           | true
            gone    | -300 | 0    | true           | false
        """,
    )


def test_a_late_add_dates_from_the_start_of_its_last_run_of_days():
    given = {
        "earlier_days": f"date \n {MON} \n {TUE} \n {WED} \n {THU}",
        "position_corrections": alike(
            f"""
            account | date
            run     | {TUE}
            run     | {WED}
            broken  | {MON}
            broken  | {WED}
            over    | {TUE}
            """,
            is_reportable="true",
            was_reportable="false",
        ),
    }
    dated = f"account | reportable_from \n run | {TUE} \n broken | {WED}"
    check("late_additions", dated, asked=f"date | restated \n {THU} | false", **given)
    check("late_additions", "account", asked=f"date | restated \n {THU} | true", **given)
