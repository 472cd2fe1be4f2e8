-- Rule 413(a)(1) to (6): the tenths of contracts that each paragraph exempts. Hedges that exempt
-- two contracts with one lot go first, and the largest lots first. No contract or share serves two.
-- grain: instant, holder_key, symbol, side, paragraph
-- reads: marked_exposure, option_pairs
WITH stock AS (
    SELECT
        instant, holder_key, symbol, abs(sum(qty)) AS shares,
        if(sum(qty) > 0, 'bearish', 'bullish') AS side
    FROM marked_exposure WHERE put_call IS NULL AND NOT is_neutral
    GROUP BY instant, holder_key, symbol
), wanted AS (
    SELECT
        *, unnest([1, 2, 3]) AS turn,
        unnest([if(side = 'bullish', 2, 3), if(side = 'bearish', 4, 5), 1]) AS paragraph,
        unnest([synthetics - boxes, collars, contracts - 2 * synthetics - 2 * collars]) AS units,
        unnest([2, 2, 1]) AS contracts_each
    FROM option_pairs JOIN stock USING (instant, holder_key, symbol, side)
), served AS (
    SELECT *, shares + units * deliverable - sum(units * deliverable) OVER (
        PARTITION BY instant, holder_key, symbol ORDER BY turn, deliverable DESC, tenths, expiry
        ROWS UNBOUNDED PRECEDING
    ) AS shares_left
    FROM wanted
)
SELECT instant, holder_key, symbol, side, paragraph, sum(exempt) AS tenths
FROM (
    SELECT
        instant, holder_key, symbol, side, paragraph,
        least(units, greatest(shares_left, 0) // deliverable) * contracts_each * tenths AS exempt
    FROM served
    UNION ALL
    SELECT instant, holder_key, symbol, side, 6, 2 * boxes * tenths FROM option_pairs
)
WHERE exempt > 0
GROUP BY ALL
