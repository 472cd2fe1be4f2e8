-- The changes to holdings in the recounted accounts, in order of date. A loaded action begins its
-- day and a statement ends it. Loaded fills come before commands, since a `position` contains them.
-- grain: account, series, step
-- reads: trail_moves, trail_endings, state.loads
WITH steps AS (
    SELECT *, row_number() OVER (
        PARTITION BY account, series
        ORDER BY date, list_position(['statement', 'absent', 'expiry'], cause) NULLS FIRST,
            seq IS NOT NULL, load IS NULL, time, seq, qty
    ) AS step
    FROM (FROM trail_moves UNION ALL BY NAME SELECT *, 0 AS shard FROM trail_endings)
    WHERE date <= coalesce(state.expiry_of(series), date)
), runs AS (
    -- Each of these sets the holding, so the sum starts again there.
    SELECT *, count(*) FILTER (cause IN ('statement', 'position', 'expiry'))
        OVER (PARTITION BY account, series ORDER BY step) AS run
    FROM steps
), balances AS (
    SELECT *, trunc(sum(qty) OVER (PARTITION BY account, series, run ORDER BY step))::BIGINT
        AS balance
    FROM runs
)
SELECT
    date, account, series, shard, seq, time, if(cause = 'absent', 'statement', cause) AS cause,
    trade_id, date AS effective_date,
    balance - lag(balance, 1, 0) OVER (PARTITION BY account, series ORDER BY step) AS change,
    balance, load, file, line, fill_id, order_id, step
FROM balances LEFT JOIN (SELECT load, file FROM state.loads) USING (load)
QUALIFY change <> 0 OR line IS NOT NULL OR balances.cause NOT IN ('statement', 'absent', 'expiry')
