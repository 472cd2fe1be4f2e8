-- Every reportable position, as if none had been reported before.
-- grain: account, series
-- reads: option_positions
SELECT 'add' AS action, * FROM option_positions WHERE reportable
