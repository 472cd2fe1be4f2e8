-- Each record that was sent, and what has become of it.
-- grain: record
-- reads: answered_records
SELECT
    date, record, CASE
        WHEN is_rejected THEN 'rejected'
        WHEN seq < max(seq) FILTER (NOT is_rejected)
            OVER (PARTITION BY account, state.subject(series, groups)) THEN 'superseded'
        ELSE 'stands'
    END AS status,
    action, account, nullif(array_to_string(groups, '; '), '') AS "group", series, side,
    if(series IS NULL, NULL, long_qty) AS long_qty,
    if(series IS NULL, NULL, short_qty) AS short_qty,
    if(series IS NULL, NULL, covered_qty) AS covered_qty, effective_date, reason
FROM answered_records WHERE record IS NOT NULL
ORDER BY seq
