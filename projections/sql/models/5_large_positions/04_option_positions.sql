-- Each listed option position as the report would give it, and whether it must.
-- grain: date, account, series
-- reads: options, cover, reportable_sides
-- materialized: table
SELECT
    date, account, symbol, series, expiry, side, long_qty, short_qty,
    coalesce(covered_qty, 0) AS covered_qty,
    if(covered_qty > 0, 'cover leaves out ' || also_delivers, NULL) AS caveat,
    reportable IS NULL AS is_excluded, coalesce(reportable, false) AS reportable
FROM options
LEFT JOIN cover USING (date, account, series)
LEFT JOIN reportable_sides USING (date, account, symbol, side)
