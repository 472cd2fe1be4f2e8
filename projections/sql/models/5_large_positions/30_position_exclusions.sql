-- The options that the report leaves out, and why: a market maker's of any size, and OTC options
-- that would be reportable if they were listed.
-- grain: account, symbol, side
-- reads: options, owners, options_with_otc, reportable_sides(options = options_with_otc)
SELECT account, member, "group", symbol, side, sum(contracts)::BIGINT AS contracts, reason
FROM (
    SELECT account, member, "group", symbol, side, contracts, state.exclusion(kind) AS reason
    FROM options JOIN owners USING (date, account) WHERE reason IS NOT NULL
    UNION ALL
    SELECT account, member, "group", symbol, side, contracts, 'OTC option'
    FROM options_with_otc JOIN reportable_sides USING (date, account, symbol, side)
    JOIN owners USING (date, account) WHERE is_otc AND reportable
)
GROUP BY ALL
ORDER BY ALL
