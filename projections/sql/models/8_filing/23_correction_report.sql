-- All that is now known to be otherwise than the final reports had it, up to the day that is asked
-- for. A correction is late until a record or an acknowledgement answers it, or else until the next
-- report.
-- grain: a correction
-- reads: cutoffs, filing_statuses(cutoffs = latest_cutoff), state.report_days, log.acknowledged
-- reads: position_corrections(last_answer = no_answer), breach_corrections(last_answer = no_answer)
WITH sent AS (
    SELECT
        corrected.date, account, series, min(statuses.date) AS answered_on,
        arg_min(record, (statuses.date, corrected.date - effective_date, action)) AS record
    FROM position_corrections AS corrected
    JOIN filing_statuses AS statuses USING (account, series)
    WHERE status <> 'rejected' AND effective_date <= corrected.date
        AND statuses.date >= corrected.date
        AND if(is_reportable, long_qty - short_qty = now, was_reportable
            AND (action = 'delete' OR long_qty - short_qty = now))
    GROUP BY ALL
), rows AS (
    SELECT date, 'position' AS kind, account, series, abs(was) AS was, abs(now) AS now, CASE
        WHEN is_reportable AND NOT was_reportable THEN 'It was reportable, and was not reported.'
        WHEN was_reportable AND NOT is_reportable THEN 'It was reported, and was not reportable.'
        WHEN NOT is_reportable THEN 'It was not reportable either way.'
        WHEN sign(corrected.was) <> sign(corrected.now) THEN 'It was reported on the wrong side.'
        WHEN corrected.was = corrected.now THEN 'It was reported with the wrong cover.'
        ELSE 'It was reported with the wrong size.'
    END AS detail, record, answered_on
    FROM position_corrections AS corrected LEFT JOIN sent USING (date, account, series)
    UNION ALL
    SELECT
        date, 'breach', holder_key[2:], symbol, was, now,
        if(is_breach, state.late_breach(date, side, now, "limit"),
            format('Its {} side was no breach.', side)) AS detail,
        NULL, (
            SELECT min(closed.date) FROM log.acknowledged AS closed
            WHERE "check" = 'late_breach' AND (account, series) = (holder_key[2:], symbol)
                AND facts = state.late_breach(breach_corrections.date, side, now, "limit")
        )
    FROM breach_corrections
), days AS (
    SELECT date, row_number() OVER (ORDER BY date) AS number FROM state.report_days
)
SELECT
    rows.date, kind, account, series, was, now,
    coalesce(answer.number, (SELECT number + 1 FROM days SEMI JOIN cutoffs USING (date)))
        - days.number AS days_late,
    record, detail
FROM rows JOIN days USING (date) LEFT JOIN days AS answer ON answer.date = answered_on
ORDER BY rows.date, kind DESC, account, series, detail
