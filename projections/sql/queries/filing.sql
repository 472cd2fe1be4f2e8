-- What `file`, `filings` and `report corrections` ask, beside the models.

-- name: filed
SELECT attempt, positions_sha256, groups_sha256 FROM log.filed WHERE date = $day;

-- name: last_filed
SELECT max(date) FROM log.filed;

-- name: days_between
SELECT date FROM state.report_days WHERE date > $last AND date < $day ORDER BY date;

-- name: recorded
SELECT * EXCLUDE (shard, seq, time, command_seq, attempt) FROM log.record_filed
WHERE date = $day AND attempt = $attempt AND record IS NOT NULL ORDER BY line;

-- name: shown
-- The records of positions in `records`, in the report's form.
SELECT
    record, action, account, nullif(array_to_string(groups, '; '), '') AS "group", series, side,
    long_qty, short_qty, covered_qty, name,
    nullif(concat_ws(', ', street, address2, city, state, postcode, country), '') AS address,
    tax_id, member, effective_date, flags
FROM records WHERE record IS NOT NULL AND series IS NOT NULL ORDER BY line;

-- name: statuses
FROM filings WHERE $day IS NULL OR date = $day;

-- name: last_final
SELECT max(date) FROM state.position_days WHERE is_final;
