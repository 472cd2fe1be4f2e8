-- The fee that applies to each kind of option fill. The row that names most of member, symbol and
-- venue wins, then the one that names its capacity and liquidity, and then the latest.
-- grain: date, venue, symbol, root, member, capacity, liquidity
-- reads: parties, main.loaded_fees
SELECT kinds.*, rates.fee AS rate, load AS fee_load, line AS fee_line
FROM (
    SELECT DISTINCT date, venue, symbol, state.root_of(series) AS root, member, capacity, liquidity
    FROM parties WHERE state.is_option(series)
) AS kinds
JOIN main.loaded_fees AS rates ON coalesce(rates.date <= kinds.date, true)
    AND coalesce(rates.member = kinds.member, true)
    AND coalesce(rates.symbol IN (kinds.symbol, root), true)
    AND coalesce(rates.venue = kinds.venue, true)
    AND coalesce(rates.capacity = kinds.capacity, true)
    AND coalesce(rates.liquidity = kinds.liquidity, true)
QUALIFY 1 = row_number() OVER (
    PARTITION BY kinds
    ORDER BY list_count([rates.member, rates.symbol, rates.venue]) DESC, rates.member IS NULL,
        rates.symbol IS NULL, rates.symbol <> root, rates.capacity IS NULL, rates.liquidity IS NULL,
        rates.date DESC NULLS LAST
)
