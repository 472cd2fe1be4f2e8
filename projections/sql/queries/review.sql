-- What a file would change, before it is loaded. Its rows are the table `offered`, and $kind,
-- $source, $sha256, $dates and $fields describe it.

-- name: final_through
SELECT max(last_date) AS date FROM state.day_cutoffs WHERE status = 'closed';

-- name: similar_loads
-- The loads that could have the file's rows, and are not withdrawn.
SELECT load, attempt FROM state.loads
WHERE until IS NULL AND (kind, source) = ($kind, $source) AND dates = $dates::DATE[]
    AND rows = (SELECT count(*) FROM offered)
    AND (kind <> 'accounts' OR list_sort(fields) = list_sort($fields))
ORDER BY load DESC;

-- name: same_file
SELECT max(load) AS load FROM state.loads
WHERE until IS NULL AND (kind, source, sha256) = ($kind, $source, $sha256)
    AND dates = $dates::DATE[];

-- name: row_not_offered
SELECT * EXCLUDE (shard, seq, time, command_seq, load, attempt, line)
FROM query_table($table) WHERE load = $load AND attempt = $attempt
EXCEPT ALL
SELECT * EXCLUDE (line) FROM offered
LIMIT 1;

-- name: account_changes
-- Each account's last record in the file, against what the ledger has for that date.
WITH that_day AS (
    SELECT * REPLACE (coalesce(($dates::DATE[])[-1], date) AS date) FROM {{ latest_cutoff }}
), records AS (
    SELECT
        account, list_sort(list_distinct(list("group"))) AS groups,
        any_value(COLUMNS(* EXCLUDE (line, account, date, "group")))
    FROM (FROM offered QUALIFY rank() OVER (PARTITION BY account ORDER BY date DESC NULLS LAST) = 1)
    GROUP BY account
)
SELECT
    count(*) FILTER (was.account IS NULL) AS added,
    count(was.account) FILTER (list_has_any($fields, [
        if(now.groups <> coalesce(was.groups, []), 'group', ''),
        if(coalesce(now.member, 'UNKNOWN') <> coalesce(was.member, 'UNKNOWN'), 'member', ''),
        if(coalesce(now.kind::VARCHAR, 'customer') <> coalesce(was.kind, 'customer'), 'kind', ''),
        if(now.name IS DISTINCT FROM was.name, 'name', ''),
        if(now.address IS DISTINCT FROM was.address, 'address', ''),
        if(now.address2 IS DISTINCT FROM was.address2, 'address2', ''),
        if(now.city IS DISTINCT FROM was.city, 'city', ''),
        if(now.state IS DISTINCT FROM was.state, 'state', ''),
        if(now.postcode IS DISTINCT FROM was.postcode, 'postcode', ''),
        if(now.country IS DISTINCT FROM was.country, 'country', ''),
        if(now.tax_id IS DISTINCT FROM was.tax_id, 'tax_id', ''),
        if(now.aggregation_unit IS DISTINCT FROM was.aggregation_unit, 'aggregation_unit', ''),
        if((now.delta_hedged IS TRUE) <> (was.delta_hedged IS TRUE), 'delta_hedged', ''),
        if((now.affiliate IS TRUE) <> (was.affiliate IS TRUE), 'affiliate', ''),
        if((now.occ_model IS TRUE) <> (was.occ_model IS TRUE), 'occ_model', '')
    ])) AS changed,
    count(*) AS total,
    flatten(list(
        [{'account': account, 'group': each} FOR each IN was.groups IF each NOT IN now.groups]
        ORDER BY account
    ) FILTER ('group' IN $fields AND len(was.groups) > 0)) AS leavers
FROM records AS now
LEFT JOIN {{ recorded_accounts(cutoffs = that_day) }} AS was USING (account);

