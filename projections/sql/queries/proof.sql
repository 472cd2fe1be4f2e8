-- What `loads`, `checkpoints` and `evidence` ask. The caller supplies `all_checkpoints`.

-- name: loads
-- A load's checkpoint names it. One that was interrupted cannot, but its command began before it.
WITH named AS (
    SELECT unnest(loads) AS load, "checkpoint" FROM all_checkpoints
), spanned AS (
    SELECT load, max("checkpoint") AS "checkpoint"
    FROM log.loaded ANTI JOIN named USING (load)
    JOIN all_checkpoints AS made ON action = 'load' AND interrupted IS NOT NULL
        AND command_seq > began AND command_seq <= commands
    GROUP BY load
)
SELECT stored.*, coalesce(interrupted, time) AS time, "by", "checkpoint"
FROM loads AS stored
LEFT JOIN (FROM named UNION ALL FROM spanned) USING (load)
LEFT JOIN all_checkpoints AS made USING ("checkpoint")
ORDER BY load;

-- name: orders
-- A surveillance flag is not for the member's eyes.
SELECT * REPLACE (
    if(step = 'fill', regexp_replace(detail, '(?s)against .*', 'against another order'), detail)
        AS detail
)
FROM audit_trail
WHERE member = $member AND order_id IN $orders::BIGINT[] AND step <> 'flagged'
ORDER BY order_id, seq, side;

-- name: quotes
SELECT seq, time, venue, series, bid, bid_size, ask, ask_size FROM log.quoted
WHERE shard = $shard AND seq < $seq AND member = $member AND series IN $books::VARCHAR[]
    AND new_york(time)::DATE = $date
ORDER BY seq;

-- name: groups
SELECT DISTINCT "group" FROM state.group_links;

-- name: holders
FROM (
    SELECT unnest([account, "group"]) AS holder FROM log.account_set
    UNION SELECT unnest([account, "group"]) FROM log.account_loaded
    UNION SELECT unnest([account, "group"]) FROM log.group_loaded
    UNION SELECT account FROM log.holding_loaded
    UNION SELECT account FROM log.fill_loaded
)
WHERE holder IS NOT NULL;

-- name: days
-- The days from $first to $last that have a report, with what evenings.py needs to know of each.
WITH dated AS (
    SELECT seq, dates FROM log.loaded WHERE kind IN ('holdings', 'fills')
), days AS (
    SELECT
        date, status, final_seqs, close_seqs,
        (SELECT min(later.date) FROM state.report_days AS later WHERE later.date > own.date)
            AS next_date,
        coalesce(
            (SELECT min(seq) FROM dated WHERE own.date IN dates),
            (SELECT min(seq) FROM dated WHERE dates[-1] > own.date),
            0
        ) AS first_load_seq
    FROM state.position_days AS own ASOF JOIN state.day_cutoffs ON date >= first_date
    WHERE date BETWEEN greatest($first, (SELECT first_date FROM state.known_dates)) AND $last
)
SELECT *, coalesce((
    SELECT min(seq) FROM (
        SELECT seq FROM dated WHERE dates[-1] > days.date
        UNION ALL SELECT seq FROM log.loaded WHERE replaces
        UNION ALL SELECT seq FROM log.unloaded
    )
    WHERE seq > greatest(first_load_seq, close_seqs[1])
), state.everything()) AS next_news_seq
FROM days ORDER BY date;

-- name: want
CREATE OR REPLACE TEMP TABLE wanted AS
SELECT $day::DATE AS date, unnest($accounts::VARCHAR[]) AS account;

-- name: spans
-- `own` has each day on which an account was the holder's. Its rows go back to the statement before
-- the first of those, if the event $seq had one that still stands.
CREATE OR REPLACE TEMP TABLE spans AS
SELECT account, last_date, coalesce((
    SELECT min(date) FROM (
        SELECT max(date) AS date
        FROM state.statements AS early
        WHERE early.since <= $seq AND date < days.first_date
            AND source IN (SELECT source FROM state.account_sources WHERE account = days.account)
            AND (source, date) IN (SELECT (source, date) FROM state.statements WHERE until IS NULL)
        GROUP BY source
    )
), DATE '-infinity') AS first_date
FROM (SELECT account, min(date) AS first_date, max(date) AS last_date FROM own GROUP BY 1) AS days;

-- name: holdings
SELECT load, line, date, account, series, qty, otc
FROM log.holding_loaded SEMI JOIN state.loads USING (load, attempt) JOIN spans USING (account)
WHERE date BETWEEN first_date AND last_date ORDER BY ALL;

-- name: fills
SELECT load, line, date, account, series, qty, action, filled AS time, price, fill_id, order_id
FROM log.fill_loaded SEMI JOIN state.loads USING (load, attempt) JOIN spans USING (account)
WHERE date BETWEEN first_date AND last_date ORDER BY ALL;

-- name: otc
SELECT * EXCLUDE (command_seq, first_date, last_date)
FROM log.otc_position_set JOIN spans USING (account)
WHERE new_york(time)::DATE <= last_date ORDER BY shard, seq;

-- name: accounts
SELECT * EXCLUDE (shard, seq, time, command_seq, attempt)
FROM log.account_loaded SEMI JOIN state.loads USING (load, attempt) SEMI JOIN spans USING (account)
ORDER BY ALL;

-- name: memberships
SELECT * EXCLUDE (shard, seq, time, command_seq, attempt)
FROM log.group_loaded SEMI JOIN state.loads USING (load, attempt) SEMI JOIN spans USING (account)
ORDER BY ALL;

