-- What the retraced accounts and their partners held on those days. A row with no date stands for
-- each position that they have had on file, and may not have held at all.
-- grain: date, account, series
-- reads: retraced_accounts, retraced_days, file_entries, circle(chosen = retraced_accounts)
-- reads: owed_positions(chosen = retraced_accounts, scope = circle, cutoffs = retraced_days)
-- materialized: table
-- empty without: retraced_accounts
-- columns: date DATE, account VARCHAR, series VARCHAR, side VARCHAR, long_qty BIGINT,
-- columns: short_qty BIGINT, covered_qty BIGINT, is_on_file BOOLEAN, groups VARCHAR[],
-- columns: caveat VARCHAR
FROM (
    SELECT * EXCLUDE (details) FROM owed_positions
    UNION ALL BY NAME
    SELECT DISTINCT account, series FROM file_entries
    WHERE state.outlasts(series, (SELECT state.yymmdd(min(date)) FROM retraced_days))
)
SEMI JOIN (FROM circle WHERE is_whole) USING (account)
