-- Each day's holdings with their terms, which is what every report reads. Shares have no put_call.
-- grain: date, account, series, is_otc
-- reads: held, series_terms(named = held)
-- materialized: table
SELECT
    date, account, series, qty, is_otc, coalesce(symbol, series) AS symbol, expiry, strike,
    put_call, coalesce(deliverable, 1) AS deliverable, tenths, is_assumed, also_delivers, delta,
    is_unlimited
FROM held LEFT JOIN series_terms USING (date, series)
