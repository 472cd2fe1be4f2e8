-- Warns of old deltas, and of a limit with no date. That may be the limit from after a split, and
-- then it is multiplied once too often.
-- grain: warning
-- reads: deltas, adjusted_limits, book
SELECT format(
    'Delta-hedged accounts hold {} series whose delta is {}.', count(*),
    coalesce('from before this day; the oldest is of ' || min(as_of), 'undated')
) AS warning
FROM deltas WHERE as_of IS NULL OR as_of < date
GROUP BY as_of IS NULL
UNION ALL
SELECT format(
    'The limit of {} is taken as {}: {} {}, multiplied by its splits. '
        || '`load contracts --date` gives the true one.',
    symbol, adjusted_limit, if(is_default, 'the default of', 'an undated'), stated_limit
)
FROM adjusted_limits SEMI JOIN book USING (symbol)
WHERE is_undated AND adjusted_limit > stated_limit
ORDER BY ALL
