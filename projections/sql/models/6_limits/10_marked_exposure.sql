-- The exposure, with whether Rule 413(a)(7) measures each row by its delta.
-- grain: instant, holder_key, account, series, is_otc, symbol
-- reads: exposure, net_deltas
SELECT exposure.*, delta_hedged AND net_delta IS NOT NULL AS is_neutral
FROM exposure LEFT JOIN net_deltas USING (instant, holder_key, symbol, unit)
