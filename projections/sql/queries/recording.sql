-- What building/recording.py, days.py and cutoffs.py ask.

-- name: day_events
SELECT shard, seq, date, 'opened' FROM log.day_opened
UNION ALL SELECT shard, seq, date, if(provisional, 'provisional', 'closed') FROM log.day_closed
UNION ALL SELECT shard, seq, date, 'finalized' FROM log.finalized
ORDER BY seq;

-- name: forget_unclosed
DELETE FROM state.changes WHERE list_contains($shards::INTEGER[], shard) AND close_seq IS NULL;

-- name: actions
SELECT DISTINCT shard, action_seq FROM log.holding_adjusted ORDER BY ALL;

-- name: first_moves
-- Each shard's first event after its own in $after that moves a holding between days.
SELECT shard, min(seq) FROM (
    SELECT shard, seq FROM log.position_set UNION ALL SELECT shard, seq FROM log.away_filled
    UNION ALL SELECT shard, seq FROM log.exercised
    UNION ALL SELECT shard, seq FROM log.trade_corrected
    UNION ALL SELECT shard, seq FROM log.holding_adjusted
)
WHERE seq > list_min($after::BIGINT[]) AND seq > ($after::BIGINT[])[shard + 1] GROUP BY shard;

-- name: load_entries
FROM (SELECT unnest([since, until]) AS seq, load, attempt, kind, source FROM state.loads)
WHERE seq > $after ORDER BY seq;

-- name: earlier_statements
-- Those that new rows are unchanged from. Each is before any that may in turn stand on it.
SELECT earlier_load, earlier_attempt, sum(len(earlier_lines)) AS lines
FROM log.unchanged_loaded WHERE seq > $after GROUP BY ALL ORDER BY ALL;
