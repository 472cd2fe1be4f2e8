-- The holders of those sides, by name.
-- grain: account
-- reads: large_sides
SELECT DISTINCT holder_key[2:] AS account FROM large_sides
