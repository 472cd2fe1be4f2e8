-- The holdings that were exercised, assigned or expired on their last trading day. That counts as
-- expiry, even where the series itself expires on the weekend or holiday that follows.
-- grain: date, account, series
-- reads: days_notices, state.business_days
SELECT DISTINCT as_of AS date, account, series
FROM days_notices ASOF JOIN state.business_days AS next ON as_of < next.date
WHERE state.expiry_of(series) < next.date
