from support.models import alike, check

# Corporate actions of 4 June, as the column `actions` of renames has them.
ACTION = "[{date: 2014-06-04, outcome: {series: %s, factor: %d, divisor: %d, limit_factor: %d}}]"
TWO_FOR_ONE = ACTION % ("XYZ", 2, 1, 2)
THREE_FOR_TWO = ACTION % ("ABC", 3, 2, 1)
MERGER = ACTION % ("NEW", 1, 1, 0)
BECOMES_CALL = ACTION % ("CALL", 2, 1, 2)
NO_LIMIT = 10**15
# The day sees the commands and loads up to event 20.
CUTOFFS = """
    date       | terms_date | close_seqs | sent_seqs | counted_seqs | known_at_seq
    2014-06-05 | 2014-06-05 | [15]       | [20, 20]  | [20]         | 20
"""
IN_XYZ = {"instant": 0, "symbol": "XYZ"}
ONE_HOLDER = IN_XYZ | {"holder_key": "AA"}
EXERCISED = {"date": "2014-06-05", "as_of": "2014-06-03", "command": 0}
IN_THE_MONEY = "was in the money when its collar was set up on 2014-06-05, with the stock at"


def test_a_class_command_states_a_limit_only_if_it_changes_or_confirms_it():
    check(
        "stated_limits",
        cutoffs=CUTOFFS,
        log_class_set=alike(
            """
                seq | command_seq | position_limit | carried
                1   | 1           | 25000          | false
                2   | 2           | 50000          | false
                3   | 3           | 50000          | false
                4   | 4           | 60000          | true
                5   | 5           | 100000         | false
                20  | 20          | 25000          | false
                21  | 21          | 75000          | false
            """,
            shard=0,
            symbol="XYZ",
        ),
        log_reorganized="""
            shard | command_seq
            0     | 5
        """,
        log_limit_confirmed="""
            shard | seq | symbol | position_limit
            0     | 6   | ABC    | 25000
        """,
        gives="""
            seq | symbol | position_limit
            2   | XYZ    | 50000
            6   | ABC    | 25000
            20  | XYZ    | 25000
        """,
    )


def test_a_root_command_counts_once_on_the_shard_of_its_class_and_from_its_date():
    check(
        "stated_limits",
        cutoffs=CUTOFFS,
        log_class_set="""
            shard | symbol
            1     | XYZ
        """,
        log_root_set=alike(
            """
                shard | seq | root | symbol | position_limit | date       | carried
                0     | 1   | XYZW | XYZ    | 100            |            | false
                1     | 2   | XYZW | XYZ    | 100            |            | false
                0     | 3   | ABC  |        | 200            | 2014-06-05 | false
                0     | 4   | ABC  |        | 300            | 2014-06-06 | false
                0     | 5   | ABC  |        | 400            |            | true
                0     | 6   | ABC  |        |                |            | false
            """,
            time="2014-06-04 02:00",
        ),
        gives="""
            symbol | position_limit | shard | as_of
            XYZ    | 100            | 1     | 2014-06-03
            ABC    | 200            |       | 2014-06-05
        """,
    )


def test_an_undated_file_takes_the_place_of_the_undated_commands_before_it():
    check(
        "stated_limits",
        cutoffs=CUTOFFS,
        log_limit_confirmed="""
            symbol | position_limit | shard | seq | time
            XYZ    | 1              | 0     | 9   | 2014-06-02 15:00
            XYZ    | 2              | 0     | 11  | 2014-06-02 15:00
            XYZ    | 3              | 1     | 19  | 2014-06-02 15:00
            XYZ    | 4              | 1     | 1   | 2014-06-02 15:01
            ABC    | 5              | 0     | 8   | 2014-06-02 15:00
        """,
        state_loads="""
            load | attempt | since | until
            1    | 1       | 10    |
            2    | 1       | 12    | 20
        """,
        log_contract_loaded="""
            load | attempt | root | position_limit | date       | time
            1    | 1       | XYZ  | 100            |            | 2014-06-02 15:00
            1    | 1       | ABC  | 200            | 2014-06-05 | 2014-06-02 15:00
            1    | 1       | ABC  | 300            | 2014-06-06 | 2014-06-02 15:00
            1    | 1       | ABC  |                |            | 2014-06-02 15:00
            2    | 1       | ABC  | 400            |            | 2014-06-02 15:00
        """,
        gives="""
            symbol | position_limit
            XYZ    | 2
            XYZ    | 4
            XYZ    | 100
            ABC    | 5
            ABC    | 200
        """,
    )


def test_the_latest_stated_limit_holds_and_zero_means_none():
    check(
        "adjusted_limits",
        stated_limits="""
            symbol | position_limit | as_of      | seq
            XYZ    | 100            | 2014-06-03 | 1
            XYZ    | 200            | 2014-06-02 | 2
            XYZ    | 300            |            | 3
            ABC    | 400            |            | 4
            ABC    | 500            |            | 5
            SPX    | 0              |            | 6
        """,
        gives=f"""
            symbol | adjusted_limit | stated_limit | is_undated
            XYZ    | 100            | 100          | false
            ABC    | 500            | 500          | true
            SPX    | {NO_LIMIT}     |              | true
        """,
    )


