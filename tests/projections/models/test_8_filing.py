from support.models import alike, check

MON, TUE, WED, THU = (f"2014-06-0{day}" for day in range(2, 6))
TODAY = f"date | known_at_seq \n {THU} | 50"
LAST_LINE = 2**25 - 1


def figure(long=0, short=0, on_file=True):
    """A call's position, as `filing_steps` has it."""
    side = "bullish" if long else "bearish" if short else "NULL"
    return (
        f"{{side: {side}, long_qty: {long}, short_qty: {short}, covered_qty: 0, groups: [], "
        f"caveat: NULL, is_on_file: {on_file}}}"
    )


NONE = figure(on_file=False)


def test_a_record_counts_once_its_filing_is_whole_and_known():
    check(
        "filed_records",
        cutoffs=f"date | known_at_seq \n {TUE} | 50",
        log_filed=f"seq | date | attempt \n 9 | {MON} | 1 \n 19 | {WED} | 1 \n 51 | {TUE} | 1",
        log_record_filed=f"""
            seq | date  | attempt
            1   | {MON} | 0
            2   | {MON} | 1
            11  | {WED} | 1
            49  | {TUE} | 1
        """,
        gives="seq | filing \n 2 | 9",
    )


def test_a_reject_counts_while_its_load_is_in_force():
    check(
        "known_rejects",
        cutoffs=TODAY,
        state_loads="load | attempt | since | until \n 1|0|5| \n 2|0|6|7 \n 3|0|51|",
        log_reject_loaded="load | attempt | record \n 1|0|a \n 1|9|b \n 2|0|c \n 3|0|d",
        gives="record \n a",
    )


def test_a_reject_names_a_record_by_its_id_or_its_filings_day_or_its_effective_day():
    check(
        "named_records",
        filed_records=alike(
            f"""
            seq | filing | record | date  | effective_date
            1   | 9      | m-1    | {MON} | {MON}
            11  | 19     | w-1    | {WED} | {MON}
            12  | 19     | w-2    | {WED} | {TUE}
            31  | 39     | t-1    | {THU} | {TUE}
            """,
            account="A",
            series="CALL",
        ),
        known_rejects=alike(
            f"""
            line | record | date  | account | series
            1    | w-1    |       |         |
            2    |        | {WED} | A       | CALL
            3    | theirs | {MON} | A       | CALL
            4    |        | {TUE} | A       | CALL
            5    | w-1    |       | B       |
            6    | t-1    |       |         |
            """,
            since=25,
        ),
        gives="line | seq \n 1 | 11 \n 2 | 11 \n 2 | 12 \n 3 | 1 \n 4 | 12",
    )


def test_a_rejected_record_has_its_latest_reason_and_goes_last_in_its_filing():
    check(
        "answered_records",
        filed_records="seq | filing | line \n 1 | 0 | 1 \n 2 | 0 | 2",
        named_records="seq | load | line | reason \n 1 | 1 | 9 | old \n 1 | 2 | 2 | new",
        gives=f"""
            seq | is_rejected | reason | place
            1   | true        | new    | {LAST_LINE - 1}
            2   | false       |        | 2
        """,
    )


def test_a_reject_is_open_until_a_later_filing_goes_back_to_its_day():
    check(
        "open_rejects",
        answered_records=f"""
            seq | filing | account | series | groups | effective_date | is_rejected
            1   | 9      | A       | CALL   |        | {MON}          | true
            2   | 9      | A       | PUT    |        | {MON}          | true
            3   | 9      | A       |        | [G]    | {MON}          | true
            4   | 9      | A       |        | [H]    | {MON}          | true
            11  | 19     | A       | CALL   |        | {MON}          | false
            12  | 19     | A       | PUT    |        | {TUE}          | false
            13  | 19     | A       |        | [G]    | {TUE}          | false
        """,
        gives="seq \n 2 \n 4",
    )


def test_only_the_latest_lists_count_and_only_until_the_next_filing():
    lists = f"""
        load | source | dates   | since
        1    | a      | [{TUE}] | 21
        2    | a      | [{TUE}] | 22
        3    | b      | [{TUE}] | 23
        4    | a      | [{MON}] | 24
    """
    given = {"cutoffs": TODAY, "state_loads": alike(lists, kind="on_file")}
    filed = f"seq | date \n 9 | {MON} \n 19 | {WED}"
    pending = alike("load \n 2 \n 3", filing=9, filed_on=MON)
    check("pending_lists", pending, log_filed=filed, **given)
    check("pending_lists", "load", log_filed=f"{filed} \n 29 | {THU}", **given)