-- name: statement_changes
-- The file's last statement against the one that it follows or replaces.
WITH earlier AS (
    FROM state.statements WHERE source = $source AND until IS NULL AND date <= $dates[-1]
    ORDER BY date DESC LIMIT 1
), holdings AS (
    SELECT account, sum(was) AS was, sum(now) AS now
    FROM (
        SELECT account, series, otc, 0 AS was, qty AS now FROM offered WHERE date = $dates[-1]
        UNION ALL
        SELECT account, series, otc, qty, 0
        FROM log.holding_loaded SEMI JOIN earlier USING (load, attempt, date)
    )
    GROUP BY account, series, otc
), by_account AS (
    SELECT
        count(*) FILTER (was = 0 AND now <> 0) AS opened,
        count(*) FILTER (was <> 0 AND now NOT IN (0, was)) AS changed,
        count(*) FILTER (was <> 0 AND now = 0) AS closed,
        bool_or(was <> 0) AND bool_or(now <> 0) AS stays
    FROM holdings GROUP BY account
)
SELECT
    (SELECT date FROM earlier) AS earlier,
    coalesce(sum(opened), 0)::BIGINT AS opened,
    coalesce(sum(changed), 0)::BIGINT AS changed,
    coalesce(sum(closed), 0)::BIGINT AS closed,
    coalesce(bool_or(stays), false) AS has_same_accounts,
    (
        SELECT max(load) FROM state.loads
        WHERE kind = $kind AND sha256 = $sha256 AND until IS NULL AND dates <> $dates::DATE[]
    ) AS redated
FROM by_account;

-- name: statement_differences
-- The holdings in which the file differs from its source's statements of the same dates.
WITH standing AS (
    FROM state.statements
    WHERE source = $source AND until IS NULL AND date IN (SELECT unnest($dates::DATE[]))
)
SELECT
    date, load, account, series, state.plain(was) AS was, state.plain(now) AS now,
    count(*) OVER () AS total
FROM (
    SELECT date, account, series, sum(was) AS was, sum(now) AS now
    FROM (
        SELECT date, account, series, otc, 0 AS was, qty AS now
        FROM offered SEMI JOIN standing USING (date)
        UNION ALL
        SELECT date, account, series, otc, qty, 0
        FROM log.holding_loaded SEMI JOIN standing USING (load, attempt, date)
    )
    GROUP BY date, account, series, otc
) AS holdings JOIN standing USING (date)
WHERE holdings.was <> holdings.now
ORDER BY date, account, series LIMIT 1;

-- name: shared_account
-- An account that two sources would both hold on some day, with the file loaded or with the load
-- $withdrawn gone. A statement holds until its source's next one.
WITH spans AS (
    SELECT
        source, date, max(load) AS load, arg_max(attempt, load) AS attempt,
        lead(date, 1, state.forever()) OVER (PARTITION BY source ORDER BY date) AS end_date
    FROM (
        SELECT source, unnest(dates) AS date, load, attempt FROM state.loads
        WHERE kind = 'holdings' AND until IS NULL AND load <> $withdrawn
        UNION ALL
        SELECT $source, unnest($dates::DATE[]), state.never(), 0
    )
    GROUP BY source, date
), at_risk AS (
    SELECT account FROM state.account_sources WHERE until IS NULL AND source <> $source
    INTERSECT (
        SELECT account FROM offered
        UNION ALL
        SELECT account FROM state.account_sources WHERE source = $source AND $withdrawn > 0
    )
), listings AS (
    SELECT account, load, attempt, date
    FROM log.holding_loaded SEMI JOIN at_risk USING (account) WHERE qty <> 0
    UNION
    SELECT account, state.never(), 0, date
    FROM offered SEMI JOIN at_risk USING (account) WHERE qty <> 0
), clashes AS (
    SELECT *, arg_max({'source': source, 'load': load}, end_date) OVER earlier AS other
    FROM listings JOIN spans USING (load, attempt, date)
    WINDOW earlier AS (
        PARTITION BY account ORDER BY date, source ROWS UNBOUNDED PRECEDING EXCLUDE CURRENT ROW
    )
    QUALIFY date < max(end_date) OVER earlier
)
SELECT
    account, date, if(source = $source, other.source, source) AS source,
    if(clashes.source = $source, load, other.load) AS load
FROM clashes ORDER BY account, date LIMIT 1;