def test_of_two_limits_stated_on_one_day_the_later_holds_whatever_its_event_number():
    check(
        "adjusted_limits",
        stated_limits="""
            symbol | position_limit | as_of      | time             | seq
            XYZ    | 200            | 2014-06-03 | 2014-06-03 14:00 | 9
            XYZ    | 100            | 2014-06-03 | 2014-06-03 15:00 | 1
        """,
        gives="""
            symbol | adjusted_limit
            XYZ    | 100
        """,
    )


def test_a_limit_for_a_root_is_for_its_class_too_unless_the_class_has_its_own():
    check(
        "adjusted_limits",
        cutoffs=CUTOFFS,
        stated_limits="""
            symbol | position_limit | seq
            NDX    | 100            | 1
            NDXP   | 200            | 2
            SPXW   | 300            | 3
            ODD    | 400            | 4
        """,
        state_conventions="""
            root | symbol
            NDXP | NDX
            SPXW | SPX
            ODD  | ODD
        """,
        state_root_terms=alike(
            """
                root | symbol | since | first_date | end_date
                ODD  | OLD    | 1     | 2014-06-02 | 2014-06-05
                ODD  | XYZ    | 20    | 2014-06-05 | infinity
                ODD  | LATE   | 21    | 2014-06-05 | infinity
            """,
            has_symbol=True,
            first_command=0,
        ),
        gives="""
            symbol | adjusted_limit
            NDX    | 100
            NDXP   | 200
            SPX    | 300
            SPXW   | 300
            ODD    | 400
            XYZ    | 400
        """,
    )


def test_a_whole_split_multiplies_a_limit_another_leaves_it_and_a_merger_ends_it():
    check(
        "adjusted_limits",
        stated_limits="""
            symbol | position_limit | as_of
            XYZ    | 100            | 2014-06-03
            ABC    | 200            | 2014-06-03
            OLD    | 300            | 2014-06-03
        """,
        renames=f"""
            series | actions
            XYZ    | {TWO_FOR_ONE}
            ABC    | {THREE_FOR_TWO}
            OLD    | {MERGER}
        """,
        gives="""
            symbol | adjusted_limit | stated_limit | was_split
            XYZ    | 200            | 100          | true
            ABC    | 200            | 200          | true
        """,
    )


def test_a_split_multiplies_the_default_limit_and_not_one_stated_since():
    check(
        "adjusted_limits",
        cutoffs=CUTOFFS,
        stated_limits="""
            symbol | position_limit | as_of      | is_exercise
            ABC    | 200            | 2014-06-04 | false
        """,
        state_renames="""
            series
            XYZ
            ABC
            CALL
        """,
        renames=f"""
            series | actions
            XYZ    | {TWO_FOR_ONE}
            ABC    | {THREE_FOR_TWO}
        """,
        gives="""
            symbol | adjusted_limit | is_default | was_split
            XYZ    | 50000          | true       | true
            ABC    | 200            | false      | false
        """,
    )


def test_a_class_with_no_limit_of_its_own_has_the_default():
    check(
        "class_limits",
        classes="""
            symbol
            XYZ
            ABC
            SPX
            2XYZ
        """,
        adjusted_limits="""
            symbol | holder | is_exercise | adjusted_limit
            XYZ    |        | false       | 75000
            XYZ    | A      | false       | 500
            ABC    |        | true        | 100
        """,
        gives=f"""
            symbol | position_limit | exercise_limit | lowest_limit
            XYZ    | 75000          | 75000          | 500
            ABC    | 25000          | 100            | 25000
            SPX    | {NO_LIMIT}     | {NO_LIMIT}     | {NO_LIMIT}
            2XYZ   | {NO_LIMIT}     | {NO_LIMIT}     | {NO_LIMIT}
        """,
    )


def test_each_close_is_judged_as_an_instant_of_its_own():
    check(
        "judged_book",
        limited_book="""
            date       | account | series | qty
            1970-01-02 | A       | CALL   | 5
            1970-01-05 | A       | CALL   | 6
        """,
        gives="""
            instant | account | series | qty
            1       | A       | CALL   | 5
            4       | A       | CALL   | 6
        """,
    )


def test_a_hedged_series_takes_the_latest_delta_that_the_day_knows():
    check(
        "deltas",
        cutoffs=CUTOFFS,
        owners="""
            account | delta_hedged
            A       | true
            B       | false
        """,
        judged_book="""
            account | series
            A       | CALL
            A       | PUT
            B       | other
        """,
        log_delta_set="""
            series | delta | shard | seq | time
            CALL   | 0.1   | 0     | 19  | 2014-06-04 15:00
            CALL   | 0.2   | 0     | 20  | 2014-06-04 16:00
            CALL   | 0.3   | 0     | 21  | 2014-06-04 17:00
            PUT    | -0.1  | 0     | 18  | 2014-06-05 15:00
            other  | 0.9   | 0     | 17  | 2014-06-05 15:00
        """,
        state_loads="""
            load | attempt | source | since
            1    | 1       | occ    | 10
            2    | 1       | occ    | 21
        """,
        log_delta_loaded="""
            series | delta | load | attempt | date
            CALL   | 0.4   | 1    | 1       |
            CALL   | 0.7   | 1    | 1       | 2014-06-03
            CALL   | 0.5   | 1    | 1       | 2014-06-06
            CALL   | 0.6   | 2    | 1       | 2014-06-05
            PUT    | -0.2  | 1    | 1       | 2014-06-05
        """,
        gives="""
            series | delta | as_of
            CALL   | 0.2   | 2014-06-04
            PUT    | -0.2  | 2014-06-05
        """,
    )


