-- A daily feed that has no file for the day, unless its files only begin later. A file of fills
-- covers the days between its first and its last.
-- grain: a source and a kind of file
-- reads: cutoffs, log.feed_set, state.loads, state.business_days
WITH daily AS (
    SELECT source, kind, date, known_at_seq
    FROM log.feed_set, cutoffs SEMI JOIN state.business_days USING (date)
    WHERE seq <= known_at_seq GROUP BY ALL HAVING arg_max(daily, seq)
)
SELECT 'missing_feed' AS "check", NULL::VARCHAR AS account, NULL::VARCHAR AS series, format(
    'The daily feed ''{}'' has no file of {} for {}.', daily.source, daily.kind, date
) AS detail
FROM daily
LEFT JOIN state.loads ON (loads.source, loads.kind) = (daily.source, daily.kind)
    AND state.known(since, until, known_at_seq)
GROUP BY daily.source, daily.kind, date
HAVING coalesce(min(dates[1]) <= date, true) AND NOT coalesce(
    bool_or(if(daily.kind = 'fills', date BETWEEN dates[1] AND dates[-1], date IN dates)), false
)
