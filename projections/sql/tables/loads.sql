-- What the loads put in force, and when the ledger learned it.

-- Every load that was recorded whole.
CREATE VIEW state.loads (
    load,      -- Its number.
    attempt,   -- The attempt whose rows it put in force.
    kind,      -- What the file holds.
    source,    -- The system or firm that it came from.
    file,      -- The file's name.
    sha256,    -- The file's SHA-256.
    rows,      -- How many rows were loaded.
    dates,     -- The dates that it is about.
    fields,    -- The fields that it has columns for.
    replaces,  -- Whether it corrects an earlier load.
    since,     -- Its event.
    until      -- The event that withdrew it.
) AS
SELECT load, attempt, kind, source, file, sha256, rows, dates, fields, replaces, seq, until
FROM log.loaded
LEFT JOIN (SELECT load, min(seq) AS until FROM log.unloaded GROUP BY load) USING (load);

-- Every reading of a load's file: the first, and each that found the same rows again.
CREATE VIEW state.readings (
    load,     -- The load.
    attempt,  -- The attempt whose checks it put in force.
    file,     -- The file's name.
    sha256,   -- The file's SHA-256.
    seq       -- Its event.
) AS
SELECT load, attempt, file, sha256, seq FROM log.loaded
UNION ALL
SELECT load, attempt, file, sha256, seq FROM log.reread;

-- The columns that the user has said are harmless in a source's files.
CREATE VIEW state.ignored_columns (
    source,   -- The source.
    heading,  -- The column, without case, spacing or punctuation.
    since,    -- The event from which that is so.
    until     -- The event that withdrew its load.
) AS
SELECT source, heading, readings.seq, until
FROM log.check_loaded JOIN state.readings USING (load, attempt) JOIN state.loads USING (load)
WHERE "check" = 'ignored_column';

-- Each time that a command or a row has put an account in a group, whether or not that still holds.
CREATE VIEW state.group_links (
    account,  -- The account.
    "group",  -- The group.
    seq,      -- Its event.
    load,     -- The load, if it is a row.
    attempt   -- The load's attempt.
) AS
FROM (
    SELECT account, "group", seq, NULL, NULL FROM log.account_set WHERE shard = 0 AND NOT carried
    UNION ALL SELECT account, "group", seq, load, attempt FROM log.account_loaded
    UNION ALL SELECT account, "group", seq, load, attempt FROM log.group_loaded
)
WHERE "group" IS NOT NULL;

-- Which load is each source's statement for each date.
CREATE TABLE state.statements (
    source VARCHAR,  -- The source.
    date DATE,       -- The business day at whose close it was true.
    load BIGINT,     -- The load.
    attempt BIGINT,  -- The load's attempt.
    since BIGINT,    -- The event that put it in force.
    until BIGINT     -- The event that replaced or withdrew it.
);

-- The source that each account belongs to, because one of that source's statements lists it.
CREATE TABLE state.account_sources (
    account VARCHAR,  -- The account.
    source VARCHAR,   -- The source.
    since BIGINT,     -- The event from which that is so.
    until BIGINT      -- The event from which it is not.
);

-- For an account that several sources have listed, each date from which it belongs to another.
CREATE TABLE state.account_moves (
    account VARCHAR,  -- The account.
    source VARCHAR,   -- The source.
    date DATE,        -- Its first statement that lists the account; -infinity for the first source.
    since BIGINT,     -- The event from which that is so.
    until BIGINT      -- The event from which it is not.
);

-- Each loaded fill once, however many files have it. A cancel that finds its fill is a reversal.
CREATE TABLE state.fills (
    seq BIGINT,           -- Its row's event.
    load BIGINT,          -- The latest load that has it.
    line BIGINT,          -- Its line in that file.
    source VARCHAR,       -- The source.
    date DATE,            -- The business day on which it took effect.
    account VARCHAR,      -- The account.
    series VARCHAR,       -- The series, or the underlying's symbol for shares.
    qty DECIMAL(18,6),    -- Contracts or shares added.
    action VARCHAR,       -- trade, transfer, exercise, assignment, expiry or adjustment.
    is_reversal BOOLEAN,  -- Whether it undoes another fill.
    delivers BOOLEAN,     -- Whether it also moves shares.
    filled TIMESTAMP_NS,  -- When it happened, UTC.
    price DECIMAL(18,6),  -- The price.
    fill_id VARCHAR,      -- The source's id for the fill.
    order_id VARCHAR,     -- The source's id for the order.
    booking VARCHAR,      -- Tells it from other fills with its id.
    is_rebooking BOOLEAN, -- Whether its file shows that its id had an earlier booking.
    cancels BIGINT,       -- The event of the fill that it undoes, if a cancel made it.
    since BIGINT,         -- The event that put it in force.
    until BIGINT          -- The event that replaced or withdrew it.
);

-- The accounts that a statement or a loaded fill names.
CREATE VIEW state.loaded_accounts (
    account,  -- The account.
    source    -- The source whose statements list it, if any.
) AS
SELECT account, min(source)
FROM (
    SELECT account, source FROM state.account_sources WHERE until IS NULL
    UNION ALL
    SELECT account, NULL FROM state.fills WHERE until IS NULL
)
GROUP BY account;

