-- Each option fill against its book's middle, before it and some seconds later. Each middle is that
-- of the day's last two-sided quote by then.
-- grain: trade_id, side, seconds
-- reads: parties, middles, trading_ends
WITH instants AS (
    SELECT shard, date, venue, series, epoch_ns(time) AS instant, arg_max(middle, seq) AS later
    FROM middles GROUP BY ALL
), horizons AS (
    SELECT own.*, middle, seconds, epoch_ns(own.time) + seconds * 1000000000 AS instant
    FROM (FROM parties WHERE state.is_option(series)) AS own
    ASOF LEFT JOIN middles USING (shard, date, venue, series, seq)
    CROSS JOIN (SELECT unnest([1, 10, 60, 300])::BIGINT AS seconds)
)
SELECT
    trade_id, time, date, series, member, account, side, qty, price, liquidity, seconds, middle,
    later, (sign(bought) * (later - middle))::DECIMAL(18, 5) AS markout,
    (sign(bought) * (later - price))::DECIMAL(18, 5) AS edge,
    coalesce(horizons.instant > epoch_ns(ended), false) AS cut_short
FROM horizons
ASOF LEFT JOIN instants USING (shard, date, venue, series, instant)
LEFT JOIN trading_ends USING (shard, date, symbol)
