-- Every account whose options the report leaves out, whatever their size, and why.
-- grain: account, symbol, side
-- reads: options, owners
SELECT
    account, member, "group", symbol, side, sum(contracts)::BIGINT AS contracts,
    state.exclusion(kind) AS reason
FROM options JOIN owners USING (date, account)
WHERE reason IS NOT NULL
GROUP BY ALL
ORDER BY ALL
