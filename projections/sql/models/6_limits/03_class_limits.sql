-- Rules 412 and 414: each class's parameters, with its limits. No holder has a position limit below
-- `lowest_limit`. Four indexes have none by default (assumed), and nor has a FLEX root.
-- grain: date, symbol
-- reads: classes, adjusted_limits
WITH limits AS (
    SELECT
        date, symbol, min(adjusted_limit) FILTER (NOT is_exercise) AS lowest,
        min(adjusted_limit) FILTER (holder IS NULL AND NOT is_exercise) AS given,
        min(adjusted_limit) FILTER (holder IS NULL AND is_exercise) AS of_exercises
    FROM adjusted_limits GROUP BY date, symbol
)
SELECT
    classes.*,
    coalesce(given, if(
        symbol IN ('SPX', 'NDX', 'RUT', 'VIX') OR state.is_flex(symbol),
        state.no_limit(), state.default_position_limit()
    )) AS position_limit,
    coalesce(of_exercises, position_limit) AS exercise_limit,
    least(lowest, position_limit) AS lowest_limit
FROM classes LEFT JOIN limits USING (date, symbol)
