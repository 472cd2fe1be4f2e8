-- The accounts that cannot be filed, since a record must name the member that carries its account.
-- grain: account
-- reads: owners, option_positions, retraced_positions
SELECT account FROM (
    SELECT account FROM option_positions WHERE reportable
    UNION SELECT account FROM retraced_positions WHERE is_on_file
)
ANTI JOIN (FROM owners WHERE member <> 'UNKNOWN') USING (account)
ORDER BY account
