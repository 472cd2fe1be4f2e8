-- A cutoff that sees all that the ledger has, whatever its date.
-- grain: date
-- reads: state.day_cutoffs
-- materialized: table
SELECT
    last_date AS date, close_seqs,
    last_date - 1 AS terms_date,  -- the spans of terms end just before the last date
    [state.everything() FOR seq IN sent_seqs] AS sent_seqs,
    day_cutoffs.sent_seqs AS counted_seqs,  -- not what was sent in a day that is still open
    state.everything() AS known_at_seq, state.everything() AS undated_seq
FROM state.day_cutoffs
WHERE last_date = DATE '9999-12-31'
