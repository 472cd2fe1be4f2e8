-- What changed since the day before. A position that falls below the threshold is reported once
-- more. Expiry sends nothing.
-- grain: account, series, side
-- reads: cutoffs, option_positions, details, ended_at_expiry
-- reads: option_positions(asked = day_before) as prior_positions
-- reads: details(asked = day_before) as prior_details
WITH reported AS (
    FROM prior_positions WHERE reportable AND expiry > (SELECT date FROM cutoffs)
), redescribed AS (
    SELECT account FROM (FROM details EXCEPT FROM prior_details)
)
SELECT
    CASE
        WHEN reported.series IS NULL THEN CASE WHEN today.reportable THEN 'add' END
        WHEN today.series IS NULL OR today.is_excluded THEN 'delete'
        WHEN redescribed.account IS NOT NULL
            OR today.long_qty <> reported.long_qty
            OR today.short_qty <> reported.short_qty
            OR today.covered_qty <> reported.covered_qty THEN 'modify'
    END AS action,
    account, series, side,
    if(action = 'delete', 0, today.long_qty) AS long_qty,
    if(action = 'delete', 0, today.short_qty) AS short_qty,
    if(action = 'delete', 0, today.covered_qty) AS covered_qty,
    if(action = 'delete', NULL, today.caveat) AS caveat
FROM option_positions AS today
FULL JOIN reported USING (account, series, side)
LEFT JOIN redescribed USING (account)
LEFT JOIN (FROM ended_at_expiry SEMI JOIN cutoffs USING (date)) AS ended USING (account, series)
WHERE action = 'add' OR (action IS NOT NULL AND ended.account IS NULL)
