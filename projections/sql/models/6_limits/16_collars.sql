-- Each call and put of a holder that could form a collar, in the classes that have a stock price.
-- grain: holder_key, call_account, call_series, put_account, put_series
-- reads: options, holders, stock_prices
-- materialized: table
WITH held AS (
    FROM options SEMI JOIN stock_prices USING (symbol) JOIN holders USING (date, account)
)
SELECT
    holder_key, symbol, side, calls.strike AS call_strike, puts.strike AS put_strike,
    calls.series AS call_series, puts.series AS put_series,
    calls.account AS call_account, puts.account AS put_account
FROM held AS calls JOIN held AS puts USING (holder_key, symbol, side, expiry)
WHERE calls.put_call = 'call' AND puts.put_call = 'put' AND calls.strike > puts.strike
