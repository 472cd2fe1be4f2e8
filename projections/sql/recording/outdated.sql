-- Records each new `position` that is stamped before one that its holding already has. $after has
-- each shard's last old event.
INSERT INTO state.outdated
WITH late AS (
    FROM state.entries
    WHERE seq > ($after::BIGINT[])[shard + 1] AND command = 'position' AND stamped < time
)
SELECT shard, seq, account, series, stamped
FROM late SEMI JOIN (FROM state.entries WHERE command = 'position') AS other
    ON other.account = late.account AND other.series = late.series AND other.seq < late.seq
    -- A stamp beyond the clock was a mistyped year, from which the clock has come back.
    AND other.stamped > late.stamped AND other.stamped <= late.time;