-- One row per fee that is in force. A term that is NULL stands for any.
CREATE VIEW loaded_fees (
    capacity,   -- The party's capacity.
    liquidity,  -- maker, taker, cross or opening.
    fee,        -- Dollars a contract. A rebate is below zero.
    member,     -- The party's member.
    symbol,     -- The class or the root.
    venue,      -- ISE or GEMINI.
    date,       -- The first day on which it applies.
    load,       -- The latest load that gives a fee for these terms.
    line        -- Its line in that file.
) AS
SELECT capacity, liquidity, fee, member, symbol, venue, date, load, line
FROM log.fee_loaded SEMI JOIN (FROM state.loads WHERE until IS NULL) USING (load, attempt)
QUALIFY load = max(load) OVER (PARTITION BY capacity, liquidity, member, symbol, venue, date);

-- One row per load, in the order in which they came.
CREATE VIEW loads (
    load,    -- Its number.
    kind,    -- What the file holds, such as accounts, holdings or fills.
    source,  -- The system or firm that it came from.
    date,    -- The latest date that it is about; NULL if it has none.
    file,    -- The file's name.
    sha256,  -- The file's SHA-256.
    rows,    -- How many rows were loaded.
    status   -- in_force, replaced once a correction leaves nothing of it, or unloaded.
) AS
WITH standing AS (
    FROM state.loads WHERE until IS NULL
), followed AS (
    SELECT earlier.load, bool_or(later.replaces) AS is_corrected
    FROM standing AS earlier JOIN standing AS later USING (kind, source)
    WHERE later.load > earlier.load
        AND (list_has_any(earlier.dates, later.dates) OR earlier.dates = later.dates)
    GROUP BY earlier.load
), lists_replaced AS (
    SELECT load FROM standing WHERE kind = 'groups'
    QUALIFY lead(replaces) OVER (PARTITION BY source ORDER BY load)
), deltas AS (
    SELECT max(load) AS load
    FROM log.delta_loaded JOIN standing USING (load, attempt)
    WHERE source IN (SELECT source FROM standing WHERE kind = 'deltas' AND replaces)
    GROUP BY source, date, series
), counting AS (
    SELECT load FROM state.statements WHERE until IS NULL
    UNION SELECT load FROM state.fills WHERE until IS NULL
    UNION SELECT load FROM standing WHERE kind = 'fills' AND rows = 0
    UNION SELECT max(load) FROM log.fill_loaded JOIN standing USING (load, attempt)
    WHERE action = 'cancel' GROUP BY source, fill_id
    UNION FROM deltas
    UNION SELECT load FROM loaded_fees
    UNION SELECT max(load) FROM log.action_loaded JOIN standing USING (load, attempt)
    GROUP BY date, symbol
    UNION SELECT max(load) FROM log.contract_loaded JOIN standing USING (load, attempt)
    GROUP BY date, root, holder, position_limit IS NULL, exercise_limit IS NULL
)
SELECT
    load, kind, source, dates[-1], file, sha256, rows,
    CASE
        WHEN until IS NOT NULL THEN 'unloaded'
        WHEN load IN (FROM counting) OR kind = 'accounts' THEN 'in_force'
        WHEN kind = 'groups' THEN if(load IN (FROM lists_replaced), 'replaced', 'in_force')
        WHEN kind = 'holdings' THEN 'replaced'
        -- A later file that only adds to this one has all of its fills, and is no correction.
        WHEN coalesce(is_corrected, kind = 'fills') THEN 'replaced'
        ELSE 'in_force'
    END
FROM state.loads LEFT JOIN followed USING (load)
ORDER BY load;

-- One row per loaded fill that is in force, however many files have it.
CREATE VIEW loaded_fills (
    date,      -- The business day on which it took effect.
    time,      -- When it happened, UTC, if its file says.
    account,   -- The account.
    series,    -- The series, or the underlying's symbol for shares.
    action,    -- trade, transfer, exercise, assignment, expiry or adjustment.
    qty,       -- Contracts or shares added to the holding: a sale is below zero.
    price,     -- The price, if its file says.
    fill_id,   -- The source's id for the fill.
    order_id,  -- The source's id for the order.
    source,    -- The system or firm that it came from.
    load,      -- The latest load that has it.
    line       -- Its line in that file.
) AS
SELECT date, filled, account, series, action, qty, price, fill_id, order_id, source, load, line
FROM state.fills WHERE until IS NULL;

-- One row per line of each statement that is in force.
CREATE VIEW loaded_holdings (
    date,     -- The business day at whose close it was held.
    account,  -- The account.
    series,   -- The series, or the underlying's symbol for shares.
    qty,      -- Contracts or shares, with any fraction: long above zero, short below.
    otc,      -- Whether it is an OTC option.
    source,   -- The system or firm that it came from.
    load,     -- The load.
    line      -- Its line in that file.
) AS
SELECT date, account, series, qty, otc, source, load, line
FROM log.holding_loaded JOIN state.statements USING (load, attempt, date) WHERE until IS NULL;

-- One row per check that was closed with a reason.
CREATE VIEW acknowledgements (
    seq,      -- Its event.
    date,     -- The business day on which it was open.
    "check",  -- The kind of check.
    account,  -- The check's account or holder.
    series,   -- The check's series or class.
    facts,    -- What the check found. It stays closed for as long as that is the same.
    note      -- Why it needs no correction.
) AS
SELECT seq, date, "check", account, series, facts, note FROM log.acknowledged;
