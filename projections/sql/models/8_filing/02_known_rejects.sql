-- The rows of the files of rejects that the day knows of.
-- grain: load, line
-- reads: cutoffs, log.reject_loaded, state.loads
-- materialized: table
SELECT load, line, since, record, rows.date, account, series, reason
FROM log.reject_loaded AS rows JOIN state.loads USING (load, attempt), cutoffs
WHERE state.known(since, until, known_at_seq)
