-- The accounts in which those versions differ. If a statement came or went altogether, that may be
-- any account of its source.
-- grain: an account and a statement's date
-- reads: late_statements, log.holding_loaded, state.account_sources
-- materialized: table
-- empty without: late_statements
-- columns: account VARCHAR, first_date DATE, last_date DATE
WITH dates AS (
    SELECT
        source, date, max(last_date) AS last_date, count(*) AS versions,
        bool_or(was_known) AND bool_or(is_known) AS is_replaced
    FROM late_statements GROUP BY source, date
), stated AS (
    SELECT source, date, account, sum(hash(series, otc, qty)) AS fingerprint
    FROM log.holding_loaded JOIN late_statements USING (load, attempt, date)
    GROUP BY source, date, account, load, was_known, is_known
)
SELECT account, date AS first_date, last_date
FROM stated JOIN dates USING (source, date)
GROUP BY source, date, account, last_date, versions
HAVING count(*) < versions OR min(fingerprint) <> max(fingerprint)
UNION
SELECT account, date, last_date FROM dates JOIN state.account_sources USING (source)
WHERE NOT is_replaced
