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
JOIN state.closes AS closes ON closes.shard = holdings.shard AND closes.seq = holdings.close_seq;
