-- Everything that is reportable at the close, in the report's form.
-- grain: account, series
-- reads: position_report(position_actions = additions)
FROM position_report
