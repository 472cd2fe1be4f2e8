-- The other checks of files: rows that were passed over, totals that disagree, and half of a
-- corporate action. Files that overlap can each have the same one.
-- grain: a check
-- reads: standing_checks, broker_adjustments
-- materialized: table
-- empty without: standing_checks
-- columns: "check" VARCHAR, account VARCHAR, series VARCHAR, detail VARCHAR, facts VARCHAR
SELECT
    "check", account, series,
    arg_max(format('{} (load {}), line {}: {}', file, load, line, facts), seq) AS detail,
    format('{}: {}', source, facts) AS facts
FROM standing_checks
WHERE "check" <> 'unread_column' AND (
    -- Once the ledger has the action, the broker's row no longer counts.
    "check" <> 'unmatched_adjustment'
    OR (account, series, first_date) IN (SELECT (account, series, as_of) FROM broker_adjustments)
)
GROUP BY "check", account, series, source, standing_checks.facts
