-- Rule 412: each class's parameters, with its position limit.
-- grain: date, symbol
-- reads: classes, adjusted_limits
SELECT classes.*, coalesce(adjusted_limit, state.default_position_limit()) AS position_limit
FROM classes LEFT JOIN adjusted_limits USING (date, symbol)
