-- Warns of an exercise or assignment of more than was held, which the matcher cannot refuse. A
-- loaded account has no order within a day, so its close is what is judged.
-- grain: warning
-- reads: cutoffs, days_notices, book, accounts_in_loads, state.changes
WITH notices AS (
    SELECT account, series, cause, balance
    FROM state.changes, cutoffs
    WHERE cause IN ('exercise', 'assignment') AND state.is_option(series)
        AND seq <= sent_seqs[shard + 1]
        AND if(seq <= close_seqs[shard + 1], changes.date, as_of) = cutoffs.date
    UNION ALL
    SELECT account, series, action, NULL
    FROM days_notices JOIN cutoffs ON as_of = date WHERE shard IS NULL AND action <> 'expiry'
)
SELECT DISTINCT format(
    'An {} of {} in account ''{}'' was for more than the account held.', cause, series, account
) AS warning
FROM notices LEFT JOIN (FROM book WHERE NOT is_otc) USING (account, series)
WHERE if(account IN (FROM accounts_in_loads), qty, balance) * if(cause = 'exercise', -1, 1) > 0
