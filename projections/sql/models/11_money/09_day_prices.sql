-- The price that values each series or stock on a day: the last middle, or else the last trade. It
-- is filed under the `name` that all corporate actions lead to, of which one unit of `series` has
-- become `factor` over `divisor`.
-- grain: as_of, name
-- reads: middles, named_trades, renames, log.underlying_reported, log.day_opened
WITH seen AS (
    SELECT date AS as_of, shard, seq, series, middle AS price, true AS is_quoted FROM middles
    UNION ALL
    SELECT date, shard, stock.seq, symbol, coalesce((bid + ask) * 0.5, price) AS mark, true
    FROM log.underlying_reported AS stock ASOF JOIN log.day_opened USING (shard, seq)
    WHERE mark IS NOT NULL AND NOT carried
    UNION ALL
    SELECT as_of, shard, seq, series, price, false FROM named_trades
), adjusted AS (
    SELECT seen.*, state.adjusted(series, actions, as_of, shard, seq) AS now
    FROM seen LEFT JOIN renames USING (series)
)
SELECT
    DATE '9999-12-31' AS date, as_of, now.series AS name,
    unnest(arg_max({
        'series': series, 'command': state.command_number(shard, seq), 'price': price,
        'is_quoted': is_quoted, 'factor': now.factor, 'divisor': now.divisor
    }, is_quoted::INTEGER * state.everything() + seq))
FROM adjusted
GROUP BY as_of, now.series
