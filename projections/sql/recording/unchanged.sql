-- Gives log.holding_loaded the rows that the events `unchanged_loaded` after $after stand for, as
-- far as they are those of one earlier statement.
INSERT INTO log.holding_loaded
SELECT shard, new.seq, new.time, new.command_seq, new.load, new.attempt, new.line, new.date,
    account, series, qty, otc
FROM (
    SELECT seq, time, command_seq, load, attempt, date, unnest(earlier_lines) AS earlier_line,
        line - 1 + generate_subscripts(earlier_lines, 1) AS line
    FROM log.unchanged_loaded
    WHERE seq > $after AND earlier_load = $load AND earlier_attempt = $attempt
) AS new
JOIN (
    SELECT shard, line, account, series, qty, otc FROM log.holding_loaded
    WHERE load = $load AND attempt = $attempt
) AS earlier ON earlier.line = earlier_line
WHERE earlier_line <> 0
ORDER BY new.seq, new.line;
