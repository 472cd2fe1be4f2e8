-- Rule 415(a): the positions of holders with 200 or more contracts on one side of one underlying.

-- The option positions at a day's close, with the account details and class terms that the close
-- itself recorded. Later changes therefore never alter a closed day's report.
CREATE MACRO state.option_positions(day) AS TABLE
WITH closes AS (
    SELECT shard, seq, command_seq
    FROM state.closes JOIN log.day_closed USING (shard, seq)
    WHERE closes.date = day
), holdings AS (
    SELECT holdings.shard, account, series, qty
    FROM state.holdings AS holdings
    JOIN closes ON closes.shard = holdings.shard AND closes.seq = holdings.close_seq
    WHERE holdings.date = day
), options AS (
    SELECT
        holdings.*, symbol, expiry, strike, put_call, multiplier,
        -- Long calls and short puts are bullish. The two sides never offset each other.
        CASE WHEN (qty > 0) = (put_call = 'call') THEN 'bullish' ELSE 'bearish' END AS side,
        greatest(qty, 0) AS long_qty,
        greatest(-qty, 0) AS short_qty
    FROM holdings JOIN contracts USING (series)
), covered AS (
    -- Long shares cover short calls, and short shares cover short puts, nearest expiry first.
    SELECT
        options.*,
        greatest(coalesce(shares.qty, 0) * CASE put_call WHEN 'call' THEN 1 ELSE -1 END, 0)
            - sum(short_qty::HUGEINT * multiplier) OVER (
                PARTITION BY options.account, symbol, put_call
                ORDER BY expiry, strike ROWS UNBOUNDED PRECEDING
            ) + short_qty::HUGEINT * multiplier AS shares_left
    FROM options
    LEFT JOIN holdings AS shares ON shares.account = options.account AND shares.series = options.symbol
), details AS (
    SELECT * FROM log.account_set SEMI JOIN closes USING (shard, command_seq) WHERE carried
), classes AS (
    SELECT * FROM log.class_set SEMI JOIN closes USING (shard, command_seq) WHERE carried
)
SELECT
    account, "group", symbol, series, side, long_qty, short_qty,
    least(short_qty, greatest(shares_left, 0) // multiplier)::BIGINT AS covered_qty,
    name, address, tax_id,
    -- A holder is a group acting in concert, or else one account. Market makers are left out.
    kind <> 'market_maker' AND report_threshold <= sum(abs(qty)) FILTER (kind <> 'market_maker') OVER (
        PARTITION BY "group", CASE WHEN "group" IS NULL THEN account END, symbol, side
    ) AS reportable
FROM covered
JOIN details USING (shard, account)
JOIN classes USING (shard, symbol);

-- Every position that is reportable at the day's close.
CREATE MACRO position_snapshot(day) AS TABLE
SELECT
    'add' AS action, account, "group", series, side, long_qty, short_qty, covered_qty,
    name, address, tax_id
FROM state.option_positions(day)
WHERE reportable
ORDER BY account, series;

-- What changed since the trading day before. The first fall below the threshold is reported once.
CREATE MACRO position_report(day) AS TABLE
WITH today AS (
    FROM state.option_positions(day)
), reported AS (
    FROM state.option_positions((SELECT max(date) FROM state.closes WHERE date < day))
    WHERE reportable
      -- Expiry sends nothing.
      AND series IN (SELECT series FROM contracts WHERE expiry > day)
)
SELECT
    'add' AS action, account, "group", series, side, long_qty, short_qty, covered_qty,
    name, address, tax_id
FROM today ANTI JOIN reported USING (account, series, side)
WHERE reportable
UNION ALL
SELECT
    'modify', account, today."group", series, side, today.long_qty, today.short_qty,
    today.covered_qty, today.name, today.address, today.tax_id
FROM today JOIN reported USING (account, series, side)
WHERE (today.long_qty, today.short_qty, today.covered_qty, today."group", today.name, today.address, today.tax_id)
    IS DISTINCT FROM
    (reported.long_qty, reported.short_qty, reported.covered_qty, reported."group", reported.name, reported.address, reported.tax_id)
UNION ALL
SELECT 'delete', account, "group", series, side, 0, 0, 0, name, address, tax_id
FROM reported ANTI JOIN today USING (account, series, side)
ORDER BY account, series, action DESC;
