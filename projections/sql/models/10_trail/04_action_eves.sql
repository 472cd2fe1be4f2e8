-- Asks for the day before each corporate action, by all that is known now.
-- grain: date
-- reads: acted_names
SELECT DISTINCT date - 1 AS date, true AS restated FROM acted_names