def test_a_list_differs_by_what_it_lost_resized_invented_or_kept_too_long():
    check(
        "list_differences",
        cutoffs=TODAY,
        pending_lists=f"load | attempt | listed_on | filing | filed_on \n 1|0|{TUE}|19|{TUE}",
        answered_records=alike(
            """
            account | filing | place | is_on_file
            same    | 9      | 1     | true
            lost    | 9      | 1     | true
            resized | 9      | 1     | true
            kept    | 9      | 1     | false
            fallen  | 19     | 1     | false
            newer   | 29     | 1     | true
            """,
            series="CALL",
            long_qty=5,
            short_qty=0,
            covered_qty=0,
            effective_date=MON,
        ),
        log_on_file_loaded=alike(
            "account | long_qty \n same|5 \n resized|6 \n kept|5 \n fallen|5 \n invented|7",
            load=1,
            attempt=0,
            series="CALL",
            short_qty=0,
        ),
        gives=f"""
            account  | long_qty | is_on_file | is_stray | effective_date | ours
            lost     | 0        | false      | false    | {MON}          | 5 long
            resized  | 6        | true       | false    | {MON}          | 5 long
            kept     | 5        | true       | true     | {MON}          | none
            invented | 7        | true       | true     | {TUE}          | none
        """,
    )


def test_after_a_rejected_add_nothing_is_held_and_after_another_reject_a_wrong_figure():
    check(
        "file_entries",
        answered_records="""
            account | series | action | long_qty | is_on_file | is_rejected
            A       | CALL   | add    | 5        | true       | false
            B       | CALL   | add    | 5        | true       | true
            C       | CALL   | delete | 0        | false      | true
            D       |        | add    | 0        | true       | false
        """,
        list_differences="account | long_qty | is_on_file \n E | 7 | true",
        gives="""
            account | long_qty | is_on_file | is_in_doubt
            A       | 5        | true       | false
            B       | -1       | false      | true
            C       | -1       | true       | true
            E       | 7        | true       | true
        """,
    )


def test_late_news_a_reject_or_a_list_has_earlier_days_retraced():
    check(
        "retraced_accounts",
        cutoffs=TODAY,
        late_accounts=f"account | first_date \n A | {TUE} \n today | {THU}",
        open_rejects=f"account | series | effective_date \n B | CALL | {MON} \n member | | {MON}",
        list_differences=f"account | series | effective_date \n C | PUT | {WED}",
        gives=f"account | series | first_date \n A | | {TUE} \n B | CALL | {MON} \n C|PUT|{WED}",
    )
    check(
        "retraced_days",
        cutoffs=TODAY,
        earlier_days=f"date \n {MON} \n {TUE} \n {WED} \n {THU}",
        retraced_accounts=f"first_date \n {WED} \n {TUE}",
        gives=f"date \n {TUE} \n {WED}",
    )


def test_a_position_that_is_left_out_is_not_owed():
    check(
        "owed_positions",
        option_positions="account | reportable | is_excluded \n A|true|false \n B|false|true",
        owners="account | groups \n A | [G] \n B | []",
        gives="account | is_on_file | groups \n A | true | [G]",
    )


def test_a_retraced_account_has_what_it_held_and_what_it_has_had_on_file():
    check(
        "retraced_positions",
        retraced_days=f"date \n {MON}",
        circle="account | is_whole \n A | true \n B | false",
        owed_positions=f"date | account | series \n {MON} | A | CALL \n {MON} | B | CALL",
        file_entries="account | series \n A | PUT \n A | PUT \n A | XYZ140517P00050000",
        gives=f"date | account | series \n {MON} | A | CALL \n | A | PUT",
    )


def test_a_position_is_unsettled_if_its_last_entry_is_not_todays_figure():
    check(
        "unsettled",
        cutoffs=TODAY,
        log_filed=f"date \n {TUE}",
        file_entries=alike(
            """
            account | place | long_qty | is_on_file | is_in_doubt
            same    | 1     | 4        | true       | false
            same    | 2     | 5        | true       | false
            resized | 1     | 4        | true       | false
            closed  | 1     | 4        | true       | false
            deleted | 1     | 4        | true       | false
            deleted | 2     | 0        | false      | false
            doubted | 1     | 0        | false      | true
            """,
            series="CALL",
        ),
        owed_positions=alike(
            "account \n same \n resized \n new", series="CALL", long_qty=5, is_on_file="true"
        ),
        retraced_positions="account | series \n retraced | CALL",
        position_corrections=f"account | series | date \n corrected | CALL | {MON}",
        gives=f"""
            account   | first_date
            resized   | {THU}
            closed    | {THU}
            doubted   | {THU}
            new       | {THU}
            retraced  | {TUE}
            corrected | {MON}
        """,
    )


