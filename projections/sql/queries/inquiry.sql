-- What `explain`, `what-if` and `report compliance` ask of the tables.

-- name: trade
SELECT shard, command_seq, series FROM log.trade WHERE trade_id = $trade_id;

-- name: nearest_trades
SELECT trade_id FROM log.trade ORDER BY abs(trade_id - $trade_id), 1 LIMIT 3;

-- name: fills
-- Between two complex orders it is the package that is allocated, at its net price.
SELECT
    trade.* EXCLUDE (time), epoch_ns(trade.time) AS time, strategy, package.price AS net,
    package.buy_member IS NOT NULL AND package.sell_member IS NOT NULL AS is_complex,
    if(is_complex, package.price, trade.price) AS level,
    if(is_complex, package.qty, trade.qty) AS share
FROM log.trade LEFT JOIN log.package USING (shard, package_id, command_seq)
WHERE shard = $shard AND command_seq = $command_seq AND series = $series
ORDER BY trade.seq;

-- name: corrections
SELECT price FROM log.trade_corrected WHERE trade_id = $trade_id AND NOT carried ORDER BY seq;

-- name: responses
SELECT order_id FROM log.accepted WHERE responds_to IN ($buy_order_id, $sell_order_id);

-- name: demo_trade
-- The PMM's entitlement against two others, at the price that was shared among most parties.
SELECT trade_id, series, seq FROM log.trade
QUALIFY tier = 'primary' AND package_id IS NULL AND aggressor IS NOT NULL
ORDER BY count(*) OVER (PARTITION BY command_seq, series, price) DESC, trade_id LIMIT 1;

-- name: flags
SELECT
    'flag' AS kind, flags.rule, flags.time, flags.trade_id, flags.venue, flags.series, price, qty,
    flags.member, names.id, concat_ws(': ', reason, detail) AS detail, flags.shard, flags.seq
FROM surveillance_flags AS flags
LEFT JOIN log.trade USING (trade_id)
ASOF LEFT JOIN state.order_names AS names
    ON names.order_id = flags.order_id AND names.member = flags.member AND names.seq <= flags.seq
WHERE epoch_ns(flags.time) >= $start AND epoch_ns(flags.time) < $end;

-- name: members
-- What a what-if compares. Only the profit counts stock legs.
SELECT
    member, sum(contracts)::BIGINT AS contracts, sum(net)::BIGINT AS net_contracts,
    sum(premium) AS premium, sum(profit) AS profit, sum(fees) AS fees,
    sum(rejects)::BIGINT AS rejects
FROM (
    SELECT member, qty AS contracts, bought AS net, premium
    FROM {{ parties(cutoffs = latest_cutoff) }} WHERE state.is_option(series)
    UNION ALL BY NAME SELECT member, pnl AS profit, fees FROM pnl
    UNION ALL BY NAME SELECT member, 1 AS rejects FROM rejects WHERE member IS NOT NULL
)
GROUP BY member;
