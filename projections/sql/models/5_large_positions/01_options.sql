-- Rule 415(a) is about listed options. Long calls and short puts are bullish, and the rest bearish.
-- grain: date, account, series
-- reads: book
-- materialized: never
SELECT
    date, account, series, symbol, expiry, strike, put_call, deliverable, also_delivers,
    state.side_of(qty, put_call) AS side, abs(qty) AS contracts,
    greatest(qty, 0) AS long_qty, greatest(-qty, 0) AS short_qty
FROM book
WHERE put_call IS NOT NULL AND NOT is_otc
