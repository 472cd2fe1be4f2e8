-- The day's filing, in the form in which it is recorded. A record has its account's details as they
-- are today. Positions go first, each with its records in the order in which they must be applied.
-- grain: line
-- reads: cutoffs, position_records, group_records, owners, details
WITH rows AS (
    SELECT
        due.* EXCLUDE (groups, member, caveat), coalesce(due.groups, owners.groups, []) AS groups,
        coalesce(nullif(owners.member, 'UNKNOWN'), if(is_on_file, NULL, due.member), 'UNKNOWN')
            AS member,
        kind, owners.name, street, address2, city, state, postcode, country, owners.tax_id,
        nullif(concat_ws('; ', state.flags_of(details.account, flags), caveat), '') AS flags
    FROM position_records AS due LEFT JOIN owners USING (account) LEFT JOIN details USING (account)
    UNION ALL BY NAME
    FROM group_records
), numbered AS (
    SELECT *, row_number() OVER (
        ORDER BY action IS NULL, series IS NULL, account, state.subject(series, groups),
            effective_date, action DESC
    ) AS line
    FROM rows
)
SELECT
    date, line, if(action IS NULL, NULL, date || '-' || line) AS record, action, account, series,
    side, coalesce(long_qty, 0) AS long_qty, coalesce(short_qty, 0) AS short_qty,
    coalesce(covered_qty, 0) AS covered_qty, effective_date, is_on_file, groups, controller, member,
    kind, name, street, address2, city, state, postcode, country, tax_id, flags
FROM numbered, cutoffs ORDER BY line
