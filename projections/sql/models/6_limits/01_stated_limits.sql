-- Every position limit that a command or a load has stated. Only an undated command has a `shard`.
-- grain: a date and a command or a loaded row
-- reads: cutoffs, log.class_set, log.reorganized, log.limit_confirmed, log.root_set
-- reads: log.contract_loaded, state.loads
WITH changed AS (
    -- An event restates the whole class. One that a corporate action made only copies another.
    FROM (
        FROM log.class_set WHERE NOT carried
        QUALIFY position_limit <> lag(position_limit, 1, state.default_position_limit())
            OVER (PARTITION BY shard, symbol ORDER BY seq)
    ) ANTI JOIN log.reorganized USING (shard, command_seq)
), commanded AS (
    SELECT symbol, position_limit, shard, seq, time, NULL::DATE AS dated FROM changed
    UNION ALL
    SELECT symbol, position_limit, shard, seq, time, NULL FROM log.limit_confirmed
    UNION ALL
    -- Every shard has each `root` command. The class's own can order it among the class's actions.
    SELECT coalesce(symbol, root), position_limit, shard, seq, time, date
    FROM log.root_set
    LEFT JOIN (SELECT symbol AS class, min(shard) AS home FROM log.class_set GROUP BY ALL)
        ON class = coalesce(symbol, root)
    WHERE position_limit IS NOT NULL AND NOT carried AND shard = coalesce(home, 0)
), loaded AS (
    SELECT
        cutoffs.date, coalesce(symbol, root) AS symbol, position_limit, since AS seq, time,
        rows.date AS as_of
    FROM log.contract_loaded AS rows JOIN state.loads USING (load, attempt), cutoffs
    WHERE position_limit IS NOT NULL AND state.known(since, until, known_at_seq)
        AND coalesce(rows.date <= terms_date, true)
)
SELECT
    date, symbol, position_limit, if(dated IS NULL, shard, NULL) AS shard, seq, time,
    coalesce(dated, new_york(time)::DATE) AS as_of
FROM commanded AS own, cutoffs
WHERE seq <= sent_seqs[own.shard + 1] AND coalesce(dated <= terms_date, NOT EXISTS (
    -- A file with no date takes the place of the undated commands before it.
    FROM loaded
    WHERE (loaded.date, loaded.symbol) = (cutoffs.date, own.symbol) AND as_of IS NULL
        AND if(own.shard = 0, loaded.seq > own.seq, loaded.time >= own.time)
))
UNION ALL BY NAME
FROM loaded
