"""The fuzz targets for FIX. Each line of their input is a message, with bars between its fields."""

import sqlite3
import tempfile
import time
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

from strikebook.gateway import store
from strikebook.gateway.config import Client
from strikebook.gateway.connection import Connection
from strikebook.gateway.gateway import Gateway
from strikebook.gateway.log_threads import Answers
from strikebook.intake.infer import Inference
from strikebook.logs import layout
from strikebook.matcher.engine import Matcher
from strikebook.producers.back_office import files, requests
from strikebook.producers.fix import dictionary
from strikebook.producers.fix.messages import ENCODING, SOH, Framer, framed, timestamp
from strikebook.producers.importers.fix_logs import import_fix
from strikebook.producers.streams.rows import RowEncoder
from strikebook.schemas.entries import decode_commands, decode_events
from strikebook.schemas.errors import InputError
from strikebook.support.progress import silent

_SCRATCH = tempfile.TemporaryDirectory()
_SHARDS = layout.open_shards(Path(_SCRATCH.name), layout.Settings(edition=3))

_WHEN = "60=20140605-14:00:00.000"
_CALL = f"{_WHEN}|55=XYZ|167=OPT|541=20140719|201=1|202=50"
_TERMS = f"{_CALL}|21=1|77=O|204=0|38=50|40=2|44=1.10"
_LEG = "654={}|600=XYZ|608=OC|611=20140719|612={}|623=1|624={}|564=O"
_LEGS = f"555=2|{_LEG.format('a', 50, 1)}|{_LEG.format('b', 55, 2)}"
_STOCK = f"555=2|{_LEG.format('a', 50, 1)}|654=b|600=XYZ|608=ES|623=100|624=5"
_SPREAD = f"{_WHEN}|167=MLEG|204=1|38=5|40=2|44=2.00"
_SIDES = "552=2|54=1|11=x|204=0|54=2|11=y|204=1"
_REQUESTS = [
    f"35=D|11=a|54=1|{_TERMS}|59=1|18=6 1|111=5\n35=D|11=b|54=2|{_TERMS}|7901=ABCPR|207=XISX",
    f"35=D|11=a|54=1|{_TERMS}\n35=G|11=b|41=a|54=1|{_TERMS}\n35=F|11=c|41=b|54=1|{_CALL}",
    f"35=AB|11=a|{_SPREAD}|{_LEGS}\n35=AB|11=c|54=2|{_SPREAD}|{_LEGS}",
    f"35=AB|11=a|{_SPREAD}|{_STOCK}\n35=AC|11=b|41=a|{_SPREAD}|{_STOCK}",
    f"35=s|548=c|549=P|{_CALL}|38=5|40=2|44=1|9043=2|9044=0.9|9204=40|{_SIDES}",
    f"35=As|548=c|549=F|{_WHEN}|38=50|40=2|44=1|552=2|11=x|204=0|11=y|204=1|{_LEGS}",
    "35=UDA|1770=k|1772=1|1324=D|1671=1|1691=EAM1|1693=59\n35=2|7=1|16=0",
    "35=1|112=a\n35=4|123=Y|36=9\n!8=FIX.4.2|9=5|35=0|10=161|\n35=5",
]
_REPORTS = (
    f"35=8|56=A|11=a|17=1|20=0|150=0|39=0|{_CALL}\n"
    f"35=8|56=A|11=a|17=2|20=0|150=1|54=1|32=5|31=1.10|442=2|{_CALL}\n"
    f"35=8|56=A|11=a|17=3|19=2|20=2|150=G|54=1|32=5|31=1|{_CALL}\n"
    f"35=8|56=A|11=a|17=4|19=3|20=1|150=H|54=1|{_CALL}\n35=8|11=a|150=4|{_WHEN}\n35=j|45=1"
)


def _lines(data: bytes) -> list[str]:
    return data.decode(ENCODING).replace("|", SOH).split("\n")


def fix_client(data: bytes) -> None:
    """Whatever a client sends, it gets sound messages back, and no command goes unanswered."""
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(store.TABLES)
        clients = {"A": Client("EAM1", cancel_on_disconnect=True)}
        gateway, matcher = Gateway(database, _SHARDS, clients, "2014-06-05T10:00", None), Matcher()
        inference = Inference(matcher, 0, _SHARDS[0].router(1))
        connection = Connection(gateway.sessions, gateway.entry)
        connection.room = 1 << 30
        for number, line in enumerate([f"35=A{SOH}98=0{SOH}108=30", *_lines(data)], 1):
            kind, separator, body = line.partition(SOH)
            head = f"{kind}|34={number}|49=A|56=ISE|52={timestamp(time.time_ns())}".replace(
                "|", SOH
            )
            is_raw = line.startswith("!")
            connection.receive(
                line[1:].encode(ENCODING) if is_raw else framed(f"{head}{separator}{body}{SOH}")
            )
            for each in gateway.commit():
                [command] = decode_commands(each.entry)[0]
                inference.prepare(command, True)
                matcher.apply(command)
                labels = {matcher.queries.command_seq: (each.producer, each.sequence)}
                events = decode_events(matcher.drain())[0]
                gateway.take(Answers(0, events, labels, *gateway.positions[0]))
            connection.send_pending()
        assert not gateway.outbox.unanswered
        for message in Framer(1 << 20).feed(b"".join(connection.output)):
            assert message is not None
            assert dictionary.ise().flaw_in(message) is None, message.fields


def fix_log(data: bytes) -> None:
    """`submit` can read whatever `import fix` writes."""
    path = Path(_SCRATCH.name, "log")
    path.write_bytes(b"\n".join(framed(f"{line}{SOH}") for line in _lines(data)) + b"\n" + data)
    rows = []
    with suppress(InputError):
        rows = import_fix([str(path)], {}, True, lambda notice: None)
    for row in rows:
        RowEncoder().encode(dict(row.items()))
    with suppress(InputError):
        files.read_files(path, requests.request("fills", None, None, {}, {}), silent)


def seeds() -> dict[Callable[[bytes], None], list[bytes]]:
    return {
        fix_client: [each.encode() for each in _REQUESTS],
        fix_log: [f"{each}\n{_REPORTS}".encode() for each in _REQUESTS],
    }
