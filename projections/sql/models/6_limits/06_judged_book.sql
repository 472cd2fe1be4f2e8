-- The holdings that are judged against the limits, at each `instant`. Here that is each close.
-- The same models serve the instants of the day, and those holders alone who are near a limit.
-- grain: instant, account, series, is_otc, symbol
-- reads: limited_book
-- materialized: never
SELECT state.day_number(date) AS instant, * FROM limited_book
