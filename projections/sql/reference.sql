-- One row per trading day.
CREATE VIEW days (
    date,    -- The trading date, in New York.
    status,  -- open, closed, or provisional where the latest day was closed so that it can resume.
    opened,  -- When it opened, UTC.
    closed   -- When it closed, UTC; NULL while it is open.
) AS
WITH by_shard AS (
    SELECT
        opened.date,
        opened.time AS opened,
        closes.time AS closed,
        coalesce(closes.seq < opened.seq, true) AS is_open,
        closes.provisional AND opened.date = max(opened.date) OVER () AS is_provisional
    FROM (
        SELECT shard, date, max(seq) AS seq, min(time) AS time FROM log.day_opened GROUP BY ALL
    ) AS opened
    LEFT JOIN state.closes AS closes USING (shard, date)
), by_day AS (
    SELECT
        date,
        min(opened) AS opened,
        max(closed) AS closed,
        -- A shard that is behind has yet to close the day, and its positions would be missed.
        bool_or(is_open) OR count(*) < (SELECT shards FROM state.definition) AS is_open,
        bool_or(is_provisional) AS is_provisional
    FROM by_shard
    GROUP BY date
)
SELECT
    date,
    CASE WHEN is_open THEN 'open' WHEN is_provisional THEN 'provisional' ELSE 'closed' END,
    opened,
    CASE WHEN NOT is_open THEN closed END
FROM by_day
ORDER BY date;

-- One row per account, as it now stands.
CREATE VIEW accounts (
    account,        -- The account.
    member,         -- The member that carries it.
    kind,           -- customer, firm or market_maker.
    "group",        -- Names the accounts that act in concert.
    name,           -- The owner's name.
    address,        -- The owner's address.
    tax_id,         -- The owner's tax id.
    delta_hedged,   -- Whether it relies on the delta-neutral exemption.
    affiliate       -- Whether its owner is the member's affiliate.
) AS
SELECT account, member, kind, "group", name, address, tax_id, delta_hedged, affiliate
FROM log.account_set
WHERE NOT carried
QUALIFY row_number() OVER (PARTITION BY account ORDER BY shard, seq DESC) = 1;

-- One row per series that has ever been listed.
CREATE VIEW contracts (
    series,     -- The series, as an unpadded OSI symbol.
    symbol,     -- Its class.
    expiry,     -- The expiry date.
    put_call,   -- call or put.
    strike,     -- The strike price.
    multiplier  -- Shares per contract.
) AS
SELECT series, symbol, expiry, put_call, strike, arg_max(multiplier, seq)
FROM log.series_listed
WHERE NOT carried
GROUP BY ALL;
