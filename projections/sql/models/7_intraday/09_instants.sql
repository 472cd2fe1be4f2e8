-- Each instant at which a watched holder's position in a class changed, and what changed it.
-- grain: holder_key, symbol, instant
-- reads: watched_steps
SELECT
    holder_key, symbol, instant, min(time) AS time, first(cause ORDER BY seq) AS cause,
    min(trade_id) AS trade_id, min(seq) AS seq,
    lag(instant) OVER (PARTITION BY holder_key, symbol ORDER BY instant) AS instant_before
FROM watched_steps
GROUP BY holder_key, symbol, instant
