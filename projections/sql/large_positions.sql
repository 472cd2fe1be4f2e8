-- Rule 415(a): the positions of holders with 200 or more contracts on one side of one underlying.

-- Why an account is left out. Without a reason, it counts.
CREATE MACRO state.exclusion(kind) AS CASE kind WHEN 'market_maker' THEN 'market maker''s account' END;

CREATE MACRO state.option_positions(day) AS TABLE
WITH holdings AS (
    FROM state.holdings_at(day)
), options AS (
    SELECT
        holdings.*, symbol, expiry, strike, put_call, multiplier,
        state.side_of(qty, put_call) AS side,
        greatest(qty, 0) AS long_qty,
        greatest(-qty, 0) AS short_qty
    FROM holdings JOIN state.series_at(day) USING (series)
    WHERE expiry > day
), cover AS (
    -- Long shares cover short calls, and short shares cover short puts, nearest expiry first.
    SELECT
        options.account, options.series,
        abs(shares.qty) + short_qty::HUGEINT * multiplier - sum(short_qty::HUGEINT * multiplier) OVER (
            PARTITION BY options.account, symbol
            ORDER BY expiry, strike, options.series ROWS UNBOUNDED PRECEDING
        ) AS shares_left
    FROM options
    JOIN holdings AS shares ON shares.account = options.account AND shares.series = options.symbol
    WHERE short_qty > 0 AND (shares.qty > 0) = (put_call = 'call')
), owned AS (
    SELECT options.*, holder_key, state.exclusion(kind) IS NULL AS counts
    FROM options JOIN state.accounts_at(day) USING (shard, account)
), totals AS (
    SELECT holder_key, symbol, side, sum(abs(qty)) AS contracts FROM owned WHERE counts GROUP BY ALL
)
SELECT
    shard, account, symbol, series, expiry, side, long_qty, short_qty,
    least(short_qty, greatest(coalesce(shares_left, 0), 0) // multiplier)::BIGINT AS covered_qty,
    counts, counts AND contracts >= report_threshold AS reportable
FROM owned
LEFT JOIN cover USING (account, series)
LEFT JOIN totals USING (holder_key, symbol, side)
JOIN state.classes_at(day) USING (shard, symbol);

-- What is missing is flagged, never made up.
CREATE MACRO state.owners(day) AS TABLE
SELECT
    shard, account, member, "group", name, address, tax_id,
    nullif(concat_ws('; ',
        CASE WHEN name IS NULL THEN 'missing name' END,
        CASE WHEN address IS NULL THEN 'missing address' END,
        CASE WHEN tax_id IS NULL THEN 'missing tax_id' WHEN NOT regexp_matches(tax_id, '[1-9A-Za-z]') THEN 'tax_id is all zeros' END
    ), '') AS flags
FROM state.accounts_at(day);

-- Takes the name of a table of actions, and gives the report's columns.
CREATE MACRO state.as_report(actions, day) AS TABLE
WITH dates AS (
    SELECT account, series, min(effective_date) AS effective_date
    FROM state.changes
    WHERE date = day AND change <> 0
    GROUP BY ALL
    HAVING min(effective_date) < day
)
SELECT
    action, account, "group", series, side, long_qty, short_qty, covered_qty, name, address, tax_id,
    member, coalesce(effective_date, day) AS effective_date, flags
FROM query_table(actions)
JOIN state.owners(day) USING (shard, account)
LEFT JOIN dates USING (account, series)
ORDER BY account, series, action DESC;

-- Every position that is reportable at the day's close.
CREATE MACRO position_snapshot(day) AS TABLE
WITH actions AS (
    SELECT 'add' AS action, * FROM state.option_positions(day) WHERE reportable
)
FROM state.as_report('actions', day);

-- What changed since the trading day before. The first fall below the threshold is reported once.
CREATE MACRO position_report(day) AS TABLE
WITH reported AS (
    -- Expiry sends nothing.
    FROM state.option_positions(state.day_before(day)) WHERE reportable AND expiry > day
), restated AS (
    SELECT shard, account FROM (FROM state.owners(day) EXCEPT FROM state.owners(state.day_before(day)))
), actions AS (
    SELECT
        CASE
            WHEN reported.series IS NULL THEN CASE WHEN today.reportable THEN 'add' END
            WHEN today.series IS NULL OR NOT today.counts THEN 'delete'
            WHEN restated.account IS NOT NULL
                OR today.long_qty <> reported.long_qty
                OR today.short_qty <> reported.short_qty
                OR today.covered_qty <> reported.covered_qty THEN 'modify'
        END AS action,
        shard, account, series, side,
        CASE action WHEN 'delete' THEN 0 ELSE today.long_qty END AS long_qty,
        CASE action WHEN 'delete' THEN 0 ELSE today.short_qty END AS short_qty,
        CASE action WHEN 'delete' THEN 0 ELSE today.covered_qty END AS covered_qty
    FROM state.option_positions(day) AS today
    FULL JOIN reported USING (shard, account, series, side)
    LEFT JOIN restated USING (shard, account)
    WHERE action IS NOT NULL
)
FROM state.as_report('actions', day);

-- Every account whose options the report leaves out, whatever their size, and why.
CREATE MACRO position_exclusions(day) AS TABLE
SELECT
    account, member, "group", symbol, state.side_of(qty, put_call) AS side,
    sum(abs(qty))::BIGINT AS contracts, state.exclusion(kind) AS reason
FROM state.holdings_at(day) JOIN state.accounts_at(day) USING (shard, account) JOIN state.series_at(day) USING (series)
WHERE state.exclusion(kind) IS NOT NULL AND expiry > day
GROUP BY ALL
ORDER BY ALL;

-- The matcher holds no positions, so it cannot refuse an exercise of more than is held.
CREATE MACRO state.overdrawn(day) AS TABLE
SELECT DISTINCT account, series, cause
FROM state.changes SEMI JOIN contracts USING (series)
WHERE date = day AND ((cause = 'exercise' AND balance < 0) OR (cause = 'assignment' AND balance > 0))
ORDER BY ALL;
