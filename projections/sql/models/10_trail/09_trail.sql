-- Every change to a holding, outside a trading day that is still open.
-- grain: a change
-- reads: traded_trail, loaded_trail
FROM traded_trail UNION ALL BY NAME FROM loaded_trail
