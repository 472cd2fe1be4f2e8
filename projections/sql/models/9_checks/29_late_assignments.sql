-- An exercise or assignment at expiry is often booked after the statement of its day, which is
-- taken to contain it. Warns where that statement still lists the option.
-- grain: warning
-- reads: days_notices, latest_statements, log.holding_loaded
SELECT DISTINCT format(
    'The statement of {} still lists {} in account ''{}'', and is taken to contain the shares of '
        || 'its {}. If it does not, load a later statement.',
    stated, series, account, action
) AS warning
FROM days_notices JOIN latest_statements ON as_of = stated
SEMI JOIN (
    SELECT load, attempt, date AS stated, account, series FROM log.holding_loaded WHERE qty <> 0
) USING (load, attempt, stated, account, series)
WHERE action <> 'expiry' AND state.expiry_of(series) <= stated + 2
