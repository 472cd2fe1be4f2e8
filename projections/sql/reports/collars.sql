-- Collars that had an option in the money when they were set up. Cboe's list of hedges bars those.
-- ISE's text was not at hand, so they stay exempt and are flagged.

-- The stock prices that the ledger had by a basis.
CREATE MACRO state.stock_prices(basis) AS TABLE
SELECT symbol, new_york(time)::DATE AS priced_on, time AS priced_at, seq, coalesce(price, (bid + ask) / 2)::DECIMAL(18, 4) AS stock_price
FROM log.underlying_reported, query_table(basis)
WHERE NOT carried AND seq <= sent[shard + 1] AND stock_price IS NOT NULL;

-- Each call and put of a holder that could form a collar, in the classes that have a stock price.
CREATE MACRO state.collars(book, owners, basis) AS TABLE
WITH options AS (
    SELECT holder_key, account, series, symbol, expiry, strike, put_call, qty, state.side_of(qty, put_call) AS side
    FROM query_table(book) SEMI JOIN state.stock_prices(basis) USING (symbol)
    JOIN (SELECT account, unnest(holder_keys) AS holder_key FROM query_table(owners)) USING (account)
    WHERE put_call IS NOT NULL AND NOT is_otc
)
SELECT
    holder_key, symbol, side, calls.strike AS call_strike, puts.strike AS put_strike,
    calls.series AS call_series, puts.series AS put_series, calls.account AS call_account, puts.account AS put_account
FROM (FROM options WHERE put_call = 'call') AS calls
JOIN (FROM options WHERE put_call = 'put') AS puts USING (holder_key, symbol, side, expiry)
WHERE calls.strike > puts.strike;

-- A collar was set up when either option last grew. The stock's price must be of that day.
CREATE MACRO state.collars_in_the_money(collars, basis) AS TABLE
WITH legs AS (
    SELECT call_account AS account, call_series AS series, if(side = 'bullish', 1, -1) AS direction FROM query_table(collars)
    UNION
    SELECT put_account, put_series, if(side = 'bullish', -1, 1) FROM query_table(collars)
), fills AS (
    SELECT account, series, as_of, filled AS time FROM state.fill_moves(basis) JOIN legs USING (account, series)
    WHERE qty * direction > 0
), stated AS (
    SELECT account, series, date AS as_of, sum(qty) * any_value(direction) AS size
    FROM log.holding_loaded JOIN legs USING (account, series)
    SEMI JOIN (
        SELECT load, attempt, statements.date FROM state.statements, query_table(basis) AS basis
        WHERE statements.date <= basis.date AND state.known(since, until, cut)
    ) USING (load, attempt, date)
    WHERE NOT otc
    GROUP BY account, series, date
), grown AS (
    SELECT account, series, max({'as_of': as_of, 'time': time}) AS moment
    FROM (
        SELECT account, series, as_of, time FROM state.changes_so_far(basis) JOIN legs USING (account, series)
        WHERE change * direction > 0 AND balance * direction > 0
        UNION ALL
        FROM fills
        UNION ALL
        -- With no fills to say when, the first statement that shows more must serve.
        SELECT account, series, as_of, NULL FROM stated ANTI JOIN fills USING (account, series)
        QUALIFY size > lag(size, 1, 0) OVER (PARTITION BY account, series ORDER BY as_of)
    )
    GROUP BY ALL
), dated AS (
    SELECT collars.*, unnest(greatest(calls.moment, puts.moment))
    FROM query_table(collars) AS collars
    JOIN grown AS calls ON (calls.account, calls.series) = (call_account, call_series)
    JOIN grown AS puts ON (puts.account, puts.series) = (put_account, put_series)
), prices AS (
    SELECT symbol, priced_on AS as_of, priced_at, arg_max(stock_price, seq) AS last_price, arg_min(stock_price, seq) AS first_price
    FROM state.stock_prices(basis)
    GROUP BY ALL
), day_prices AS (
    SELECT symbol, as_of, arg_min(first_price, priced_at) AS opening_price, max(priced_at) AS last_at FROM prices GROUP BY ALL
), priced AS (
    -- The last price before it, or else the day's first. One with no time takes the day's last.
    SELECT timed.*, coalesce(last_price, opening_price) AS stock_price
    FROM (SELECT *, coalesce(time, last_at) AS set_up FROM dated JOIN day_prices USING (symbol, as_of)) AS timed
    ASOF LEFT JOIN prices ON prices.symbol = timed.symbol AND prices.as_of = timed.as_of AND set_up >= priced_at
)
SELECT holder_key, symbol, side, min(format(
    '{} was in the money when its collar was set up on {}, with the stock at {}',
    if(stock_price > call_strike, call_series, put_series), as_of, stock_price::VARCHAR
)) AS collar_flag
FROM priced
WHERE stock_price NOT BETWEEN put_strike AND call_strike
GROUP BY ALL;

-- A report's flags, with the collar's where a collar is among the exemptions.
CREATE MACRO state.with_collar_flag(flags, exemptions, collar_flag) AS
nullif(concat_ws('; ', flags, if(regexp_matches(exemptions, '413\(a\)\([45]\)'), collar_flag, NULL)), '');
