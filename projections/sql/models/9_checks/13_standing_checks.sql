-- The recorded checks that bear on the day. Only a source's latest statement does. What is wrong in
-- a row of fills stops mattering once a later statement has given the account's holdings.
-- grain: seq
-- reads: cutoffs, recorded_checks, corrected_checks, latest_statements, account_sources
-- materialized: table
-- empty without: recorded_checks
-- columns: seq BIGINT, load BIGINT, source VARCHAR, file VARCHAR, line BIGINT, "check" VARCHAR,
-- columns: heading VARCHAR, account VARCHAR, series VARCHAR, facts VARCHAR, first_date DATE
SELECT
    seq, checks.load, checks.source, file, line, "check", heading, account, series, facts,
    first_date
FROM recorded_checks AS checks CROSS JOIN cutoffs
LEFT JOIN account_sources AS owned USING (account)
LEFT JOIN latest_statements AS latest
    ON latest.source = if(kind = 'fills', coalesce(owned.source, checks.source), checks.source)
WHERE CASE
    WHEN kind = 'holdings' THEN
        latest.load = checks.load AND stated BETWEEN first_date AND last_date
    WHEN first_date > cutoffs.date OR seq IN (SELECT seq FROM corrected_checks) THEN false
    ELSE kind <> 'fills' OR "check" = 'unread_column' OR NOT coalesce(stated > last_date, false)
END
