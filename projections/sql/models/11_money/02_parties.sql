-- The buyer and the seller of each trade. Their liquidity is what the FIX gateway tells them.
-- grain: trade_id, side
-- reads: named_trades, series_terms(named = named_trades)
-- materialized: never
SELECT
    trade_id, shard, seq, time, as_of AS date, venue, coalesce(symbol, series) AS symbol, series,
    if(side = 'buy', buy_member, sell_member) AS member,
    if(side = 'buy', buy_account, sell_account) AS account,
    if(side = 'buy', buy_id, sell_id) AS id,
    if(side = 'buy', buy_capacity, sell_capacity) AS capacity,
    side, qty, price,
    CASE
        WHEN tier IN ('contra', 'auto_match') THEN 'cross'
        WHEN aggressor IS NULL THEN 'opening'
        WHEN aggressor = side THEN 'taker'
        ELSE 'maker'
    END AS liquidity,
    if(side = 'buy', qty, -qty) AS bought,
    (-bought::HUGEINT * coalesce(multiplier, 1) * price)::DECIMAL(38, 4) AS premium,
    package_id
FROM named_trades
LEFT JOIN series_terms USING (as_of, command, series)
CROSS JOIN (VALUES ('buy'), ('sell')) AS sides (side)
