-- The days on which any of those accounts may have changed, as they are now known.
-- grain: date
-- reads: earlier_days, late_accounts
-- materialized: table
FROM earlier_days SEMI JOIN (SELECT DISTINCT first_date, last_date FROM late_accounts)
    ON date BETWEEN first_date AND last_date
