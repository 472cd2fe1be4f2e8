-- All that says what the clearing house holds. An entry `is_in_doubt` until a filing has dealt with
-- it. After a rejected add it holds nothing, and after any other reject some figure that is wrong.
-- grain: an entry
-- reads: answered_records, list_differences
-- materialized: never
SELECT
    account, series, side, if(is_rejected, -1, long_qty) AS long_qty, short_qty, covered_qty,
    if(is_rejected, action <> 'add', is_on_file) AS is_on_file, effective_date, place, groups,
    member, details, false AS is_stray, is_rejected AS is_in_doubt
FROM answered_records WHERE series IS NOT NULL
UNION ALL
SELECT
    account, series, side, long_qty, short_qty, covered_qty, is_on_file, effective_date, place,
    groups, member, details, is_stray, true
FROM list_differences
