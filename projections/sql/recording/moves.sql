-- Records what the events in each shard's span did to holdings. $after and $since are the earliest
-- event and date of any span. They let DuckDB pass over older rows unread.
INSERT INTO state.changes
WITH RECURSIVE positions_set AS NOT MATERIALIZED (
    FROM log.position_set ANTI JOIN state.outdated USING (shard, seq)
), trades AS NOT MATERIALIZED (
    FROM log.trade JOIN spans USING (shard)
    WHERE seq > $after AND date >= $since AND seq > after AND seq < before
), busts AS (
    SELECT shard, trade_id, seq, time
    FROM log.trade_corrected JOIN spans USING (shard)
    WHERE seq > after AND seq < before AND price IS NULL AND NOT carried
), adjustments AS (
    SELECT
        shard, series, new_series, factor, action_seq,
        lag(action_seq, 1, 0) OVER (PARTITION BY shard, series ORDER BY action_seq) AS since
    FROM log.holding_adjusted JOIN spans USING (shard)
    WHERE seq < before
), undone AS (
    -- A void trade is followed through each corporate action since, to what it has become.
    SELECT shard, account, series, busts.seq, busts.time, date, trade_id, -qty AS qty,
        trade.seq AS as_of
    FROM busts JOIN (
        SELECT unnest([buy_account, sell_account]) AS account, unnest([qty, -qty]) AS qty, series,
            seq, date, trade_id
        FROM log.trade SEMI JOIN busts USING (trade_id)
    ) AS trade USING (trade_id)
    UNION ALL
    SELECT undone.shard, account, new_series, seq, time, date, trade_id, qty * factor, action_seq
    FROM undone JOIN adjustments ON adjustments.shard = undone.shard
        AND adjustments.series = undone.series AND as_of >= since AND as_of < action_seq
), overwritten AS (
    -- A holding that was set after a trade no longer contains it.
    SELECT undone.account, trade_id
    FROM undone
    LEFT JOIN adjustments ON adjustments.shard = undone.shard
        AND adjustments.series = undone.series AND as_of >= since AND as_of < action_seq
    JOIN positions_set AS later ON later.shard = undone.shard AND later.account = undone.account
        AND later.series = undone.series
    WHERE later.seq > as_of AND later.seq < coalesce(action_seq, undone.seq)
), exercises AS (
    SELECT
        exercised.*,
        CASE WHEN is_assignment THEN 'assignment' ELSE 'exercise' END AS cause,
        CASE WHEN is_assignment THEN qty ELSE -qty END AS contracts,
        -- As listed. Where the root's terms say otherwise, the model `deliveries` corrects it.
        if(exercised.series[-9] = 'C', 1, -1) * coalesce(multiplier, 100) AS shares_each
    FROM (
        FROM log.exercised JOIN spans USING (shard) WHERE seq > after AND seq < before
    ) AS exercised
    ASOF LEFT JOIN (FROM log.series_listed WHERE NOT carried) AS terms
        ON terms.shard = exercised.shard AND terms.series = exercised.series
            AND terms.seq < exercised.seq
), moves AS (
    SELECT shard, buy_account AS account, series, seq, time, 'trade' AS cause, trade_id,
        package_id, date AS effective_date, qty
    FROM trades
    UNION ALL
    SELECT shard, sell_account, series, seq, time, 'trade', trade_id, package_id, date, -qty
    FROM trades
    UNION ALL
    SELECT shard, account, series, seq, time, 'position', NULL, NULL, effective_date, qty
    FROM positions_set JOIN spans USING (shard) WHERE seq > $after AND seq > after AND seq < before
    UNION ALL
    SELECT shard, account, series, seq, time, 'away_fill', NULL, NULL, effective_date,
        if(side = 'buy', qty, -qty)
    FROM log.away_filled JOIN spans USING (shard)
    WHERE seq > $after AND seq > after AND seq < before
    UNION ALL
    SELECT shard, account, series, seq, time, 'route', NULL, NULL, NULL, if(side = 'buy', qty, -qty)
    FROM log.route_returned JOIN spans USING (shard)
    WHERE seq > $after AND seq > after AND seq < before AND qty > 0
    UNION ALL
    SELECT shard, account, series, seq, time, cause, NULL, NULL, effective_date, contracts
    FROM exercises
    UNION ALL
    SELECT shard, account, symbol, seq, time, cause, NULL, NULL, effective_date,
        -contracts * shares_each
    FROM exercises WHERE delivers
    UNION ALL
    SELECT undone.shard, account, series, seq, time, 'bust', trade_id, NULL, date, qty
    FROM undone
    ANTI JOIN adjustments ON adjustments.shard = undone.shard
        AND adjustments.series = undone.series AND as_of < action_seq
    ANTI JOIN overwritten USING (account, trade_id)
), with_openings AS (
    SELECT moves.*, coalesce(held.qty, 0) AS opening
    FROM moves LEFT JOIN state.held('spans', $since) AS held USING (shard, account, series)
), runs AS (
    -- A `position` sets the holding, so it ends a run of the moves that it overrides.
    SELECT *, count(*) FILTER (cause = 'position') OVER (
        PARTITION BY shard, account, series ORDER BY seq
        ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    ) AS run
    FROM with_openings
    SEMI JOIN (FROM with_openings WHERE cause = 'position') USING (shard, account, series)
), settings AS (
    SELECT shard, seq, set_to - moved - coalesce(
        lag(set_to) OVER (PARTITION BY shard, account, series ORDER BY run), opening
    ) AS change
    FROM (
        SELECT
            shard, account, series, opening, run, max(seq) FILTER (cause = 'position') AS seq,
            max(qty) FILTER (cause = 'position') AS set_to,
            sum(if(cause = 'position', 0, qty)) AS moved
        FROM runs GROUP BY shard, account, series, opening, run
    )
)
SELECT
    shard, this_close, day, account, series, seq, time, cause, trade_id, package_id,
    effective_date, coalesce(effective_date, state.as_of(seq, time, opened, day)),
    coalesce(change, qty),
    opening + sum(coalesce(change, qty)) OVER (
        PARTITION BY shard, account, series ORDER BY seq, qty ROWS UNBOUNDED PRECEDING
    )
FROM with_openings LEFT JOIN settings USING (shard, seq) JOIN spans USING (shard)
WHERE state.outlasts(series, state.yymmdd(expired_through));
