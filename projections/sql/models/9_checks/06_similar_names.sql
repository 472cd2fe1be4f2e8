-- Accounts, and groups, whose names differ only in case, spaces or leading zeros, or as a
-- spreadsheet writes a number. A changed name takes the true one's place in its file, so the
-- accounts of each source's previous statement are compared too.
-- grain: an account or a group
-- reads: cutoffs, owners, latest_statements, state.statements, log.holding_loaded
WITH previous AS (
    SELECT
        max(earlier.date) AS date, arg_max(earlier.load, earlier.date) AS load,
        arg_max(earlier.attempt, earlier.date) AS attempt
    FROM latest_statements JOIN cutoffs USING (date) JOIN state.statements AS earlier USING (source)
    WHERE earlier.date < stated AND state.known(since, until, known_at_seq) GROUP BY source
), accounts AS (
    SELECT account FROM owners
    UNION SELECT account FROM log.holding_loaded SEMI JOIN previous USING (load, attempt, date)
), names AS (
    SELECT 'similar_account' AS "check", account, account AS name FROM accounts
    UNION ALL
    SELECT 'similar_group', min(account), name
    FROM (SELECT account, unnest(groups) AS name FROM owners) GROUP BY name
), spelled AS (
    SELECT *, regexp_replace(
        lower(regexp_replace(name, '[\s\x{a0}]', '', 'g')), '(^|\D)0+(\d)', '\1\2', 'g'
    ) AS letters, if(
        regexp_full_match(name, '(\d+|\d{1,3}(,\d{3})+)(\.0+)?'),
        ltrim(replace(split_part(name, '.', 1), ',', '')[:-2], '0') || split_part(name, '.', 1)[-1],
        letters
    ) AS plain
    FROM names
), alike AS (
    SELECT
        *, if(name = min(name) OVER same, max(name) OVER same, min(name) OVER same) AS other,
        min(letters) OVER same = max(letters) OVER same AS has_same_letters
    FROM spelled WINDOW same AS (PARTITION BY "check", plain)
)
SELECT "check", account, NULL::VARCHAR AS series, format(
    '{} ''{}'' only in {}, and they are counted apart.',
    if("check" = 'similar_group', format('Its group ''{}'' differs from', name),
        'It differs from the account'),
    other, if(has_same_letters, 'case, spaces or leading zeros', 'how the number is written')
) AS detail
FROM alike SEMI JOIN owners USING (account) WHERE other <> name
