-- Every holding at each day's close, net per account and series.
CREATE VIEW positions (
    date,      -- The trading date.
    account,   -- The account.
    series,    -- The series, as an unpadded OSI symbol, or the underlying's symbol for shares.
    long_qty,  -- Contracts or shares held long.
    short_qty  -- Contracts or shares held short.
) AS
SELECT holdings.date, account, series, greatest(qty, 0), greatest(-qty, 0)
FROM state.holdings AS holdings
JOIN state.closes AS closes ON closes.shard = holdings.shard AND closes.seq = holdings.close_seq
LEFT JOIN contracts USING (series)
WHERE expiry IS NULL OR expiry > holdings.date;

-- Every change to a holding, up to the last close. Summed through a date, they give its positions.
CREATE VIEW position_changes (
    date,            -- The trading day whose close first included it.
    account,         -- The account.
    series,          -- The series, or the underlying's symbol for shares.
    shard,           -- The shard that trades the class.
    seq,             -- The event that made it.
    time,            -- Its time, UTC.
    cause,           -- trade, position, away_fill, route, exercise, assignment, bust, corporate_action or expiry.
    trade_id,        -- The trade, for a trade or a bust.
    effective_date,  -- When it took effect; for a bust, the trade's date.
    change,          -- Contracts or shares added.
    balance          -- The holding after it: long above zero, short below.
) AS
SELECT date, account, series, shard, seq, time, cause, trade_id, effective_date, change, balance
FROM state.changes
UNION ALL
SELECT closes.date, account, series, closes.shard, closes.seq, time, 'expiry', NULL, expiry, -qty, 0
FROM state.holdings AS holdings
JOIN state.closes AS closes ON closes.shard = holdings.shard AND closes.seq = holdings.close_seq
JOIN contracts USING (series)
WHERE expiry <= holdings.date;
