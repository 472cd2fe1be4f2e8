-- Every version of each statement that has come, changed or gone since its day was answered for.
-- `last_date` is the eve of its source's next statement.
-- grain: a statement
-- reads: earlier_days, state.statements
-- materialized: table
WITH versions AS (
    SELECT
        source, statements.date, load, attempt,
        state.known(since, until, was_seq) AS was_known,
        state.known(since, until, known_at_seq) AS is_known
    FROM state.statements ASOF JOIN earlier_days ON statements.date <= earlier_days.date
    WHERE since <= known_at_seq AND coalesce(until > was_seq, true)
)
SELECT *, min(date) FILTER (is_known) OVER (
    PARTITION BY source ORDER BY date DESC GROUPS UNBOUNDED PRECEDING EXCLUDE GROUP
) - 1 AS last_date
FROM versions
QUALIFY NOT bool_and(was_known AND is_known) OVER (PARTITION BY source, date)
