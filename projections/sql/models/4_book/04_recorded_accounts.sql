-- The accounts that have a record. One that no load describes is as its last command left it.
-- grain: date, account
-- reads: cutoffs, account_updates, log.account_set
-- materialized: table
SELECT
    date, account,
    state.updated(member, 'member' IN fields, seq, dated) AS member,
    state.updated(kind, 'kind' IN fields, seq, dated) AS kind,
    state.updated(groups, 'group' IN fields, seq, dated) AS groups,
    state.updated(name, 'name' IN fields, seq, dated) AS name,
    state.updated(address, 'address' IN fields, seq, dated) AS address,
    state.updated(tax_id, 'tax_id' IN fields, seq, dated) AS tax_id,
    state.updated(delta_hedged, 'delta_hedged' IN fields, seq, dated) AS delta_hedged,
    state.updated(affiliate, 'affiliate' IN fields, seq, dated) AS affiliate,
    state.updated(aggregation_unit, 'aggregation_unit' IN fields, seq, dated) AS aggregation_unit,
    state.updated(occ_model, 'occ_model' IN fields, seq, dated) AS occ_model,
    state.updated(address2, state.gives_part('address2', fields), seq, dated) AS address2,
    state.updated(city, state.gives_part('city', fields), seq, dated) AS city,
    state.updated(state, state.gives_part('state', fields), seq, dated) AS state,
    state.updated(postcode, state.gives_part('postcode', fields), seq, dated) AS postcode,
    state.updated(country, state.gives_part('country', fields), seq, dated) AS country
FROM (SELECT *, ((as_of - DATE '1970-01-01') << 44) + seq AS dated FROM account_updates)
GROUP BY date, account
UNION ALL BY NAME
SELECT
    date, account, member, kind, if("group" IS NULL, [], ["group"]) AS groups, name, address,
    tax_id, delta_hedged, affiliate, aggregation_unit, occ_model
FROM log.account_set CROSS JOIN cutoffs ANTI JOIN account_updates USING (date, account)
WHERE NOT carried AND seq <= sent_seqs[shard + 1]
QUALIFY row_number() OVER (PARTITION BY date, account ORDER BY shard, seq DESC) = 1
