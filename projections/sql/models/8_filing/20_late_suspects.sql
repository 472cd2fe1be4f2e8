-- The days that are now known to have had a holder near a limit, among the accounts that changed.
-- grain: date
-- reads: late_accounts
-- reads: near_limits(chosen = late_accounts, scope = circle, cutoffs = late_days,
-- reads: holders = holders)
-- materialized: table
-- empty without: late_accounts
-- columns: date DATE
SELECT DISTINCT date FROM near_limits
