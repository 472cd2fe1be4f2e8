-- Rule 412 during the day: each time that a holder went into breach, with the change that did it.
-- Groups, limits and deltas are as they stood at the close.
-- grain: a holder, symbol, side and instant
-- reads: limit_counts(judged_book = instant_books, book = day_steps), instants
WITH breaches AS (
    FROM limit_counts JOIN instants USING (holder_key, symbol, instant) WHERE breach
)
SELECT began.* EXCLUDE (date, instant, instant_before, holder_key)
FROM breaches AS began
ANTI JOIN (SELECT holder_key, symbol, side, instant AS instant_before FROM breaches)
    USING (holder_key, symbol, side, instant_before)
ORDER BY holder, holder_key, symbol, side, instant
