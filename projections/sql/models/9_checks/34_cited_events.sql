-- On each shard, the last close or entry of the back office that counts, and the digest there. A
-- report that also counts what was sent after those cites the end of the log.
-- grain: shard
-- reads: cutoffs, state.digests, state.loaded
SELECT shard, max(seq) AS seq, arg_max(digest, seq) AS digest
FROM (
    SELECT shard, seq, digest FROM state.digests, cutoffs WHERE seq <= known_at_seqs[shard + 1]
    UNION ALL
    SELECT shard, events, digest FROM state.loaded, cutoffs WHERE events <= counted_seqs[shard + 1]
)
GROUP BY shard ORDER BY shard
