-- What `load` could not account for in each file, by its latest reading. One that is about the
-- whole file spans all of its dates.
-- grain: seq
-- reads: cutoffs, log.check_loaded, state.readings, state.loads
-- materialized: table
WITH latest AS (
    SELECT load, readings.attempt, readings.file, readings.sha256, kind, source, dates
    FROM state.readings JOIN state.loads USING (load), cutoffs
    WHERE seq <= known_at_seq AND state.known(since, until, known_at_seq)
    QUALIFY seq = max(seq) OVER (PARTITION BY load)
)
SELECT
    seq, load, kind, source, file, sha256, line, "check", heading, account, series, fill_id, facts,
    coalesce(date, dates[1]) AS first_date, coalesce(date, dates[-1]) AS last_date
FROM log.check_loaded JOIN latest USING (load, attempt)
WHERE "check" <> 'ignored_column'
