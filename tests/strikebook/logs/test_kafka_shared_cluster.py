"""A cluster that someone else runs: it has logins, ACLs, quotas, a policy and tight limits."""

import base64
import json
import os
import subprocess
import sys
import threading
import time
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer
from unittest.mock import patch

import pytest
from kafka import KafkaAdminClient
from kafka.admin import (
    ACL,
    ACLFilter,
    ACLOperation,
    ACLPermissionType,
    ACLResourcePatternType,
    ConfigResource,
    ResourcePattern,
    ResourceType,
    UserScramCredentialUpsertion,
)

from strikebook import Ledger
from strikebook.producers.simulator import simulate
from support import ROOT, digest_in_a_folder
from support.brokers import Launched, free_address, needs_java, settings_of
from support.program import eventually
from support.rows import row, write_jsonl

ROWS = list(simulate(6, 300))
PASSWORD = "hunter2"
# All that docs/kafka.md says a user needs.
RIGHTS = ["Create", "Describe", "DescribeConfigs", "Read", "Write", "transactions"]

_MODULES = "org.apache.kafka.common.security"
_SCRAM = f"{_MODULES}.scram.ScramLoginModule required;"
_OAUTH = (
    f'{_MODULES}.oauthbearer.OAuthBearerLoginModule required unsecuredLoginStringClaim_sub="b";'
)
SETTINGS = {
    "authorizer.class.name": "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
    "super.users": "User:ANONYMOUS",
    "sasl.enabled.mechanisms": "SCRAM-SHA-256,SCRAM-SHA-512,OAUTHBEARER",
    "listener.name.sasl_plaintext.scram-sha-256.sasl.jaas.config": _SCRAM,
    "listener.name.sasl_plaintext.scram-sha-512.sasl.jaas.config": _SCRAM,
    "listener.name.sasl_plaintext.oauthbearer.sasl.jaas.config": _OAUTH,
    "create.topic.policy.class.name": "NoElectionSetting",
    "auto.create.topics.enable": "true",
    "message.max.bytes": 262_144,
    "transaction.max.timeout.ms": 300_000,
}


@pytest.fixture(scope="module")
def shared_cluster(tmp_path_factory):
    needs_java()
    folder, address = tmp_path_factory.mktemp("shared"), free_address()
    jars = subprocess.check_output([sys.executable, ROOT / "ops/kafka", "jars"], text=True).strip()
    policy = ROOT / "tests/support/NoElectionSetting.java"
    subprocess.run(["javac", "-proc:none", "-cp", jars, "-d", folder, policy], check=True)
    options = [f"--set={name}={value}" for name, value in SETTINGS.items()]
    cluster = Launched(folder / "kafka", f"--listener=SASL_PLAINTEXT://{address}", *options)
    with (
        patch.dict(os.environ, CLASSPATH=str(folder)),
        cluster,
        closing(KafkaAdminClient(bootstrap_servers=cluster.servers)) as cluster.admin,
    ):
        cluster.address = address
        yield cluster


class Tenant:
    """A user, who may use the topics and transactional ids that begin with its name."""

    def __init__(self, cluster, name, monkeypatch):
        self.cluster, self.name, self.monkeypatch = cluster, name, monkeypatch
        self.init = ["init", "--kafka", cluster.address, "--topic-prefix", name]
        for mechanism in ("SCRAM-SHA-256", "SCRAM-SHA-512"):
            login = UserScramCredentialUpsertion(name, mechanism, PASSWORD)
            cluster.admin.alter_user_scram_credentials([login])
        self.set(security_protocol="SASL_PLAINTEXT", sasl_mechanism="SCRAM-SHA-512")
        self.set(sasl_plain_username=name, sasl_plain_password=PASSWORD)

    def set(self, **settings):
        for name, value in settings.items():
            self.monkeypatch.setenv(f"STRIKEBOOK_KAFKA_{name.upper()}", str(value))

    def grant(self, *rights, prefix=None):
        for right in rights:
            kind, operation = ResourceType.TOPIC, right.upper().replace("EC", "E_C")
            if right == "transactions":
                kind, operation = ResourceType.TRANSACTIONAL_ID, "WRITE"
            names = ResourcePattern(
                kind, f"{prefix or self.name}.", ACLResourcePatternType.PREFIXED
            )
            self._allow(ACLOperation[operation], names)
        return self

    def _allow(self, operation, names):
        terms = (f"User:{self.name}", "*", operation, ACLPermissionType.ALLOW, names)
        self.cluster.admin.create_acls([ACL(*terms)])
        # The broker hears of it a moment after the controller.
        eventually(lambda: self.cluster.admin.describe_acls(ACLFilter(*terms))[0])


@pytest.fixture
def tenant(shared_cluster, each_client, prefix, monkeypatch):
    return Tenant(shared_cluster, prefix, monkeypatch)


@pytest.fixture
def day(tmp_path):
    return write_jsonl(tmp_path / "day.jsonl", ROWS)


