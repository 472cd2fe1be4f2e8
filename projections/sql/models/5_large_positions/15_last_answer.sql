-- The last day whose report or filing has answered for what the ledger then knew: the last that was
-- final before this one, unless the last that was filed is earlier.
-- grain: date
-- reads: cutoffs, state.day_cutoffs, log.filed
SELECT least(
    coalesce((
        SELECT max(earlier.last_date)
        FROM cutoffs JOIN state.day_cutoffs AS own ON date BETWEEN first_date AND last_date
        JOIN state.day_cutoffs AS earlier ON earlier.final_seqs[1] < own.final_seqs[1]
    ), DATE '-infinity'),
    (
        SELECT max(filed.date) FROM log.filed, cutoffs
        WHERE seq <= known_at_seq AND filed.date < cutoffs.date
    )
) AS date