-- name: fill_changes
-- The fills in force that the file would take the place of, by the rules of recording/fills.sql.
-- Earlier releases loaded a transfer as a trade.
WITH standing AS NOT MATERIALIZED (
    SELECT * REPLACE (if(action = 'transfer', 'trade', action) AS action)
    FROM state.fills WHERE source = $source AND until IS NULL AND cancels IS NULL
), own AS NOT MATERIALIZED (
    SELECT * REPLACE (if(action = 'transfer', 'trade', action::VARCHAR) AS action)
    FROM offered WHERE action <> 'cancel'
), dates AS (
    SELECT date, count(fill_id) AS ids FROM own GROUP BY date
), with_ids AS (
    SELECT
        seq, load, line, fill_id, is_reversal, date,
        (date, account, series, qty, action, filled, price) AS terms,
        state.booked(booking, is_rebooking, fill_id, is_reversal, qty) AS booked
    FROM (
        FROM standing SEMI JOIN own USING (fill_id)
        UNION ALL BY NAME
        FROM own SEMI JOIN standing USING (fill_id)
    )
), by_id AS (
    SELECT
        was.seq, fill_id, now.line AS own_line, was.load, was.line,
        was.date <> now.date AS is_moved, was.terms IS DISTINCT FROM now.terms AS is_altered
    FROM with_ids AS was JOIN with_ids AS now USING (fill_id, is_reversal, booked)
    WHERE was.seq IS NOT NULL AND now.seq IS NULL
), superseded AS (
    FROM standing SEMI JOIN by_id USING (seq)
    UNION
    SELECT standing.* FROM standing JOIN dates USING (date) WHERE fill_id IS NULL OR ids = 0
), counts AS (
    SELECT
        date, account, series, qty, price, sum(sign) AS surplus, min(load) AS load,
        min(line) FILTER (sign < 0) AS line
    FROM (
        SELECT date, account, series, qty, action, filled, price, 1 AS sign, NULL AS load, line
        FROM own
        UNION ALL
        SELECT date, account, series, qty, action, filled, price, -1, load, line FROM superseded
    )
    GROUP BY date, account, series, qty, action, filled, price
), notices AS (
    SELECT date, account, series, qty, fill_id, booking FROM offered WHERE action = 'cancel'
), left_over AS (
    FROM standing ANTI JOIN superseded USING (seq) ANTI JOIN notices USING (fill_id)
)
SELECT
    (SELECT coalesce(sum(surplus), 0)::BIGINT FROM counts WHERE surplus > 0) AS added,
    (SELECT coalesce(-sum(surplus), 0)::BIGINT FROM counts WHERE surplus < 0) AS lost,
    (SELECT count(*) FROM notices) AS cancels,
    (
        SELECT count(*) FROM (
            FROM notices
            EXCEPT
            SELECT date, account, series, qty, fill_id, booking
            FROM log.fill_loaded JOIN state.loads USING (load, attempt)
            WHERE action = 'cancel' AND source = $source AND until IS NULL
        )
    ) AS new_cancels,
    (
        SELECT {
            'date': date, 'load': load, 'line': line,
            'what': format('{} of {} in {}', state.plain(qty), series, account)
        }
        FROM counts WHERE surplus < 0 ORDER BY load, line LIMIT 1
    ) AS first_lost,
    (SELECT by_id FROM by_id WHERE is_altered ORDER BY own_line LIMIT 1) AS first_altered,
    (SELECT count(*) FROM left_over SEMI JOIN dates USING (date)) AS others,
    -- What an earlier reading of this very file took for fills, and this one does not.
    (
        SELECT {'loads': list_sort(list(DISTINCT load)), 'count': count(*), 'line': min(line)}
        FROM left_over SEMI JOIN (FROM state.loads WHERE sha256 = $sha256) USING (load)
        WHERE account IN (SELECT account FROM offered) OR NOT EXISTS (FROM offered)
        HAVING count(*) > 0
    ) AS misread;

-- Every other kind has one query, named after it, which gives one row. It has the counts `added`
-- and `changed`, and may have a `conflict`, a `refusal` and a `notice`, which each follow the
-- file's name. `changes` says in words what it changes, if those counts do not.

-- name: deltas
WITH standing AS (
    SELECT date, series, arg_max(delta, load) AS was, max(load) AS earlier
    FROM log.delta_loaded
    SEMI JOIN (FROM state.loads WHERE source = $source AND until IS NULL) USING (load, attempt)
    WHERE date IS NULL OR date IN (SELECT unnest($dates::DATE[]))
    GROUP BY date, series
), compared AS (
    SELECT offered.*, was, earlier
    FROM offered LEFT JOIN standing
        ON standing.series = offered.series AND standing.date IS NOT DISTINCT FROM offered.date
)
SELECT
    count(*) FILTER (was IS NULL) AS added,
    count(*) FILTER (was <> delta) AS changed,
    arg_min(format('gives {} another delta on {} than load {} does', series, date, earlier), line)
        FILTER (was <> delta AND date IS NOT NULL) AS conflict,
    CASE WHEN len($dates) = 0 THEN
        'has no date, so its deltas serve only where no dated one does'
    END AS notice
FROM compared;

