-- Collars that had an option in the money when they were set up, which is when either last grew.
-- Cboe's list of hedges bars those. ISE's text was not at hand, so they stay exempt and are
-- flagged.
-- grain: holder_key, symbol, side
-- reads: collars, collar_legs, stock_prices
-- materialized: table
-- empty without: collars
-- columns: holder_key VARCHAR, symbol VARCHAR, side VARCHAR, collar_flag VARCHAR
WITH dated AS (
    SELECT collars.*, unnest(greatest(calls.grown, puts.grown))
    FROM collars
    JOIN collar_legs AS calls ON (calls.account, calls.series) = (call_account, call_series)
    JOIN collar_legs AS puts ON (puts.account, puts.series) = (put_account, put_series)
), day_prices AS (
    SELECT symbol, as_of, arg_min(first_price, priced_at) AS opening, max(priced_at) AS last_at
    FROM stock_prices GROUP BY ALL
), priced AS (
    -- The last price of that day before it, or else the first. One with no time takes the last.
    SELECT timed.*, coalesce(last_price, opening) AS stock_price
    FROM (
        SELECT *, coalesce(time, last_at) AS set_up FROM dated JOIN day_prices USING (symbol, as_of)
    ) AS timed
    ASOF LEFT JOIN stock_prices AS prices
        ON prices.symbol = timed.symbol AND prices.as_of = timed.as_of AND set_up >= priced_at
)
SELECT holder_key, symbol, side, min(format(
    '{} was in the money when its collar was set up on {}, with the stock at {}',
    if(stock_price > call_strike, call_series, put_series), as_of, stock_price::VARCHAR
)) AS collar_flag
FROM priced
WHERE stock_price NOT BETWEEN put_strike AND call_strike
GROUP BY ALL
