-- What building/facts.py and building/terms.py read.
-- No result has a TIMESTAMP_NS, since without pandas Arrow cannot give Python its nanoseconds.

-- name: new_roots
-- $after has each shard's last old event.
SELECT DISTINCT state.root_or_symbol(name) FROM (
    SELECT 0 AS shard, since AS seq, series AS name FROM state.names
    UNION ALL SELECT shard, seq, series FROM log.series_listed WHERE NOT carried
    UNION ALL SELECT shard, seq, series FROM log.otc_position_set
    UNION ALL SELECT shard, seq, series FROM log.exercised
    UNION ALL SELECT shard, seq, symbol FROM log.class_set WHERE NOT carried
    UNION ALL SELECT shard, seq, root FROM log.root_set WHERE NOT carried
    UNION ALL SELECT shard, seq, root FROM log.contract_loaded
)
WHERE seq > $least AND seq > ($after::BIGINT[])[shard + 1];

-- name: any_facts
SELECT seq FROM log.root_set
UNION ALL SELECT seq FROM log.holding_adjusted
UNION ALL SELECT seq FROM log.reorganized
UNION ALL SELECT seq FROM log.loaded WHERE kind IN ('contracts', 'actions')
LIMIT 1;

-- name: roots
SELECT root FROM state.conventions;

-- name: known_at_seqs
SELECT final_seqs[1] AS seq FROM state.day_cutoffs UNION SELECT state.everything() ORDER BY seq;

-- name: given_terms
-- In the order of arrival. Every shard has each `root` command, so the first shard's copy serves.
WITH commanded AS (
    SELECT * EXCLUDE (time, position_limit), 0 AS since, state.never() AS until,
        row_number() OVER (ORDER BY seq) AS number
    FROM log.root_set WHERE shard = 0 AND origin = 'command' AND NOT carried
)
FROM (
    SELECT commanded.*, visible FROM commanded ASOF JOIN state.first_reports USING (shard, seq)
    UNION ALL BY NAME
    SELECT
        rows.* EXCLUDE (time, position_limit), 'load' AS origin, since,
        coalesce(until, state.never()) AS until,
        DATE '1970-01-01' AS visible
    FROM log.contract_loaded AS rows JOIN state.loads USING (load, attempt)
)
WHERE state.gives_terms(symbol, multiplier, shares, settlement, expires, also_delivers)
ORDER BY if(origin = 'load', since, seq), seq;

-- name: actions
-- A command's action dates from the first report that counts it.
WITH swaps AS (
    SELECT shard, action_seq AS seq,
        list({'series': series, 'new_series': new_series, 'factor': factor} ORDER BY seq) AS swaps
    FROM log.holding_adjusted WHERE state.is_option(series) GROUP BY shard, action_seq
), roots AS (
    SELECT shard, command_seq, list(settings ORDER BY seq) AS roots
    FROM (SELECT * EXCLUDE (time) FROM log.root_set) AS settings
    WHERE origin IN ('created', 'adjusted') AND NOT carried GROUP BY ALL
)
FROM (
    SELECT
        shard, adjusted.seq, adjusted.symbol, new_york(adjusted.time)::DATE AS sent_on,
        greatest(sent_on, visible) AS date, 0 AS since,
        state.never() AS until, coalesce(terms.split, adjusted.split || ':1') AS split,
        terms.* EXCLUDE (shard, seq, time, command_seq, action_seq, symbol, split), swaps, roots, (
            SELECT count(*) FROM log.root_set AS said
            WHERE said.shard = adjusted.shard AND said.seq < adjusted.seq
                AND origin = 'command' AND NOT carried
        ) AS roots_sent
    FROM (FROM log.class_adjusted ASOF JOIN state.first_reports USING (shard, seq)) AS adjusted
    LEFT JOIN swaps USING (shard, seq)
    LEFT JOIN roots USING (shard, command_seq)
    LEFT JOIN log.reorganized AS terms USING (shard, command_seq)
    UNION ALL BY NAME
    SELECT rows.* EXCLUDE (shard, seq, time, command_seq), since,
        coalesce(until, state.never()) AS until
    FROM log.action_loaded AS rows JOIN state.loads USING (load, attempt)
)
ORDER BY since, shard, seq, line;

-- name: names
-- What the roots of the table `wanted` had before the last of their actions, and still had at the
-- first.
WITH commanded AS (
    SELECT shard, seq, time, series, own_multiplier FROM state.listings
    UNION ALL SELECT shard, seq, time, series, NULL FROM log.otc_position_set
    UNION ALL SELECT shard, seq, time, symbol, NULL FROM log.class_set WHERE NOT carried
    UNION ALL SELECT shard, seq, time, coalesce(symbol, root), NULL FROM log.root_set
    WHERE position_limit IS NOT NULL AND NOT carried
), named AS (
    SELECT series, new_york(time)::DATE AS date, 0 AS since, NULL::BIGINT AS until, shard, seq,
        visible, own_multiplier
    FROM (FROM commanded SEMI JOIN wanted ON root = state.root_or_symbol(series))
    ASOF JOIN state.first_reports USING (shard, seq)
    UNION ALL
    SELECT series, date, since, until, NULL, NULL, DATE '1970-01-01', NULL FROM state.names
)
SELECT
    series, state.day_number(date),
    -- No report from the first action on stands on less than that day knew.
    if(since <= final_seqs[1], 0, since), coalesce(until, state.never()), shard, seq,
    state.day_number(visible), own_multiplier
FROM named JOIN wanted ON root = state.root_or_symbol(series)
JOIN state.day_cutoffs AS span ON wanted.first_date BETWEEN span.first_date AND span.last_date
WHERE date <= wanted.last_date AND coalesce(state.expiry_of(series) >= wanted.first_date - 7, true)
    AND coalesce(until > final_seqs[1], true)
ORDER BY seq;
