-- In place of the last answer, this holds each day against its own final report.
-- grain: date
SELECT DATE '-infinity' AS date