def test_a_delta_follows_its_contract_through_a_split():
    check(
        "deltas",
        cutoffs=CUTOFFS,
        owners="""
            account | delta_hedged
            A       | true
        """,
        judged_book="""
            account | series
            A       | CALL
        """,
        renames=f"""
            series | actions
            old    | {BECOMES_CALL}
        """,
        log_delta_set="""
            series | delta | shard | seq | time
            old    | 0.5   | 0     | 1   | 2014-06-03 15:00
        """,
        gives="""
            series | delta
            CALL   | 0.5
        """,
    )


def test_exposure_gives_each_holding_a_delta_and_drops_a_holder_with_only_otc_options():
    check(
        "exposure",
        judged_book=alike(
            """
                account | series | put_call | is_otc | qty | delta
                A       | XYZ    |          | false  | 100 |
                A       | CALL   | call     | false  | 1   |
                A       | CALL   | call     | true   | 2   | 0.7
                A       | PUT    | put      | false  | 3   |
                A       | closed | put      | false  | 0   |
                B       | CALL   | call     | true   | 4   | 0.7
            """,
            **IN_XYZ,
        ),
        holders="""
            account | holder_key
            A       | AA
            B       | AB
        """,
        deltas="""
            series | delta
            CALL   | 0.5
        """,
        gives="""
            series | qty | delta
            XYZ    | 100 | 1
            CALL   | 1   | 0.5
            CALL   | 2   | 0.7
            PUT    | 3   |
        """,
    )


def test_exposure_counts_in_each_group_and_only_a_market_maker_can_be_an_occ_maker():
    check(
        "exposure",
        judged_book="""
            account | is_otc | qty
            A       | false  | 1
            B       | false  | 1
            C       | false  | 1
        """,
        holders="""
            account | holder_key | kind         | occ_model | aggregation_unit
            A       | G1         | market_maker | true      | desk
            A       | G2         | market_maker | true      | desk
            B       | AB         | market_maker | false     |
            C       | AC         | firm         | true      |
        """,
        gives="""
            account | holder_key | is_occ_maker
            A       | G1         | true
            A       | G2         | true
            B       | AB         | false
            C       | AC         | false
        """,
    )


def test_each_unit_nets_its_deltas_and_rounds_up_unless_a_delta_is_missing():
    check(
        "net_deltas",
        exposure=alike(
            """
                unit     | delta_hedged | put_call | qty  | deliverable | tenths | delta
                even     | true         | call     | 10   | 100         | 10     | 0.5
                even     | true         |          | -300 | 1           |        | 1
                even     | false        | call     | 99   | 100         | 10     | 0.5
                odd      | true         | put      | 1    | 100         | 10     | -0.5
                odd      | true         |          | -51  | 1           |        | 1
                missing  | true         | call     | 10   | 100         | 10     | 0.5
                missing  | true         | put      | 10   | 100         | 10     |
                adjusted | true         | call     | 10   | 150         | 10     | 0.5
                shares   | true         |          | 100  | 1           |        | 1
            """,
            **ONE_HOLDER | {"is_otc": False},
        ),
        gives="""
            unit     | net_delta | delta_contracts | has_listed
            even     | 200       | 2               | true
            odd      | -101      | 2               | true
            missing  |           |                 | true
            adjusted | 750       | 5               | true
            shares   | 100       | 1               | false
        """,
    )


def test_an_otc_option_adds_its_delta_and_a_unit_is_an_occ_maker_only_if_all_of_it_is():
    check(
        "net_deltas",
        exposure=alike(
            """
                is_otc | is_occ_maker | qty | deliverable | tenths | delta
                false  | true         | 10  | 100         | 10     | 0.5
                true   | false        | 10  | 100         | 10     | 0.5
            """,
            **ONE_HOLDER | {"delta_hedged": True, "put_call": "call"},
        ),
        gives="""
            net_delta | delta_contracts | is_occ_maker
            1000      | 10              | false
        """,
    )


def test_the_options_on_an_index_hedge_only_the_first_of_its_funds():
    check(
        "net_deltas",
        exposure=alike(
            """
                symbol | put_call | is_otc | qty | deliverable | tenths | delta
                SPX    | call     | false  | -1  | 100         | 10     | 0.5
                IVV    | call     | false  | 20  | 100         | 10     | 0.5
                SPY    | call     | false  | 20  | 100         | 10     | 0.5
            """,
            instant=0,
            holder_key="AA",
            unit="desk",
            delta_hedged=True,
        ),
        classes="""
            symbol | index_symbol | index_ratio
            IVV    | SPX          | 10
            SPY    | SPX          | 10
        """,
        gives="""
            symbol | net_delta | delta_contracts
            SPX    | 0         | 0
            IVV    | 500       | 5
            SPY    | 1000      | 10
        """,
    )


def test_a_row_is_neutral_if_it_is_delta_hedged_and_its_unit_has_a_net_delta():
    check(
        "marked_exposure",
        exposure=alike(
            """
                account | unit    | delta_hedged
                A       | known   | true
                B       | known   | false
                C       | missing | true
            """,
            **ONE_HOLDER,
        ),
        net_deltas=alike(
            """
                unit    | net_delta
                known   | 0
                missing |
            """,
            **ONE_HOLDER,
        ),
        gives="""
            account | is_neutral
            A       | true
            B       | false
            C       | false
        """,
    )


