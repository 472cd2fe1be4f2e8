-- Rule 415(b): each holder's sides above 10,000 contracts. An index is outside the rule, and so is
-- a FLEX root that has a limit of its own.
-- grain: date, holder_key, symbol, side
-- reads: limited_book, holders, classes, root_terms(named = held_classes), state.conventions
-- materialized: table
SELECT
    date, holder_key, symbol, state.side_of(qty, put_call) AS side,
    state.whole(sum(abs(qty) * tenths)) AS contracts
FROM limited_book JOIN holders USING (date, account) JOIN classes USING (date, symbol)
ANTI JOIN (SELECT date, root AS symbol FROM root_terms WHERE is_cash) USING (date, symbol)
ANTI JOIN (FROM state.conventions WHERE is_cash) USING (symbol)
WHERE put_call IS NOT NULL AND NOT is_otc AND NOT state.is_flex(symbol)
GROUP BY date, holder_key, symbol, side, hedge_threshold
HAVING contracts > hedge_threshold
