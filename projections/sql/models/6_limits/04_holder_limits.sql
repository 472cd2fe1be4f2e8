-- The limits that were given for one holder. Its exercise limit is its position limit, unless it
-- has its own.
-- grain: date, holder, symbol
-- reads: adjusted_limits
SELECT
    date, holder, symbol, min(adjusted_limit) FILTER (NOT is_exercise) AS own_limit,
    coalesce(min(adjusted_limit) FILTER (is_exercise), own_limit) AS own_exercise_limit
FROM adjusted_limits WHERE holder IS NOT NULL
GROUP BY date, holder, symbol
