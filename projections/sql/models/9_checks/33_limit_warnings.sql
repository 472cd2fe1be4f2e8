-- Warns of old deltas, and of a limit with no date. That may be the limit from after a split, and
-- then it is multiplied once too often. An account's own limit is of no use to it in a group.
-- grain: warning
-- reads: deltas, adjusted_limits, book, holders
SELECT format(
    'Delta-hedged accounts hold {} series whose delta is {}.', count(*),
    coalesce('from before this day; the oldest is of ' || min(as_of), 'undated')
) AS warning
FROM deltas WHERE as_of IS NULL OR as_of < date
GROUP BY as_of IS NULL
UNION ALL
SELECT format(
    'The {}limit of {}{} is taken as {}: {} {}, multiplied by its splits. '
        || '`load contracts --date` gives the true one.',
    if(is_exercise, 'exercise ', ''), symbol, coalesce(' for ' || holder, ''), adjusted_limit,
    if(is_default, 'the default of', 'an undated'), stated_limit
)
FROM adjusted_limits SEMI JOIN book USING (symbol)
WHERE is_undated AND adjusted_limit > stated_limit
UNION ALL
SELECT DISTINCT format(
    'The own limit of {} in {} does not apply, since it counts in the group {}, which has none.',
    account, symbol, holder_key[2:]
)
FROM adjusted_limits AS own JOIN holders ON holder = account AND holder_key[1] = 'G'
SEMI JOIN book USING (account, symbol)
ANTI JOIN adjusted_limits AS joint ON (joint.holder, joint.symbol) = (holder_key[2:], own.symbol)
ORDER BY ALL
