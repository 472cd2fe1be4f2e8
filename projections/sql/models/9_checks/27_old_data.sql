-- Warns of figures that are carried forward from an earlier day.
-- grain: warning
-- reads: cutoffs, latest_statements, known_fills, log.day_closed
WITH latest AS (
    SELECT max(known_on) AS known_on
    FROM (
        SELECT stated AS known_on FROM latest_statements
        UNION ALL SELECT as_of FROM known_fills
        UNION ALL
        SELECT day_closed.date FROM log.day_closed, cutoffs WHERE seq = close_seqs[shard + 1]
    )
)
SELECT format('The latest statement of the source ''{}'' is that of {}.', source, stated) AS warning
FROM latest_statements WHERE stated < date
UNION ALL
SELECT 'The ledger has no statement, fill or trading day ' || coalesce(
    'after ' || known_on || ' and up to this day, so its holdings are carried forward.',
    'up to ' || date || '.'
)
FROM latest, cutoffs WHERE known_on IS NULL OR known_on < date
