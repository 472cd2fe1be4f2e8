-- What every report says beside its rows.
-- grain: warning
-- reads: old_data, overdrawn, late_assignments, merged_actions
FROM old_data
UNION ALL FROM overdrawn
UNION ALL FROM late_assignments
UNION ALL FROM merged_actions
ORDER BY ALL
