-- Each of those positions on each of its days: what is `owed`, and what is `filed` for that day.
-- `is_followed` says that an entry takes effect on a later day.
-- grain: date, account, series
-- reads: cutoffs, unsettled, retraced_days, retraced_positions, owed_positions, file_entries
-- reads: ended_at_expiry
WITH steps AS (
    SELECT date, account, series, date = (SELECT date FROM cutoffs) AS is_today
    FROM unsettled JOIN (SELECT date FROM retraced_days UNION ALL SELECT date FROM cutoffs)
        ON date >= first_date AND state.outlasts(series, state.yymmdd(date))
), positions AS (
    FROM retraced_positions UNION ALL BY NAME FROM owed_positions
), entries AS (
    SELECT
        *, max(effective_date) OVER (PARTITION BY account, series) AS last_date,
        coalesce(min(effective_date) OVER (
            PARTITION BY account, series ORDER BY place DESC
            ROWS UNBOUNDED PRECEDING EXCLUDE CURRENT ROW
        ), state.forever()) AS end_date
    FROM file_entries SEMI JOIN unsettled USING (account, series)
), last_dates AS (
    SELECT DISTINCT account, series, last_date FROM entries
)
SELECT
    steps.*, coalesce(last_dates.last_date > steps.date, false) AS is_followed,
    ended.date IS NOT NULL AS has_ended,
    {
        'side': own.side, 'long_qty': own.long_qty, 'short_qty': own.short_qty,
        'covered_qty': own.covered_qty, 'groups': own.groups, 'caveat': own.caveat,
        'is_on_file': own.is_on_file IS TRUE
    } AS owed,
    {
        'side': entry.side, 'long_qty': entry.long_qty, 'short_qty': entry.short_qty,
        'covered_qty': entry.covered_qty, 'groups': entry.groups, 'caveat': NULL::VARCHAR,
        'is_on_file': entry.is_on_file IS TRUE
    } AS filed,
    entry.member, entry.details, is_stray IS TRUE AS is_stray, is_in_doubt IS TRUE AS is_in_doubt
FROM steps
LEFT JOIN positions AS own USING (date, account, series)
LEFT JOIN ended_at_expiry AS ended USING (date, account, series)
LEFT JOIN last_dates USING (account, series)
LEFT JOIN entries AS entry ON entry.account = steps.account AND entry.series = steps.series
    AND steps.date >= effective_date AND steps.date < end_date
