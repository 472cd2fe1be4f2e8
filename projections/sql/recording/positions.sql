-- Moves each shard's position to the end of its last batch.
DELETE FROM state.loaded WHERE shard IN (SELECT shard FROM batch);

INSERT INTO state.loaded
FROM batch QUALIFY events = max(events) OVER (PARTITION BY shard);
