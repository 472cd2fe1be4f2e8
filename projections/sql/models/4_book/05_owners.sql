-- The recorded accounts and any others in the book, with the defaults for what is not given.
-- grain: date, account
-- reads: recorded_accounts, book
-- materialized: table
SELECT
    date, account, coalesce(member, 'UNKNOWN') AS member, coalesce(kind, 'customer') AS kind,
    coalesce(groups, []) AS groups, nullif(array_to_string(groups, '; '), '') AS "group",
    name, nullif(concat_ws(', ', address, address2, city, state, postcode, country), '') AS address,
    recorded_accounts.address AS street, address2, city, state, postcode, country,
    tax_id, coalesce(delta_hedged, false) AS delta_hedged,
    coalesce(affiliate, false) AS affiliate, aggregation_unit,
    coalesce(occ_model, false) AS occ_model
FROM recorded_accounts FULL JOIN (SELECT DISTINCT date, account FROM book) USING (date, account)
