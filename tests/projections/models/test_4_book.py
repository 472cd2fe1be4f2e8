from support.models import alike, check


def test_held_has_the_last_otc_entry_that_was_sent_in_time_unless_a_statement_has_the_option():
    check(
        "held",
        cutoffs="""
            date       | terms_date | sent_seqs
            2014-06-03 | 2014-06-03 | [10]
        """,
        holdings="""
            account | series | is_otc | qty
            A       | CALL   | false  | 1
            B       | CALL   | true   | 2
        """,
        log_otc_position_set="""
            shard | seq | account | series             | expiry     | qty | delta
            0     | 1   | A       | CALL               | 2014-07-19 | 10  | 0.4
            0     | 10  | A       | CALL               | 2014-07-19 | 20  | 0.5
            0     | 11  | A       | CALL               | 2014-07-19 | 30  | 0.6
            0     | 2   | B       | CALL               | 2014-07-19 | 40  | 0.5
            0     | 3   | C       | CALL               | 2014-07-19 | 50  | 0.5
            0     | 4   | C       | CALL               | 2014-07-19 | 0   | 0.5
            0     | 5   | D       | XYZ140603C00050000 | 2014-06-03 | 60  | 0.5
        """,
        gives="""
            date       | as_of      | account | series | is_otc | qty | delta
            2014-06-03 | 2014-06-03 | A       | CALL   | false  | 1   |
            2014-06-03 | 2014-06-03 | A       | CALL   | true   | 20  | 0.5
            2014-06-03 | 2014-06-03 | B       | CALL   | true   | 2   |
        """,
    )


def test_held_adjusts_an_otc_entry_and_takes_it_to_be_older_than_one_under_the_new_name():
    check(
        "held",
        cutoffs="""
            date       | sent_seqs
            2014-06-04 | [10, 10]
        """,
        renames=alike(
            """
            actions
            [{date: 2014-06-03, outcome: {series: new, factor: 2, path: [{date: 2014-06-03}]}}]
            """,
            series="old",
        ),
        log_otc_position_set="""
            shard | seq | time                | account | series | expiry     | qty
            0     | 8   | 2014-06-03 01:00:00 | A       | old    | 2014-07-19 | 5
            0     | 9   | 2014-06-02 14:00:00 | B       | old    | 2014-07-19 | 5
            1     | 1   | 2014-06-03 14:00:00 | B       | new    | 2014-07-19 | 7
        """,
        gives="""
            account | series | qty
            A       | new    | 10
            B       | new    | 7
        """,
    )


def test_held_takes_the_otc_entry_under_the_later_name_where_both_were_renamed():
    check(
        "held",
        cutoffs="""
            date       | sent_seqs
            2014-06-05 | [10, 10]
        """,
        renames="""
            series | actions
            first  | [{outcome: {series: third, factor: 1, path: [{date: 2014-06-03}]}}]
            second | [{outcome: {series: third, factor: 1, path: [{date: 2014-06-04}]}}]
        """,
        log_otc_position_set="""
            shard | seq | account | series | expiry     | qty
            0     | 9   | A       | first  | 2014-07-19 | 5
            1     | 1   | A       | second | 2014-07-19 | 7
        """,
        gives="""
            series | qty
            third  | 7
        """,
    )


def test_book_gives_an_option_its_terms_and_makes_shares_their_own_class():
    check(
        "book",
        held="""
            account | series | qty | is_otc | delta
            A       | CALL   | -5  | true   | 0.5
            A       | ABC    | 300 | false  |
        """,
        series_terms="""
            series | symbol | expiry     | strike | put_call | deliverable | tenths
            CALL   | XYZ    | 2014-07-19 | 50     | call     | 150         | 10
            PUT    | XYZ    | 2014-07-19 | 50     | put      | 150         | 10
        """,
        gives="""
            series | qty | is_otc | delta | symbol | expiry     | strike | put_call | deliverable
            CALL   | -5  | true   | 0.5   | XYZ    | 2014-07-19 | 50     | call     | 150
            ABC    | 300 | false  |       | ABC    |            |        |          | 1
        """,
    )


