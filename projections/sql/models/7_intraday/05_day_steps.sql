-- Each holding's steps through the day, in three phases: what it opened with, the day's moves, and
-- a statement. Whatever its fills were, a loaded account ends the day as the book has it.
-- A statement that lists contracts on their expiry day shows that they were held that day too.
-- grain: a step
-- reads: cutoffs, holdings(cutoffs = eve_cutoff) as opening, days_moves, book, accounts_in_loads
-- reads: expiring
-- materialized: table
WITH moves AS (
    SELECT 0 AS phase, account, series, qty, 'carried' AS cause FROM opening WHERE NOT is_otc
    UNION ALL BY NAME
    SELECT 1 AS phase, * FROM days_moves
), stated AS (
    SELECT 2 AS phase, account, series, coalesce(qty, 0) AS qty, 'statement' AS cause
    FROM (
        SELECT DISTINCT account, series FROM moves, cutoffs
        WHERE state.outlasts(series, state.yymmdd(date))
    )
    FULL JOIN (FROM book WHERE NOT is_otc) USING (account, series)
    SEMI JOIN accounts_in_loads USING (account)
    UNION ALL
    SELECT 2, account, series, qty, 'statement' FROM expiring
)
SELECT date, terms_date AS as_of, 0 AS command, steps.*
FROM (FROM moves UNION ALL BY NAME FROM stated) AS steps, cutoffs
