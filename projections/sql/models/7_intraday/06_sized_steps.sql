-- The steps with their terms, in the form of a book.
-- grain: a step
-- reads: day_steps, series_terms(named = day_steps)
SELECT
    day_steps.*, coalesce(symbol, series) AS symbol, false AS is_otc, expiry, strike, put_call,
    coalesce(deliverable, 1) AS deliverable, tenths, also_delivers, is_unlimited
FROM day_steps LEFT JOIN series_terms USING (series)
