-- Rule 412: every holder's position against its limit at the close.
-- grain: a row of closing_counts
-- reads: closing_counts
SELECT * EXCLUDE (holder_key) FROM closing_counts ORDER BY holder, holder_key, symbol, side
