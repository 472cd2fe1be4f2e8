-- What must be sent: a record for the first day on which the file is wrong, and one for each change
-- since. A row with no action is not sent. It notes that reporting stops, or settles a doubt.
-- A change of side is a delete and then an add.
-- grain: a date, account, series and action
-- reads: filing_steps, owners
WITH judged AS (
    SELECT
        steps.*, lag(owed) OVER (PARTITION BY account, series ORDER BY steps.date) AS before,
        CASE
            WHEN is_stray AND NOT owed.is_on_file THEN 'delete'
            -- An owner's new name or address is sent today, and corrects no earlier day.
            ELSE state.action_due(filed, owed, (is_today OR is_in_doubt OR NOT owed.is_on_file)
                AND details <> hash(owners.member, kind, name, street, address2, city, state,
                    postcode, country, tax_id))
        END AS against_file
    FROM filing_steps AS steps LEFT JOIN owners USING (account)
), departed AS (
    SELECT *, date = min(date) FILTER (
        against_file IS NOT NULL OR is_in_doubt OR filed.is_on_file <> owed.is_on_file
    ) OVER (PARTITION BY account, series ORDER BY date) AS is_first
    FROM judged
), decided AS (
    SELECT *, if(is_first, filed, before) AS was, CASE
        WHEN has_ended AND NOT owed.is_on_file THEN NULL
        WHEN NOT is_first THEN state.action_due(before, owed, false)
        -- Only a record that is sent can take away the later ones.
        WHEN against_file IS NULL AND is_followed THEN if(filed.is_on_file, 'modify', 'delete')
        ELSE against_file
    END AS action
    FROM departed WHERE is_first IS NOT NULL
)
SELECT
    date AS effective_date, account, series, action, member, coalesce(was.side, owed.side) AS side,
    0 AS long_qty, 0 AS short_qty, 0 AS covered_qty, false AS is_on_file
FROM decided WHERE action = 'delete'
UNION ALL BY NAME
SELECT
    date AS effective_date, account, series, if(action = 'delete', 'add', action) AS action, member,
    unnest(owed)
FROM decided
WHERE if(action = 'delete', owed.is_on_file,
    action IS NOT NULL OR is_first OR was.is_on_file <> owed.is_on_file)
