-- Adds the holdings at one close: those of the close before, moved by the events in between.
-- So the work follows the size of one day, however many days the ledger has.
INSERT INTO state.holdings
WITH this_close AS (
    SELECT date FROM log.day_closed WHERE shard = $shard AND seq = $seq
), last_close AS (
    -- A resumed day starts again from the day before, since its first close dropped what expired.
    SELECT coalesce(max(seq), 0) AS seq
    FROM log.day_closed
    WHERE shard = $shard AND seq < $seq AND date < (FROM this_close)
), fills AS (
    FROM log.trade WHERE shard = $shard AND seq > (FROM last_close) AND seq < $seq
), changes AS (
    SELECT account, series, close_seq AS seq, qty, true AS sets
    FROM state.holdings
    WHERE shard = $shard AND close_seq = (FROM last_close)
    UNION ALL
    SELECT account, series, seq, qty, true
    FROM log.position_set
    WHERE shard = $shard AND seq > (FROM last_close) AND seq < $seq
    UNION ALL
    SELECT buy_account, series, seq, qty, false FROM fills
    UNION ALL
    SELECT sell_account, series, seq, -qty, false FROM fills
), last_set AS (
    SELECT account, series, max(seq) AS seq FROM changes WHERE sets GROUP BY ALL
)
SELECT $shard, $seq, (FROM this_close), account, series, sum(qty)
FROM changes
LEFT JOIN last_set USING (account, series)
WHERE changes.seq >= coalesce(last_set.seq, 0)
  AND series NOT IN (SELECT series FROM contracts WHERE expiry <= (FROM this_close))
GROUP BY account, series
HAVING sum(qty) <> 0;
