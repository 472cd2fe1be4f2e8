-- The steps of each holder whose contracts or net delta could pass the limit, with the balance
-- after each. The steps of one `instant` take effect together.
-- grain: a holder_key and a step
-- reads: near_limits(judged_book = limited_steps, book = day_steps), holders(book = day_steps)
-- reads: class_limits
-- materialized: table
WITH timed AS (
    SELECT *, dense_rank() OVER (ORDER BY phase, time NULLS LAST, together) AS instant
    FROM near_limits
), runs AS (
    -- A `position` or a statement sets the holding, so the sum starts again there.
    SELECT *, count(*) FILTER (cause IN ('position', 'statement'))
        OVER (PARTITION BY account, series, symbol ORDER BY instant) AS run
    FROM timed
), owned AS (
    FROM (
        SELECT *, sum(qty) OVER (PARTITION BY account, series, symbol, run ORDER BY instant)
            ::BIGINT AS balance
        FROM runs
    ) JOIN holders USING (date, account)
), suspects AS (
    SELECT holder_key, symbol
    FROM (
        SELECT holder_key, symbol, delta_hedged, max(abs(balance) * tenths) AS most
        FROM owned GROUP BY holder_key, symbol, account, series, delta_hedged
    ) JOIN class_limits USING (symbol)
    GROUP BY holder_key, symbol, lowest_limit
    HAVING sum(most) > 10 * lowest_limit OR bool_or(delta_hedged)
)
FROM owned SEMI JOIN suspects USING (holder_key, symbol)
