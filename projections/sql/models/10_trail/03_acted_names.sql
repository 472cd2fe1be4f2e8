-- Each name that a corporate action reached, on each date up to the latest that the ledger knows.
-- grain: date, series
-- reads: state.adjusted_names, state.known_dates
SELECT date, series, max(shard) AS shard, max(seq) AS seq
FROM state.adjusted_names, state.known_dates
WHERE until = state.never() AND date <= last_date
GROUP BY ALL
