-- Each breach at an earlier close that is now known to be otherwise than it was at the last answer.
-- grain: date, holder_key, symbol, side
-- reads: late_accounts
-- reads: limit_counts(chosen = late_accounts, scope = circle, cutoffs = late_days,
-- reads: holders = holders) as counts_now
-- reads: limit_counts(chosen = late_accounts, scope = circle, cutoffs = answered_days,
-- reads: holders = holders) as counts_then
-- materialized: table
-- empty without: late_accounts
-- columns: date DATE, holder_key VARCHAR, symbol VARCHAR, side VARCHAR, was BIGINT, now BIGINT,
-- columns: "limit" BIGINT, was_breach BOOLEAN, is_breach BOOLEAN
SELECT
    date, holder_key, symbol, side, coalesce(old.counted, 0) AS was,
    coalesce(new.counted, 0) AS now, if(new.date IS NULL, old."limit", new."limit") AS "limit",
    old.breach IS TRUE AS was_breach, new.breach IS TRUE AS is_breach
FROM counts_now AS new FULL JOIN counts_then AS old USING (date, holder_key, symbol, side)
WHERE was_breach <> is_breach OR (is_breach AND was <> now)
