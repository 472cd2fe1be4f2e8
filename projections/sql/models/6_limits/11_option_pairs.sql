-- How many synthetics, collars and boxes each holder's other options can form, in each expiry.
-- grain: instant, holder_key, symbol, side, deliverable, tenths, expiry
-- reads: marked_exposure
WITH strikes AS (
    SELECT
        instant, holder_key, symbol, state.side_of(qty, put_call) AS side, deliverable, tenths,
        expiry, strike,
        coalesce(sum(abs(qty)) FILTER (put_call = 'call'), 0) AS calls,
        coalesce(sum(abs(qty)) FILTER (put_call = 'put'), 0) AS puts
    FROM marked_exposure
    WHERE put_call IS NOT NULL AND NOT is_otc AND NOT is_neutral AND deliverable > 0
    GROUP BY ALL
), bounds AS (
    -- A call and a put on one side, at one strike, are a synthetic. What is left can form collars,
    -- whose call strike is the higher. Every collar uses a call from a given strike up or a put
    -- below it, so the smallest such count is the most collars.
    SELECT
        *, least(calls, puts) AS synthetics,
        sum(calls - synthetics) OVER (by_strike RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING)
            + sum(puts - synthetics) OVER by_strike - (puts - synthetics) AS bound
    FROM strikes
    WINDOW by_strike AS (
        PARTITION BY instant, holder_key, symbol, side, deliverable, tenths, expiry ORDER BY strike
    )
), expiries AS (
    SELECT
        instant, holder_key, symbol, side, deliverable, tenths, expiry,
        sum(calls + puts) AS contracts, sum(synthetics) AS synthetics,
        least(min(bound), sum(puts - bounds.synthetics)) AS collars
    FROM bounds
    GROUP BY ALL
)
-- A box is a synthetic on each side, in one expiry.
SELECT *, if(count(*) OVER sides = 2, min(synthetics) OVER sides, 0) AS boxes
FROM expiries
WINDOW sides AS (PARTITION BY instant, holder_key, symbol, deliverable, tenths, expiry)
