-- The accounts that a report is about. With no rows, as here, it is about them all. A swap narrows
-- it, so that many days of a few accounts cost little.
-- grain: account
SELECT NULL::VARCHAR AS account WHERE false
