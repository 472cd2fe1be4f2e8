-- The checks that nobody has acknowledged with the facts that they now have.
-- grain: a check
-- reads: cutoffs, raised_checks, log.acknowledged
FROM raised_checks AS raised
ANTI JOIN (FROM log.acknowledged, cutoffs WHERE seq <= known_at_seq) AS closed
    ON (closed."check", closed.facts) = (raised."check", raised.facts)
    AND closed.account IS NOT DISTINCT FROM raised.account
    AND closed.series IS NOT DISTINCT FROM raised.series
