-- What trading cost and earned, by all that is known now. Each model is named in double braces.

-- One row per party to a trade, with its premium, its fee and the quote before.
CREATE VIEW fills (
    trade_id,    -- The trade.
    shard,       -- The shard that trades the class.
    seq,         -- The trade event's number in its shard.
    time,        -- When it traded, UTC.
    date,        -- The trading date.
    venue,       -- ISE or GEMINI.
    symbol,      -- The class.
    series,      -- The series; for a stock leg, the stock's symbol.
    member,      -- The party's member.
    account,     -- Its account.
    id,          -- The member's id for the order; NULL for a quote.
    capacity,    -- Its capacity.
    side,        -- buy or sell.
    qty,         -- Contracts, or a stock leg's shares.
    price,       -- The price per share, after any adjustment.
    liquidity,   -- maker, taker, opening in a rotation, or cross for a cross's own two sides.
    premium,     -- Dollars received. A buyer's is below zero.
    fee,         -- Dollars paid for the whole fill. It is 0 where no loaded fee applies.
    bid,         -- The book's best bid before the trade; NULL where there was none.
    ask,         -- Its best offer, likewise.
    package_id,  -- The package, where this is a leg of one.
    fee_load,    -- The load that gave the fee; NULL if none did.
    fee_line     -- The fee's line in that file.
) AS
FROM {{ quoted_fills(cutoffs = latest_cutoff) }};

-- One row per option fill and horizon, with how the market then moved. Prices are per share.
CREATE VIEW markouts (
    trade_id,      -- The trade.
    time,          -- When it traded, UTC.
    date,          -- The trading date.
    series,        -- The series.
    member,        -- The party's member.
    account,       -- Its account.
    side,          -- buy or sell.
    qty,           -- Contracts.
    price,         -- The price.
    liquidity,     -- maker, taker, cross or opening.
    seconds,       -- The horizon: 1, 10, 60 or 300.
    middle,        -- The middle of the day's last two-sided quote before the trade, if any.
    later_middle,  -- That of the last at the horizon.
    markout,       -- How far the middle moved in the party's favour.
    edge,          -- How much better the party's price was than the later middle.
    cut_short      -- Whether trading, or the ledger, ends before the horizon.
) AS
FROM {{ fill_markouts(cutoffs = latest_cutoff) }};

-- One row per account and trading day, with the profit of its trades in dollars.
CREATE VIEW pnl (
    date,           -- The trading date.
    account,        -- The account.
    member,         -- The member through which it last traded.
    premium,        -- Received less paid that day.
    fees,           -- Paid that day, less rebates.
    value,          -- What the day added to the value of its holdings.
    pnl,            -- The day's profit: premium, less fees, plus value.
    closing_value,  -- Its holdings at the middle of the day's last two-sided quote.
    without_quote,  -- Contracts and shares held that had no such quote, and so took the price of
                    -- the day's last trade, or else an earlier day's value.
    without_fee     -- Contracts traded to which no loaded fee applies.
) AS
FROM {{ profits(cutoffs = latest_cutoff) }};
