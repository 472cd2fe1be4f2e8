-- Accounts that have one tax id, and are not all in one group.
-- grain: account
-- reads: owners
WITH taxed AS (
    SELECT account, groups, regexp_replace(upper(tax_id), '[^0-9A-Z]', '', 'g') AS number
    FROM owners WHERE regexp_matches(tax_id, '[1-9]')
), sharing AS (
    SELECT number, count(*) AS accounts, min(account) AS one, max(account) AS other
    FROM taxed GROUP BY number HAVING accounts > 1
), united AS (
    SELECT number
    FROM (SELECT number, accounts, unnest(groups) AS name FROM taxed JOIN sharing USING (number))
    GROUP BY number, name, accounts HAVING count(*) = accounts
)
SELECT 'shared_tax_id' AS "check", account, NULL::VARCHAR AS series, format(
    'It has the tax id of the account ''{}'', and the {} accounts with that id are not in one '
        || 'group.',
    if(account = one, other, one), accounts
) AS detail
FROM taxed JOIN sharing USING (number) ANTI JOIN united USING (number)
