-- A statement that still has a series in the terms from before a corporate action. The old name can
-- be listed afresh, so the account must have had it all along, and not have traded it since.
-- grain: account, series
-- reads: old_series, state.statements, log.holding_loaded, state.fills
-- materialized: table
-- empty without: old_series
-- columns: "check" VARCHAR, account VARCHAR, series VARCHAR, detail VARCHAR
WITH listed AS (
    SELECT DISTINCT load, attempt, date, account, series
    FROM log.holding_loaded SEMI JOIN old_series USING (account)
    WHERE qty <> 0 AND series IN (SELECT unnest([series, new_series]) FROM old_series)
), stated AS (
    SELECT
        old.account, old.series, max(statements.date) FILTER (listed.load IS NULL) AS last_without,
        max(statements.date) FILTER (statements.date < acted_on) AS last_before
    FROM old_series AS old JOIN state.statements USING (source)
    LEFT JOIN listed ON (listed.load, listed.date) = (statements.load, statements.date)
        AND (listed.account, listed.series) = (old.account, old.series)
    WHERE statements.date <= stated AND state.known(since, until, known_at_seq)
    GROUP BY ALL
), traded AS (
    SELECT account, series, max(date) FILTER (action IN ('trade', 'transfer')) AS last_traded
    FROM state.fills JOIN old_series USING (account, series)
    WHERE date <= stated AND state.known(since, until, known_at_seq) GROUP BY ALL
)
SELECT 'unadjusted' AS "check", account, series, format(
    'The statements of ''{}'' still have it, though the corporate action of {} made it {}.',
    source, acted_on, new_series
) AS detail
FROM old_series AS old JOIN stated USING (account, series) LEFT JOIN traded USING (account, series)
WHERE NOT coalesce(last_traded >= acted_on, false)
    AND (ends OR (load, account, new_series) NOT IN (SELECT (load, account, series) FROM listed))
    AND (
        greatest(last_before, last_traded) > coalesce(last_without, DATE '-infinity')
        OR (ends AND old.stated = acted_on)
    )
