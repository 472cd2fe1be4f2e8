-- Asks for all the report days before the one that was asked for, if it has a large side.
-- grain: date
-- reads: asked, large_sides, state.report_days, state.known_dates
SELECT days.date, restated
FROM state.report_days AS days, asked, state.known_dates
WHERE days.date >= first_date AND days.date < asked.date AND EXISTS (FROM large_sides)
