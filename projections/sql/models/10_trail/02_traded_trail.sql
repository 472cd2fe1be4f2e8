-- The changes to holdings in all other accounts, as they were recorded, and each expiry.
-- grain: a change
-- reads: recounted_accounts, state.changes, state.holdings, state.closes
FROM (
    SELECT
        coalesce(date, as_of) AS date, account, series, shard, seq, time, cause, trade_id,
        coalesce(effective_date, date, as_of) AS effective_date, change, balance
    FROM state.changes
    UNION ALL
    SELECT
        closes.date, account, series, closes.shard, seq, time, 'expiry', NULL,
        state.expiry_of(series), -qty, 0
    FROM state.holdings JOIN state.closes ON (closes.shard, seq) = (holdings.shard, close_seq)
    WHERE NOT state.outlasts(series, state.yymmdd(holdings.date))
) ANTI JOIN recounted_accounts USING (account)
