-- Breaches of an earlier day that were not known at the last answer.
-- grain: a row of breach_corrections
-- reads: late_suspects, breach_corrections
-- materialized: table
-- empty without: late_suspects
-- columns: "check" VARCHAR, account VARCHAR, series VARCHAR, detail VARCHAR
SELECT
    'late_breach' AS "check", holder_key[2:] AS account, symbol AS series,
    state.late_breach(date, side, now, "limit") AS detail
FROM breach_corrections WHERE is_breach AND NOT was_breach
