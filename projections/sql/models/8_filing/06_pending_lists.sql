-- The clearing house's latest list, from each source that has one of that date, unless a filing has
-- since answered it. It reflects the filings up to the event `filing`, of the day `filed_on`.
-- grain: load
-- reads: cutoffs, state.loads, log.filed
-- materialized: table
WITH lists AS (
    SELECT load, attempt, dates[1] AS listed_on, since, known_at_seq FROM state.loads, cutoffs
    WHERE kind = 'on_file' AND state.known(since, until, known_at_seq)
    QUALIFY listed_on = max(listed_on) OVER () AND load = arg_max(load, (listed_on, load))
        OVER (PARTITION BY source)
)
SELECT
    load, lists.attempt, listed_on, coalesce(max(seq) FILTER (date <= listed_on), 0) AS filing,
    max(date) FILTER (date <= listed_on) AS filed_on
FROM lists LEFT JOIN log.filed ON seq <= known_at_seq
GROUP BY load, lists.attempt, listed_on
HAVING coalesce(max(seq), 0) < (SELECT max(since) FROM lists)
