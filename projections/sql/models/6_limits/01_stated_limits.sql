-- Every limit that a command or a load has stated. Only an undated command has a `shard`, and only
-- a load can give a `holder` its own limit, an exercise limit, or a last day.
-- grain: a date and a command or a loaded limit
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
    SELECT state.limited(root, symbol), position_limit, shard, seq, time, date
    FROM log.root_set
    LEFT JOIN (SELECT symbol AS class, min(shard) AS home FROM log.class_set GROUP BY ALL)
        ON class = coalesce(symbol, root)
    WHERE position_limit IS NOT NULL AND NOT carried AND shard = coalesce(home, 0)
), rows AS (
    SELECT
        state.limited(root, symbol) AS symbol, holder, date AS as_of, last_date, time, since, until,
        unnest([false, true]) AS is_exercise,
        unnest([position_limit, exercise_limit]) AS position_limit
    FROM log.contract_loaded JOIN state.loads USING (load, attempt)
), loaded AS (
    SELECT date, symbol, holder, is_exercise, position_limit, since AS seq, time, as_of
    FROM rows, cutoffs
    WHERE position_limit IS NOT NULL AND state.known(since, until, known_at_seq)
        AND coalesce(as_of <= terms_date, true)
    -- A correction can bring the last day forward, so the rows that it replaces must go first.
    QUALIFY since = max(since) OVER (PARTITION BY date, symbol, holder, is_exercise, as_of)
        AND coalesce(last_date >= terms_date, true)
)
SELECT
    date, symbol, position_limit, if(dated IS NULL, shard, NULL) AS shard, seq, time,
    coalesce(dated, new_york(time)::DATE) AS as_of, false AS is_exercise
FROM commanded AS own, cutoffs
WHERE seq <= sent_seqs[own.shard + 1] AND coalesce(dated <= terms_date, NOT EXISTS (
    -- A file with no date takes the place of the undated commands before it.
    FROM loaded
    WHERE (loaded.date, loaded.symbol) = (cutoffs.date, own.symbol) AND as_of IS NULL
        AND holder IS NULL AND NOT is_exercise
        AND if(own.shard = 0, loaded.seq > own.seq, loaded.time >= own.time)
))
UNION ALL BY NAME
FROM loaded
