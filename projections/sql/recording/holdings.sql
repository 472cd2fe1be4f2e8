-- Records the holdings at each span's close, less the series that had expired by the day before.
INSERT INTO state.holdings
SELECT shard, this_close, day, account, series, qty
FROM state.held('spans', $since) JOIN spans USING (shard)
WHERE qty <> 0 AND state.outlasts(series, state.yymmdd(expired_through));