def test_account_updates_gather_the_groups_of_each_load_that_the_day_knows():
    check(
        "account_updates",
        cutoffs="""
            date       | known_at_seq
            2014-06-03 | 20
        """,
        state_loads="""
            load | attempt | fields        | since | until
            1    | 1       | [name]        | 10    | 20
            2    | 2       | [name, group] | 20    |
            3    | 1       | [name]        | 21    |
        """,
        log_account_loaded="""
            load | attempt | account | date       | name       | group
            1    | 1       | A       |            | Withdrawn  |
            2    | 1       | A       |            | Broken off |
            2    | 2       | A       |            | Ann        | West
            2    | 2       | A       |            | Ann        | East
            2    | 2       | B       | 2014-06-03 | Bob        |
            2    | 2       | B       | 2014-06-04 | Not yet    |
            3    | 1       | A       |            | Too late   |
        """,
        gives="""
            account | seq | as_of      | fields        | name | groups
            A       | 20  |            | [name, group] | Ann  | [East, West]
            B       | 20  | 2014-06-03 | [name, group] | Bob  | []
        """,
    )


def test_account_updates_have_the_commands_sent_in_time_for_an_account_that_is_also_loaded():
    check(
        "account_updates",
        cutoffs="""
            date       | known_at_seq | sent_seqs
            2014-06-03 | 20           | [10, 10]
        """,
        state_loads="""
            load | attempt | since
            1    | 1       | 5
        """,
        log_account_loaded="""
            load | attempt | account
            1    | 1       | A
        """,
        log_account_set="""
            shard | seq | account | group | carried
            0     | 1   | A       |       | false
            0     | 2   | B       |       | false
            0     | 3   | A       |       | true
            1     | 4   | A       |       | false
            0     | 10  | A       | East  | false
            0     | 11  | A       | West  | false
        """,
        gives="""
            account | seq | groups
            A       | 1   | []
            A       | 5   | []
            A       | 10  | [East]
        """,
    )


def test_account_updates_from_a_command_give_only_the_fields_that_it_changed():
    # Each field of a command has its own place in the list, which is blank if it did not change.
    check(
        "account_updates",
        cutoffs="""
            date       | known_at_seq | sent_seqs
            2014-06-03 | 20           | [10]
        """,
        state_loads="""
            load | attempt | fields | since
            1    | 1       | [name] | 1
        """,
        log_account_loaded="""
            load | attempt | account
            1    | 1       | A
        """,
        log_account_set=alike(
            """
            seq | member  | kind     | group | name | address | tax_id
            2   | UNKNOWN | customer | East  | Ann  |         |
            3   | EAM1    | firm     |       | Ann  | 1 Elm   | 123
            4   | EAM1    | firm     |       | Ann  | 1 Elm   | 123
            """,
            shard="0",
            account="A",
            carried="false",
        ),
        gives="""
            seq | fields
            1   | [name]
            2   | ['', '', group, name, '', '', '', '', '', '']
            3   | [member, kind, group, '', address, tax_id, '', '', '', '']
            4   | ['', '', '', '', '', '', '', '', '', '']
        """,
    )


def test_account_updates_from_a_command_give_the_hedging_fields_that_it_changed():
    check(
        "account_updates",
        cutoffs="""
            date       | known_at_seq | sent_seqs
            2014-06-03 | 20           | [10]
        """,
        state_loads="""
            load | attempt | fields | since
            1    | 1       | [name] | 1
        """,
        log_account_loaded="""
            load | attempt | account
            1    | 1       | A
        """,
        log_account_set=alike(
            """
            seq | delta_hedged | affiliate | aggregation_unit | occ_model
            2   | false        | false     | Desk             | false
            3   | true         | true      | Desk             | true
            """,
            shard="0",
            account="A",
            carried="false",
        ),
        gives="""
            seq | fields
            1   | [name]
            2   | ['', '', '', '', '', '', '', '', aggregation_unit, '']
            3   | ['', '', '', '', '', '', delta_hedged, affiliate, '', occ_model]
        """,
    )


