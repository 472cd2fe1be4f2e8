-- Breaches of a limit that may not be the class's own.
-- grain: a row of limit_counts
-- reads: near_limits, limit_counts(judged_book = near_limits), adjusted_limits
-- materialized: table
-- empty without: near_limits
-- columns: "check" VARCHAR, account VARCHAR, series VARCHAR, detail VARCHAR
WITH breaches AS (
    SELECT counts.*, is_default, was_split
    FROM limit_counts AS counts LEFT JOIN adjusted_limits AS given
        ON given.symbol = counts.symbol AND coalesce(given.holder = counts.holder, true)
        AND is_exercise IS NOT TRUE
    WHERE breach
    QUALIFY rank() OVER (PARTITION BY holder_key, counts.symbol ORDER BY given.holder) = 1
)
SELECT 'default_limit' AS "check", holder AS account, symbol AS series, format(
    'Its {} side of {} breaches a limit of {}, which {}.', side, counted, "limit",
    if(coalesce(is_default, true), 'is the default, and may not be the class''s own',
        'was set before a split')
) AS detail
FROM breaches WHERE coalesce(is_default OR was_split, true)
