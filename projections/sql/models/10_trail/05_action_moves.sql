-- What each corporate action did to the holdings of the recounted accounts. The trail has a bust in
-- the terms of its own day, so here it stays in those.
-- grain: date, account, series
-- reads: recounted_accounts, acted_names, state.changes, state.renames, log.class_adjusted
-- reads: amounts(asked = action_eves, command_moves = counted_commands)
WITH held AS (
    SELECT
        date + 1 AS date, account, series, state.total(qty, divisor) AS qty, amounts.date AS as_of,
        NULL::INTEGER AS shard, 0 AS seq
    FROM amounts SEMI JOIN recounted_accounts USING (account)
    WHERE NOT is_otc GROUP BY amounts.date, account, series
    UNION ALL
    -- A command can come in the middle of a day.
    SELECT as_of, account, series, change, as_of, shard, seq
    FROM state.changes SEMI JOIN recounted_accounts USING (account)
    WHERE cause <> 'corporate_action'
), swaps AS (
    SELECT held.*, state.adjusted(held.series, actions, as_of, shard, seq) AS now
    FROM held SEMI JOIN acted_names USING (date, series)
    LEFT JOIN state.renames ON renames.series = held.series
        AND until = state.never() AND date >= first_date AND date < end_date
), moves AS (
    SELECT date, account, series, state.total(qty, divisor) AS qty
    FROM (
        SELECT date, account, now.series, state.times(qty, now.factor) AS qty, now.divisor
        FROM swaps
        UNION ALL
        SELECT date, account, series, -qty, 1 FROM swaps
    )
    GROUP BY ALL
)
SELECT moves.*, coalesce(shard, 0) AS shard, seq, time, 'corporate_action' AS cause
FROM moves JOIN acted_names USING (date, series) LEFT JOIN log.class_adjusted USING (shard, seq)
WHERE qty <> 0