-- name: fees
WITH compared AS (
    SELECT own.line, own.fee, was.fee AS was, was.load, was.line AS earlier_line
    FROM offered AS own LEFT JOIN loaded_fees AS was
        ON [own.capacity, own.liquidity, own.member, own.symbol, own.venue, own.date::VARCHAR]
            IS NOT DISTINCT FROM
            [was.capacity, was.liquidity, was.member, was.symbol, was.venue, was.date::VARCHAR]
)
SELECT
    count(*) FILTER (was IS NULL) AS added,
    count(*) FILTER (was <> fee) AS changed,
    arg_min(format(
        'gives another fee at line {} than load {} does at line {}, from the same date',
        line, load, earlier_line
    ), line) FILTER (was <> fee) AS conflict
FROM compared;

-- name: contracts
-- Each term in the file, against the latest load that gives it for the same root, holder and date.
WITH rows AS (
    SELECT 0 AS load, * FROM offered
    UNION ALL BY NAME
    FROM log.contract_loaded SEMI JOIN offered USING (root)
    SEMI JOIN (FROM state.loads WHERE until IS NULL) USING (load, attempt)
), terms AS (
    UNPIVOT (
        SELECT
            load, line, date, root || coalesce(' of ' || holder, '') AS root,
            COLUMNS('^(symbol|multiplier|shares|settlement|expires|also_delivers)$')::VARCHAR,
            COLUMNS('^(position|exercise)_limit$') || coalesce(' to ' || last_date, '')
        FROM rows
    ) ON COLUMNS(* EXCLUDE (load, line, root, date)) INTO NAME field VALUE said
), compared AS (
    SELECT
        root, date, field, any_value(line) FILTER (load = 0) AS line,
        any_value(said) FILTER (load = 0) AS now, arg_max(said, load) FILTER (load > 0) AS was,
        max(load) AS earlier
    FROM terms GROUP BY root, date, field
), commanded AS (
    FROM (
        SELECT root, time FROM log.root_set WHERE origin = 'command'
        UNION ALL SELECT symbol, time FROM log.class_set WHERE NOT carried
    )
    WHERE time > (SELECT max(time) FROM log.loaded WHERE kind = $kind)
)
SELECT
    count(DISTINCT line) FILTER (was IS NULL) AS added,
    count(DISTINCT line) FILTER (was <> now) AS changed,
    arg_min(
        format('gives {} another {} from {} than load {} does', root, field, date, earlier), line
    ) FILTER (was <> now AND date IS NOT NULL) AS conflict,
    'has no date for ' || min(root) FILTER (
        date IS NULL
        AND (root, field) IN (SELECT (root, field) FROM compared WHERE date IS NOT NULL)
    ) || ', so it serves only before the dated terms that the ledger has for that root; '
    || '--date gives the day from which it holds' AS notice,
    -- The same undated file again still takes the place of the commands since.
    count(*) FILTER (date IS NULL AND root IN (SELECT root FROM commanded)) AS overridden
FROM compared WHERE now IS NOT NULL;

-- name: actions
WITH standing AS (
    SELECT date, symbol, max(load) AS earlier, arg_max(
        (split, new_symbol, replacements, multiplier, shares, factor, cash, also_delivers), load
    ) AS was
    FROM log.action_loaded SEMI JOIN (FROM state.loads WHERE until IS NULL) USING (load, attempt)
    GROUP BY date, symbol
), own AS (
    SELECT
        date, symbol, line,
        (split, new_symbol, replacements, multiplier, shares, factor, cash, also_delivers) AS now
    FROM offered
)
SELECT
    count(*) FILTER (earlier IS NULL) AS added,
    count(earlier) FILTER (was IS DISTINCT FROM now) AS changed,
    arg_min(format('gives {} another action on {} than load {} does', symbol, date, earlier), line)
        FILTER (earlier IS NOT NULL AND was IS DISTINCT FROM now) AS conflict,
    (
        SELECT arg_min(format(
            'repeats for {} the action that load {} gives {} on {}, and both apply; '
            || 'if one date is wrong, `unload` its file',
            own.date, earlier, symbol, standing.date
        ), line)
        FROM own JOIN standing USING (symbol)
        WHERE was IS NOT DISTINCT FROM now AND abs(own.date - standing.date) BETWEEN 1 AND 400
    ) AS notice
FROM own LEFT JOIN standing USING (date, symbol);

