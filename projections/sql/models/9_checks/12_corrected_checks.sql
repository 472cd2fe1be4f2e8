-- The recorded checks whose part of the file a later load has taken the place of. A file of fills
-- with ids may only add to its dates, so it must have taken over the earlier file's fills.
-- grain: seq
-- reads: cutoffs, recorded_checks, state.loads, state.fills
WITH fills AS (
    SELECT load, fills.date, bool_or(state.known(since, until, known_at_seq)) AS stands
    FROM state.fills SEMI JOIN recorded_checks USING (load), cutoffs GROUP BY ALL
), own AS (
    SELECT seq, bool_or(stands) AS has_fills_standing
    FROM recorded_checks JOIN fills USING (load)
    WHERE date BETWEEN first_date AND last_date GROUP BY seq
), by_id AS (
    SELECT checks.seq
    FROM recorded_checks AS checks JOIN state.fills USING (source, fill_id), cutoffs
    WHERE fills.load > checks.load AND state.known(since, until, known_at_seq)
)
SELECT DISTINCT seq
FROM recorded_checks AS checks LEFT JOIN own USING (seq)
JOIN state.loads AS later USING (kind, source), cutoffs
WHERE later.load > checks.load AND state.known(since, until, known_at_seq) AND CASE
    WHEN kind <> 'fills' THEN (dates[1], dates[-1]) IS NOT DISTINCT FROM (first_date, last_date)
        AND (len(dates) > 0 OR later.file = checks.file OR later.sha256 = checks.sha256)
    WHEN has_fills_standing IS NOT NULL THEN NOT has_fills_standing
    ELSE seq IN (FROM by_id) OR (
        dates[1] <= first_date AND dates[-1] >= last_date
        AND ('fill_id' NOT IN fields OR replaces OR later.file = checks.file)
    )
END
