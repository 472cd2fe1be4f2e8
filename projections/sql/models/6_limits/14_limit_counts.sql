-- Rules 412 and 413(a): what counts against the limit on each side, and what is exempt.
-- grain: instant, holder_key, symbol, side
-- reads: side_totals, stock_hedges, net_deltas, exposure, class_limits, holder_limits
WITH hedges AS (
    SELECT
        instant, holder_key, symbol, side, sum(tenths) AS hedged,
        string_agg(format('413(a)({}): {}', paragraph, tenths // 10), '; ' ORDER BY paragraph)
            AS paragraphs
    FROM stock_hedges GROUP BY ALL
), units AS (
    SELECT
        instant, holder_key, symbol, sum(net_delta)::DECIMAL(38, 4) AS net_delta,
        sum(delta_contracts)::BIGINT AS delta_contracts, bool_and(is_occ_maker) AS is_occ_maker,
        count(net_deltas.net_delta) < count(*) AS lacks_delta
    FROM net_deltas GROUP BY ALL
), extras AS (
    SELECT
        instant, holder_key, symbol,
        string_agg(DISTINCT also_delivers, ' and ' ORDER BY also_delivers) AS extras
    FROM exposure WHERE also_delivers IS NOT NULL GROUP BY ALL
), figures AS (
    SELECT
        *, coalesce(own_limit, position_limit) AS allowed,
        listed - neutral - coalesce(hedged, 0) AS unhedged,
        -- (8). A hedge of (9) needs the shares that would exempt the contract under (1) anyway.
        least(otc, unhedged, 10 * otc_limit_multiple * allowed::HUGEINT) AS otc_hedged,
        state.whole(listed) AS contracts,
        (state.whole(unhedged - otc_hedged) + equivalent)::BIGINT AS counted
    FROM (SELECT *, holder_key[2:] AS holder FROM side_totals)
    LEFT JOIN hedges USING (instant, holder_key, symbol, side)
    LEFT JOIN units USING (instant, holder_key, symbol)
    LEFT JOIN extras USING (instant, holder_key, symbol)
    JOIN class_limits USING (date, symbol)
    LEFT JOIN holder_limits USING (date, holder, symbol)
    WHERE listed > 0 OR equivalent > 0
)
SELECT
    date, instant, holder_key, holder, symbol, side, contracts,
    greatest(contracts - counted, 0) AS exempt, counted,
    nullif(allowed, state.no_limit()) AS "limit", counted > allowed AS breach,
    -- (7)(F): a market maker on the OCC model does not report these two.
    if(is_occ_maker, NULL, net_delta) AS net_delta,
    if(is_occ_maker, NULL, delta_contracts) AS delta_contracts,
    nullif(concat_ws('; ',
        paragraphs,
        if(neutral > 0, '413(a)(7): ' || greatest(state.whole(neutral) - equivalent, 0), NULL),
        if(otc_hedged > 0, '413(a)(8): ' || otc_hedged // 10, NULL)
    ), '') AS exemptions,
    nullif(concat_ws('; ',
        if(lacks_delta, 'missing delta', NULL),
        if(exemptions IS NULL, NULL, 'hedge leaves out ' || extras)
    ), '') AS flags,
    (100 * counted::HUGEINT // "limit")::BIGINT AS used_percent
FROM figures
