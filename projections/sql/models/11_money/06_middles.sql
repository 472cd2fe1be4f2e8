-- The middle of each two-sided quote. What a close leaves, once orders have expired, is no quote.
-- grain: shard, seq
-- reads: log.top_of_book, log.day_opened, log.day_closed
-- materialized: never
SELECT
    shard, top.seq, top.time, date, venue, series, ((bid + ask) * 0.5)::DECIMAL(18, 5) AS middle
FROM (
    FROM log.top_of_book ANTI JOIN log.day_closed USING (shard, command_seq, time)
    WHERE bid IS NOT NULL AND ask IS NOT NULL
) AS top
ASOF JOIN log.day_opened USING (shard, seq)
