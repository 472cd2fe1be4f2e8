-- A cancel that names a known fill, and has another quantity. The fill still counts.
-- grain: an account, a series and a fill's id
-- reads: cutoffs, log.fill_loaded, state.loads, state.fills
SELECT DISTINCT 'unread_row' AS "check", account, series, format(
    'The source ''{}'' cancels {} under the id ''{}'' on {}. That fill is for {}, and counts.',
    source, state.plain(notice.qty), fill_id, notice.date, state.plain(abs(fills.qty))
) AS detail
FROM log.fill_loaded AS notice JOIN state.loads USING (load, attempt)
JOIN state.fills USING (source, fill_id, account, series), cutoffs
WHERE notice.action = 'cancel' AND notice.qty NOT IN (0, abs(fills.qty)) AND NOT fills.is_reversal
    AND notice.is_rebooking = fills.is_rebooking
    AND notice.date BETWEEN fills.date AND cutoffs.date
    AND state.known(loads.since, loads.until, known_at_seq)
    AND state.known(fills.since, fills.until, known_at_seq)
