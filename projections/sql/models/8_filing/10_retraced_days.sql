-- Those days, as they are now known.
-- grain: date
-- reads: cutoffs, earlier_days, retraced_accounts
-- materialized: table
FROM earlier_days
WHERE date >= (SELECT min(first_date) FROM retraced_accounts) AND date < (SELECT date FROM cutoffs)