def test_a_call_and_a_put_pair_up_at_one_strike_or_with_the_calls_strike_the_higher():
    check(
        "option_pairs",
        marked_exposure=alike(
            """
                holder_key | put_call | strike | qty
                synthetic  | call     | 50     | -5
                synthetic  | put      | 50     | 3
                collar     | call     | 55     | -5
                collar     | put      | 45     | 3
                inverted   | call     | 45     | -5
                inverted   | put      | 55     | 3
                mixed      | put      | 40     | 1
                mixed      | call     | 45     | -4
                mixed      | put      | 50     | 4
                mixed      | call     | 55     | -2
            """,
            **IN_XYZ | {"is_otc": False, "is_neutral": False, "deliverable": 100},
        ),
        gives="""
            holder_key | side    | contracts | synthetics | collars | boxes
            synthetic  | bearish | 8         | 3          | 0       | 0
            collar     | bearish | 8         | 0          | 3       | 0
            inverted   | bearish | 8         | 0          | 0       | 0
            mixed      | bearish | 11        | 0          | 3       | 0
        """,
    )


def test_a_box_is_a_synthetic_on_each_side_in_one_expiry():
    check(
        "option_pairs",
        marked_exposure=alike(
            """
                expiry     | put_call | strike | qty
                2014-07-19 | call     | 45     | 5
                2014-07-19 | put      | 45     | -5
                2014-07-19 | call     | 55     | -3
                2014-07-19 | put      | 55     | 3
                2014-09-20 | call     | 55     | -2
                2014-09-20 | put      | 55     | 2
            """,
            **ONE_HOLDER | {"is_otc": False, "is_neutral": False, "deliverable": 100},
        ),
        gives="""
            expiry     | side    | synthetics | boxes
            2014-07-19 | bullish | 5          | 3
            2014-07-19 | bearish | 3          | 3
            2014-09-20 | bearish | 2          | 0
        """,
    )


def test_only_listed_options_that_deliver_shares_and_are_not_neutral_can_pair():
    check(
        "option_pairs",
        marked_exposure="""
            holder_key | put_call | qty | is_otc | is_neutral | deliverable
            listed     | call     | 1   | false  | false      | 100
            otc        | call     | 1   | true   | false      | 100
            neutral    | call     | 1   | false  | true       | 100
            cash       | call     | 1   | false  | false      | 0
            shares     |          | 1   | false  | false      | 1
        """,
        gives="""
            holder_key | contracts
            listed     | 1
        """,
    )


def test_shares_hedge_synthetics_then_collars_then_single_contracts_on_the_other_side():
    check(
        "stock_hedges",
        marked_exposure=alike(
            """
                holder_key | put_call | is_neutral | qty
                long       |          | false      | 699
                long       |          | true       | 900
                long       | call     | false      | 900
                short      |          | false      | -300
                same_side  |          | false      | 900
            """,
            **IN_XYZ,
        ),
        option_pairs=alike(
            """
                holder_key | side    | contracts | synthetics | collars | boxes
                long       | bearish | 15        | 2          | 3       | 0
                short      | bullish | 15        | 2          | 3       | 0
                same_side  | bullish | 15        | 2          | 3       | 0
            """,
            **IN_XYZ | {"deliverable": 100, "tenths": 10},
        ),
        gives="""
            holder_key | paragraph | tenths
            long       | 3         | 40
            long       | 4         | 60
            long       | 1         | 10
            short      | 2         | 40
            short      | 5         | 20
        """,
    )


def test_a_box_needs_no_shares_and_no_contract_serves_two_hedges():
    check(
        "stock_hedges",
        marked_exposure=alike(
            """
                is_neutral | qty
                false      | 9000
            """,
            **ONE_HOLDER,
        ),
        option_pairs=alike(
            """
                side    | contracts | synthetics | collars | boxes
                bullish | 6         | 3          | 0       | 3
                bearish | 13        | 5          | 1       | 3
            """,
            **ONE_HOLDER | {"deliverable": 100, "tenths": 10},
        ),
        gives="""
            side    | paragraph | tenths
            bullish | 6         | 60
            bearish | 6         | 60
            bearish | 3         | 40
            bearish | 4         | 20
            bearish | 1         | 10
        """,
    )


def test_side_totals_count_tenths_and_an_otc_option_hedges_the_other_side():
    check(
        "side_totals",
        marked_exposure="""
            put_call | qty | tenths | is_otc | is_neutral
            call     | 5   | 10     | false  | false
            put      | -3  | 1      | false  | true
            call     | -2  | 10     | true   | false
            call     | -9  | 10     | true   | true
            put      | 4   | 10     | false  | false
                     | 100 | 10     | false  | false
        """,
        net_deltas="""
            has_listed | net_delta | delta_contracts
            true       | 100       | 1
            true       | -200      | 2
            false      | 400       | 4
        """,
        gives="""
            side    | listed | neutral | otc | equivalent
            bullish | 53     | 3       | 20  | 1
            bearish | 40     | 0       | 0   | 2
        """,
    )


def test_a_breach_is_a_count_above_the_limit_with_minis_rounded_up():
    check(
        "limit_counts",
        side_totals=alike(
            """
                holder_key | symbol | listed
                Aat        | XYZ    | 1000
                Gabove     | XYZ    | 1001
                Aempty     | XYZ    | 0
                Afree      | SPX    | 9000
            """,
            neutral=0,
            otc=0,
            equivalent=0,
        ),
        class_limits=f"""
            symbol | position_limit
            XYZ    | 100
            SPX    | {NO_LIMIT}
        """,
        gives="""
            holder | contracts | counted | limit | breach | exemptions
            at     | 100       | 100     | 100   | false  |
            above  | 101       | 101     | 100   | true   |
            free   | 900       | 900     |       | false  |
        """,
    )


