-- The rows of each latest statement whose series a corporate action had renamed by then. A name
-- that `ends` was not also given to another series.
-- grain: account, series, source
-- reads: cutoffs, latest_statements, state.renames, state.adjusted_names, log.holding_loaded
-- materialized: table
WITH renamed AS (
    SELECT
        source, stated, load, attempt, series, known_at_seq,
        actions[-1].date AS acted_on, actions[-1].outcome.series AS new_series
    FROM latest_statements JOIN cutoffs USING (date), state.renames
    WHERE state.known(since, until, known_at_seq) AND stated >= first_date AND stated < end_date
        AND new_series <> series AND state.outlasts(series, state.yymmdd(stated))
)
SELECT DISTINCT account, renamed.*, EXISTS (
    FROM state.adjusted_names AS acted
    WHERE acted.series = renamed.series AND acted.date = acted_on AND acted.ends
        AND state.known(since, until, known_at_seq)
) AS ends
FROM log.holding_loaded JOIN renamed USING (load, attempt, series)
WHERE date = stated AND qty <> 0
