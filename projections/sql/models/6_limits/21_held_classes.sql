-- The classes of the options that are held, named as their own roots.
-- grain: date, series
-- reads: book, cutoffs
SELECT date, terms_date AS as_of, 0 AS command, symbol AS series
FROM (SELECT DISTINCT date, symbol FROM book WHERE put_call IS NOT NULL) JOIN cutoffs USING (date)