def test_recorded_accounts_take_each_field_from_the_last_update_that_gives_it_even_if_blank():
    check(
        "recorded_accounts",
        account_updates="""
            account | seq | fields                 | name | address | groups
            A       | 1   | [name, address, group] | Ann  | 1 Elm   | [East]
            A       | 2   | [name]                 | Anne |         | []
            A       | 3   | [address]              |      |         | []
        """,
        gives="""
            account | name | address | groups
            A       | Anne |         | [East]
        """,
    )


def test_recorded_accounts_take_the_latest_dated_update_unless_an_undated_one_came_after_it():
    check(
        "recorded_accounts",
        account_updates="""
            account | seq | as_of      | fields | name
            A       | 1   |            | [name] | Undated
            A       | 2   | 2014-06-03 | [name] | Tuesday
            A       | 3   | 2014-06-02 | [name] | Monday
            B       | 1   | 2014-06-03 | [name] | Tuesday
            B       | 2   |            | [name] | Undated
        """,
        gives="""
            account | name
            A       | Tuesday
            B       | Undated
        """,
    )


def test_recorded_accounts_that_no_load_describes_are_as_the_last_command_left_them():
    check(
        "recorded_accounts",
        cutoffs="""
            sent_seqs
            [10, 20]
        """,
        account_updates="""
            account | seq | fields        | name   | groups
            C       | 1   | [name, group] | Loaded | []
        """,
        log_account_set="""
            shard | seq | account | name        | group | carried
            0     | 1   | A       | First       |       | false
            0     | 10  | A       | Last        | East  | false
            0     | 11  | A       | Too late    |       | false
            1     | 15  | A       | Other shard |       | false
            0     | 2   | B       | Bob         |       | false
            0     | 3   | B       | Carried     |       | true
            0     | 4   | C       | Commanded   |       | false
        """,
        gives="""
            account | name   | groups
            A       | Last   | [East]
            B       | Bob    | []
            C       | Loaded | []
        """,
    )


def test_owners_without_a_record_are_customers_of_an_unknown_member():
    check(
        "owners",
        recorded_accounts="""
            account | member | kind | groups | delta_hedged | affiliate | occ_model
            A       | EAM1   | firm | [G, H] | true         | true      | true
            B       |        |      | []     |              |           |
        """,
        book="""
            account | series
            A       | CALL
            C       | CALL
            C       | PUT
        """,
        gives="""
            account | member  | kind     | groups | group | delta_hedged | affiliate | occ_model
            A       | EAM1    | firm     | [G, H] | G; H  | true         | true      | true
            B       | UNKNOWN | customer | []     |       | false        | false     | false
            C       | UNKNOWN | customer | []     |       | false        | false     | false
        """,
    )


def test_holders_are_each_group_of_an_account_or_else_the_account_itself():
    check(
        "holders",
        owners="""
            account | groups
            Ann     | [East, West]
            Bob     | [East]
            East    | []
        """,
        gives="""
            account | holder_key
            Ann     | GEast
            Ann     | GWest
            Bob     | GEast
            East    | AEast
        """,
    )


