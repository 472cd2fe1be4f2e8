-- Each position that is not left out, with all that a record would say of it.
-- grain: date, account, series
-- reads: option_positions, owners
-- materialized: never
SELECT
    date, account, series, side, long_qty, short_qty, covered_qty, reportable AS is_on_file, groups,
    caveat,
    hash(member, kind, name, street, address2, city, state, postcode, country, tax_id) AS details
FROM option_positions JOIN owners USING (date, account)
WHERE NOT is_excluded
