-- How far the ledger has followed each class on each day: to its close, or else to the last event.
-- grain: shard, date, symbol
-- reads: log.phase_changed, log.day_opened, log.day_closed, main.events
WITH phases AS (
    SELECT shard, date, symbol, min(changed.time) FILTER (phase = 'closed') AS closed
    FROM log.phase_changed AS changed ASOF JOIN log.day_opened USING (shard, seq)
    GROUP BY ALL
), days AS (
    SELECT shard, date, arg_max_null(if(is_close, time, NULL), seq) AS day_closed
    FROM (
        SELECT shard, date, seq, time, false AS is_close FROM log.day_opened
        UNION ALL SELECT shard, date, seq, time, true FROM log.day_closed
    )
    GROUP BY ALL
)
SELECT
    shard, date, symbol, coalesce(closed, day_closed, (SELECT max(time) FROM main.events)) AS ended
FROM phases JOIN days USING (shard, date)
