"""TLS and SASL settings, from a file and the environment. They are never stored or shown."""

import os
from pathlib import Path

from strikebook.schemas.errors import InputError, suggest

ENVIRONMENT_PREFIX = "STRIKEBOOK_KAFKA_"
FILE_VARIABLE = "STRIKEBOOK_KAFKA_CONFIG"

# As kafka-python names them. Nothing else passes: other settings could undo exactly-once.
NAMES = [
    "security_protocol",
    "ssl_cafile",
    "ssl_certfile",
    "ssl_keyfile",
    "ssl_password",
    "ssl_crlfile",
    "ssl_check_hostname",
    "sasl_mechanism",
    "sasl_plain_username",
    "sasl_plain_password",
    "sasl_kerberos_name",
    "sasl_kerberos_service_name",
    "sasl_kerberos_domain_name",
]
PROTOCOLS = ["PLAINTEXT", "SSL", "SASL_PLAINTEXT", "SASL_SSL"]


class Security:
    """The environment overrides the file, and its file overrides the one that `init` was given."""

    def __init__(self, config_file: str | None) -> None:
        path = os.environ.get(FILE_VARIABLE) or config_file
        values = _read(Path(path)) if path else {}
        for name in NAMES:
            if value := os.environ.get(ENVIRONMENT_PREFIX + name.upper()):
                values[name] = value
        self._secrets = [value for name, value in values.items() if name.endswith("password")]
        self.options: dict[str, str | bool] = dict(values)
        protocol = self.options["security_protocol"] = values.get(
            "security_protocol", "PLAINTEXT"
        ).upper()
        if protocol not in PROTOCOLS:
            raise InputError(f"Kafka's security_protocol must be one of {', '.join(PROTOCOLS)}")
        if "ssl_check_hostname" in values:
            self.options["ssl_check_hostname"] = values["ssl_check_hostname"].lower() != "false"

    def redact(self, message: str) -> str:
        for secret in filter(None, self._secrets):
            message = message.replace(secret, "***")
        return message


def _read(path: Path) -> dict[str, str]:
    """Lines of `name=value`. A message never quotes one, as it may hold a password."""
    try:
        lines = path.read_text("utf-8-sig").splitlines()
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", "it is not UTF-8")
        raise InputError(f"{path}: cannot be read: {cause}") from None
    values = {}
    for number, line in enumerate(map(str.strip, lines), 1):
        if line and not line.startswith("#"):
            key, equals, value = line.partition("=")
            name = key.strip().lower().replace(".", "_")
            if not equals or name not in NAMES:
                hint = suggest(name, NAMES) if equals else "expected name=value"
                raise InputError(f"{path}, line {number}: not a TLS or SASL setting; {hint}")
            values[name] = value.strip()
    return values
