-- Holders who are in breach if such a limit was already the one from after the split.
-- grain: a row of limit_counts
-- reads: limits_as_given, holder_limits
-- reads: limit_counts(class_limits = limits_as_given, judged_book = near_limits)
-- materialized: table
-- empty without: limits_as_given
-- columns: "check" VARCHAR, account VARCHAR, series VARCHAR, detail VARCHAR
SELECT 'multiplied_limit' AS "check", holder AS account, symbol AS series, format(
    'Its {} side of {} is over the undated limit of {}, and within it only because a split made it '
        || '{}. `load contracts --date` gives the true one.',
    side, counted, "limit", adjusted_limit
) AS detail
FROM limit_counts JOIN limits_as_given USING (symbol)
ANTI JOIN (FROM holder_limits WHERE own_limit IS NOT NULL) USING (holder, symbol)
WHERE breach AND counted <= adjusted_limit
