-- The lists of groups that bear on each day: the one that is `current` for its source, and any that
-- only holds from a later day. A list with no date holds from the first day that was not final when
-- it came, and a source's first list from the beginning. A correction takes the place of the list
-- before it.
-- grain: date, load
-- reads: cutoffs, state.loads, state.day_cutoffs
-- materialized: table
WITH known AS (
    SELECT
        date, source, load, attempt, dates[1] AS dated, first_open,
        count(*) FILTER (NOT replaces) OVER (PARTITION BY date, source ORDER BY load) AS run
    FROM state.loads ASOF JOIN (
        SELECT final_seqs[1] AS final_seq, min(first_date) AS first_open
        FROM state.day_cutoffs GROUP BY ALL
    ) ON since < final_seq, cutoffs
    WHERE kind = 'groups' AND state.known(since, until, known_at_seq)
), corrected AS (
    SELECT
        date, source, max(load) AS load, arg_max(attempt, known.load) AS attempt,
        max(dated) IS NULL AS is_undated,
        coalesce(arg_max(dated, known.load), if(
            run = min(run) OVER (PARTITION BY date, source), DATE '-infinity', min(first_open)
        )) AS first_date
    FROM known GROUP BY date, source, run
), standing AS (
    FROM corrected
    QUALIFY load >= coalesce(
        max(load) FILTER (is_undated AND first_date <= date) OVER (PARTITION BY date, source), 0
    )
)
SELECT date, source, load, attempt, first_date, first_date <= date AS is_current
FROM standing
QUALIFY first_date > date OR row_number() OVER (
    PARTITION BY date, source, first_date > date ORDER BY first_date DESC, load DESC
) = 1
