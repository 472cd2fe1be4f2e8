-- What a report should say beside its rows. Each macro gives sentences.

CREATE MACRO state.old_data(basis) AS TABLE
WITH statements AS (
    FROM state.latest_statements(basis)
), latest AS (
    SELECT max(date) AS known_on
    FROM (
        SELECT stated AS date FROM statements
        UNION ALL
        SELECT fills.date FROM state.fills, query_table(basis) AS today WHERE fills.date <= today.date AND state.known(since, until, cut)
        UNION ALL
        SELECT closed.date FROM log.day_closed AS closed, query_table(basis) WHERE seq = closes[shard + 1]
    )
)
SELECT format('The latest statement of the source ''{}'' is that of {}.', source, stated) AS warning
FROM statements WHERE stated < date
UNION ALL
SELECT if(
    known_on IS NULL,
    format('The ledger has no statement, fill or trading day up to {}.', date),
    format('The ledger has no statement, fill or trading day after {} and up to this day, so its holdings are carried forward.', known_on)
)
FROM latest, query_table(basis) WHERE known_on IS NULL OR known_on < date;

-- Someone who files only on this ledger's trading days would miss the changes of a day between them.
CREATE MACRO state.skipped_day(day) AS TABLE
SELECT format('Changes are counted from {}, which did not trade here and has a report of its own.', state.day_before(day)) AS warning
FROM log.day_closed, state.basis(day, false) AS today
WHERE seq <= cuts[shard + 1] AND day_closed.date <= day
HAVING bool_or(day_closed.date = day) AND max(day_closed.date) FILTER (day_closed.date < day) < state.day_before(day);

-- The matcher holds no positions, so it cannot refuse an exercise of more than is held.
CREATE MACRO state.overdrawn(book, basis) AS TABLE
WITH notices AS (
    SELECT account, series, cause, balance
    FROM state.changes, query_table(basis) AS today
    WHERE cause IN ('exercise', 'assignment') AND state.is_option(series) AND seq <= sent[shard + 1]
        AND if(seq <= closes[shard + 1], changes.date, as_of) = today.date
    UNION ALL
    SELECT account, series, action, NULL
    FROM state.fills JOIN query_table(basis) USING (date)
    WHERE action IN ('exercise', 'assignment') AND state.known(since, until, cut)
), loaded AS (
    SELECT account FROM state.account_sources, query_table(basis) WHERE state.known(since, until, cut)
    UNION
    SELECT account FROM state.fills SEMI JOIN notices USING (account), query_table(basis) WHERE state.known(since, until, cut)
)
SELECT DISTINCT format('An {} of {} in account ''{}'' was for more than the account held.', cause, series, account) AS warning
FROM notices LEFT JOIN (FROM query_table(book) WHERE NOT is_otc) USING (account, series)
-- A loaded account has no order within a day, so its close is what can be judged.
WHERE if(account IN (FROM loaded), qty, balance) * if(cause = 'exercise', -1, 1) > 0;

CREATE MACRO state.old_deltas(book, owners, basis) AS TABLE
WITH hedged AS (
    SELECT series FROM query_table(book) SEMI JOIN (FROM query_table(owners) WHERE delta_hedged) USING (account)
)
SELECT format('Delta-hedged accounts hold {} series whose delta is {}.', count(*),
    if(min(as_of) IS NULL, 'undated', format('from before this day; the oldest is of {}', min(as_of)))
) AS warning
FROM state.deltas_of('hedged', basis), query_table(basis)
WHERE as_of IS NULL OR as_of < date
GROUP BY as_of IS NULL
ORDER BY ALL;

-- A limit with no date may be the one from after a split, and then it is multiplied once too often.
CREATE MACRO state.guessed_limits(book, limits) AS TABLE
SELECT format(
    'The limit of {} is taken as {}: {} {}, multiplied by its splits. `load contracts --date` gives the true one.',
    symbol, adjusted_limit, if(is_default, 'the default of', 'an undated'), stated_limit
) AS warning
FROM query_table(limits) SEMI JOIN query_table(book) USING (symbol)
WHERE is_undated AND adjusted_limit > stated_limit
ORDER BY symbol;

-- An assignment is often booked after the statement of its day, which is taken to contain it.
CREATE MACRO state.booked_after_statement(basis) AS TABLE
WITH notices AS (
    SELECT account, series, action, fills.date AS stated FROM state.fills, query_table(basis)
    WHERE action IN ('exercise', 'assignment') AND state.known(since, until, cut)
    UNION ALL
    SELECT account, series, if(is_assignment, 'assignment', 'exercise'), effective_date FROM log.exercised, query_table(basis)
    WHERE seq <= sent[shard + 1]
), at_expiry AS (
    FROM notices JOIN state.latest_statements(basis) USING (stated) WHERE state.expiry_of(series) <= stated + 2
)
SELECT DISTINCT format(
    'The statement of {} still lists {} in account ''{}'', and is taken to contain the shares of its {}. If it does not, load a later statement.',
    stated, series, account, action
) AS warning
FROM at_expiry SEMI JOIN (SELECT load, attempt, date AS stated, account, series FROM log.holding_loaded WHERE qty <> 0) USING (load, attempt, stated, account, series);

CREATE MACRO state.merged_actions(basis) AS TABLE
SELECT DISTINCT format(
    '{} has a corporate action on {} and on {}, one commanded and one loaded. They are taken as one, on the first date.',
    symbol, acted.date, also_on
) AS warning
FROM state.adjusted_names AS acted JOIN state.conventions USING (root), query_table(basis)
WHERE cut >= since AND cut < until AND through BETWEEN also_on AND also_on + 7;
