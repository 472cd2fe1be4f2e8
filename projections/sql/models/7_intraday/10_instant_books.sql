-- What those holders held at each of those instants. OTC options are as they stood at the close.
-- grain: instant, account, series, is_otc, symbol
-- reads: watched_steps, instants, limited_book, holders(book = day_steps)
WITH holdings AS (
    SELECT DISTINCT
        date, holder_key, account, series, symbol, is_otc, expiry, strike, put_call, deliverable,
        tenths, also_delivers
    FROM watched_steps
)
FROM (
    SELECT DISTINCT instant, holdings.* EXCLUDE (holder_key)
    FROM instants JOIN holdings USING (holder_key, symbol)
)
ASOF JOIN (SELECT DISTINCT account, series, instant, balance AS qty FROM watched_steps)
    USING (account, series, instant)
UNION ALL BY NAME
SELECT DISTINCT instant, limited_book.*
FROM limited_book JOIN holders USING (account) JOIN instants USING (holder_key, symbol)
WHERE is_otc
