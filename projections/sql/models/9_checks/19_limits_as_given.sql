-- The classes whose limit has no date and was multiplied by a split, with the limit as given.
-- grain: symbol
-- reads: classes, adjusted_limits
-- materialized: table
SELECT classes.*, stated_limit AS position_limit, stated_limit AS lowest_limit, adjusted_limit
FROM classes JOIN adjusted_limits USING (date, symbol)
WHERE is_undated AND NOT is_default AND adjusted_limit > stated_limit
    AND holder IS NULL AND is_exercise IS NOT TRUE
