-- Each party with the best bid and offer that its book showed before the trade.
-- grain: trade_id, side
-- reads: charged_parties, log.top_of_book
SELECT
    trade_id, shard, own.seq, own.time, date, venue, symbol, series, member, account, id, capacity,
    side, qty, price, liquidity, premium, fee, bid, ask, package_id, fee_load, fee_line
FROM (FROM charged_parties) AS own
ASOF LEFT JOIN log.top_of_book USING (shard, venue, series, seq)
