-- The recorded loads, and what `load`, `unload` and `finalize` ask of them.

-- name: counters
SELECT
    count(*),
    count(*) + (SELECT count(*) FROM log.unloaded) + (SELECT count(*) FROM log.filed) AS revision
FROM log.loaded;

-- name: loads
FROM loads ORDER BY load DESC;

-- name: one_load
SELECT * EXCLUDE (sha256) FROM loads WHERE load = $load;

-- name: recorded
SELECT attempt, kind FROM log.loaded WHERE load = $load;

-- name: rows
SELECT * EXCLUDE (shard, seq, time, command_seq, load, attempt)
FROM query_table($table) WHERE load = $load AND attempt = $attempt ORDER BY line;

-- name: reading
-- The latest reading of the file of $load.
FROM state.readings WHERE load = $load ORDER BY seq DESC LIMIT 1;

-- name: checks_of
SELECT "check", heading, date - DATE '1970-01-01', account, series, fill_id, facts
FROM log.check_loaded WHERE load = $load AND attempt = $attempt;

-- name: ignored_columns
SELECT DISTINCT heading FROM state.ignored_columns WHERE source = $source AND until IS NULL;

-- name: feed
SELECT daily, flags FROM log.feed_set WHERE (source, kind) = ($source, $kind)
ORDER BY seq DESC LIMIT 1;

-- name: files_of_feed
-- The last file that was read under each name.
SELECT
    load, kind, source, dates[-1] AS date, readings.file, rows, 'seen' AS status, readings.sha256,
    if(until IS NULL, 'nothing changed', 'nothing changed, as it was withdrawn') AS changes
FROM state.readings JOIN state.loads USING (load)
WHERE (source, kind) = ($source, $kind)
QUALIFY seq = max(seq) OVER (PARTITION BY readings.file);

-- name: withdrawn
-- What the unload of $load did.
WITH entry AS (
    SELECT until AS seq FROM state.loads WHERE load = $load
), fills AS (
    SELECT load, since = entry.seq AS is_back, date, account, series, qty, action, filled, price
    FROM state.fills, entry WHERE entry.seq IN (since, until)
), back AS (
    SELECT load FROM state.statements, entry WHERE since = entry.seq
    UNION SELECT load FROM fills WHERE is_back
), gone AS (
    SELECT * EXCLUDE (load, is_back) FROM fills WHERE NOT is_back
    EXCEPT ALL SELECT * EXCLUDE (load, is_back) FROM fills WHERE is_back
)
SELECT ARRAY(FROM back ORDER BY load) AS back, (SELECT count(*) FROM gone) AS fills_gone;

-- name: roots_to_tell
-- The rows of terms in force that a shard's matcher lacks, numbered within their loads.
FROM (
    SELECT * EXCLUDE (shard, time), row_number() OVER (PARTITION BY load ORDER BY seq) - 1 AS n
    FROM log.contract_loaded SEMI JOIN (FROM state.loads WHERE until IS NULL) USING (load, attempt)
    WHERE state.gives_terms(symbol, multiplier, shares, settlement, expires, also_delivers)
) CROSS JOIN (SELECT unnest(range(shards)) AS shard FROM state.definition)
ANTI JOIN log.root_set USING (shard, load, line)
ORDER BY load, n;

-- name: roots_to_withdraw
SELECT DISTINCT shard, load
FROM log.root_set SEMI JOIN log.unloaded USING (load)
ANTI JOIN log.roots_withdrawn USING (shard, load)
ORDER BY ALL;

-- name: day_to_finalize
SELECT
    status, (SELECT last_date FROM state.known_dates), (SELECT max(date) FROM log.day_opened),
    ARRAY(SELECT DISTINCT shard FROM log.finalized WHERE date = $day)
FROM state.day_cutoffs WHERE $day BETWEEN first_date AND last_date;
