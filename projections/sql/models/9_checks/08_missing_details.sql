-- Reportable accounts that lack a name, an address or a tax id.
-- grain: account
-- reads: details, option_positions
SELECT
    'missing_details' AS "check", account, NULL::VARCHAR AS series,
    format('It is reportable, and is flagged: {}.', flags) AS detail
FROM details SEMI JOIN (FROM option_positions WHERE reportable) USING (account)
WHERE flags IS NOT NULL
