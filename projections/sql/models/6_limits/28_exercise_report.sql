-- Rule 414: each holder's recent exercises against the exercise limit, calls and puts apart. An
-- exercise before a split counts as many times more as the limit does.
-- grain: a holder, symbol and put_call
-- reads: recent_exercises, series_terms(named = recent_exercises), renames, class_limits
-- reads: holders(book = recent_exercises), holder_limits, adjusted_limits
WITH sized AS (
    SELECT
        account, put_call, first_date, date AS last_date, tenths,
        contracts * greatest(now.limit_factor, 1) AS qty,
        unnest([
            if(is_unlimited, NULL, now.series),
            if(state.is_flex(root) AND root IN (SELECT symbol FROM adjusted_limits), root, NULL)
        ]) AS symbol
    FROM (
        SELECT
            * EXCLUDE (symbol), state.root_of(series) AS root,
            state.adjusted(symbol, actions, as_of, shard, seq) AS now
        FROM recent_exercises JOIN series_terms USING (date, as_of, command, series)
        LEFT JOIN (SELECT series AS symbol, actions FROM renames) USING (symbol)
    )
), limited AS (
    SELECT *, coalesce(own_exercise_limit, exercise_limit) AS allowed
    FROM (SELECT *, holder_key[2:] AS holder FROM sized JOIN holders USING (account))
    JOIN class_limits USING (date, symbol) LEFT JOIN holder_limits USING (date, holder, symbol)
)
SELECT
    holder, symbol, put_call, first_date, last_date, state.whole(sum(qty * tenths)) AS contracts,
    nullif(allowed, state.no_limit()) AS "limit", contracts > allowed AS breach
FROM limited
GROUP BY holder, holder_key, symbol, put_call, first_date, last_date, allowed
HAVING sum(qty) <> 0
ORDER BY holder, holder_key, symbol, put_call
