-- What ends a holding with no row of its own: a statement that leaves it out, and its expiry.
-- grain: date, account, series, cause, load
-- reads: recounted_accounts, trail_moves, state.statements, state.known_dates
-- reads: state.account_moves
WITH statements AS (
    SELECT source, date, load, since AS seq FROM state.statements WHERE until IS NULL
), stays AS (
    SELECT
        account, source, date AS first_date,
        lead(date, 1, state.forever()) OVER (PARTITION BY account ORDER BY date) AS end_date
    FROM state.account_moves WHERE until IS NULL
), followed AS (
    -- An account that has moved follows the statements of each source in turn.
    SELECT *, '' AS mover FROM statements
    UNION ALL
    SELECT '', date, load, seq, account FROM statements JOIN stays USING (source)
    WHERE date >= first_date AND date < end_date
), listed AS (
    SELECT
        account, series, date + (cause = 'statement')::INTEGER AS date,
        if(has_moved, account, '') AS mover, if(has_moved, '', owned.source) AS source
    FROM trail_moves JOIN recounted_accounts AS owned USING (account)
    LEFT JOIN (SELECT DISTINCT account, true AS has_moved FROM stays) USING (account)
), unlisted AS (
    -- An account that no statement lists was flat at each one, as far as that source's fills go.
    SELECT date, account, series, qty, cause, coalesce(source, if(
        cause = 'corporate_action', min(source) OVER (PARTITION BY account), NULL
    )) AS source
    FROM trail_moves SEMI JOIN (FROM recounted_accounts WHERE source IS NULL) USING (account)
)
FROM (
    SELECT DISTINCT followed.date, account, series, seq, 'statement' AS cause, 0 AS qty, load
    FROM listed ASOF JOIN followed ON followed.source = listed.source
        AND followed.mover = listed.mover AND followed.date >= listed.date
) ANTI JOIN (FROM trail_moves WHERE cause = 'statement') USING (date, account, series)
UNION ALL
SELECT statements.date, account, series, seq, 'absent', -sum(qty), load
FROM unlisted ASOF JOIN statements
    ON statements.source = unlisted.source AND statements.date >= unlisted.date
GROUP BY ALL
UNION ALL
SELECT DISTINCT state.expiry_of(series), account, series, NULL, 'expiry', 0, NULL
FROM trail_moves, state.known_dates WHERE state.expiry_of(series) <= last_date
