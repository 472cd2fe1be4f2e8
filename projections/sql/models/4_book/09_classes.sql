-- Each class's parameters: its own, or else the defaults.
-- grain: date, symbol
-- reads: cutoffs, log.class_set, state.conventions, state.root_terms
-- materialized: table
WITH own AS (
    SELECT date, class_set.* FROM log.class_set, cutoffs
    WHERE NOT carried AND seq <= sent_seqs[shard + 1]
    QUALIFY row_number() OVER (PARTITION BY date, symbol ORDER BY time DESC, seq DESC) = 1
)
SELECT
    date, symbol, index_symbol, index_ratio,
    coalesce(report_threshold, state.default_report_threshold()) AS report_threshold,
    coalesce(hedge_threshold, state.default_hedge_threshold()) AS hedge_threshold,
    coalesce(otc_limit_multiple, state.default_otc_limit_multiple()) AS otc_limit_multiple
FROM (
    SELECT unnest([root, symbol]) AS symbol FROM state.conventions
    UNION SELECT symbol FROM state.root_terms
) CROSS JOIN cutoffs
LEFT JOIN own USING (date, symbol)
