-- The terms of each option series in `named`. For limits ten minis count as one contract, so sizes
-- are in `tenths`. An equity FLEX contract that delivers shares is outside its class's limit,
-- unless it expires on a third Friday (assumed).
-- grain: date, as_of, command, series
-- reads: named, cutoffs, root_terms, state.own_multipliers
WITH options AS (
    SELECT *, state.root_of(series) AS root
    FROM (SELECT DISTINCT date, as_of, command, series FROM named) WHERE state.is_option(series)
), listed AS (
    SELECT date, series, arg_max_null(own_multiplier, seq) AS own
    FROM (SELECT DISTINCT date, series FROM options)
    JOIN state.own_multipliers USING (series) JOIN cutoffs USING (date)
    WHERE seq <= sent_seqs[shard + 1]
    GROUP BY ALL
)
SELECT
    date, as_of, command, series, symbol, state.expiry_of(series) AS expiry,
    (try_cast(series[-8:] AS DECIMAL(14, 0)) * 0.001)::DECIMAL(18, 4) AS strike,
    if(series[-9] = 'C', 'call', 'put') AS put_call,
    coalesce(multiplier, own, usual.multiplier) AS multiplier,
    coalesce(shares, own, usual.shares) AS deliverable,
    if(coalesce(is_mini, own = 10, usual.is_mini), 1, 10) AS tenths,
    is_cash, is_am, also_delivers, is_assumed AND own IS NULL AS is_assumed,
    state.is_flex(series) AND NOT is_cash
        AND NOT (dayofweek(expiry) = 5 AND day(expiry) BETWEEN 15 AND 21) AS is_unlimited
FROM options
JOIN root_terms USING (date, as_of, command, root)
LEFT JOIN listed USING (date, series)
