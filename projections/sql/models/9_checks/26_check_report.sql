-- What a careful analyst would query before filing.
-- grain: a check
-- reads: open_checks
SELECT * EXCLUDE (facts) FROM open_checks ORDER BY ALL
