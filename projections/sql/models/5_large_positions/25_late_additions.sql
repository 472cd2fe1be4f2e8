-- The positions that should have been reported by the day before, and were not. Each dates from the
-- start of that run of days.
-- grain: account, series
-- reads: asked, earlier_days, position_corrections
WITH days AS (
    SELECT earlier_days.date, row_number() OVER (ORDER BY earlier_days.date DESC) AS days_back
    FROM earlier_days, asked WHERE earlier_days.date < asked.date AND NOT restated
), last_run AS (
    FROM position_corrections JOIN days USING (date) WHERE is_reportable AND NOT was_reportable
    QUALIFY days_back = row_number() OVER (PARTITION BY account, series ORDER BY days_back)
)
SELECT account, series, min(date) AS reportable_from FROM last_run GROUP BY ALL
