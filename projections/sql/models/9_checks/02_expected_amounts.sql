-- What the later statement of each pair should hold: the earlier one, with the fills and trades
-- since, in the terms of the later date.
-- grain: a source and an amount
-- reads: statement_pairs, account_sources, fill_moves, shard_cutoffs, log.holding_loaded
-- reads: state.changes, state.renames
WITH moves AS (
    SELECT
        coalesce(owned.source, moves.source) AS source, account, series, qty, as_of, shard, seq
    FROM fill_moves AS moves LEFT JOIN account_sources AS owned USING (account)
    UNION ALL
    SELECT source, account, series, change, as_of, shard, seq
    FROM state.changes JOIN account_sources USING (account) JOIN shard_cutoffs USING (shard)
    WHERE seq <= counted_seq AND cause NOT IN ('position', 'corporate_action')
), amounts AS (
    SELECT moves.* FROM moves JOIN statement_pairs USING (source)
    WHERE as_of > stated_before AND as_of <= stated
    UNION ALL
    SELECT source, account, series, qty, stated_before, NULL, NULL
    FROM log.holding_loaded AS rows JOIN statement_pairs
        ON rows.load = load_before AND rows.attempt = attempt_before AND date = stated_before
    WHERE NOT otc
)
SELECT source, account, now.series, state.times(qty, now.factor) AS qty, now.divisor
FROM (
    SELECT source, account, qty, state.adjusted(amounts.series, actions, as_of, shard, seq) AS now
    FROM amounts JOIN statement_pairs USING (source)
    LEFT JOIN state.renames ON renames.series = amounts.series
        AND state.known(since, until, known_at_seq) AND stated >= first_date AND stated < end_date
)
