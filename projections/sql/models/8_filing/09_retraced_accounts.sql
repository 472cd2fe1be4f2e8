-- The accounts whose earlier days the filing must go over again, each from its `first_date`.
-- grain: an account and a day
-- reads: cutoffs, late_accounts, open_rejects, list_differences
-- materialized: table
SELECT DISTINCT account, series, first_date FROM (
    SELECT account, NULL AS series, first_date FROM late_accounts
    UNION ALL SELECT account, series, effective_date FROM open_rejects WHERE series IS NOT NULL
    UNION ALL SELECT account, series, effective_date FROM list_differences
)
WHERE first_date < (SELECT date FROM cutoffs)
