-- The accounts that those rows bear on, from the first day on which they held anything concerned.
-- grain: account
-- reads: late_rows, log.holding_loaded, state.fills, state.changes, state.names, state.conventions
-- reads: state.families
-- materialized: table
-- empty without: late_rows
-- columns: account VARCHAR, first_date DATE
WITH held AS NOT MATERIALIZED (
    SELECT account, series, date FROM log.holding_loaded
    UNION ALL SELECT account, series, date FROM state.fills
    UNION ALL SELECT account, series, as_of FROM state.changes
), roots AS (
    SELECT root, coalesce(family, symbol) AS family
    FROM state.conventions LEFT JOIN state.families USING (symbol)
), classes AS (
    SELECT series, min(first_date) AS first_date, max(last_date) AS last_date
    FROM late_rows JOIN roots AS named USING (root) JOIN roots AS tied USING (family)
    JOIN (SELECT series FROM state.names UNION SELECT series FROM state.changes)
        ON tied.root = state.root_or_symbol(series)
    GROUP BY series
)
SELECT account, min(greatest(date, first_date)) AS first_date
FROM (
    SELECT account, date, first_date, last_date FROM held JOIN late_rows USING (account)
    UNION ALL
    SELECT account, date, first_date, last_date FROM held JOIN classes USING (series)
)
WHERE date <= last_date GROUP BY account
