-- The latest statement of each source that has fills, and the one before it.
-- grain: source
-- reads: cutoffs, latest_statements, state.statements, state.fills
-- materialized: table
SELECT
    source, stated, latest.load, latest.attempt, known_at_seq, max(earlier.date) AS stated_before,
    arg_max(earlier.load, earlier.date) AS load_before,
    arg_max(earlier.attempt, earlier.date) AS attempt_before
FROM latest_statements AS latest JOIN cutoffs USING (date)
JOIN state.statements AS earlier USING (source)
WHERE earlier.date < stated AND state.known(since, until, known_at_seq) AND EXISTS (
    FROM state.fills
    WHERE fills.source = latest.source AND fills.date <= stated
        AND state.known(fills.since, fills.until, known_at_seq)
)
GROUP BY ALL
