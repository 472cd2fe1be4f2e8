"""HOST:PORT, where a service listens."""

import ipaddress
import re
import socket
from typing import NamedTuple

from strikebook.schemas.errors import InputError

LOOPBACK = "127.0.0.1"
_FORM = re.compile(r"(?:([\w.-]*):|\[([0-9a-fA-F:]+)\]:)?(\d{1,5})", re.ASCII)
_BACKLOG = 512


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    def listener(self) -> socket.socket:
        family = socket.AF_INET6 if ":" in self.host else socket.AF_INET
        try:
            listener = socket.create_server(self, family=family, backlog=_BACKLOG)
        except (OSError, UnicodeError) as error:
            cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
            raise InputError(f"cannot listen on {self}: {cause}") from None
        # Its connections inherit this. Without it, a small answer can wait 40 ms for company.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return listener


def parse_address(flag: str, text: str) -> Address:
    """A port alone is on loopback, and port 0 is any that is free."""
    match = _FORM.fullmatch(text.strip())
    if match is None or int(match[3]) > 65535:
        raise InputError(f"{flag} {text!r} is not HOST:PORT, such as {LOOPBACK}:9000")
    return Address(match[1] or match[2] or LOOPBACK, int(match[3]))


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def address_of(listener: socket.socket) -> Address:
    return Address(*listener.getsockname()[:2])
