-- The exercises of the five business days that end on the day.
-- grain: shard, seq
-- reads: cutoffs, days_notices, state.business_days
SELECT
    account, series, -qty::BIGINT AS contracts, as_of, shard, seq, first_date, date,
    state.command_number(shard, seq) AS command
FROM days_notices, cutoffs, (
    SELECT min(date) AS first_date FROM (
        FROM state.business_days WHERE date < (SELECT date FROM cutoffs) ORDER BY date DESC LIMIT 4
    )
)
WHERE action = 'exercise' AND as_of BETWEEN first_date AND date
