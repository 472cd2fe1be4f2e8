-- Warns for a week that a commanded and a loaded corporate action were taken as one.
-- grain: warning
-- reads: cutoffs, state.adjusted_names, state.conventions
SELECT DISTINCT format(
    '{} has a corporate action on {} and on {}, one commanded and one loaded. '
        || 'They are taken as one, on the first date.',
    symbol, acted.date, also_on
) AS warning
FROM state.adjusted_names AS acted JOIN state.conventions USING (root), cutoffs
WHERE state.known(since, until, known_at_seq) AND terms_date BETWEEN also_on AND also_on + 7