def test_each_right_that_is_lacking_is_named(tenant, program, day):
    steps = [
        ("Describe", tenant.init, "Describe on the topic"),
        ("Create", tenant.init, "Create on the topic"),
        ("DescribeConfigs", tenant.init, "DescribeConfigs on the topic"),
        ("Write", tenant.init, "Write on the topic"),
        ("Read", tenant.init, "Read on the topic"),
        ("transactions", ["run", day], "Write on the transactional id"),
    ]
    for right, command, lacking in steps:
        if right == "transactions":
            program(*tenant.init)
        assert f"lacks the right {lacking} {tenant.name}." in program(*command, status=2).stderr
        tenant.grant(right)
    digest = program.json("run", day)["digest"]
    assert digest == digest_in_a_folder(ROWS)

    reader = Tenant(tenant.cluster, f"reader-{tenant.name}", tenant.monkeypatch)
    reader.grant("Read", "DescribeConfigs", prefix=tenant.name)
    for command in (tenant.init, ["project"], ["replay", "--expect", digest]):
        program(*command, "--ledger", "readers")


def test_scram_and_a_wrong_password(tenant, program):
    program(*tenant.grant(*RIGHTS).init)
    tenant.set(sasl_mechanism="scram-sha-256")
    program("status")
    tenant.set(sasl_plain_password="hunter3")
    errors = program("status", status=2).stderr
    assert "refused the SASL login" in errors
    assert "hunter" not in errors


def token_for(user):
    claims = {"sub": user, "iat": int(time.time()) - 5, "exp": int(time.time()) + 3600}
    parts = [json.dumps(each).encode() for each in ({"alg": "none"}, claims)]
    return "".join(base64.urlsafe_b64encode(part).decode().rstrip("=") + "." for part in parts)


def test_a_bearer_token_from_a_server_or_a_file(tenant, program, day, tmp_path):
    class Issuer(BaseHTTPRequestHandler):
        def do_POST(self):
            form = self.rfile.read(int(self.headers["Content-Length"]))
            login = base64.b64decode(self.headers["Authorization"].removeprefix("Basic "))
            is_known = (login, form) == (b"desk:hunter4", b"grant_type=client_credentials")
            self.send_response(200 if is_known else 401)
            self.end_headers()
            self.wfile.write(json.dumps({"access_token": token_for(tenant.name)}).encode())

        def log_message(self, *_):
            pass

    tenant.grant(*RIGHTS).set(sasl_mechanism="OAUTHBEARER")
    with HTTPServer(("127.0.0.1", 0), Issuer) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        tenant.set(sasl_oauth_token_url=f"http://127.0.0.1:{server.server_port}/token")
        tenant.set(sasl_oauth_client_id="desk", sasl_oauth_client_secret="hunter5")
        errors = program(*tenant.init, status=2).stderr
        assert "gave no token: HTTP Error 401" in errors
        assert "hunter" not in errors
        tenant.set(sasl_oauth_client_secret="hunter4")
        program(*tenant.init)
        program("submit", day)
        server.shutdown()
    (tmp_path / "token").write_text(token_for(tenant.name) + "\n")
    tenant.set(sasl_oauth_token_file=tmp_path / "token")
    assert "300 commands" in program("match").stderr


def noisy_rows(count, size):
    """They do not compress."""
    names = (base64.b64encode(os.urandom(size)).decode()[:size] for _ in range(count))
    member = row("member", member="EAM1", role="eam")
    return [
        member,
        *(
            row("account", account=f"A{n}", member="EAM1", name=name)
            for n, name in enumerate(names)
        ),
    ]


def test_batches_fit_the_brokers_limit_and_a_record_that_cannot_is_named(tenant, program, tmp_path):
    program(*tenant.grant(*RIGHTS).init)
    rows = noisy_rows(400, 4000)
    with Ledger.open(tmp_path / "ledger") as ledger:
        assert ledger.run(rows).digest == digest_in_a_folder(rows)
    tight = ConfigResource("topic", f"{tenant.name}.commands", {"max.message.bytes": "3000"})
    tenant.cluster.admin.alter_configs([tight])
    eventually(lambda: settings_of(tenant.cluster.admin, tight.name)["max.message.bytes"] == "3000")
    path = write_jsonl(tmp_path / "large.jsonl", noisy_rows(1, 4000))
    assert "max.message.bytes" in program("submit", path, status=2).stderr
    assert program.json("status")["commands"] == len(rows)


@pytest.mark.faults
def test_a_day_gets_through_a_quota_of_50_kb_a_second(tenant, program, tmp_path):
    tenant.cluster("quota", tenant.name, 50_000)
    program(*tenant.grant(*RIGHTS).init)
    path = write_jsonl(tmp_path / "day.jsonl", simulate(3, 60_000))
    assert program.json("run", path)["digest"] == digest_in_a_folder(path)
