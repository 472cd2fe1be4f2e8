-- Holdings whose root looks adjusted, where nothing has given its terms.
-- grain: account, series
-- reads: book
SELECT DISTINCT 'assumed_terms' AS "check", account, series, format(
    'The root {} looks adjusted. It is counted with {}, at {} shares a contract. '
        || '`load contracts` gives its terms.',
    state.root_of(series), symbol, deliverable
) AS detail
FROM book WHERE is_assumed
