-- The listed options that the day's own statements have, and that expire on it.
-- grain: account, series
-- reads: latest_statements, log.holding_loaded
SELECT account, series, sum(qty)::BIGINT AS qty
FROM log.holding_loaded
SEMI JOIN (FROM latest_statements WHERE stated = date) USING (load, attempt, date)
WHERE NOT otc AND state.expiry_of(series) = date
GROUP BY ALL HAVING sum(holding_loaded.qty) <> 0
