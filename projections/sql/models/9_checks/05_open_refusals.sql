-- A refused entry stays open until a statement covers it, or its series expires. One that names no
-- account cannot be matched so, and stays until a final report has mentioned it.
-- grain: a row of refused_entries
-- reads: cutoffs, refused_entries, account_sources, latest_statements, state.day_cutoffs
WITH entries AS (
    SELECT
        *, (SELECT date FROM cutoffs) AS today, new_york(stamped)::DATE AS stamped_on,
        least(stamped_on, new_york(time)::DATE) AS sent_on
    FROM refused_entries
), last_final AS (
    FROM state.day_cutoffs WHERE status = 'closed' AND first_date < (SELECT date FROM cutoffs)
    ORDER BY first_date DESC LIMIT 1
)
SELECT 'rejected' AS "check", account, series, format(
    '{} {} stamped {} New York time was rejected (event {}): {}.',
    if(command[1] IN ('a', 'e', 'o', 'u'), 'An', 'A'), command, new_york(stamped), seq, why
) AS detail
FROM entries
LEFT JOIN last_final ON seq <= final_seqs[shard + 1] AND sent_on <= least(last_date, today - 1)
LEFT JOIN account_sources USING (account)
LEFT JOIN latest_statements USING (source)
WHERE sent_on <= today AND NOT coalesce(stated >= stamped_on, false) AND (
    last_final.status IS NULL
    OR (account IS NOT NULL AND coalesce(state.expiry_of(series) >= today, true))
)
