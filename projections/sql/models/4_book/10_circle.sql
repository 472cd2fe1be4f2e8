-- A scope for the `chosen` accounts or groups. It has every account that was ever in a group with
-- one of them, and those have `is_whole` figures. The rest complete their other groups.
-- grain: account
-- reads: chosen, cutoffs, state.group_links
-- materialized: table
WITH links AS (
    SELECT DISTINCT account, "group" FROM state.group_links
    WHERE seq <= (SELECT max(known_at_seq) FROM cutoffs)
), near AS (
    SELECT account FROM chosen
    UNION
    SELECT account FROM links WHERE "group" IN (
        SELECT account FROM chosen UNION SELECT "group" FROM links SEMI JOIN chosen USING (account)
    )
)
SELECT account, account IN (FROM near) AS is_whole
FROM (
    FROM near
    UNION
    SELECT account FROM links
    WHERE "group" IN (SELECT "group" FROM links SEMI JOIN near USING (account))
)
