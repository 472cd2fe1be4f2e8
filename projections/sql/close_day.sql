-- Adds the holdings at one close: those of the close before, moved by the events in between.
-- So the work follows the size of one day, however many days the ledger has.
INSERT INTO state.holdings
WITH RECURSIVE this_close AS (
    SELECT date FROM log.day_closed WHERE shard = $shard AND seq = $seq
), last_close AS (
    -- A resumed day starts again from the day before, since its first close dropped what expired.
    SELECT coalesce(max(seq), 0) AS seq
    FROM log.day_closed
    WHERE shard = $shard AND seq < $seq AND date < (FROM this_close)
), settings AS (
    SELECT account, series, seq, qty FROM log.position_set WHERE shard = $shard AND seq < $seq
), fills AS (
    SELECT buy_account, sell_account, series, seq, qty
    FROM log.trade
    WHERE shard = $shard AND seq > (FROM last_close) AND seq < $seq
    UNION ALL
    -- A bust takes the trade back out, in the trade's own place in time.
    SELECT buy_account, sell_account, series, trade.seq, -qty
    FROM log.trade_corrected AS bust JOIN log.trade USING (trade_id)
    WHERE bust.shard = $shard AND bust.seq > (FROM last_close) AND bust.seq < $seq
      AND bust.price IS NULL AND NOT carried
), moves AS (
    SELECT buy_account AS account, series, seq, qty FROM fills
    UNION ALL
    SELECT sell_account, series, seq, -qty FROM fills
    UNION ALL
    SELECT account, series, seq, CASE side WHEN 'buy' THEN qty ELSE -qty END
    FROM log.route_returned
    WHERE shard = $shard AND seq > (FROM last_close) AND seq < $seq
), changes AS (
    SELECT account, series, close_seq AS seq, qty, false AS sets
    FROM state.holdings
    WHERE shard = $shard AND close_seq = (FROM last_close)
    UNION ALL
    SELECT *, true FROM settings WHERE seq > (FROM last_close)
    UNION ALL
    SELECT *, false FROM moves WHERE seq > (FROM last_close)
    UNION ALL
    -- An earlier day's trade is no part of a holding that has been set since.
    SELECT old.*, false
    FROM (FROM moves WHERE seq < (FROM last_close)) AS old
    ANTI JOIN settings
        ON (settings.account, settings.series) = (old.account, old.series) AND settings.seq > old.seq
), splits AS (
    -- Each applies to what dates from before it, and from after the one before in that series.
    SELECT
        series, new_series, factor, action_seq,
        lag(action_seq, 1, 0) OVER (PARTITION BY series ORDER BY action_seq) AS since
    FROM log.holding_adjusted
    WHERE shard = $shard AND seq < $seq
), adjusted AS (
    SELECT *, seq AS as_of FROM changes
    UNION ALL
    SELECT account, new_series, seq, qty * factor, sets, action_seq
    FROM adjusted JOIN splits ON splits.series = adjusted.series AND as_of >= since AND as_of < action_seq
), present AS (
    FROM adjusted ANTI JOIN splits ON splits.series = adjusted.series AND as_of < action_seq
), last_set AS (
    SELECT account, series, max(seq) AS seq FROM present WHERE sets GROUP BY ALL
)
SELECT $shard, $seq, (FROM this_close), account, series, sum(qty)
FROM present
LEFT JOIN last_set USING (account, series)
WHERE present.seq >= coalesce(last_set.seq, 0)
  AND series NOT IN (SELECT series FROM contracts WHERE expiry <= (FROM this_close))
GROUP BY account, series
HAVING sum(qty) <> 0;
