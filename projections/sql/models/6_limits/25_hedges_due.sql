-- A report is due when a side first passes the threshold, and whenever it has grown since the last
-- by 2,500 contracts, or by 5,000 if none of its accounts is a customer's (assumed).
-- grain: holder_key, symbol, side
-- reads: large_sides, holders, hedge_days
-- reads: large_sides(chosen = large_holders, asked = hedge_days, scope = circle, holders = holders)
-- reads: as earlier_sides
-- materialized: table
-- empty without: large_sides
-- columns: holder_key VARCHAR, symbol VARCHAR, side VARCHAR, due BOOLEAN
WITH RECURSIVE days AS (
    SELECT date, row_number() OVER (ORDER BY date DESC) AS days_back
    FROM (SELECT date FROM hedge_days UNION SELECT date FROM large_sides)
), run AS (
    FROM (FROM large_sides UNION ALL FROM earlier_sides) JOIN days USING (date)
    JOIN (
        SELECT holder_key, if(bool_or(kind = 'customer'), 2500, 5000) AS step
        FROM holders GROUP BY holder_key
    ) USING (holder_key)
    QUALIFY days_back = row_number() OVER (PARTITION BY holder_key, symbol, side ORDER BY days_back)
), reports AS (
    SELECT
        holder_key, symbol, side, max(days_back) AS sent, arg_max(contracts, days_back) AS reported
    FROM run GROUP BY holder_key, symbol, side
    UNION ALL
    SELECT holder_key, symbol, side, max(days_back), arg_max(contracts, days_back)
    FROM reports JOIN run USING (holder_key, symbol, side)
    WHERE days_back < sent AND contracts >= reported + step
    GROUP BY holder_key, symbol, side
)
SELECT holder_key, symbol, side, min(sent) = 1 AS due FROM reports GROUP BY ALL
