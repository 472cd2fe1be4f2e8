-- Options, shares and OTC options with their deltas, once for each of the account's holders. A
-- holder that has only OTC options in a class is left out of it.
-- grain: instant, holder_key, account, series, is_otc, symbol
-- reads: judged_book, holders, deltas
SELECT
    judged_book.* REPLACE (
        if(put_call IS NULL, 1, coalesce(judged_book.delta, deltas.delta)) AS delta
    ),
    holder_key, delta_hedged, coalesce(aggregation_unit, '') AS unit,
    occ_model AND kind = 'market_maker' AS is_occ_maker
FROM judged_book JOIN holders USING (date, account) LEFT JOIN deltas USING (date, series)
WHERE qty <> 0
QUALIFY NOT bool_and(is_otc) OVER (PARTITION BY instant, holder_key, symbol)
