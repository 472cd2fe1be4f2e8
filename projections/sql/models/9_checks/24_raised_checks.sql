-- Every check that the day raises. Its `facts` are its detail, less any file and line, so that they
-- stay the same from one day's file to the next.
-- grain: a check
-- reads: breaks, open_refusals, similar_names, shared_tax_ids, missing_details, assumed_terms
-- reads: default_limits, unread_columns, unread_rows, unmatched_cancels, unadjusted
-- reads: multiplied_limits, missing_feeds, late_breaches, filing_faults
SELECT *, detail AS facts FROM (
    FROM breaks
    UNION ALL FROM open_refusals
    UNION ALL FROM similar_names
    UNION ALL FROM shared_tax_ids
    UNION ALL FROM missing_details
    UNION ALL FROM assumed_terms
    UNION ALL FROM default_limits
    UNION ALL FROM unmatched_cancels
    UNION ALL FROM unadjusted
    UNION ALL FROM multiplied_limits
    UNION ALL FROM missing_feeds
    UNION ALL FROM late_breaches
    UNION ALL FROM filing_faults
)
UNION ALL FROM unread_columns
UNION ALL FROM unread_rows
