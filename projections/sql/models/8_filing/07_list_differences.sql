-- Each position in which that list differs from what had been sent, as an entry that puts its
-- figure in place of ours. The list may still have a position that the last filing took below the
-- threshold. One that it has kept for longer, or was never sent, is a `stray`.
-- grain: account, series
-- reads: cutoffs, pending_lists, answered_records, log.on_file_loaded
-- materialized: table
-- empty without: pending_lists
-- columns: account VARCHAR, series VARCHAR, side VARCHAR, long_qty BIGINT, short_qty BIGINT,
-- columns: covered_qty BIGINT, is_on_file BOOLEAN, effective_date DATE, place BIGINT,
-- columns: groups VARCHAR[], member VARCHAR, details UBIGINT, is_stray BOOLEAN, listed_on DATE,
-- columns: ours VARCHAR, is_rejected BOOLEAN
WITH list AS (
    SELECT listed_on, filing AS last_filing, filed_on, date AS today
    FROM pending_lists, cutoffs LIMIT 1
), sent AS (
    SELECT
        account, series, side, long_qty, short_qty, covered_qty, is_on_file, effective_date, filing,
        groups, member, details, is_rejected
    FROM answered_records, list
    WHERE filing <= last_filing AND series IS NOT NULL
        AND state.outlasts(series, state.yymmdd(listed_on))
    QUALIFY place = max(place) OVER (PARTITION BY account, series)
), listed AS (
    SELECT
        account, series, sum(long_qty)::BIGINT AS long, sum(short_qty)::BIGINT AS short,
        sum(covered_qty)::BIGINT AS covered, min(member) AS firm
    FROM log.on_file_loaded JOIN pending_lists USING (load, attempt)
    WHERE long_qty + short_qty > 0 AND state.outlasts(series, state.yymmdd(listed_on))
    GROUP BY account, series
), compared AS (
    SELECT *, (long, short, coalesce(covered, covered_qty))
        IS NOT DISTINCT FROM (long_qty, short_qty, covered_qty) AS is_same
    FROM sent FULL JOIN listed USING (account, series), list
)
SELECT
    account, series, if((long > 0) = (series[-9] = 'C'), 'bullish', 'bearish') AS side,
    coalesce(long, 0) AS long_qty, coalesce(short, 0) AS short_qty, covered AS covered_qty,
    long IS NOT NULL AS is_on_file, coalesce(effective_date, filed_on, today) AS effective_date,
    state.place(last_filing, state.last_line()) AS place, groups, coalesce(firm, member) AS member,
    details, filed_on IS NOT NULL AND (filing IS NULL OR is_same) AS is_stray, listed_on,
    if(compared.is_on_file, state.in_words(compared.long_qty, compared.short_qty,
        if(covered IS NULL, 0, compared.covered_qty)), 'none') AS ours,
    is_rejected IS TRUE AS is_rejected
FROM compared
WHERE CASE
    WHEN compared.is_rejected THEN true
    WHEN compared.is_on_file THEN NOT is_same
    ELSE long IS NOT NULL AND NOT (is_same AND filing = last_filing)
END