def test_hedges_are_exempt_and_otc_hedges_for_up_to_five_times_the_limit():
    check(
        "limit_counts",
        side_totals=alike(
            """
                holder_key | listed | otc
                Astock     | 1500   | 0
                Aotc       | 1500   | 200
                Aboth      | 1500   | 9000
                Acapped    | 7000   | 9000
            """,
            **IN_XYZ | {"side": "bearish", "neutral": 0, "equivalent": 0},
        ),
        stock_hedges=alike(
            """
                holder_key | paragraph | tenths
                Astock     | 3         | 200
                Astock     | 1         | 300
                Aboth      | 1         | 300
            """,
            **IN_XYZ | {"side": "bearish"},
        ),
        class_limits="""
            symbol | position_limit | otc_limit_multiple
            XYZ    | 100            | 5
        """,
        gives="""
            holder | exempt | counted | breach | exemptions
            stock  | 50     | 100     | false  | 413(a)(1): 30; 413(a)(3): 20
            otc    | 20     | 130     | true   | 413(a)(8): 20
            both   | 150    | 0       | false  | 413(a)(1): 30; 413(a)(8): 120
            capped | 500    | 200     | true   | 413(a)(8): 500
        """,
    )


def test_delta_contracts_count_in_place_of_neutral_ones_and_an_occ_maker_hides_them():
    check(
        "limit_counts",
        side_totals=alike(
            """
                holder_key | listed | neutral | equivalent
                Afirm      | 1500   | 1500    | 7
                Amaker     | 1500   | 1500    | 7
                Ashares    | 0      | 0       | 7
            """,
            **IN_XYZ | {"otc": 0},
        ),
        net_deltas=alike(
            """
                holder_key | net_delta | delta_contracts | is_occ_maker
                Afirm      | 400       | 4               | false
                Afirm      | 300       | 3               | true
                Amaker     | 700       | 7               | true
                Ashares    | 700       | 7               | false
            """,
            **IN_XYZ,
        ),
        class_limits="""
            symbol | position_limit
            XYZ    | 100
        """,
        gives="""
            holder | exempt | counted | net_delta | delta_contracts | exemptions
            firm   | 143    | 7       | 700       | 7               | 413(a)(7): 143
            maker  | 143    | 7       |           |                 | 413(a)(7): 143
            shares | 0      | 7       | 700       | 7               |
        """,
    )


def test_counts_flag_a_missing_delta_and_what_a_hedge_leaves_out():
    check(
        "limit_counts",
        side_totals=alike(
            """
                holder_key | side    | listed | otc
                AA         | bullish | 10     | 10
                AA         | bearish | 10     | 0
                AB         | bullish | 10     | 0
                AC         | bullish | 10     | 0
            """,
            **IN_XYZ | {"neutral": 0, "equivalent": 0},
        ),
        exposure=alike(
            """
                holder_key | also_delivers
                AA         | $5
            """,
            **IN_XYZ,
        ),
        net_deltas=alike(
            """
                holder_key | net_delta
                AB         | 100
                AB         |
                AC         | 100
            """,
            **IN_XYZ,
        ),
        class_limits="""
            symbol | position_limit
            XYZ    | 100
        """,
        gives="""
            holder | side    | flags
            A      | bullish | hedge leaves out $5
            A      | bearish |
            B      | bullish | missing delta
            C      | bullish |
        """,
    )


def test_a_stock_price_is_the_last_sale_or_else_the_middle_of_the_quote():
    check(
        "stock_prices",
        cutoffs=CUTOFFS,
        log_underlying_reported="""
            shard | seq | time             | price | bid | ask | carried
            0     | 16  | 2014-06-05 01:00 | 50    | 40  | 41  | false
            0     | 17  | 2014-06-05 01:00 |       | 51  | 52  | false
            0     | 18  | 2014-06-05 14:00 | 53    |     |     | true
            0     | 19  | 2014-06-05 15:00 |       | 54  |     | false
            0     | 20  | 2014-06-05 16:00 | 55    |     |     | false
            0     | 21  | 2014-06-05 17:00 | 56    |     |     | false
        """,
        gives="""
            as_of      | priced_at        | first_price | last_price
            2014-06-04 | 2014-06-05 01:00 | 50          | 51.5
            2014-06-05 | 2014-06-05 16:00 | 55          | 55
        """,
    )


def test_a_collar_is_a_holders_call_above_a_put_on_one_side_in_one_expiry():
    check(
        "collars",
        options="""
            account | series   | symbol | side    | expiry     | put_call | strike
            A       | CALL     | XYZ    | bearish | 2014-07-19 | call     | 50
            B       | below    | XYZ    | bearish | 2014-07-19 | put      | 45
            A       | level    | XYZ    | bearish | 2014-07-19 | put      | 50
            A       | later    | XYZ    | bearish | 2014-09-20 | put      | 45
            A       | short    | XYZ    | bullish | 2014-07-19 | put      | 45
            A       | low_call | XYZ    | bearish | 2014-07-19 | call     | 40
            C       | stranger | XYZ    | bearish | 2014-07-19 | put      | 45
            A       | unpriced | ABC    | bearish | 2014-07-19 | call     | 50
            A       | its_put  | ABC    | bearish | 2014-07-19 | put      | 45
        """,
        holders="""
            account | holder_key
            A       | G1
            B       | G1
            C       | AC
        """,
        stock_prices="""
            symbol
            XYZ
        """,
        gives="""
            holder_key | call_account | call_series | put_account | put_series
            G1         | A            | CALL        | B           | below
        """,
    )


