-- The rows of the filings that the day knows of, up to its own. `filing` is the filing's event.
-- grain: seq
-- reads: cutoffs, log.record_filed, log.filed
-- materialized: never
SELECT rows.*, filed.seq AS filing
FROM log.record_filed AS rows JOIN log.filed USING (date, attempt), cutoffs
WHERE filed.seq <= known_at_seq AND filed.date <= cutoffs.date
