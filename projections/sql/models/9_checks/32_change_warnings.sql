-- Someone who files only on this ledger's trading days would miss the changes of a day between.
-- grain: warning
-- reads: cutoffs, day_before, log.day_closed
SELECT format(
    'Changes are counted from {}, which did not trade here and has a report of its own.', eve.date
) AS warning
FROM log.day_closed AS closed, cutoffs AS today, day_before AS eve
WHERE seq <= known_at_seqs[shard + 1] AND closed.date <= today.date
GROUP BY eve.date
HAVING bool_or(closed.date = today.date)
    AND max(closed.date) FILTER (closed.date < today.date) < eve.date
