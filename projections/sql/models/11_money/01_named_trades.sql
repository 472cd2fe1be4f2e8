-- Each trade that stands, as `series_terms` wants it. A corporate action can change a name's terms
-- within a day, so a trade in such a name says which command it was.
-- grain: trade_id
-- reads: log.trade, state.corrections, state.adjusted_names
-- materialized: never
SELECT
    trade.* REPLACE (
        DATE '9999-12-31' AS date, coalesce(corrections.price, trade.price) AS price
    ),
    trade.date AS as_of,
    if(
        series IN (SELECT series FROM state.adjusted_names),
        state.command_number(shard, trade.seq), 0
    ) AS command
FROM log.trade LEFT JOIN state.corrections USING (trade_id)
WHERE corrections.seq IS NULL OR corrections.price IS NOT NULL
