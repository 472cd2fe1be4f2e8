-- Each day's holdings, with the OTC options that commands entered. A statement's figure outranks a
-- command's.
-- grain: date, account, series, is_otc
-- reads: cutoffs, holdings, renames, log.otc_position_set
WITH entries AS (
    SELECT
        date, account, qty, delta, seq,
        state.adjusted(entry.series, actions, new_york(time)::DATE, shard, seq) AS now
    FROM log.otc_position_set AS entry CROSS JOIN cutoffs
    LEFT JOIN renames
        ON renames.series = entry.series AND date >= period_start AND date < period_end
    WHERE seq <= sent_seqs[shard + 1] AND expiry > date
), entered AS (
    SELECT date, account, now.series, qty * now.factor AS qty, true AS is_otc, delta FROM entries
    QUALIFY row_number() OVER (
        -- A change of symbol can cross shards, so what an action has reached is the older.
        PARTITION BY date, account, now.series ORDER BY now.path[1].date DESC NULLS FIRST, seq DESC
    ) = 1
)
SELECT terms_date AS as_of, 0 AS command, held.*
FROM (
    SELECT date, account, series, qty, is_otc, NULL::DECIMAL(18, 8) AS delta FROM holdings
    UNION ALL
    FROM entered ANTI JOIN holdings USING (date, account, series, is_otc) WHERE qty <> 0
) AS held JOIN cutoffs USING (date)
