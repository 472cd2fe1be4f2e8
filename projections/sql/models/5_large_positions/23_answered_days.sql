-- The same days, as they were known at the last answer.
-- grain: date
-- reads: late_days
-- materialized: table
SELECT
    date, terms_date, close_seqs, sent_seqs, was_counted_seqs AS counted_seqs,
    least(was_seq, known_at_seq) AS known_at_seq, least(was_seq, undated_seq) AS undated_seq
FROM late_days
