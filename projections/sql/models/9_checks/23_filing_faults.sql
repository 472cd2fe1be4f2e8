-- The checks that the next filing cures. Before the first filing, the clearing house's list is
-- held against what is reportable.
-- grain: a check
-- reads: open_rejects, list_differences, option_positions
SELECT 'rejected_record' AS "check", account, series, format(
    'The {} {} was rejected{}. The next filing sends it again.',
    action, record, coalesce(': ' || rtrim(reason, '.'), '')
) AS detail
FROM open_rejects
UNION ALL
SELECT 'on_file_differs', account, series, format(
    'The clearing house had {} on {}, and {}. The next filing mends it.',
    state.in_words(theirs.long_qty, theirs.short_qty, theirs.covered_qty), listed_on,
    if(is_first, 'that is not what is reportable now', 'what was filed gives ' || ours)
)
FROM (SELECT *, place = state.last_line() AS is_first FROM list_differences) AS theirs
LEFT JOIN option_positions AS own USING (account, series)
WHERE NOT is_rejected AND (is_first AND reportable
    AND (own.long_qty, own.short_qty) = (theirs.long_qty, theirs.short_qty)) IS NOT TRUE
