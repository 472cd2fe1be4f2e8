"""The Kafka log: a shard is one partition of the commands topic and one of the events topic."""
