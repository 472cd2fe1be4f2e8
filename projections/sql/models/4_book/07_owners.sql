-- The recorded accounts and any others in a group or in the book, with the defaults for what is not
-- given. An account is in the groups of its own record, and in those of the lists.
-- grain: date, account
-- reads: recorded_accounts, memberships, book
-- materialized: table
WITH described AS (
    SELECT * EXCLUDE (groups), list_sort(list_distinct(
        coalesce(groups, []) || coalesce(listed, [])
    )) AS groups
    FROM recorded_accounts
    FULL JOIN (SELECT date, account, list("group") AS listed FROM memberships GROUP BY ALL)
        USING (date, account)
    FULL JOIN (SELECT DISTINCT date, account FROM book) USING (date, account)
)
SELECT
    date, account, coalesce(member, 'UNKNOWN') AS member, coalesce(kind, 'customer') AS kind,
    groups, nullif(array_to_string(groups, '; '), '') AS "group",
    name, nullif(concat_ws(', ', address, address2, city, state, postcode, country), '') AS address,
    described.address AS street, address2, city, state, postcode, country,
    tax_id, coalesce(delta_hedged, false) AS delta_hedged,
    coalesce(affiliate, false) AS affiliate, aggregation_unit,
    coalesce(occ_model, false) AS occ_model
FROM described
