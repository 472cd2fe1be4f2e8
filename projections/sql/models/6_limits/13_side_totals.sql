-- Each holder's tenths of contracts on each side: all that are `listed`, those that are `neutral`,
-- and the `otc` options that hedge it. `equivalent` contracts count in place of the neutral ones.
-- grain: instant, holder_key, symbol, side
-- reads: marked_exposure, net_deltas
SELECT
    date, instant, holder_key, symbol, side, sum(listed) AS listed, sum(neutral) AS neutral,
    sum(otc) AS otc, sum(equivalent) AS equivalent
FROM (
    SELECT
        date, instant, holder_key, symbol,
        state.side_of(if(is_otc, -qty, qty), put_call) AS side,  -- OTC hedges the other side
        if(is_otc, 0, abs(qty) * tenths) AS listed, if(is_neutral, listed, 0) AS neutral,
        if(is_otc AND NOT is_neutral, abs(qty) * tenths, 0) AS otc, 0 AS equivalent
    FROM marked_exposure WHERE put_call IS NOT NULL
    UNION ALL
    SELECT
        date, instant, holder_key, symbol, if(net_delta > 0, 'bullish', 'bearish'), 0, 0, 0,
        delta_contracts
    FROM net_deltas WHERE has_listed AND net_delta <> 0
)
GROUP BY ALL