def test_each_step_has_what_is_owed_and_the_entry_that_stands_for_its_day():
    def calls(text):
        more = {"side": "bullish", "short_qty": 0, "covered_qty": 0, "groups": "[]"}
        return alike(text, account="A", series="CALL", is_on_file="true", **more)

    check(
        "filing_steps",
        cutoffs=TODAY,
        unsettled=f"account | series | first_date \n A | CALL | {TUE}",
        retraced_days=f"date \n {MON} \n {TUE} \n {WED}",
        retraced_positions=calls(f"date | long_qty \n {TUE} | 1 \n {WED} | 2"),
        owed_positions=calls(f"date | long_qty \n {THU} | 3"),
        # The second entry went back to Monday, and so took the place of the first.
        file_entries=calls(f"place|effective_date|long_qty \n 1|{TUE}|7 \n 2|{MON}|8 \n 3|{WED}|9"),
        gives=f"""
            date  | owed        | filed       | is_followed
            {TUE} | {figure(1)} | {figure(8)} | true
            {WED} | {figure(2)} | {figure(9)} | false
            {THU} | {figure(3)} | {figure(9)} | false
        """,
    )


def test_records_go_from_the_first_day_that_is_wrong_through_each_change_since():
    steps = f"""
        account | date  | owed                    | filed       | is_stray | has_ended
        late    | {MON} | {figure(1)}             | {figure(1)} | false    | false
        late    | {TUE} | {figure(2)}             | {figure(1)} | false    | false
        late    | {WED} | {figure(2)}             | {figure(1)} | false    | false
        late    | {THU} | {figure(1)}             | {figure(1)} | false    | false
        flipped | {THU} | {figure(short=5)}       | {figure(1)} | false    | false
        below   | {THU} | {figure(1, 0, False)}   | {figure(1)} | false    | false
        stray   | {THU} | {figure(1, 0, False)}   | {figure(1)} | true     | false
        expired | {THU} | {NONE}                  | {figure(1)} | false    | true
    """
    check(
        "position_records",
        filing_steps=alike(steps, series="CALL", is_in_doubt="false", is_followed="false"),
        gives=f"""
            account | effective_date | action | side    | long_qty | is_on_file
            late    | {TUE}          | modify | bullish | 2        | true
            late    | {THU}          | modify | bullish | 1        | true
            flipped | {THU}          | delete | bullish | 0        | false
            flipped | {THU}          | add    | bearish | 0        | true
            below   | {THU}          |        | bullish | 1        | false
            stray   | {THU}          | delete | bullish | 0        | false
            expired | {THU}          |        |         | 0        | false
        """,
    )


def test_a_membership_is_sent_when_it_begins_changes_ends_or_was_rejected():
    check(
        "group_records",
        cutoffs=TODAY,
        owners=alike("account|member \n same|M \n new|M \n moved|N \n rejected|M", groups="[G]"),
        memberships=f"account | group | joined \n new | G | {TUE}",
        answered_records=alike(
            "account|is_rejected \n same|false \n moved|false \n left|false \n rejected|true",
            groups="[G]",
            member="M",
            action="add",
            is_on_file="true",
            place=1,
            effective_date=MON,
        ),
        gives=f"""
            account  | action | member | effective_date
            new      | add    | M      | {TUE}
            moved    | modify | N      | {THU}
            left     | delete | M      | {THU}
            rejected | add    | M      | {MON}
        """,
    )


def test_records_are_numbered_in_the_order_in_which_they_must_be_applied():
    check(
        "records_due",
        ordered=True,
        cutoffs=TODAY,
        position_records=f"""
            account | series | effective_date | action | is_on_file | member
            A       | PUT    | {THU}          |        | false      |
            B       | CALL   | {THU}          | add    | true       |
            B       | CALL   | {THU}          | delete | false      |
            B       | CALL   | {MON}          | modify | true       |
            gone    | CALL   | {THU}          | delete | false      | Theirs
        """,
        group_records="account | groups | action | member \n A | [G] | add | M",
        owners="account | member \n A | M \n B | M",
        gives=f"""
            record  | action | account | member
            {THU}-1 | modify | B       | M
            {THU}-2 | delete | B       | M
            {THU}-3 | add    | B       | M
            {THU}-4 | delete | gone    | Theirs
            {THU}-5 | add    | A       | M
                    |        | A       | M
        """,
    )