def test_a_leg_last_grew_at_the_latest_trade_or_fill_that_added_to_it():
    check(
        "collar_legs",
        cutoffs=CUTOFFS,
        collars="""
            side    | call_account | call_series | put_account | put_series
            bearish | A            | CALL        | A           | PUT
        """,
        state_changes=alike(
            """
                seq | as_of      | cause            | change | balance
                1   | 2014-05-28 | trade            | -5     | -5
                2   | 2014-05-29 | trade            | -5     | -10
                3   | 2014-05-30 | trade            | 1      | -9
                4   | 2014-06-02 | corporate_action | -9     | -18
                16  | 2014-06-06 | away_fill        | -1     | -19
                21  | 2014-06-05 | trade            | -1     | -20
            """,
            account="A",
            series="CALL",
            shard=0,
        ),
        fill_moves="""
            account | series | as_of      | filled           | qty
            A       | PUT    | 2014-06-02 | 2014-06-02 15:00 | 5
            A       | PUT    | 2014-06-03 | 2014-06-03 15:00 | -1
        """,
        gives="""
            series | grown
            CALL   | {as_of: 2014-05-29}
            PUT    | {as_of: 2014-06-02, time: '2014-06-02 15:00'}
        """,
    )


def test_a_leg_grows_by_a_command_after_the_close_but_not_by_a_restatement_or_a_buy_back():
    check(
        "collar_legs",
        cutoffs=CUTOFFS,
        collars="""
            side    | call_account | call_series | put_account | put_series
            bullish | A            | CALL        | A           | PUT
        """,
        state_changes=alike(
            """
                series | seq | as_of      | cause     | change | balance
                CALL   | 1   | 2014-06-02 | trade     | 5      | 5
                CALL   | 2   | 2014-06-03 | position  | 0      | 5
                CALL   | 3   | 2014-06-04 | trade     | -6     | -1
                CALL   | 4   | 2014-06-04 | trade     | 1      | 0
                PUT    | 20  | 2014-06-05 | away_fill | -5     | -5
            """,
            account="A",
            shard=0,
        ),
        gives="""
            series | grown
            CALL   | {as_of: 2014-06-02}
            PUT    | {as_of: 2014-06-05}
        """,
    )


def test_the_days_own_statement_can_show_that_a_leg_grew():
    check(
        "collar_legs",
        cutoffs=CUTOFFS,
        collars="""
            side    | put_account | put_series
            bullish | A           | PUT
        """,
        state_statements="""
            load | attempt | date       | since
            1    | 1       | 2014-06-05 | 20
        """,
        log_holding_loaded="""
            load | attempt | date       | account | series | qty | otc
            1    | 1       | 2014-06-05 | A       | PUT    | -5  | false
        """,
        gives="""
            series | grown
            PUT    | {as_of: 2014-06-05}
        """,
    )


def test_with_no_fills_a_leg_grew_on_the_last_statement_that_showed_more():
    check(
        "collar_legs",
        cutoffs=CUTOFFS,
        collars="""
            side    | call_account | call_series | put_account | put_series
            bullish | A            | CALL        | A           | PUT
        """,
        state_statements="""
            load | attempt | date       | since
            1    | 1       | 2014-06-02 | 1
            1    | 1       | 2014-06-03 | 1
            1    | 1       | 2014-06-04 | 1
            2    | 1       | 2014-06-05 | 21
            1    | 1       | 2014-06-06 | 1
        """,
        log_holding_loaded=alike(
            """
                load | date       | series | qty | otc
                1    | 2014-06-02 | CALL   | 5   | false
                1    | 2014-06-03 | CALL   | 6   | false
                1    | 2014-06-04 | CALL   | 6   | false
                1    | 2014-06-04 | CALL   | 1   | true
                2    | 2014-06-05 | CALL   | 8   | false
                1    | 2014-06-06 | CALL   | 9   | false
                1    | 2014-06-04 | PUT    | -5  | false
            """,
            account="A",
            attempt=1,
        ),
        fill_moves="""
            account | series | as_of      | qty
            A       | PUT    | 2014-06-02 | -5
        """,
        gives="""
            series | grown
            CALL   | {as_of: 2014-06-03}
            PUT    | {as_of: 2014-06-02}
        """,
    )


