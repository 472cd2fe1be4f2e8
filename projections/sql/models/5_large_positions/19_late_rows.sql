-- What the files of accounts, groups, terms, actions and deltas have said since the last answer,
-- that the file before them did not. Each row is about an `account`, or else the class of a `root`,
-- and can correct the days up to `last_date`.
-- grain: an account or a root, and a load
-- reads: earlier_days, state.loads, log.account_loaded, log.group_loaded, log.contract_loaded
-- reads: log.action_loaded, log.delta_loaded
-- materialized: table
WITH late AS (
    SELECT load, attempt, kind, source, dates[1] AS dated, known_at_seq, max(date) AS last_date
    FROM state.loads JOIN earlier_days
        ON since <= known_at_seq AND if(until <= known_at_seq, until, since) > was_seq
    WHERE kind IN ('accounts', 'groups', 'contracts', 'actions', 'deltas')
    GROUP BY ALL HAVING kind NOT IN ('actions', 'deltas') OR dated <= max(date)
), compared AS (
    SELECT load AS late_load, load, attempt, kind, dated, last_date FROM late
    UNION ALL
    SELECT late.load, prior.load, prior.attempt, kind, dated, last_date
    FROM late JOIN state.loads AS prior USING (kind, source)
    WHERE prior.load < late.load AND state.known(since, until, known_at_seq)
    QUALIFY prior.load = max(prior.load) OVER (PARTITION BY late.load)
), rows AS (
    SELECT load, attempt, date, account, NULL AS root,
        hash("group", kind, delta_hedged, aggregation_unit, occ_model) AS said
    FROM log.account_loaded
    UNION ALL
    SELECT load, attempt, date, account, NULL, hash("group", last_date) FROM log.group_loaded
    UNION ALL
    SELECT load, attempt, date, NULL, root,
        hash(symbol, multiplier, shares, settlement, position_limit, holder, last_date)
    FROM log.contract_loaded
    UNION ALL
    SELECT load, attempt, date, NULL, symbol,
        hash(split, new_symbol, replacements, multiplier, shares, factor)
    FROM log.action_loaded
    UNION ALL
    SELECT load, attempt, date, NULL, state.root_of(series), hash(series, delta)
    FROM log.delta_loaded WHERE date IS NOT NULL
)
SELECT DISTINCT
    account, root, coalesce(date, if(kind = 'groups', dated, NULL), DATE '-infinity') AS first_date,
    last_date
FROM rows JOIN compared USING (load, attempt)
GROUP BY late_load, kind, dated, last_date, date, account, root, said
-- A list of groups also speaks by what it drops.
HAVING min(load) = max(load) AND (min(load) = late_load OR kind = 'groups')
    AND first_date <= last_date
