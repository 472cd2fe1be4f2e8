-- The projector's own tables. They are not part of the public interface.

-- Times are stored as UTC. This gives the clock time in New York, to the nanosecond.
CREATE MACRO new_york(utc) AS make_timestamp_ns(
    epoch_ns(utc)
    + epoch_ns(timezone('America/New_York', timezone('UTC', utc::TIMESTAMP)))
    - epoch_ns(utc::TIMESTAMP)
);

-- The UTC of a time that is written with its offset, to the nanosecond. A plain cast would drop the
-- offset.
CREATE MACRO utc(written) AS make_timestamp_ns(
    epoch_ns(regexp_replace(written::VARCHAR, '\.[0-9]+', '')::TIMESTAMPTZ)
    + rpad(regexp_extract(written::VARCHAR, '\.([0-9]+)', 1), 9, '0')::BIGINT
);

-- Identifies the definitions that built this file.
CREATE TABLE state.definition (
    fingerprint VARCHAR,  -- A hash of the SQL.
    shards INTEGER        -- How many shards the ledger has.
);

-- How far each shard's events are loaded. It commits together with their rows.
CREATE TABLE state.loaded (
    shard INTEGER,        -- The shard.
    next_offset BIGINT,   -- Where the next event is in the log.
    events BIGINT,        -- The number of the last event loaded.
    digest VARCHAR        -- The shard's digest at that event.
);

-- Every holding at every close. Each close is built from the one before, with the day's changes.
CREATE TABLE state.holdings (
    shard INTEGER,      -- The shard that trades the class.
    close_seq BIGINT,   -- The day_closed event.
    date DATE,          -- The trading date.
    account VARCHAR,    -- The account.
    series VARCHAR,     -- The series, or the underlying's symbol for shares.
    qty BIGINT          -- Long above zero, short below.
);

-- Every change that a trade or a command made to a holding. Each close records those since the
-- last. Those sent after the last close are here too, with no close yet.
CREATE TABLE state.changes (
    shard INTEGER,        -- The shard that trades the class.
    close_seq BIGINT,     -- The day_closed event.
    date DATE,            -- The trading date.
    account VARCHAR,      -- The account.
    series VARCHAR,       -- The series, or the underlying's symbol for shares.
    seq BIGINT,           -- The event that made it.
    time TIMESTAMP_NS,    -- Its time, UTC.
    cause VARCHAR,        -- What kind of event that was.
    trade_id BIGINT,      -- The trade, for a trade or a bust.
    package_id BIGINT,    -- The package, for a leg.
    effective_date DATE,  -- When it took effect, if its event says.
    as_of DATE,           -- That date, or else the day on which it was sent.
    change BIGINT,        -- Contracts or shares added.
    balance BIGINT        -- The holding after it.
);

-- The day on which an event was sent. `opened` is the event that opened the trading day `day`.
CREATE MACRO state.as_of(seq, time, opened, day) AS
CASE WHEN seq > opened THEN day ELSE least(new_york(time)::DATE, day) END;

-- The holdings at each span's last close, with the changes recorded so far for its next. No close
-- is before the date `since`.
CREATE MACRO state.held(spans, since) AS TABLE
SELECT shard, account, series, sum(qty)::BIGINT AS qty
FROM (
    SELECT shard, account, series, qty FROM state.holdings JOIN query_table(spans) USING (shard)
    WHERE date >= since AND close_seq = last_close
    UNION ALL
    SELECT shard, account, series, change FROM state.changes JOIN query_table(spans) USING (shard)
    WHERE (date >= since OR date IS NULL) AND close_seq IS NOT DISTINCT FROM this_close
)
GROUP BY shard, account, series;

-- The hash chain before the first event, and at each close and each entry of the back office, which
-- the reports cite.
CREATE TABLE state.digests (
    shard INTEGER,  -- The shard.
    seq BIGINT,     -- The event.
    digest VARCHAR  -- The shard's digest at that event.
);

-- Each entry of a holding by command, with the time that its sender gave it.
CREATE VIEW state.entries (
    shard,    -- The shard that trades the class.
    seq,      -- Its event.
    command,  -- position, away_fill, exercise, assignment or otc_position.
    account,  -- The account.
    series,   -- The series, or the underlying's symbol for shares.
    time,     -- The matcher's clock, UTC.
    stamped   -- The command's own stamp, UTC.
) AS
SELECT shard, entry.seq, command, account, series, entry.time, coalesce(stamped, entry.time)
FROM (
    SELECT shard, seq, command_seq, time, 'position' AS command, account, series
    FROM log.position_set
    UNION ALL
    SELECT shard, seq, command_seq, time, 'away_fill', account, series FROM log.away_filled
    UNION ALL
    SELECT shard, seq, command_seq, time, if(is_assignment, 'assignment', 'exercise'), account,
        series FROM log.exercised
    UNION ALL
    SELECT shard, seq, command_seq, time, 'otc_position', account, series FROM log.otc_position_set
) AS entry
LEFT JOIN log.restamped USING (shard, command_seq);

-- Each `position` that came after one with a later stamp for the same holding, and so set nothing.
CREATE TABLE state.outdated (
    shard INTEGER,        -- The shard that trades the class.
    seq BIGINT,           -- Its event.
    account VARCHAR,      -- The account.
    series VARCHAR,       -- The series, or the underlying's symbol for shares.
    stamped TIMESTAMP_NS  -- The command's own stamp, UTC.
);

-- Each day's close on each shard. A day that was resumed has closed more than once.
CREATE VIEW state.closes (
    shard,       -- The shard.
    date,        -- The trading date.
    seq,         -- The last day_closed event of that date.
    time,        -- Its time, UTC.
    provisional  -- Whether it was provisional.
) AS
SELECT shard, date, max(seq), arg_max(time, seq), arg_max(provisional, seq)
FROM log.day_closed
GROUP BY shard, date;