def test_a_collar_is_flagged_if_the_stock_was_outside_its_strikes_when_it_was_set_up():
    check(
        "collar_flags",
        collars=alike(
            """
                holder_key | call_account | put_account | call_strike | put_strike
                early      | early        | early       | 55          | 45
                at_call    | noon         | early       | 55          | 45
                at_put     | old          | one         | 55          | 45
                untimed    | untimed      | old         | 55          | 45
                unpriced   | old          | old         | 55          | 45
            """,
            symbol="XYZ",
            call_series="C55",
            put_series="P45",
        ),
        collar_legs="""
            account | series | grown
            old     | C55    | {as_of: 2014-06-04}
            old     | P45    | {as_of: 2014-06-04}
            early   | C55    | {as_of: 2014-06-05, time: '2014-06-05 09:00'}
            early   | P45    | {as_of: 2014-06-05, time: '2014-06-05 09:00'}
            noon    | C55    | {as_of: 2014-06-05, time: '2014-06-05 12:00'}
            one     | P45    | {as_of: 2014-06-05, time: '2014-06-05 13:30'}
            untimed | C55    | {as_of: 2014-06-05}
        """,
        stock_prices="""
            symbol | as_of      | priced_at        | first_price | last_price
            XYZ    | 2014-06-05 | 2014-06-05 10:00 | 55.01       | 60
            XYZ    | 2014-06-05 | 2014-06-05 12:00 | 60          | 55
            XYZ    | 2014-06-05 | 2014-06-05 13:00 | 45          | 45
            XYZ    | 2014-06-05 | 2014-06-05 16:00 | 44.99       | 44.99
        """,
        gives=f"""
            holder_key | collar_flag
            early      | C55 {IN_THE_MONEY} 55.0100
            untimed    | P45 {IN_THE_MONEY} 44.9900
        """,
    )


def test_a_collars_flag_shows_only_where_a_collar_is_exempt():
    check(
        "closing_counts",
        limit_counts=alike(
            """
                holder_key | exemptions    | flags
                AA         | 413(a)(4): 2  |
                AB         | 413(a)(5): 2  | missing delta
                AC         | 413(a)(1): 45 |
            """,
            symbol="XYZ",
            side="bearish",
        ),
        collar_flags="""
            holder_key | symbol | side    | collar_flag
            AA         | XYZ    | bearish | in the money
            AB         | XYZ    | bearish | in the money
            AC         | XYZ    | bearish | in the money
        """,
        gives="""
            holder_key | flags
            AA         | in the money
            AB         | missing delta; in the money
            AC         |
        """,
    )


def test_the_limit_report_lists_every_side_in_the_order_of_the_holders_names():
    check(
        "limit_report",
        closing_counts="""
            holder_key | holder | side    | breach
            AZed       | Zed    | bullish | true
            GAnn       | Ann    | bullish | false
            GAnn       | Ann    | bearish | false
        """,
        ordered=True,
        gives="""
            holder | side    | breach
            Ann    | bearish | false
            Ann    | bullish | false
            Zed    | bullish | true
        """,
    )


def test_the_hedge_report_lists_the_large_sides_with_the_holders_shares():
    check(
        "hedge_report",
        closing_counts="""
            holder_key | holder | symbol | side    | contracts | exempt
            Aat        | at     | XYZ    | bullish | 10000     | 0
            Abare      | bare   | XYZ    | bullish | 10001     | 0
            Gfund      | fund   | XYZ    | bullish | 10001     | 1
        """,
        hedges_due="""
            holder_key | symbol | side    | due
            Abare      | XYZ    | bullish | true
            Gfund      | XYZ    | bullish | false
        """,
        holders="""
            account | holder_key
            A       | Gfund
            B       | Gfund
        """,
        book="""
            account | symbol | put_call | qty
            A       | XYZ    |          | 300
            B       | XYZ    |          | -200
            B       | XYZ    | call     | -10001
        """,
        gives="""
            holder | hedged | hedged_contracts | shares | due
            bare   | false  | 0                | 0      | true
            fund   | true   | 1                | 100    | false
        """,
    )


def test_recent_exercises_are_those_of_five_business_days():
    check(
        "recent_exercises",
        cutoffs=CUTOFFS,
        state_business_days="""
            date
            2014-05-29
            2014-05-30
            2014-06-02
            2014-06-03
            2014-06-04
            2014-06-05
        """,
        days_notices="""
            action     | qty | as_of
            exercise   | -1  | 2014-05-29
            exercise   | -2  | 2014-05-30
            assignment | 3   | 2014-06-02
            exercise   | -4  | 2014-06-05
            exercise   | -5  | 2014-06-06
        """,
        gives="""
            contracts | as_of      | first_date
            2         | 2014-05-30 | 2014-05-30
            4         | 2014-06-05 | 2014-05-30
        """,
    )


def test_exercises_add_up_by_holder_with_calls_and_puts_apart_and_reversals_taken_off():
    check(
        "exercise_report",
        recent_exercises=alike(
            """
                account | series | contracts
                A       | CALL   | 60
                B       | CALL   | 40
                A       | PUT    | 100
                B       | mini   | 1
                C       | CALL   | 5
                C       | CALL   | -5
            """,
            **EXERCISED,
        ),
        series_terms=alike(
            """
                series | symbol | put_call | tenths
                CALL   | XYZ    | call     | 10
                PUT    | XYZ    | put      | 10
                mini   | XYZ    | put      | 1
            """,
            **EXERCISED,
        ),
        holders="""
            account | holder_key
            A       | Gfund
            B       | Gfund
            C       | AC
        """,
        class_limits="""
            symbol | exercise_limit
            XYZ    | 100
        """,
        gives="""
            holder | put_call | contracts | limit | breach
            fund   | call     | 100       | 100   | false
            fund   | put      | 101       | 100   | true
        """,
    )


