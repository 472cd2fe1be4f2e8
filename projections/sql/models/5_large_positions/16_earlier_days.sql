-- Cutoffs for each day up to this one, by what this one knows. The columns `was_` have what was
-- known at the last answer, or when the day became final if that was later. An account's record or
-- a delta that has no date corrects no day that was final, and filed, before it came.
-- grain: date
-- reads: cutoffs, last_answer, state.report_days, state.known_dates, state.day_cutoffs, log.filed
-- materialized: table
SELECT
    days.date, days.date AS terms_date, own.close_seqs, own.sent_seqs, today.counted_seqs,
    today.known_at_seq,
    least(greatest(own.final_seqs[1], filed.seq), today.known_at_seq) AS undated_seq,
    answered.sent_seqs AS was_counted_seqs, answered.final_seqs[1] AS was_seq
FROM state.report_days AS days
JOIN cutoffs AS today ON days.date <= today.date
JOIN state.known_dates AS known ON days.date >= known.first_date
CROSS JOIN last_answer
ASOF JOIN state.day_cutoffs AS own ON days.date >= own.first_date
ASOF JOIN state.day_cutoffs AS answered
    ON greatest(days.date, last_answer.date) >= answered.first_date
LEFT JOIN log.filed ON filed.date = days.date AND filed.seq <= today.known_at_seq
