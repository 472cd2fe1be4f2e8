-- All that moved or stated a holding of the recounted accounts, by all that is known now. A
-- statement's lots each have the sum of them all, and a notice's shares are one row.
-- grain: a move
-- reads: recounted_accounts, fill_moves(cutoffs = latest_cutoff), action_moves, state.changes
-- reads: state.statements, log.holding_loaded
-- materialized: table
WITH fills AS (
    SELECT
        as_of AS date, account, series, coalesce(shard, 0) AS shard, seq, filled AS time,
        if(action = 'trade', 'fill', action) AS cause, qty, load, line, fill_id, order_id, source
    FROM fill_moves SEMI JOIN recounted_accounts USING (account)
), commanded AS (
    SELECT
        as_of AS date, account, series, shard, seq, time, cause, trade_id,
        if(cause = 'position', balance, change) AS qty
    FROM state.changes SEMI JOIN recounted_accounts USING (account)
    WHERE cause <> 'corporate_action'
    UNION ALL
    SELECT date, account, series, shard, seq, time, cause, NULL, qty FROM fills WHERE load IS NULL
)
FROM fills WHERE load IS NOT NULL
UNION ALL BY NAME
FROM action_moves
UNION ALL BY NAME
FROM commanded WHERE cause NOT IN ('exercise', 'assignment')
UNION ALL BY NAME
SELECT * EXCLUDE (qty), sum(qty) AS qty FROM commanded WHERE cause IN ('exercise', 'assignment')
GROUP BY ALL HAVING sum(commanded.qty) <> 0
UNION ALL BY NAME
SELECT
    date, account, series, 0 AS shard, seq, 'statement' AS cause, load, line,
    sum(qty) OVER (PARTITION BY date, account, series) AS qty
FROM log.holding_loaded
SEMI JOIN (FROM state.statements WHERE until IS NULL) USING (load, attempt, date)
SEMI JOIN recounted_accounts USING (account)
WHERE NOT otc
