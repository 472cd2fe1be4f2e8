-- What reading/reports.py, audit.py and queries.py ask, beside the models.

-- name: ask
CREATE OR REPLACE TEMP TABLE asked AS
SELECT unnest($days::DATE[]) AS date, $restated::BOOLEAN AS restated;

-- name: status
SELECT
    if($day IN (FROM state.report_days), status, NULL),
    (SELECT max(date) FROM state.report_days WHERE date < $day)
FROM state.day_cutoffs WHERE $day BETWEEN first_date AND last_date;

-- name: days
SELECT date FROM state.report_days WHERE date BETWEEN $first AND $last
QUALIFY date >= (SELECT first_date FROM state.known_dates) OR date = max(date) OVER ()
ORDER BY date;

-- name: holders
SELECT account FROM accounts UNION SELECT "group" FROM state.group_links;

-- name: groups
SELECT "group" FROM state.group_links;

-- name: accounts_of
-- The accounts that are in $group on $day by all that is known now, or else that have ever been.
WITH asked AS (SELECT $day::DATE AS date, true AS restated WHERE $day IS NOT NULL)
SELECT account FROM {{ owners(book = recorded_accounts) }} WHERE $group IN groups
UNION
SELECT account FROM state.group_links LEFT JOIN state.loads USING (load, attempt)
WHERE $day IS NULL AND "group" = $group AND until IS NULL AND (load IS NULL OR since IS NOT NULL);

-- name: last_opened
SELECT max(date) FROM log.day_opened;

-- name: trading_days
SELECT date FROM days;

-- name: members
-- A rejected order can name a member that does not exist.
SELECT member FROM log.member_set UNION SELECT member FROM state.order_names;

-- name: ids
SELECT id FROM state.order_names WHERE member = $member;

-- name: accounts
SELECT account FROM accounts;

-- name: series
SELECT unnest([series, symbol]) FROM contracts
UNION ALL SELECT symbol FROM log.class_set
UNION ALL SELECT series FROM log.holding_loaded WHERE account IN $accounts::VARCHAR[]
UNION ALL SELECT series FROM state.fills WHERE account IN $accounts::VARCHAR[];

-- name: order_trail
FROM audit_trail
WHERE ($member IS NULL OR member = $member) AND ($day IS NULL OR date = $day) AND (
    $id IS NULL
    OR order_id IN (SELECT order_id FROM state.order_names WHERE member = $member AND id = $id)
)
ORDER BY time, shard, seq, order_id, side;

-- name: holding_trail
-- A series comes with its history from before any change of symbol.
WITH own AS (
    FROM {{ recounted_accounts }} WHERE account IN $accounts::VARCHAR[]
), names AS (
    SELECT $series UNION SELECT series FROM state.renames
    JOIN state.conventions AS was ON was.root = state.root_or_symbol(series)
    JOIN state.conventions AS now ON now.root = state.root_or_symbol($series)
    WHERE until = state.never() AND $series IN [each.outcome.series FOR each IN actions]
        AND was.symbol <> now.symbol
)
SELECT * EXCLUDE (step) FROM {{ trail(recounted_accounts = own) }}
WHERE account IN $accounts::VARCHAR[] AND ($series IS NULL OR series IN (FROM names))
    AND date <= coalesce($day, date)
ORDER BY account, series, step, seq, change;

-- name: restamped
-- A command that went to every shard counts once. $after has an event's number for each shard.
SELECT coalesce(sum(copies), 0) FROM (
    SELECT max(count) AS copies FROM (
        SELECT stamped, count(*) AS count FROM log.restamped
        WHERE seq > ($after::BIGINT[])[shard + 1] GROUP BY stamped, shard
    ) GROUP BY stamped
);

-- name: traded
SELECT count(*), coalesce(sum(qty), 0) FROM log.trade WHERE seq > ($after::BIGINT[])[shard + 1];

-- name: rejected
SELECT reason, count(*) FROM rejects WHERE seq > ($after::BIGINT[])[shard + 1]
GROUP BY ALL ORDER BY 2 DESC, 1;
