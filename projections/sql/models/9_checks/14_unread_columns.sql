-- A column that was not read, or had words that were not understood. Once the user has said that a
-- source's column is harmless, that holds for all of the source's files.
-- grain: a source and a column
-- reads: cutoffs, standing_checks, state.ignored_columns
WITH ignored AS (
    SELECT source, heading FROM state.ignored_columns, cutoffs
    WHERE state.known(since, until, known_at_seq)
), found AS (
    SELECT
        "check", source, heading, max(load) AS load, arg_max(file, seq) AS file,
        string_agg(DISTINCT facts, ' ' ORDER BY facts) AS facts
    FROM standing_checks ANTI JOIN ignored USING (source, heading)
    WHERE "check" = 'unread_column' GROUP BY ALL
)
SELECT
    "check", NULL::VARCHAR AS account, NULL::VARCHAR AS series,
    format('{} (load {}, source ''{}''): {}', file, load, source, facts) AS detail,
    format('{}: {}', source, facts) AS facts
FROM found
