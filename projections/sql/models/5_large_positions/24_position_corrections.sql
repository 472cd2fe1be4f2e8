-- Each listed option position of an earlier day that is now known to be otherwise than it was at
-- the last answer: in its size, in its cover, or in whether it was reportable.
-- grain: date, account, series
-- reads: late_accounts, circle(chosen = late_accounts)
-- reads: option_positions(chosen = late_accounts, scope = circle, cutoffs = late_days,
-- reads: holders = holders) as positions_now
-- reads: option_positions(chosen = late_accounts, scope = circle, cutoffs = answered_days,
-- reads: holders = holders) as positions_then
-- materialized: table
-- empty without: late_accounts
-- columns: date DATE, account VARCHAR, series VARCHAR, was BIGINT, now BIGINT,
-- columns: was_reportable BOOLEAN, is_reportable BOOLEAN
SELECT
    date, account, series, coalesce(old.long_qty - old.short_qty, 0) AS was,
    coalesce(new.long_qty - new.short_qty, 0) AS now,
    old.reportable IS TRUE AS was_reportable, new.reportable IS TRUE AS is_reportable
FROM positions_now AS new FULL JOIN positions_then AS old USING (date, account, series)
SEMI JOIN (FROM circle WHERE is_whole) USING (account)
WHERE was <> now OR was_reportable <> is_reportable
    OR (is_reportable AND old.covered_qty <> new.covered_qty)
