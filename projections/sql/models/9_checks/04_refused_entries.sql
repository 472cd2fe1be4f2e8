-- Each rejected command that would have moved a holding, unless it was sent again and accepted, or
-- a later `position` has set that holding.
-- grain: shard, seq
-- reads: cutoffs, log.rejected, main.rejects, state.outdated, state.entries
WITH refused AS (
    SELECT
        shard, seq, command, account, series, coalesce(stamped, time) AS stamped, time,
        concat_ws(': ', reason, detail) AS why
    FROM log.rejected
    WHERE command IN (
        'position', 'away_fill', 'exercise', 'assignment', 'otc_position', 'bust',
        'corporate_action', 'reorganization', 'root', 'unreadable'
    ) OR (
        -- A command that names no class goes to every shard, and the others lack its order.
        command = 'route_result'
        AND (shard, seq) IN (SELECT (shard, seq) FROM main.rejects WHERE command = 'route_result')
    )
    UNION ALL
    SELECT
        shard, seq, 'position', account, series, stamped, stamped,
        'the holding has a position with a later stamp'
    FROM state.outdated
), accepted AS (
    SELECT entries.*, if(state.is_option(series), series, '') AS named
    FROM state.entries SEMI JOIN refused USING (account), cutoffs
    WHERE seq <= counted_seqs[shard + 1]
)
SELECT refused.*
FROM cutoffs, refused
ANTI JOIN accepted AS again
    ON (again.account, again.command) = (refused.account, refused.command)
    AND (named, again.stamped) = (coalesce(refused.series, ''), refused.stamped)
    AND again.seq > refused.seq
ANTI JOIN (FROM accepted WHERE command = 'position') AS later
    ON (later.account, later.series) = (refused.account, refused.series)
    AND later.seq > refused.seq AND later.stamped >= refused.stamped
WHERE seq <= known_at_seqs[shard + 1]
