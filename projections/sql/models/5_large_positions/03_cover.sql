-- Long shares cover short calls, and short shares cover short puts, nearest expiry first (assumed).
-- grain: date, account, series
-- reads: options, book
WITH shorts AS (
    SELECT date, account, series, short_qty, deliverable, abs(shares) - coalesce(
        sum(short_qty::HUGEINT * deliverable) OVER (
            PARTITION BY date, account, symbol ORDER BY expiry, strike, series
            ROWS UNBOUNDED PRECEDING EXCLUDE CURRENT ROW
        ), 0
    ) AS shares_left
    FROM options
    JOIN (SELECT date, account, symbol, qty AS shares FROM book WHERE put_call IS NULL)
        USING (date, account, symbol)
    WHERE short_qty > 0 AND deliverable > 0 AND (shares > 0) = (put_call = 'call')
)
SELECT date, account, series, least(short_qty, shares_left // deliverable)::BIGINT AS covered_qty
FROM shorts WHERE shares_left >= deliverable
