-- The rejected records that no later filing has made good.
-- grain: seq
-- reads: named_records, answered_records
-- materialized: table
-- empty without: named_records
-- columns: seq BIGINT, record VARCHAR, action VARCHAR, account VARCHAR, series VARCHAR,
-- columns: effective_date DATE, reason VARCHAR
SELECT seq, record, action, account, series, effective_date, reason
FROM answered_records AS rejected
ANTI JOIN answered_records AS later
    ON later.account = rejected.account AND later.filing > rejected.filing
    AND state.subject(later.series, later.groups) = state.subject(rejected.series, rejected.groups)
    AND (later.effective_date <= rejected.effective_date OR later.series IS NULL)
WHERE is_rejected
