-- The accounts whose past may have changed since the last answer, and on which days. It is quick,
-- and may have more than did change. If it is empty, as on most days, the past is not worked out.
-- grain: an account and a span of days
-- reads: earlier_days, restated_accounts, redescribed_accounts, state.fills, state.changes
-- materialized: table
WITH bounds AS (
    SELECT min(was_seq) AS least_seq, arg_min(was_counted_seqs, date) AS least_seqs
    FROM earlier_days
), fills AS (
    SELECT account, date AS as_of, since, until FROM state.fills
    WHERE greatest(since, until) > (SELECT least_seq FROM bounds)
), commands AS (
    SELECT account, as_of, shard, seq FROM state.changes, bounds WHERE seq > least_seqs[shard + 1]
)
SELECT account, first_date, coalesce(last_date, state.forever()) AS last_date FROM restated_accounts
UNION ALL
SELECT account, min(first_date), state.forever() FROM (
    FROM redescribed_accounts
    UNION ALL
    SELECT account, as_of FROM fills ASOF JOIN earlier_days ON as_of <= date
    WHERE since <= known_at_seq AND if(until <= known_at_seq, until, since) > was_seq
    UNION ALL
    SELECT account, as_of FROM commands ASOF JOIN earlier_days ON as_of <= date
    WHERE seq > was_counted_seqs[shard + 1] AND seq <= counted_seqs[shard + 1]
)
GROUP BY account
