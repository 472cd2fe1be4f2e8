-- Each holding that outlasts its day's close. A fraction of a share is left off.
-- grain: date, account, series, is_otc
-- reads: amounts, scope
SELECT date, account, series, is_otc, trunc(state.total(qty, divisor))::BIGINT AS qty
FROM amounts
WHERE account IN (SELECT account FROM scope) OR NOT EXISTS (FROM scope)
GROUP BY date, account, series, is_otc
HAVING abs(state.total(amounts.qty, divisor)) >= 1 AND state.outlasts(series, state.yymmdd(date))
