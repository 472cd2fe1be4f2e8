-- Each membership of a group that has begun, changed or ended since it was sent, or was rejected.
-- grain: account, groups
-- reads: cutoffs, owners, memberships, answered_records
WITH owed AS (
    SELECT account, "group", member AS firm, controller AS controlled_by, joined
    FROM (SELECT account, member, unnest(groups) AS "group" FROM owners)
    LEFT JOIN memberships USING (account, "group")
), sent AS (
    SELECT
        account, groups[1] AS "group", member, controller, is_rejected,
        if(is_rejected, effective_date, NULL) AS rejected_from,
        if(is_rejected, action <> 'add', is_on_file) AS was_on_file
    FROM answered_records WHERE series IS NULL
    QUALIFY place = max(place) OVER (PARTITION BY account, "group")
)
SELECT
    account, ["group"] AS groups, firm IS NOT NULL AS is_on_file, coalesce(firm, member) AS member,
    if(is_on_file, controlled_by, controller) AS controller,
    CASE
        WHEN was_on_file IS NOT TRUE THEN if(is_on_file, 'add', NULL)
        WHEN is_on_file THEN 'modify'
        ELSE 'delete'
    END AS action,
    coalesce(rejected_from, if(action = 'add', joined, NULL), date) AS effective_date
FROM owed FULL JOIN sent USING (account, "group"), cutoffs
WHERE is_rejected OR (firm IS NOT NULL) <> (was_on_file IS TRUE)
    OR (was_on_file AND (firm, controlled_by) IS DISTINCT FROM (sent.member, sent.controller))
