-- Rule 415(b): whether and how each position above 10,000 contracts is hedged.
-- grain: a row of closing_counts
-- reads: closing_counts, hedges_due, book, holders
SELECT
    holder, symbol, side, contracts, exempt > 0 AS hedged, exempt AS hedged_contracts, exemptions,
    coalesce(shares, 0) AS shares, net_delta, delta_contracts, flags, due
FROM closing_counts
JOIN hedges_due USING (holder_key, symbol, side)
LEFT JOIN (
    SELECT holder_key, symbol, sum(qty)::BIGINT AS shares
    FROM book JOIN holders USING (account) WHERE put_call IS NULL GROUP BY ALL
) USING (holder_key, symbol)
ORDER BY holder, holder_key, symbol, side
