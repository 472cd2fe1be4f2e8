-- Each limit that has been stated, and that of each class that has had a corporate action. A whole
-- split multiplies a limit, and a merger ends it.
-- grain: date, symbol, holder, is_exercise
-- reads: cutoffs, stated_limits, renames, state.root_terms, state.conventions, state.renames
-- materialized: table
WITH given AS (
    SELECT date, root, symbol FROM state.root_terms, cutoffs
    WHERE has_symbol AND first_command = 0 AND state.known(since, until, known_at_seq)
        AND terms_date >= greatest(known_from, first_date)
        AND terms_date < least(known_until, end_date)
), stated AS (
    -- A limit for SPXW is for SPX too, unless SPX has its own. One for a FLEX root stays with that
    -- root, and follows the splits of its class.
    SELECT
        limits.* EXCLUDE (symbol), limits.symbol AS stated_for, false AS is_default,
        unnest(list_distinct([
            if(state.is_flex(limits.symbol), NULL, limits.symbol),
            coalesce(given.symbol, usual.symbol)
        ])) AS series
    FROM stated_limits AS limits
    LEFT JOIN given ON (given.date, given.root) = (limits.date, limits.symbol)
    LEFT JOIN state.conventions AS usual ON usual.root = limits.symbol
    UNION ALL BY NAME
    SELECT DISTINCT
        date, series, series AS stated_for, state.default_position_limit() AS position_limit,
        true AS is_default, false AS is_exercise
    FROM (FROM state.renames WHERE NOT state.is_option(series)), cutoffs
)
SELECT
    date, if(state.is_flex(stated_for), stated_for, now.series) AS symbol, holder, is_exercise,
    least(nullif(position_limit, 0)::HUGEINT * now.limit_factor, state.no_limit())::BIGINT
        AS adjusted_limit,
    nullif(position_limit, 0) AS stated_limit, is_default, as_of IS NULL AS is_undated,
    now.factor <> now.divisor AS was_split
FROM (
    SELECT stated.*, state.adjusted(stated.series, actions, as_of, shard, seq) AS now
    FROM stated LEFT JOIN renames
        ON renames.series = stated.series AND date >= period_start AND date < period_end
)
WHERE now.limit_factor <> 0
QUALIFY row_number() OVER (
    PARTITION BY date, symbol, holder, is_exercise
    ORDER BY is_default, stated_for <> series, as_of DESC NULLS LAST, time DESC, seq DESC,
        adjusted_limit DESC
) = 1
