-- The part of the book whose holders could be in breach, which is all that needs the full count.
-- grain: a row of judged_book
-- reads: judged_book, holders, class_limits
-- materialized: table
WITH suspects AS (
    SELECT date, holder_key
    FROM (
        SELECT date, account, symbol, sum(abs(qty) * tenths) AS tenths
        FROM judged_book WHERE NOT is_otc GROUP BY ALL
    )
    JOIN holders USING (date, account) JOIN class_limits USING (date, symbol)
    GROUP BY date, holder_key, symbol, lowest_limit
    HAVING sum(tenths) > 10 * lowest_limit OR bool_or(delta_hedged)
)
FROM judged_book
SEMI JOIN (FROM holders SEMI JOIN suspects USING (date, holder_key)) USING (date, account)