def test_an_account_needs_a_member_if_it_is_or_was_reportable():
    check(
        "memberless",
        owners="account | member \n A | M \n B | UNKNOWN \n small | UNKNOWN",
        option_positions="account | reportable \n A | true \n B | true \n small | false",
        retraced_positions="account | is_on_file \n C | true",
        gives="account \n B \n C",
    )


def test_a_record_stands_until_one_that_is_not_rejected_follows_it():
    check(
        "filing_statuses",
        answered_records=alike(
            "seq | record | is_rejected \n 1|a|false \n 2|b|false \n 3|c|true",
            account="A",
            series="CALL",
        ),
        gives="record | status \n a | superseded \n b | stands \n c | rejected",
    )


def test_a_breach_is_corrected_if_it_is_new_gone_or_of_another_size():
    def counts(rows):
        header = "holder_key | counted | breach"
        return alike(f"{header} {rows}", symbol="XYZ", side="bullish", limit=10)

    near = f"date \n {MON} \n {MON}"
    check("late_suspects", f"date \n {MON}", near_limits=near)
    check(
        "breach_corrections",
        counts_then=counts("\n same|11|true \n gone|11|true \n more|11|true \n small|1|false"),
        counts_now=counts("\n same|11|true \n new|11|true \n more|12|true \n small|2|false"),
        gives="""
            holder_key | was | now | limit | was_breach | is_breach
            gone       | 11  | 0   | 10    | true       | false
            new        | 0   | 11  | 10    | false      | true
            more       | 11  | 12  | 10    | true       | true
        """,
    )


def test_a_correction_is_late_until_it_is_answered_or_else_until_the_next_report():
    check("no_answer", "date \n -infinity")
    check(
        "correction_report",
        ordered=True,
        cutoffs=TODAY,
        state_report_days=f"date \n {MON} \n {TUE} \n {WED} \n {THU}",
        position_corrections=alike(
            "account | was | now \n sent | -100 | -300 \n unsent | -100 | -300",
            date=MON,
            series="CALL",
            was_reportable="false",
            is_reportable="true",
        ),
        filing_statuses=alike(
            f"""
            account | date  | record | status
            sent    | {TUE} | t-1    | rejected
            sent    | {WED} | w-1    | stands
            """,
            series="CALL",
            effective_date=MON,
            long_qty=0,
            short_qty=300,
        ),
        breach_corrections=f"""
            date  | holder_key | symbol | side    | was | now | limit | is_breach
            {MON} | GG         | XYZ    | bearish | 100 | 300 | 200   | true
        """,
        log_acknowledged=alike(
            f"facts \n On {MON} its bearish side of 300 breached the limit of 200.",
            check="late_breach",
            account="G",
            series="XYZ",
            date=TUE,
        ),
        gives="""
            kind     | account | was | now | days_late | record
            position | sent    | 100 | 300 | 2         | w-1
            position | unsent  | 100 | 300 | 4         |
            breach   | G       | 100 | 300 | 1         |
        """,
    )


def test_only_a_breach_that_was_not_known_is_a_late_breach():
    check(
        "late_breaches",
        breach_corrections=alike(
            "holder_key | was_breach | is_breach \n AA|false|true \n AB|true|true \n AC|true|false",
            date=MON,
            symbol="XYZ",
            side="bullish",
            now=11,
            limit=10,
        ),
        gives=f"account | detail \n A | On {MON} its bullish side of 11 breached the limit of 10.",
    )


def test_a_reject_and_a_difference_are_checks_but_not_a_first_list_that_is_right():
    check(
        "filing_faults",
        open_rejects="account | action | record | reason \n A | add | m-1 | No firm.",
        list_differences=alike(
            f"""
            account  | place       | is_rejected
            rejected | 1           | true
            differs  | 1           | false
            right    | {LAST_LINE} | false
            wrong    | {LAST_LINE} | false
            """,
            series="CALL",
            long_qty=5,
            short_qty=0,
            listed_on=MON,
            ours="none",
        ),
        option_positions=alike(
            "account | long_qty \n right | 5 \n wrong | 6 \n differs | 5",
            series="CALL",
            short_qty=0,
            reportable="true",
        ),
        gives="""
            check           | account
            rejected_record | A
            on_file_differs | differs
            on_file_differs | wrong
        """,
    )
