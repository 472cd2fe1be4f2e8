-- Each load or command that describes an account, with the `fields` that it gives. Only a load can
-- have a date of its own, `as_of`.
-- grain: date, account, seq, as_of
-- reads: cutoffs, scope, log.account_set, log.account_loaded, state.loads
WITH commanded AS (
    SELECT date, account_set.*, if("group" IS NULL, [], ["group"]) AS groups
    FROM log.account_set, cutoffs WHERE NOT carried AND seq <= sent_seqs[shard + 1]
), loaded AS (
    -- An account has a row for each of its groups.
    SELECT
        cutoffs.date, account, since AS seq, rows.date AS as_of, any_value(fields) AS fields,
        list_sort(list_distinct(list("group"))) AS groups, any_value(rows.kind) AS kind,
        any_value(COLUMNS([
            'member', 'name', 'address', 'tax_id', 'delta_hedged', 'affiliate', 'aggregation_unit',
            'occ_model', 'address2', 'city', 'state', 'postcode', 'country'
        ]))
    FROM log.account_loaded AS rows JOIN state.loads USING (load, attempt), cutoffs
    WHERE state.known(since, until, known_at_seq) AND coalesce(rows.date <= cutoffs.date, true)
        AND (account IN (SELECT account FROM scope) OR NOT EXISTS (FROM scope))
    GROUP BY cutoffs.date, undated_seq, account, since, rows.date
    -- The first that the ledger hears of an account, or of its groups, is no change.
    QUALIFY as_of IS NOT NULL OR coalesce(since <= undated_seq, true) OR since = min(since)
        OVER (PARTITION BY cutoffs.date, account, 'group' IN any_value(fields))
)
FROM loaded
UNION ALL BY NAME
-- A command's event restates the whole account, so beside loads it gives only what it changed.
SELECT * EXCLUDE (shard, time, command_seq, carried, "group"), [
    if(member <> lag(member, 1, 'UNKNOWN') OVER earlier, 'member', ''),
    if(kind <> lag(kind, 1, 'customer') OVER earlier, 'kind', ''),
    if("group" IS DISTINCT FROM lag("group") OVER earlier, 'group', ''),
    if(name IS DISTINCT FROM lag(name) OVER earlier, 'name', ''),
    if(address IS DISTINCT FROM lag(address) OVER earlier, 'address', ''),
    if(tax_id IS DISTINCT FROM lag(tax_id) OVER earlier, 'tax_id', ''),
    if(delta_hedged <> lag(delta_hedged, 1, false) OVER earlier, 'delta_hedged', ''),
    if(affiliate <> lag(affiliate, 1, false) OVER earlier, 'affiliate', ''),
    if(aggregation_unit IS DISTINCT FROM lag(aggregation_unit) OVER earlier,
        'aggregation_unit', ''),
    if(occ_model <> lag(occ_model, 1, false) OVER earlier, 'occ_model', '')
] AS fields
FROM commanded SEMI JOIN loaded USING (date, account)
WHERE shard = 0
WINDOW earlier AS (PARTITION BY date, account ORDER BY seq)