-- name: trail
WITH recounted AS (
    FROM {{ recounted_accounts }} SEMI JOIN spans USING (account)
)
SELECT trail.* EXCLUDE (step)
FROM {{ trail(recounted_accounts = recounted) }} AS trail JOIN spans USING (account)
WHERE date BETWEEN first_date AND last_date
ORDER BY account, series, step, seq, change;

-- name: classes
-- Each root and class that the holder has had anything of.
WITH roots AS (
    SELECT state.root_or_symbol(series) AS root
    FROM (SELECT series FROM own_holdings UNION SELECT series FROM own_trail)
)
SELECT root AS name FROM roots
UNION SELECT symbol FROM state.conventions SEMI JOIN roots USING (root)
UNION SELECT symbol FROM state.root_terms SEMI JOIN roots USING (root);

-- name: contracts
SELECT * EXCLUDE (shard, seq, time, command_seq, attempt)
FROM log.contract_loaded SEMI JOIN state.loads USING (load, attempt)
WHERE (root IN (FROM own_classes) OR symbol IN (FROM own_classes))
    AND coalesce(holder = $holder OR holder IN (SELECT account FROM spans), true)
ORDER BY ALL;

-- name: actions
SELECT * EXCLUDE (shard, seq, time, command_seq, attempt)
FROM log.action_loaded SEMI JOIN state.loads USING (load, attempt)
WHERE symbol IN (FROM own_classes) OR new_symbol IN (FROM own_classes) ORDER BY ALL;

-- name: deltas
SELECT load, line, date, series, delta
FROM log.delta_loaded SEMI JOIN state.loads USING (load, attempt)
WHERE series IN (SELECT series FROM own_holdings UNION SELECT series FROM own_trail)
    AND (date IS NULL OR date <= (SELECT max(date) FROM own))
    AND (date IS NULL OR date >= (SELECT min(first_date) FROM spans))
ORDER BY ALL;

-- name: acknowledgements
SELECT date, "check", account, series, facts, acknowledged.note, made.time, "by", "checkpoint"
FROM log.acknowledged
LEFT JOIN all_checkpoints AS made ON action = 'acknowledge'
    AND command_seq > began AND command_seq <= commands
WHERE account IN (SELECT account FROM spans WHERE date <= last_date)
    -- A check of a limit may be of a group that has the account's name.
    AND NOT ("check" IN ('default_limit', 'late_breach')
        AND account IN (SELECT "group" FROM state.group_links))
    OR (account = $holder AND account NOT IN (SELECT account FROM accounts))
QUALIFY row_number() OVER (PARTITION BY seq ORDER BY made.note <> acknowledged.note, began) = 1
ORDER BY seq;

-- name: filings
-- The records that bear on these accounts' days, whenever they were sent.
SELECT sent.*, made.time, "by", "checkpoint", if(
    series IS NULL, filed.groups_sha256, filed.positions_sha256
) AS file_sha256
FROM filings AS sent JOIN log.filed USING (date)
SEMI JOIN (SELECT account, min(date) AS first_date, max(date) AS last_date FROM own GROUP BY 1) AS d
    ON d.account = sent.account AND sent.effective_date <= last_date
    AND (sent.date >= first_date OR series IS NULL
        OR state.outlasts(series, state.yymmdd(first_date)))
LEFT JOIN all_checkpoints AS made ON made.action = 'file'
    AND command_seq > began AND command_seq <= commands
QUALIFY row_number() OVER (PARTITION BY record ORDER BY began DESC) = 1
ORDER BY sent.date, length(record), record;

-- name: rejects
SELECT named.load, named.line, record, account, series, named.reason
FROM {{ named_records(cutoffs = latest_cutoff) }} AS named JOIN log.record_filed USING (seq)
SEMI JOIN own_filings USING (record)
ORDER BY ALL;

-- name: on_file
SELECT load, line, dates[1] AS date, account, series, long_qty, short_qty, covered_qty, member
FROM log.on_file_loaded JOIN state.loads USING (load, attempt) JOIN spans USING (account)
WHERE dates[1] BETWEEN first_date AND last_date ORDER BY ALL;

-- name: files
SELECT authored.* EXCLUDE (rows), note
FROM authored LEFT JOIN all_checkpoints AS made USING ("checkpoint")
WHERE load IN (
    SELECT load FROM own_holdings UNION SELECT load FROM own_fills
    UNION SELECT load FROM own_accounts UNION SELECT load FROM own_trail
    UNION SELECT load FROM own_contracts UNION SELECT load FROM own_actions
    UNION SELECT load FROM own_deltas UNION SELECT load FROM own_memberships
    UNION SELECT load FROM own_rejects UNION SELECT load FROM own_on_file
) OR (
    -- A statement also speaks by leaving an account out.
    kind = 'holdings'
    AND source IN (SELECT source FROM state.account_sources SEMI JOIN spans USING (account))
    AND date BETWEEN (SELECT min(first_date) FROM spans) AND (SELECT max(date) FROM own)
)
ORDER BY load;

-- name: names
-- All that could name a customer, and whether it is a person's or a firm's name.
WITH described AS (
    SELECT account, "group", tax_id, name FROM log.account_set
    UNION SELECT account, "group", tax_id, name FROM log.account_loaded
    UNION BY NAME SELECT account, "group", controller AS name FROM log.group_loaded
    UNION BY NAME SELECT account FROM log.holding_loaded
    UNION BY NAME SELECT account FROM log.fill_loaded
), texts AS (
    SELECT
        unnest([account, "group", tax_id, replace(tax_id, '-', ''), name]) AS text,
        unnest([false, false, false, false, true]) AS is_a_name,
        account IN (SELECT account FROM spans) AS is_own
    FROM described
)
SELECT DISTINCT * FROM texts WHERE text IS NOT NULL;