def test_a_split_multiplies_earlier_exercises_and_a_merger_keeps_them():
    check(
        "exercise_report",
        recent_exercises=alike(
            """
                account | series | contracts
                A       | CALL   | 60
                A       | merged | 7
            """,
            **EXERCISED,
        ),
        series_terms=alike(
            """
                series | symbol | tenths
                CALL   | XYZ    | 10
                merged | OLD    | 10
            """,
            **EXERCISED,
        ),
        renames=f"""
            series | actions
            XYZ    | {TWO_FOR_ONE}
            OLD    | {MERGER}
        """,
        holders="""
            account | holder_key
            A       | AA
        """,
        class_limits=f"""
            symbol | exercise_limit
            XYZ    | 200
            NEW    | {NO_LIMIT}
        """,
        gives="""
            symbol | contracts | limit
            XYZ    | 120       | 200
            NEW    | 7         |
        """,
    )


def test_a_holder_is_near_a_limit_if_both_sides_together_pass_it_or_it_is_delta_hedged():
    check(
        "near_limits",
        judged_book="""
            account | symbol | qty | tenths | is_otc
            at      | XYZ    | 100 | 10     | false
            at      | XYZ    | 50  | 10     | true
            long    | XYZ    | 100 | 10     | false
            long    | ABC    | 1   | 10     | false
            short   | XYZ    | -1  | 1      | false
            hedged  | XYZ    | 1   | 10     | false
            partner | XYZ    | 1   | 10     | false
        """,
        holders="""
            account | holder_key | delta_hedged
            at      | Aat        | false
            long    | Gfund      | false
            short   | Gfund      | false
            hedged  | Gdesk      | true
            partner | Gdesk      | false
        """,
        class_limits="""
            symbol | lowest_limit
            XYZ    | 100
            ABC    | 100
        """,
        gives="""
            account | symbol
            long    | XYZ
            long    | ABC
            short   | XYZ
            hedged  | XYZ
            partner | XYZ
        """,
    )


def test_a_holders_exercise_limit_is_its_position_limit_unless_it_has_its_own():
    check(
        "holder_limits",
        adjusted_limits="""
            holder | symbol | is_exercise | adjusted_limit
                   | XYZ    | false       | 1
            A      | XYZ    | false       | 2
            B      | XYZ    | false       | 3
            B      | XYZ    | true        | 4
        """,
        gives="holder | own_limit | own_exercise_limit \n A | 2 | 2 \n B | 3 | 4",
    )


def test_a_flex_contract_counts_in_its_class_unless_unlimited_and_under_a_limit_of_its_root():
    check(
        "limited_book",
        book="""
            series              | symbol | is_unlimited
            XYZ                 | XYZ    |
            1XYZ140716C00050000 | XYZ    | true
            2XYZ140716C00050000 | XYZ    | true
            2XYZ140718C00050000 | XYZ    | false
        """,
        adjusted_limits="symbol \n XYZ \n 2XYZ",
        gives="""
            series              | symbol
            XYZ                 | XYZ
            2XYZ140716C00050000 | 2XYZ
            2XYZ140718C00050000 | XYZ
            2XYZ140718C00050000 | 2XYZ
        """,
    )


def test_held_classes_are_those_of_options():
    book = "symbol | put_call \n XYZ | call \n XYZ | put \n ABC |"
    check("held_classes", cutoffs=CUTOFFS, book=book, gives="series | as_of \n XYZ | 2014-06-05")


def test_a_large_side_is_above_the_threshold_in_listed_options_of_no_index():
    check(
        "large_sides",
        limited_book=alike(
            """
                account | symbol | qty  | is_otc
                A       | XYZ    | 60   | false
                B       | XYZ    | 41   | false
                A       | XYZ    | -100 | false
                A       | XYZ    | -100 | true
                A       | SPX    | 500  | false
                A       | 2XYZ   | 500  | false
            """,
            put_call="call",
            tenths=10,
        ),
        holders="account | holder_key \n A | GG \n B | GG",
        classes=alike("symbol \n XYZ \n SPX \n 2XYZ", hedge_threshold=100),
        root_terms="root | is_cash \n XYZ | false \n SPX | true",
        gives="holder_key | symbol | side | contracts \n GG | XYZ | bullish | 101",
    )


def test_large_holders_are_named_without_their_keys():
    check("large_holders", large_sides="holder_key \n GG \n GG \n AA", gives="account \n G \n A")


def test_hedge_days_are_the_known_days_before_if_any_side_is_large():
    days = {
        "asked": "date | restated \n 2014-06-04 | true",
        "state_report_days": "date \n 2014-06-02 \n 2014-06-03 \n 2014-06-04",
        "state_known_dates": "first_date \n 2014-06-03",
    }
    check("hedge_days", "date | restated \n 2014-06-03 | true", large_sides="side \n x", **days)
    check("hedge_days", "date", **days)


def test_a_hedge_report_is_due_after_a_break_or_a_step_above_the_last_one():
    check(
        "hedges_due",
        hedge_days="date \n 2014-06-03 \n 2014-06-04",
        holders="holder_key | kind \n a | customer \n b | customer \n c | customer \n f | firm",
        earlier_sides=alike(
            """
                date       | holder_key | contracts
                2014-06-03 | a          | 11000
                2014-06-04 | a          | 13000
                2014-06-03 | b          | 11000
                2014-06-04 | b          | 13600
                2014-06-03 | c          | 16000
                2014-06-04 | f          | 11001
            """,
            symbol="XYZ",
            side="bullish",
        ),
        large_sides=alike(
            "holder_key \n a \n b \n c \n f", symbol="XYZ", side="bullish", contracts=16000
        ),
        gives="holder_key | due \n a | true \n b | false \n c | true \n f | false",
    )
