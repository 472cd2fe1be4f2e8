-- Each row of a filing, with whether it was rejected. A row takes the place of all that came before
-- it, from its effective date on. `place` is that order, and within a filing a rejected record goes
-- last, since all that followed it is then in doubt.
-- grain: seq
-- reads: filed_records, named_records
-- materialized: never
SELECT
    filed_records.*, reason, rejects.seq IS NOT NULL AS is_rejected,
    state.place(filing, if(is_rejected, state.last_line() - line, line)) AS place,
    hash(member, kind, name, street, address2, city, state, postcode, country, tax_id)
        AS details
FROM filed_records
LEFT JOIN (SELECT seq, arg_max(reason, (load, line)) AS reason FROM named_records GROUP BY seq)
    AS rejects USING (seq)
