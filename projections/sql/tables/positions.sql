-- The public views of the models. Each model is named in double braces.

-- Every holding at the close of each business day, net per account and series, up to the latest
-- date that the ledger knows. A final day is as it was when it became final.
CREATE VIEW positions (
    date,      -- The day.
    account,   -- The account.
    series,    -- The series, as an unpadded OSI symbol, or the underlying's symbol for shares.
    long_qty,  -- Contracts or whole shares held long.
    short_qty  -- Contracts or whole shares held short.
) AS
WITH asked AS (
    SELECT date, false AS restated FROM state.position_days, state.known_dates
    WHERE date >= first_date
), carried AS (
    FROM state.carried SEMI JOIN asked USING (date)
)
SELECT date, account, series, greatest(qty, 0), greatest(-qty, 0)
FROM {{ holdings(carried_amounts = carried) }} WHERE NOT is_otc;

-- Every change to a holding, outside a trading day that is still open. Summed through the latest
-- date, they give its positions. Where a load names the account, they are by all that is known now.
CREATE VIEW position_changes (
    date,            -- The day whose close first included it; in a loaded account, the day on which
                     -- it took effect.
    account,         -- The account.
    series,          -- The series, or the underlying's symbol for shares.
    shard,           -- The shard that recorded it.
    seq,             -- The event that made it.
    time,            -- Its time, UTC, if it has one.
    cause,           -- trade, position, away_fill, route, exercise, assignment, bust,
                     -- corporate_action, expiry, or a load's fill, adjustment or statement.
    trade_id,        -- The trade, for a trade or a bust.
    effective_date,  -- When it took effect; for a bust, the trade's date.
    change,          -- Contracts or whole shares added. The first of a statement's lots has the
                     -- change of them all.
    balance,         -- The holding after it: long above zero, short below.
    load,            -- The load, for a fill or a statement.
    file,            -- That load's file.
    line,            -- The line of that file; NULL where a statement closed the holding by leaving
                     -- it out.
    fill_id,         -- The source's id for the fill.
    order_id         -- The source's id for the order.
) AS
SELECT * EXCLUDE (step) FROM {{ trail }};

-- One row per series that has been listed or loaded, with its terms as they last stood.
CREATE VIEW contracts (
    series,            -- The series, as an unpadded OSI symbol.
    symbol,            -- Its class, under the symbol that the class now has.
    expiry,            -- The expiry date.
    put_call,          -- call or put.
    strike,            -- The strike price.
    multiplier,        -- What its premium and strike are multiplied by.
    shares,            -- Shares that a contract delivers, or whose value it pays.
    settlement,        -- physical or cash.
    also_delivers,     -- Any cash or second security that a contract delivers too.
    last_trading_day,  -- The last business day on which it trades.
    assumed            -- Whether its root looks adjusted, and nothing has given its terms.
) AS
FROM {{ contract_terms(cutoffs = latest_cutoff) }};

-- One row per account, as it now stands.
CREATE VIEW accounts (
    account,        -- The account.
    member,         -- The member that carries it; UNKNOWN where nothing has said.
    kind,           -- customer, firm or market_maker.
    "group",        -- Names the accounts that act in concert. Several groups have semicolons
                    -- between them.
    name,           -- The owner's name.
    address,        -- The owner's whole address, with commas between its parts.
    tax_id,         -- The owner's tax id.
    delta_hedged,   -- Whether it relies on the delta-neutral exemption.
    affiliate,      -- Whether its owner is the member's affiliate.
    street,         -- The address's first line, or all of it if it came in one piece.
    address2,       -- Its second line.
    city,           -- Its city.
    state,          -- Its state or province.
    postcode,       -- Its postcode.
    country         -- Its country.
) AS
WITH loaded AS (SELECT DATE '9999-12-31' AS date, account FROM state.loaded_accounts)
SELECT
    account, member, kind, "group", name, address, tax_id, delta_hedged, affiliate, street,
    address2, city, state, postcode, country
FROM {{ owners(cutoffs = latest_cutoff, book = loaded) }};

-- The terms that the series which traded on a day had then, by all that is known now.
CREATE MACRO state.traded_terms(day) AS TABLE
WITH named AS (
    SELECT DATE '9999-12-31' AS date, day AS as_of, 0 AS command, series
    FROM log.trade WHERE trade.date = day
)
SELECT series, symbol, multiplier FROM {{ series_terms(cutoffs = latest_cutoff) }};

-- One row per record that was sent to the clearing house. One with no series is of a membership.
CREATE VIEW filings (
    date,            -- The business day of its filing.
    record,          -- Its id.
    status,          -- stands, rejected, or superseded by a later record.
    action,          -- add, modify or delete.
    account,         -- The account.
    "group",         -- Its groups, with semicolons between them.
    series,          -- The series.
    side,            -- bullish or bearish.
    long_qty,        -- Contracts held long.
    short_qty,       -- Contracts held short.
    covered_qty,     -- The short contracts that shares cover.
    effective_date,  -- The day from which it is true.
    reason           -- Why it was rejected.
) AS
FROM {{ filing_statuses(cutoffs = latest_cutoff) }};
