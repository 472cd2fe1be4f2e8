-- Rule 415(a): the report's rows. An account with no record is known only while it holds something,
-- so a `delete` may find no details.
-- grain: account, series, side
-- reads: cutoffs, position_actions, details, effective_dates, late_additions
SELECT
    action, account, "group", series, side, long_qty, short_qty, covered_qty, name, address, tax_id,
    coalesce(member, 'UNKNOWN') AS member,
    coalesce(if(action = 'add', reportable_from, NULL), effective_date, (SELECT date FROM cutoffs))
        AS effective_date,
    nullif(concat_ws('; ', state.flags_of(details.account, flags), caveat), '') AS flags
FROM position_actions
LEFT JOIN details USING (account)
LEFT JOIN effective_dates USING (account, series)
LEFT JOIN late_additions USING (account, series)
ORDER BY account, series, action DESC
