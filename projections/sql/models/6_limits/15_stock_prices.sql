-- The stock prices that the day's report knows of.
-- grain: symbol, priced_at
-- reads: cutoffs, log.underlying_reported
SELECT
    symbol, new_york(time)::DATE AS as_of, time AS priced_at,
    arg_min(stock_price, seq) AS first_price, arg_max(stock_price, seq) AS last_price
FROM cutoffs, (
    SELECT *, coalesce(price, (bid + ask) / 2)::DECIMAL(18, 4) AS stock_price
    FROM log.underlying_reported
)
WHERE NOT carried AND seq <= sent_seqs[shard + 1] AND stock_price IS NOT NULL
GROUP BY symbol, time
