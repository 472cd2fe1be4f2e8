-- The counts at the close, with a collar's flag where a collar is among the exemptions.
-- grain: holder_key, symbol, side
-- reads: limit_counts, collar_flags
SELECT * EXCLUDE (date, instant, collar_flag) REPLACE (nullif(concat_ws('; ',
    flags, if(regexp_matches(exemptions, '413\(a\)\([45]\)'), collar_flag, NULL)
), '') AS flags)
FROM limit_counts LEFT JOIN collar_flags USING (holder_key, symbol, side)
