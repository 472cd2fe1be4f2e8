-- Rule 414: each holder's exercises in the five business days that end on the day, calls and puts
-- apart, against the position limit.
CREATE MACRO exercise_report(day) AS TABLE
WITH days AS (
    SELECT max(first_date) AS first_date FROM state.exercise_windows WHERE date = day
), exercises AS (
    SELECT shard, account, series, qty, first_date
    FROM log.exercised JOIN state.close_of(day) USING (shard), days
    WHERE seq < close_seq AND NOT is_assignment AND effective_date BETWEEN first_date AND day
)
SELECT
    holder_key[2:] AS holder, symbol, put_call, first_date, day AS last_date,
    state.whole(sum(qty * tenths)) AS contracts, position_limit AS "limit",
    contracts > position_limit AS breach
FROM exercises
JOIN state.accounts_at(day) USING (shard, account)
JOIN state.series_at(day) USING (series)
JOIN state.classes_at(day) USING (shard, symbol)
GROUP BY holder_key, symbol, put_call, first_date, position_limit
ORDER BY holder, holder_key, symbol, put_call;