def test_classes_have_the_parameters_last_sent_in_time():
    check(
        "classes",
        cutoffs="""
            sent_seqs
            [10, 10]
        """,
        state_conventions="""
            root | symbol
            ABC  | ABC
            XYZ  | XYZ
        """,
        log_class_set="""
            shard | seq | time                | symbol | report_threshold | carried
            0     | 9   | 2014-06-02 13:00:00 | XYZ    | 100              | false
            0     | 10  | 2014-06-02 13:00:00 | XYZ    | 110              | false
            0     | 11  | 2014-06-02 14:00:00 | XYZ    | 120              | false
            0     | 5   | 2014-06-02 12:00:00 | ABC    | 130              | false
            1     | 1   | 2014-06-02 13:00:00 | ABC    | 140              | false
            1     | 2   | 2014-06-02 14:00:00 | ABC    | 150              | true
        """,
        gives="""
            symbol | report_threshold
            XYZ    | 110
            ABC    | 140
        """,
    )


def test_classes_without_parameters_of_their_own_have_the_defaults():
    check(
        "classes",
        cutoffs="""
            sent_seqs
            [10]
        """,
        state_conventions="""
            root | symbol
            SPXW | SPX
            SPY  | SPY
        """,
        state_root_terms="""
            root | symbol
            SPXW | NEW
        """,
        log_class_set=alike(
            """
            symbol | report_threshold | hedge_threshold | otc_limit_multiple | index_symbol
            SPY    | 50               | 500             | 2                  | SPX
            """,
            shard="0",
            seq="1",
            carried="false",
        ),
        gives="""
            symbol | report_threshold | hedge_threshold | otc_limit_multiple | index_symbol
            SPY    | 50               | 500             | 2                  | SPX
            SPX    | 200              | 10000           | 5                  |
            SPXW   | 200              | 10000           | 5                  |
            NEW    | 200              | 10000           | 5                  |
        """,
    )


def test_a_list_with_no_date_holds_from_the_first_open_day_and_a_correction_takes_its_place():
    check(
        "group_lists",
        cutoffs="""
            date       | known_at_seq
            2014-06-02 | 99
            2014-06-03 | 99
        """,
        state_day_cutoffs="""
            first_date | final_seqs
            2014-06-02 | [10]
            2014-06-03 | [20]
            2014-06-04 | [ALL]
        """,
        state_loads="""
            load | kind   | source | dates | replaces | since | until
            1    | groups | one    | []    | false    | 5     |
            2    | groups | one    | []    | false    | 15    |
            3    | groups | one    | []    | true     | 25    |
            4    | groups | one    | []    | false    | 26    | 27
        """,
        gives="""
            date       | load | first_date | is_current
            2014-06-02 | 1    | -infinity  | true
            2014-06-02 | 3    | 2014-06-03 | false
            2014-06-03 | 3    | 2014-06-03 | true
        """,
    )


def test_a_later_list_counts_only_where_its_rows_reach_back():
    check(
        "memberships",
        group_lists="""
            source | load | attempt | first_date | is_current
            one    | 1    | 1       | 2014-06-02 | true
            one    | 2    | 1       | 2014-06-09 | false
        """,
        log_group_loaded="""
            load | attempt | group | account | date       | last_date
            1    | 1       | G     | stays   |            |
            1    | 1       | G     | left    |            |
            1    | 1       | G     | ends    |            | 2014-06-05
            1    | 1       | G     | ended   |            | 2014-06-04
            1    | 1       | G     | future  | 2014-06-06 |
            2    | 1       | G     | left    |            | 2014-06-04
            2    | 1       | G     | late    | 2014-06-05 |
            2    | 1       | G     | new     |            |
        """,
        state_known_dates="last_date \n 2014-06-09",
        gives="account \n stays \n ends \n late",
    )


def test_a_circle_has_the_chosen_their_partners_and_what_completes_the_partners_groups():
    check(
        "circle",
        chosen="account \n A",
        cutoffs="known_at_seq \n 10",
        state_group_links="""
            account | group | seq
            A       | G     | 1
            B       | G     | 1
            B       | H     | 1
            C       | H     | 1
            C       | I     | 1
            D       | I     | 1
            E       | G     | 11
        """,
        gives="account | is_whole \n A | true \n B | true \n C | false",
    )
