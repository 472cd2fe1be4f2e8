-- A holder is a group that acts in concert, or else one account. An account counts in each of its
-- groups. The first letter of the key keeps a group apart from an account of the same name.
-- grain: date, account, holder_key
-- reads: owners
-- materialized: never
SELECT
    date, account, kind, delta_hedged, aggregation_unit, occ_model,
    unnest(if(len(groups) > 0, ['G' || each FOR each IN groups], ['A' || account])) AS holder_key
FROM owners
