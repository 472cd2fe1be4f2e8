-- A statement that differs from what was expected. A split pays cash for a fraction of a share. An
-- account that moved to another source between the two statements is in only one of them.
-- grain: a source, account and series
-- reads: statement_pairs, expected_amounts, log.holding_loaded, state.account_moves
-- materialized: table
-- empty without: statement_pairs
-- columns: "check" VARCHAR, account VARCHAR, series VARCHAR, detail VARCHAR
WITH amounts AS (
    SELECT source, account, series, qty AS said, 0 AS expected, 1 AS divisor
    FROM log.holding_loaded JOIN statement_pairs USING (load, attempt)
    WHERE date = stated AND NOT otc
    UNION ALL
    SELECT source, account, series, 0, qty, divisor FROM expected_amounts
)
SELECT 'break' AS "check", account, series, format(
    'The statement of {} (load {}) has {}, and that of {} with the fills since gives {}.',
    stated, load, state.plain(sum(said)), stated_before, state.plain(state.total(expected, divisor))
) AS detail
FROM amounts JOIN statement_pairs USING (source)
ANTI JOIN state.account_moves AS moves ON moves.account = amounts.account
    AND state.known(since, until, known_at_seq) AND date > stated_before AND date <= stated
WHERE state.outlasts(series, state.yymmdd(stated))
    AND NOT regexp_full_match(series, '[A-Z]{4}X')  -- a mutual fund, which statements leave out
GROUP BY account, series, stated, stated_before, load
HAVING abs(sum(said) - state.total(expected, divisor)) >= if(max(divisor) > 1, 1, 0.000001)
