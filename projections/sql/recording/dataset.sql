-- Sets up an empty database for recording/unchanged. The tables `changed` and `unchanged` have the
-- new events, and `earlier` the rows that they may refer to. It gives the loads that are lacking.
CREATE SCHEMA log;

CREATE TABLE log.unchanged_loaded AS FROM unchanged;

CREATE TABLE log.holding_loaded AS FROM changed UNION ALL BY NAME FROM earlier;

SELECT DISTINCT earlier_load FROM unchanged
ANTI JOIN log.holding_loaded AS holding
    ON holding.load = earlier_load AND holding.attempt = earlier_attempt;
