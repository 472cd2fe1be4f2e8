-- The records that each reject names, of those that were sent before it came. One whose id fits
-- none names all of its account and series in that day's filing, or else the last that took effect
-- then.
-- grain: load, line, seq
-- reads: known_rejects, filed_records
-- materialized: table
-- empty without: known_rejects
-- columns: load BIGINT, line BIGINT, seq BIGINT, reason VARCHAR
SELECT load, line, seq, reason
FROM (
    SELECT load, reject.line, seq, reason, filing, 1 AS way
    FROM known_rejects AS reject JOIN filed_records AS sent USING (record)
    WHERE filing < since AND coalesce(reject.account = sent.account, true)
        AND coalesce(reject.series = sent.series, true)
    UNION ALL
    SELECT load, reject.line, seq, reason, filing, if(reject.date = sent.date, 2, 3)
    FROM known_rejects AS reject JOIN filed_records AS sent USING (account, series)
    WHERE filing < since AND sent.record IS NOT NULL AND reject.date IN (sent.date, effective_date)
)
QUALIFY rank() OVER (PARTITION BY load, line ORDER BY way, filing DESC) = 1
