-- When each option of a collar last grew. A statement gives the day, and no time.
-- grain: account, series
-- reads: cutoffs, collars, fill_moves, state.changes, state.statements, log.holding_loaded
WITH legs AS (
    SELECT call_account AS account, call_series AS series, if(side = 'bullish', 1, -1) AS direction
    FROM collars
    UNION
    SELECT put_account, put_series, if(side = 'bullish', -1, 1) FROM collars
), fills AS (
    SELECT account, series, as_of, filled AS time
    FROM fill_moves JOIN legs USING (account, series) WHERE qty * direction > 0
), stated AS (
    SELECT account, series, statements.date AS as_of, sum(qty * direction) AS size
    FROM log.holding_loaded JOIN legs USING (account, series)
    JOIN state.statements USING (load, attempt, date), cutoffs
    WHERE NOT otc AND statements.date <= cutoffs.date AND state.known(since, until, known_at_seq)
    GROUP BY ALL
)
SELECT account, series, max({'as_of': as_of, 'time': time}) AS grown
FROM (
    SELECT account, series, as_of, time
    FROM state.changes JOIN legs USING (account, series), cutoffs
    WHERE change * direction > 0 AND balance * direction > 0 AND cause <> 'corporate_action'
        AND seq <= if(as_of <= cutoffs.date, counted_seqs, close_seqs)[shard + 1]
    UNION ALL
    FROM fills
    UNION ALL
    -- With no fills to say when, the first statement that shows more must serve.
    SELECT account, series, as_of, NULL FROM stated ANTI JOIN fills USING (account, series)
    QUALIFY size > lag(size, 1, 0) OVER (PARTITION BY account, series ORDER BY as_of)
)
GROUP BY ALL
