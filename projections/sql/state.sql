-- The projector's own tables. They are not part of the public interface.
CREATE SCHEMA state;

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

-- Every holding at every close. Each close is built from the one before, by close_day.sql.
CREATE TABLE state.holdings (
    shard INTEGER,      -- The shard that trades the class.
    close_seq BIGINT,   -- The day_closed event.
    date DATE,          -- The trading date.
    account VARCHAR,    -- The account.
    series VARCHAR,     -- The series, or the underlying's symbol for shares.
    qty BIGINT          -- Long above zero, short below.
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

-- Times are stored as UTC. This gives the clock time in New York, to the nanosecond.
CREATE MACRO new_york(utc) AS make_timestamp_ns(
    epoch_ns(utc)
    + epoch_ns(timezone('America/New_York', timezone('UTC', utc::TIMESTAMP)))
    - epoch_ns(utc::TIMESTAMP)
);
