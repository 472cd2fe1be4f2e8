-- What each account traded on a day, and what that left it with until it next traded. A lot is in
-- the units in which it traded, each of which has since become `factor` over `divisor` of `name`.
-- grain: date, account, name, factor, divisor
-- reads: charged_parties, renames
WITH adjusted AS (
    SELECT own.*, state.adjusted(series, actions, date, shard, seq) AS now
    FROM (FROM charged_parties) AS own LEFT JOIN renames USING (series)
), by_day AS (
    SELECT
        date, account, now.series AS name, now.factor, now.divisor,
        arg_max(member, seq) AS member, sum(bought) AS bought, sum(premium) AS premium,
        sum(fee) AS fees,
        sum(if(fee_load IS NULL AND state.is_option(series), qty, 0)) AS without_fee
    FROM adjusted
    GROUP BY ALL
)
SELECT
    * EXCLUDE (bought), sum(bought) OVER lot AS held,
    lead(date, 1, state.forever()) OVER lot AS next_date
FROM by_day
WINDOW lot AS (PARTITION BY account, name, factor, divisor ORDER BY date)