-- name: groups
-- The file against the list that its source now has for the day from which it holds.
WITH start AS (
    SELECT coalesce(($dates::DATE[])[1], min(first_date)) AS first_day
    FROM state.day_cutoffs WHERE status <> 'closed'
), that_day AS (
    SELECT * REPLACE (coalesce(($dates::DATE[])[1], date) AS date) FROM {{ latest_cutoff }}
), earlier AS (
    FROM {{ group_lists(cutoffs = that_day) }} WHERE source = $source AND is_current
), pairs AS (
    SELECT "group", account, list(DISTINCT said) FILTER (is_new) AS now,
        list(DISTINCT said) FILTER (NOT is_new) AS was, max(last_date) AS last_date
    FROM (
        SELECT *, concat_ws('|', date::VARCHAR, 'to', last_date::VARCHAR, controller) AS said FROM (
            SELECT true AS is_new, "group", account, date, last_date, controller FROM offered
            UNION ALL
            SELECT false, "group", account, date, last_date, controller
            FROM log.group_loaded SEMI JOIN earlier USING (load, attempt)
        )
    )
    GROUP BY ALL
)
SELECT
    count(*) FILTER (was IS NULL) AS added,
    count(*) FILTER (list_sort(was) <> list_sort(now)) AS changed,
    list({'account': account, 'group': "group"} ORDER BY account, "group")
        FILTER (now IS NULL AND coalesce(last_date >= (SELECT first_day FROM start), true))
        AS leavers,
    count(*) FILTER (now IS NULL) AS dropped,
    (SELECT load FROM earlier) AS earlier
FROM pairs;

-- name: rejects
WITH own AS (
    SELECT 0 AS load, state.everything() AS since, * FROM offered
), named AS (
    SELECT line, seq, seq IN (
        SELECT seq FROM {{ named_records(cutoffs = latest_cutoff) }}
    ) AS is_known
    FROM {{ named_records(cutoffs = latest_cutoff, known_rejects = own) }}
)
SELECT
    count(DISTINCT seq) FILTER (NOT is_known) AS added, 0 AS changed,
    format('{:,} newly rejected, and {:,} known already', added,
        count(DISTINCT seq) FILTER (is_known)) AS changes,
    arg_min(format('names at line {} a record that was never filed: {}. `filings` lists those that '
        || 'were', line, concat_ws(', ', record, date, account, series)), line)
        FILTER (seq IS NULL) AS refusal
FROM own LEFT JOIN named USING (line);

-- name: on_file
WITH lists AS (
    SELECT load, attempt, source, dates[1] AS date FROM state.loads
    WHERE kind = 'on_file' AND until IS NULL
)
SELECT
    (SELECT max(load) FROM lists WHERE source = $source AND date = $dates[1]) AS earlier,
    'is older than the list of ' || (SELECT max(date) FROM lists WHERE date > $dates[1])
        || ', which counts instead' AS notice;

-- name: overriding_statement
-- The first statement that is taken to contain the file's first day. It is checked against the
-- fills only if its source has fills, and an earlier statement.
WITH statements AS (
    FROM state.statements WHERE until IS NULL AND source IN (
        SELECT coalesce(source, $source) FROM (SELECT DISTINCT account FROM offered)
        LEFT JOIN (FROM state.account_sources WHERE until IS NULL) USING (account)
    )
)
SELECT
    date AS stated,
    date > (SELECT min(date) FROM statements WHERE source = own.source) AND (
        source = $source OR source IN (SELECT source FROM state.fills WHERE until IS NULL)
    ) AS is_checked
FROM statements AS own WHERE date >= $dates[1] ORDER BY date, source LIMIT 1;

-- name: nearest_statement
-- The source's statement that the file is likeliest to resemble, if a line tells each of its rows.
WITH nearest AS (
    SELECT load, attempt FROM state.statements WHERE source = $source AND until IS NULL
    ORDER BY abs(date - ($dates::DATE[])[1]), date LIMIT 1
)
SELECT load, attempt FROM log.holding_loaded SEMI JOIN nearest USING (load, attempt)
GROUP BY ALL HAVING count(DISTINCT line) = count(*) AND min(line) > 0;

-- name: earlier_lines
-- For each of the file's rows in turn, a line of that statement with the same holding, or 0.
SELECT coalesce(earlier.line, 0) AS line
FROM offered LEFT JOIN (
    SELECT account, series, qty, otc, min(line) AS line FROM log.holding_loaded
    WHERE load = $load AND attempt = $attempt GROUP BY ALL
) AS earlier USING (account, series, qty, otc)
ORDER BY offered.line;
