-- Each account that a list puts in a group. A later list counts only where a row's own dates reach
-- back to the day. The view of accounts has no day, and keeps a member until its last day is past.
-- grain: date, account, group
-- reads: group_lists, scope, log.group_loaded, state.known_dates
-- materialized: table
-- empty without: group_lists
-- columns: date DATE, account VARCHAR, "group" VARCHAR, controller VARCHAR, joined DATE
WITH said AS (
    SELECT
        lists.date, account, "group", controller, rows.date AS joined,
        if(lists.date = DATE '9999-12-31', today, lists.date) > rows.last_date AS has_left,
        coalesce(joined <= lists.date, is_current) AND has_left IS NOT TRUE AS is_member
    FROM group_lists AS lists JOIN log.group_loaded AS rows USING (load, attempt),
        (SELECT last_date AS today FROM state.known_dates)
    WHERE (is_current OR joined <= lists.date OR has_left)
        AND (account IN (SELECT account FROM scope) OR NOT EXISTS (FROM scope))
    QUALIFY row_number() OVER (
        PARTITION BY lists.date, source, account, "group"
        ORDER BY first_date DESC, load DESC, is_member DESC, joined DESC, line
    ) = 1
)
SELECT date, account, "group", min(controller) AS controller, min(joined) AS joined
FROM said WHERE is_member GROUP BY ALL
