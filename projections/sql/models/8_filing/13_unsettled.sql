-- The positions that may need a record, each from its `first_date`: those whose last entry is not
-- today's figure, and those that are retraced. Before the first filing nothing was owed, so an
-- earlier day counts only if it was corrected.
-- grain: account, series
-- reads: cutoffs, file_entries, owed_positions, retraced_accounts, retraced_positions
-- reads: position_corrections, log.filed
-- materialized: table
WITH compared AS (
    SELECT account, series FROM (
        SELECT account, series, place, CASE
            WHEN is_in_doubt THEN 0
            WHEN is_on_file THEN hash(long_qty, short_qty, covered_qty, groups, details)
        END AS figure
        FROM file_entries WHERE state.outlasts(series, (SELECT state.yymmdd(date) FROM cutoffs))
        UNION ALL
        SELECT account, series, NULL, hash(long_qty, short_qty, covered_qty, groups, details)
        FROM owed_positions WHERE is_on_file
    )
    GROUP BY account, series
    HAVING arg_max_null(figure, place) IS DISTINCT FROM min(figure) FILTER (place IS NULL)
)
SELECT account, series, least(min(first_date), (SELECT date FROM cutoffs)) AS first_date
FROM (
    SELECT account, series, NULL::DATE AS first_date FROM compared
    UNION ALL SELECT account, series, (SELECT min(date) FROM log.filed) FROM retraced_positions
    UNION ALL SELECT account, series, first_date FROM retraced_accounts WHERE series IS NOT NULL
    UNION ALL SELECT account, series, date FROM position_corrections
)
GROUP BY account, series
