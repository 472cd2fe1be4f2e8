-- Rule 413(a)(7): the net delta of each aggregation unit's delta-hedged accounts, in shares and in
-- contracts. It is NULL if any delta is missing, which forfeits the exemption.
-- grain: instant, holder_key, symbol, unit
-- reads: exposure, classes
WITH own AS (
    SELECT
        date, instant, holder_key, unit, symbol, bool_and(is_occ_maker) AS is_occ_maker,
        if(count(delta) = count(*), sum(qty::DECIMAL(28, 0) * deliverable * delta), NULL) AS shares,
        sum(abs(qty) * tenths) FILTER (NOT is_otc) AS all_tenths,
        sum(abs(qty)::HUGEINT * deliverable) FILTER (put_call IS NOT NULL AND NOT is_otc)
            AS all_shares
    FROM exposure WHERE delta_hedged
    GROUP BY ALL
), funds AS (
    -- A fund takes in its index's options. Those serve one hedge: that of the first such fund.
    SELECT
        instant, holder_key, unit, symbol, index_symbol,
        shares + index_shares::DECIMAL(28, 4) * index_ratio::DECIMAL(11, 4) AS with_index
    FROM own JOIN classes USING (date, symbol)
    JOIN (SELECT instant, holder_key, unit, symbol AS index_symbol, shares AS index_shares FROM own)
        USING (instant, holder_key, unit, index_symbol)
    WHERE shares IS NOT NULL AND index_shares IS NOT NULL
    QUALIFY row_number() OVER (
        PARTITION BY instant, holder_key, unit, index_symbol ORDER BY symbol
    ) = 1
), alone AS (
    SELECT own.*, if(is_spent, 0, coalesce(with_index, shares)) AS own_delta
    FROM own
    LEFT JOIN funds USING (instant, holder_key, unit, symbol)
    LEFT JOIN (
        SELECT instant, holder_key, unit, index_symbol AS symbol, true AS is_spent FROM funds
    ) USING (instant, holder_key, unit, symbol)
), correlated AS (
    -- Funds on one index offset each other, and never add up. Those with options go first.
    SELECT
        instant, holder_key, unit, symbol, own_delta / index_ratio AS units,
        abs(sum(units) OVER family - sum(units) OVER side) AS against,
        coalesce(sum(abs(units)) OVER (
            side ORDER BY all_tenths IS NULL, symbol ROWS UNBOUNDED PRECEDING EXCLUDE CURRENT ROW
        ), 0) AS spent,
        (index_ratio * greatest(against - spent, 0))::DECIMAL(28, 4) AS room
    FROM alone JOIN classes USING (date, symbol)
    WHERE index_symbol IS NOT NULL AND index_ratio > 0 AND own_delta <> 0
    WINDOW family AS (PARTITION BY instant, holder_key, unit, index_symbol),
        side AS (PARTITION BY instant, holder_key, unit, index_symbol, own_delta > 0)
)
SELECT
    date, instant, holder_key, symbol, unit, is_occ_maker, all_tenths IS NOT NULL AS has_listed,
    own_delta - sign(own_delta) * least(abs(own_delta), coalesce(room, 0)) AS net_delta,
    -- Rounded up, over the shares that the average contract delivers. That is 100 unless some are
    -- adjusted, so an adjustment leaves the figure alone.
    CASE
        WHEN coalesce(all_shares, 0) IN (0, 10 * all_tenths)
            THEN state.rounded_up(ceil(abs(net_delta))::HUGEINT, 100)
        ELSE state.rounded_up(
            ceil(abs(net_delta)::DECIMAL(28, 8) * 10000)::HUGEINT * all_tenths, 100000 * all_shares
        )
    END AS delta_contracts
FROM alone LEFT JOIN correlated USING (instant, holder_key, unit, symbol)
