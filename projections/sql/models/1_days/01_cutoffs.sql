-- How much of the log the figures of each day may see. `asked` has the days. A day that is restated
-- takes in all that the ledger has since learned of it. Each list has an event for each shard.
-- grain: date
-- reads: asked, state.day_cutoffs
-- materialized: table
SELECT
    date,
    date AS terms_date,  -- corporate actions and terms count up to this date
    close_seqs,          -- the last close
    sent_seqs,           -- the last command that was sent in time for the day
    -- The last command that counts, if it took effect by this date.
    [if(restated, state.everything(), seq) FOR seq IN sent_seqs] AS counted_seqs,
    [if(restated, state.everything(), seq) FOR seq IN final_seqs] AS known_at_seqs,
    if(restated, state.everything(), final_seqs[1]) AS known_at_seq,  -- the last load that counts
    known_at_seq AS undated_seq  -- the last whose undated accounts and deltas do
FROM asked
ASOF JOIN state.day_cutoffs ON date >= first_date
