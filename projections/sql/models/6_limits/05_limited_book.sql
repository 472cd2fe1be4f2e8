-- The holdings under each limit that they count toward. A FLEX root that was given a limit has its
-- contracts under its own name too.
-- grain: date, account, series, is_otc, symbol
-- reads: book, adjusted_limits
-- materialized: never
FROM book WHERE is_unlimited IS NOT TRUE
UNION ALL
SELECT book.* REPLACE (limits.symbol AS symbol)
FROM book
JOIN (SELECT DISTINCT date, symbol FROM adjusted_limits WHERE state.is_flex(symbol)) AS limits
    ON limits.date = book.date AND limits.symbol = state.root_of(series)
