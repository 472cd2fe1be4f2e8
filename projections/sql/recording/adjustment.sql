-- Records what the corporate action at each span's end did. A new series may have another's old
-- name.
INSERT INTO state.changes
WITH held AS (
    FROM state.held('spans', $since) WHERE qty <> 0
), swaps AS (
    FROM held JOIN log.holding_adjusted USING (shard, series) JOIN spans USING (shard)
    WHERE action_seq = before
), moves AS (
    SELECT shard, account, series, any_value(time) AS time, sum(qty) AS change
    FROM (
        SELECT shard, account, series, time, -qty AS qty FROM swaps
        UNION ALL
        SELECT shard, account, new_series, time, qty * factor FROM swaps
    )
    GROUP BY shard, account, series
)
SELECT
    shard, this_close, day, account, series, before, time, 'corporate_action', NULL, NULL, NULL,
    state.as_of(before, time, opened, day),
    change, coalesce(held.qty, 0) + change
FROM moves LEFT JOIN held USING (shard, account, series) JOIN spans USING (shard);
