-- One row per fill between two parties.
CREATE VIEW trades (
    trade_id,       -- The ledger's id for the trade.
    shard,          -- The shard that trades the class.
    seq,            -- The trade event's number in its shard.
    time,           -- When it traded, UTC.
    date,           -- The trading date.
    venue,          -- ISE or GEMINI.
    series,         -- The series, as an unpadded OSI symbol.
    price,          -- The price per share.
    qty,            -- Contracts.
    buy_member,     -- The buyer's member.
    buy_account,    -- The buyer's account.
    buy_id,         -- The member's id for the buy order; NULL for a quote.
    buy_order_id,   -- The ledger's id for the buy order; NULL for a quote.
    buy_capacity,   -- The buyer's capacity.
    sell_member,    -- The seller's member.
    sell_account,   -- The seller's account.
    sell_id,        -- The member's id for the sell order; NULL for a quote.
    sell_order_id,  -- The ledger's id for the sell order; NULL for a quote.
    sell_capacity,  -- The seller's capacity.
    aggressor,      -- The incoming side, buy or sell; NULL in a rotation.
    rule,           -- The rule paragraph that gave the fill.
    tier            -- The allocation step; log.trade has its arithmetic.
) AS
SELECT
    trade_id, shard, seq, time, date, venue, series, price, qty,
    buy_member, buy_account, buy_id, buy_order_id, buy_capacity,
    sell_member, sell_account, sell_id, sell_order_id, sell_capacity,
    aggressor, rule, tier
FROM log.trade;

-- One row per order, across its replaces. Rejected orders are included.
CREATE VIEW orders (
    order_id,  -- The ledger's id for the order.
    shard,     -- The shard that trades the class.
    seq,       -- The number of the event that accepted or rejected it.
    time,      -- When it arrived, UTC.
    venue,     -- ISE or GEMINI.
    member,    -- The member.
    id,        -- The member's id for it, after any replace.
    first_id,  -- The member's id for it when it arrived.
    account,   -- The account.
    capacity,  -- For whom it was entered.
    series,    -- The series, as an unpadded OSI symbol.
    side,      -- buy or sell.
    price,     -- The limit, after any replace; NULL for a market order.
    qty,       -- Contracts, fills included, after any replace.
    tif,       -- Time in force.
    filled,    -- Contracts traded.
    status,    -- open, filled, cancelled, expired or rejected.
    reason,    -- Why it was cancelled, expired or rejected.
    rule       -- The rule paragraph for that reason.
) AS
WITH replaces AS (
    SELECT order_id, arg_max({'id': id, 'qty': qty, 'price': price}, seq) AS latest
    FROM log.replaced
    GROUP BY order_id
), fills AS (
    SELECT order_id, sum(qty)::BIGINT AS filled
    FROM (
        SELECT buy_order_id AS order_id, qty FROM log.trade
        UNION ALL
        SELECT sell_order_id, qty FROM log.trade
    )
    GROUP BY order_id
), endings AS (
    -- A reinstatement undoes the expiry before it.
    SELECT order_id, arg_max({'status': status, 'reason': reason, 'rule': rule}, seq) AS ending
    FROM (
        SELECT order_id, seq, 'cancelled' AS status, reason, rule FROM log.cancelled
        UNION ALL
        SELECT order_id, seq, 'expired', reason, rule FROM log.expired
        UNION ALL
        SELECT order_id, seq, NULL, NULL, NULL FROM log.reinstated
    )
    GROUP BY order_id
)
SELECT
    order_id, shard, seq, time, venue, member, coalesce(latest.id, id), id,
    account, capacity, series, side, coalesce(latest.price, price), coalesce(latest.qty, qty), tif,
    coalesce(filled, 0),
    coalesce(ending.status, CASE WHEN filled = coalesce(latest.qty, qty) THEN 'filled' ELSE 'open' END),
    ending.reason, ending.rule
FROM log.accepted
LEFT JOIN replaces USING (order_id)
LEFT JOIN fills USING (order_id)
LEFT JOIN endings USING (order_id)
UNION ALL
SELECT
    order_id, shard, seq, time, venue, member, id, id,
    account, capacity, series, side, price, qty, tif, 0, 'rejected', reason, rule
FROM log.rejected
WHERE order_id IS NOT NULL;

-- One row per change of a book's displayed best prices or sizes.
CREATE VIEW top_of_book (
    shard,     -- The shard that trades the class.
    seq,       -- The event's number in its shard.
    time,      -- When it changed, UTC.
    venue,     -- ISE or GEMINI.
    series,    -- The series, as an unpadded OSI symbol.
    bid,       -- The best bid; NULL where there is none.
    bid_size,  -- Contracts displayed at the bid.
    ask,       -- The best offer; NULL where there is none.
    ask_size   -- Contracts displayed at the offer.
) AS
SELECT shard, seq, time, venue, series, bid, bid_size, ask, ask_size
FROM log.top_of_book;

-- One row per command that was refused, of any type.
CREATE VIEW rejects (
    shard,        -- The shard that refused it.
    seq,          -- The rejected event's number in its shard.
    time,         -- The matcher's clock, UTC.
    command_seq,  -- The command's number in its shard.
    command,      -- The command's type.
    member,       -- The member, where the command names one.
    id,           -- The member's id for the order, where the command names one.
    series,       -- The series, where the command names one.
    reason,       -- Why, in fixed words that can be counted.
    detail,       -- The value or field at fault.
    rule          -- The rule paragraph.
) AS
WITH numbered AS (
    -- A command that names no class goes to every shard. The nth like reject on each is one reject.
    SELECT
        *,
        (command, member, id, account, series, stamped, reason, detail) AS what,
        row_number() OVER (PARTITION BY shard, what ORDER BY seq) AS nth,
        series IS NULL AND command IN (
            'member', 'account', 'open_day', 'close_day', 'tick', 'cancel', 'replace'
        ) AS is_broadcast
    FROM log.rejected
)
SELECT shard, seq, time, command_seq, command, member, id, series, reason, detail, rule
FROM numbered
WINDOW copies AS (PARTITION BY what, nth)
QUALIFY NOT is_broadcast OR (
    shard = min(shard) OVER copies
    -- An order is unknown only if it is unknown on every shard.
    AND (
        reason <> 'the member has no live order with this id' OR detail IS NOT NULL
        OR count(*) OVER copies = (SELECT shards FROM state.definition)
    )
);
