-- What the reports know about a day. All of it is as that day's close recorded it, so nothing that
-- happens later can change a closed day's report.

CREATE MACRO state.close_of(day) AS TABLE
SELECT shard, seq AS close_seq, command_seq
FROM state.closes JOIN log.day_closed USING (shard, seq)
WHERE closes.date = day;

CREATE MACRO state.day_before(day) AS (SELECT max(date) FROM state.closes WHERE date < day);

CREATE MACRO state.holdings_at(day) AS TABLE
SELECT shard, account, series, qty
FROM state.holdings SEMI JOIN state.close_of(day) USING (shard, close_seq)
WHERE date = day;

-- A holder is a group acting in concert, or else one account. The first letter of the key keeps a
-- group apart from an account of the same name.
CREATE MACRO state.accounts_at(day) AS TABLE
SELECT * EXCLUDE (seq, time, command_seq), coalesce('G' || "group", 'A' || account) AS holder_key
FROM log.account_set SEMI JOIN state.close_of(day) USING (shard, command_seq)
WHERE carried;

CREATE MACRO state.classes_at(day) AS TABLE
SELECT * EXCLUDE (seq, time, command_seq)
FROM log.class_set SEMI JOIN state.close_of(day) USING (shard, command_seq)
WHERE carried;

-- For limits, ten 10-share contracts count as one, so sizes are kept in tenths.
CREATE MACRO state.series_at(day) AS TABLE
SELECT series, symbol, expiry, strike, put_call, multiplier, CASE multiplier WHEN 10 THEN 1 ELSE 10 END AS tenths
FROM log.series_listed JOIN state.close_of(day) USING (shard)
WHERE NOT carried AND seq < close_seq
QUALIFY seq = max(seq) OVER (PARTITION BY series);

-- Long calls and short puts are bullish. The two sides never offset each other.
CREATE MACRO state.side_of(qty, put_call) AS
CASE WHEN (qty > 0) = (put_call = 'call') THEN 'bullish' ELSE 'bearish' END;

CREATE MACRO state.whole(tenths) AS ((tenths + 9) // 10)::BIGINT;
