-- The latest delta of each series that a delta-hedged account holds, from a command or a load. A
-- delta follows its contract through a corporate action.
-- grain: date, series
-- reads: cutoffs, judged_book, owners, renames, log.delta_set, log.delta_loaded, state.loads
-- materialized: table
WITH hedged AS (
    SELECT DISTINCT date, series FROM judged_book JOIN owners USING (date, account)
    WHERE delta_hedged
), names AS (
    FROM hedged UNION SELECT date, series FROM renames, (SELECT DISTINCT date FROM hedged)
), given AS (
    SELECT date, series, delta, new_york(time)::DATE AS as_of, NULL AS source, shard, seq
    FROM log.delta_set JOIN names USING (series) JOIN cutoffs USING (date)
    WHERE seq <= sent_seqs[shard + 1]
    UNION ALL
    SELECT cutoffs.date, series, delta, rows.date, source, NULL, seq
    FROM names JOIN cutoffs USING (date)
    JOIN log.delta_loaded AS rows USING (series) JOIN state.loads USING (load, attempt)
    WHERE state.known(since, until, known_at_seq)
        AND coalesce(rows.date <= terms_date, since <= undated_seq, true)
)
SELECT date, now.series, delta, as_of
FROM (
    SELECT given.* EXCLUDE (series), state.adjusted(given.series, actions, as_of, shard, seq) AS now
    FROM given LEFT JOIN renames
        ON renames.series = given.series AND date >= period_start AND date < period_end
)
WHERE (date, now.series) IN (SELECT (date, series) FROM hedged)
QUALIFY row_number() OVER (
    PARTITION BY date, now.series
    ORDER BY as_of DESC NULLS LAST, now.path[1].date DESC NULLS FIRST, source NULLS LAST, seq DESC
) = 1
