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

-- Every holding at every close. Each close is built from the one before, with the day's changes.
CREATE TABLE state.holdings (
    shard INTEGER,      -- The shard that trades the class.
    close_seq BIGINT,   -- The day_closed event.
    date DATE,          -- The trading date.
    account VARCHAR,    -- The account.
    series VARCHAR,     -- The series, or the underlying's symbol for shares.
    qty BIGINT          -- Long above zero, short below.
);

-- Every change to a holding, recorded at the close that first included it.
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
    effective_date DATE,  -- When it took effect.
    change BIGINT,        -- Contracts or shares added.
    balance BIGINT        -- The holding after it.
);

-- The holdings at the last close, with the changes recorded so far for this one.
CREATE MACRO state.held(of_shard, last_close, this_close) AS TABLE
SELECT account, series, sum(qty)::BIGINT AS qty
FROM (
    SELECT account, series, qty FROM state.holdings WHERE shard = of_shard AND close_seq = last_close
    UNION ALL
    SELECT account, series, change FROM state.changes WHERE shard = of_shard AND close_seq = this_close
)
GROUP BY account, series;

-- The hash chain at each close, which the reports cite.
CREATE TABLE state.digests (
    shard INTEGER,  -- The shard.
    seq BIGINT,     -- The day_closed event.
    digest VARCHAR  -- The shard's digest at that event.
);

-- The five business days that end on each trading day, once there has been an exercise.
CREATE TABLE state.exercise_windows (
    date DATE,       -- The trading date.
    first_date DATE  -- The first of the five.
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
