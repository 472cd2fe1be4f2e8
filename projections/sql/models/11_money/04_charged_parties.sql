-- Each party with its fee, which is zero for shares and where no row applies.
-- grain: trade_id, side
-- reads: parties, fee_rates
-- materialized: never
SELECT
    own.* EXCLUDE (root), coalesce(qty::HUGEINT * rate, 0)::DECIMAL(38, 6) AS fee,
    fee_load, fee_line
FROM (SELECT *, state.root_of(series) AS root FROM parties) AS own
LEFT JOIN fee_rates USING (date, venue, symbol, root, member, capacity, liquidity)
