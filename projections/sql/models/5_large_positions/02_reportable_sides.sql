-- Rule 415(a): a side is reportable if any holder that the account counts in has the threshold, 200
-- contracts, on that side of the underlying. An account that is left out has no row.
-- grain: date, account, symbol, side
-- reads: options, holders, classes
WITH totals AS (
    SELECT
        date, account, symbol, side,
        sum(contracts) OVER (PARTITION BY date, holder_key, symbol, side) AS holders_contracts
    FROM (SELECT date, account, symbol, side, sum(contracts) AS contracts FROM options GROUP BY ALL)
    JOIN holders USING (date, account)
    WHERE state.exclusion(kind) IS NULL
)
SELECT date, account, symbol, side, bool_or(holders_contracts >= report_threshold) AS reportable
FROM totals JOIN classes USING (date, symbol)
GROUP BY ALL
