-- All the options of each class in which someone holds an OTC option.
-- grain: date, account, series, is_otc
-- reads: book
-- materialized: table
SELECT
    date, account, series, is_otc, symbol, state.side_of(qty, put_call) AS side,
    abs(qty) AS contracts
FROM book SEMI JOIN (FROM book WHERE is_otc) USING (date, symbol)
WHERE put_call IS NOT NULL
