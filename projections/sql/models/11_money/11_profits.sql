-- Each account's profit on each day. Both sides of a trade get the same worth for a unit, to the
-- last place, so the profits before fees add up to exactly zero.
-- grain: date, account
-- reads: traded_lots, day_prices, series_terms(named = day_prices), log.day_opened
WITH marks AS (
    SELECT
        as_of AS date, name, factor, divisor, is_quoted,
        price::DECIMAL(30, 5) * coalesce(multiplier, 1) AS worth
    FROM day_prices LEFT JOIN series_terms USING (as_of, command, series)
), daily AS (
    SELECT lots.* REPLACE (days.date AS date), lots.date AS traded_on
    FROM (
        SELECT *, if(held = 0, date, least(next_date - 1, state.expiry_of(name))) AS last_date
        FROM traded_lots
    ) AS lots
    JOIN (SELECT DISTINCT date FROM log.day_opened) AS days
        ON days.date >= lots.date AND days.date <= greatest(last_date, lots.date)
), valued AS (
    SELECT
        daily.*, is_quoted AND marks.date = daily.date AS is_fresh,
        held * if(
            daily.factor * marks.divisor = marks.factor * daily.divisor, worth,
            (worth * daily.factor * marks.divisor / (marks.factor * daily.divisor))::DECIMAL(30, 5)
        ) AS closing
    FROM daily ASOF JOIN marks USING (name, date)
), moved AS (
    SELECT *, closing - lag(closing, 1, 0) OVER lot AS gain FROM valued
    WINDOW lot AS (PARTITION BY account, name, factor, divisor ORDER BY date)
)
SELECT
    date, account, arg_max(member, (traded_on, member)) AS member,
    sum(if(date = traded_on, moved.premium, 0)) AS premium,
    sum(if(date = traded_on, moved.fees, 0)) AS fees,
    sum(gain) AS value,
    sum(if(date = traded_on, moved.premium - moved.fees, 0) + gain)::DECIMAL(38, 6) AS pnl,
    sum(closing) AS closing_value,
    sum(if(is_fresh, 0, abs(held)))::BIGINT AS without_quote,
    sum(if(date = traded_on, moved.without_fee, 0))::BIGINT AS without_fee
FROM moved
GROUP BY date, account
