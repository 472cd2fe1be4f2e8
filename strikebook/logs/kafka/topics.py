"""A ledger's topics: making them, and refusing ones that could lose history."""

import json
from typing import Any

from kafka import KafkaAdminClient
from kafka.admin import ConfigResource
from kafka.errors import TopicAlreadyExistsError

from strikebook.logs.kafka.client import Client, bounded
from strikebook.schemas.errors import InputError, LedgerError

SHARDED = ("commands", "events", "receipts")
META = "meta"

# Kafka's own defaults would delete the ledger after a week.
REQUIRED = {
    "cleanup.policy": "delete",
    "retention.ms": "-1",
    "retention.bytes": "-1",
    "unclean.leader.election.enable": "false",
}


def name_of(prefix: str, kind: str) -> str:
    return f"{prefix}.{kind}"


def prepare(client: Client, prefix: str, shards: int | None) -> int:
    """Make the topics that are missing, and return the ledger's number of shards."""
    with client.admin() as admin:
        partitions = _partitions(admin, prefix)
        found = partitions.get("commands")
        if found and shards and found != shards:
            raise InputError(f"the ledger {prefix!r} on Kafka has {found} shard(s), not {shards}")
        shards = found or shards or 1
        _check_settings(admin, prefix, list(partitions))
        replicas = min(3, len(bounded(admin.describe_cluster)["brokers"]))
        for kind in (*SHARDED, META):
            if kind not in partitions:
                _create(admin, name_of(prefix, kind), 1 if kind == META else shards, replicas)
    check(client, prefix, shards)
    return shards


def check(client: Client, prefix: str, shards: int) -> None:
    with client.admin() as admin:
        partitions = _partitions(admin, prefix)
        for kind in (*SHARDED, META):
            topic, expected = name_of(prefix, kind), 1 if kind == META else shards
            if kind not in partitions:
                raise LedgerError(f"the topic {topic} is missing from Kafka at {client.servers}")
            if partitions[kind] != expected:
                raise LedgerError(f"{topic} has {partitions[kind]} partitions, not {expected}")
        _check_settings(admin, prefix, list(partitions))


def _create(admin: KafkaAdminClient, topic: str, partitions: int, replicas: int) -> None:
    configs = REQUIRED | {"min.insync.replicas": "2" if replicas == 3 else "1"}
    options = {"num_partitions": partitions, "replication_factor": replicas, "configs": configs}
    try:
        bounded(lambda: admin.create_topics({topic: options}, wait_for_metadata=True))
    except TopicAlreadyExistsError:
        bounded(lambda: admin.wait_for_topics([topic]))  # another machine's `init` came first


def _partitions(admin: KafkaAdminClient, prefix: str) -> dict[str, int]:
    kinds = {name_of(prefix, kind): kind for kind in (*SHARDED, META)}
    # Asking for a missing topic by name makes some brokers create it, with their own defaults.
    present = [name for name in bounded(admin.list_topics) if name in kinds]
    described: list[Any] = bounded(lambda: admin.describe_topics(present)) if present else []
    return {kinds[topic["name"]]: len(topic["partitions"]) for topic in described}


def _check_settings(admin: KafkaAdminClient, prefix: str, kinds: list[str]) -> None:
    if not kinds:
        return
    resources = [ConfigResource("topic", name_of(prefix, kind)) for kind in kinds]
    described = bounded(lambda: admin.describe_configs(resources, config_filter="all"))
    for topic, settings in described["topic"].items():
        for name, value in REQUIRED.items():
            if (found := settings[name]["value"]) != value:
                raise LedgerError(
                    f"the topic {topic} has {name}={json.dumps(found)}, so Kafka could delete part "
                    f"of the ledger; set it to {value}"
                )
