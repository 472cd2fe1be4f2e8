-- The accounts whose recorded changes are not the whole story, with the source that lists each.
-- grain: account
-- reads: deliveries(cutoffs = latest_cutoff), state.loaded_accounts, state.changes
-- reads: state.adjusted_names
-- materialized: table
SELECT account, min(source) AS source
FROM (
    FROM state.loaded_accounts
    UNION ALL
    SELECT account, NULL FROM deliveries WHERE shard IS NOT NULL
    UNION ALL
    SELECT account, NULL FROM state.changes
    WHERE series IN (
        SELECT series FROM state.adjusted_names WHERE until = state.never() AND NOT is_recorded
    )
)
GROUP BY account
