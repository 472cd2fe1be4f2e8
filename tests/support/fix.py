"""A FIX client for tests. simplefix is its codec, so it shares no code with the gateway."""

import datetime
import json
import shutil
import socket
import subprocess
from collections import deque

import simplefix

from support.brokers import unavailable
from support.program import eventually

CLOCK = "2014-06-05T10:00"
CALL_50 = "55=XYZ|167=OPT|541=20140719|201=1|202=50"
LEG_50 = "654=L1|600=XYZ|608=OC|611=20140719|612=50|623=1|624=1|564=O"
LEG_55 = "654=L2|600=XYZ|608=OC|611=20140719|612=55|623=1|624=2|564=O"
SPREAD = f"555=2|{LEG_50}|{LEG_55}"
KILL = "35=UDA|1770=k1|1772=1|1324=D|1671=1|1691={}|1693=59"


def now(seconds=0):
    moment = datetime.datetime.now(datetime.UTC) + datetime.timedelta(seconds=seconds)
    return f"{moment:%Y%m%d-%H:%M:%S.%f}"[:-3]


def pairs(text):
    return [tuple(each.split("=", 1)) for each in text.split("|") if each]


def changed(text, changes):
    """A tag that is given takes the place of the first like it, and one with no value goes."""
    fields = pairs(text)
    for tag, value in pairs(changes):
        place = next((n for n, each in enumerate(fields) if each[0] == tag), len(fields))
        fields[place : place + 1] = [(tag, value)] if value else []
    return "|".join(f"{tag}={value}" for tag, value in fields)


def order(id, side, qty, price, changes=""):
    terms = f"54={1 if side == 'buy' else 2}|38={qty}|40=2|44={price}|77=O|204=1"
    return changed(f"35=D|11={id}|21=1|{CALL_50}|{terms}", changes)


def replace(id, previous, side, qty, price, changes=""):
    return order(id, side, qty, price, f"35=G|41={previous}|{changes}")


def cancel(id, previous):
    return f"35=F|11={id}|41={previous}|38=1"


def spread(id, qty, price, changes="", legs=SPREAD):
    return (
        f"{changed(f'35=AB|11={id}|21=1|167=MLEG|38={qty}|40=2|44={price}|204=1', changes)}|{legs}"
    )


def cross(id, mechanism, qty, price, changes="", capacities=(0, 1)):
    head = f"35=s|548=x{id}|549={mechanism}|{CALL_50}|38={qty}|40=2|44={price}|59=3"
    agency, contra = capacities
    sides = f"552=2|54=1|11={id}|204={agency}|77=O|54=2|11={id}c|204={contra}|77=O"
    return f"{changed(head, changes)}|{sides}"


def spread_cross(id, mechanism, qty, price):
    head = f"35=As|548=x{id}|549={mechanism}|207=XISX|38={qty}|40=2|44={price}"
    return f"{head}|552=2|11={id}|204=0|11={id}c|204=1|{SPREAD}"


def encoded(text, version="FIX.4.2"):
    message = simplefix.FixMessage()
    message.append_pair(8, version)
    for tag, value in pairs(text):
        message.append_pair(tag, value)
    return message.encode()


def make_a_certificate(folder):
    """Writes cert.pem and key.pem, for localhost."""
    if not shutil.which("openssl"):
        unavailable("openssl is missing")
    request = "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=localhost"
    subprocess.run(["openssl", *request.split()], cwd=folder, check=True, capture_output=True)


class Report(dict):
    def has(self, text):
        return all(self.get(int(tag), "") == value for tag, value in pairs(text))


class Client:
    def __init__(self, comp_id):
        self.comp_id = comp_id
        self.next_out = self.next_in = 1
        self.log = []
        self.socket = None

    def connect(self, address, wrap=lambda plain: plain):
        self.close()
        self.socket = wrap(socket.create_connection(address, 30))
        self._parser, self._unread = simplefix.FixParser(), deque()
        return self

    def log_on(self, address, more="", **options):
        self.connect(address, **options).send(f"35=A|98=0|108=30|{more}")
        self.logon = self.expect("35=A")
        return self

    def close(self):
        if self.socket is not None:
            self.socket.close()

    def framed(self, text, header="", number=None):
        kind, _, body = text.partition("|")
        if number is None:
            number, self.next_out = self.next_out, self.next_out + 1
        stamp = "" if len(kind) == 4 and kind[3] in "012345A" else f"|60={now()}"
        head = f"{kind}|34={number}|49={self.comp_id}|56=ISE|52={now()}|{header}"
        self.log.append(data := encoded(f"{head}{stamp}|{body}"))
        return data

    def send(self, text, header="", number=None):
        self.socket.sendall(self.framed(text, header, number))
        return self

    def receive(self):
        """None once the gateway has closed the connection."""
        while (message := self._parser.get_message()) is None:
            try:
                data = self.socket.recv(1 << 12)
            except ConnectionError:
                return None
            if not data:
                return None
            self._parser.append_buffer(data)
        self.log.append(message.encode(raw=True))
        report = Report((int(tag), value.decode()) for tag, value in message.pairs)
        self.next_in = max(self.next_in, int(report[34]) + 1)
        return report

    def expect(self, *texts):
        """The next messages have these fields. Returns the last."""
        for text in texts:
            report = self.receive()
            assert report is not None, text
            assert report.has(text), f"wanted {text}, got {report}"
        return report

    def ask(self, text, *answers, header=""):
        return self.send(text, header).expect(*answers)

    def has_nothing_more(self):
        """A refused cancel queues behind whatever has been reported so far."""
        self.ask(cancel("probe", "no such order"), "35=9|11=probe")


class Gateway:
    """A real process, with the clients BUYER for EAM1 and SELLER for EAM2."""

    def __init__(self, program, *flags, clock=CLOCK, infer=True):
        self._program = program
        self._flags = ["--client", "BUYER=EAM1", "SELLER=EAM2", *flags, *["--infer"] * infer]
        self._flags += ["--clock", clock] if clock else []
        self.address = ("127.0.0.1", 0)
        self.clients = []
        self.start()

    def start(self):
        listen = "{}:{}".format(*self.address)
        self.service = service = self._program.service("gateway", "--listen", listen, *self._flags)
        eventually(lambda: '"listening"' in service.log.read_text() or service.process.poll())
        assert service.process.poll() is None, service.log.read_text()
        [started] = [each for each in self.logged() if each["event"] == "listening"]
        self.address = ("127.0.0.1", int(started["address"].rpartition(":")[2]))

    def logged(self):
        return list(map(json.loads, self.service.log.read_text().split("\n")[:-1]))

    def client(self, comp_id, more="", **options):
        self.clients.append(client := Client(comp_id))
        return client.log_on(self.address, more, **options)

    def stop(self):
        for client in self.clients:
            client.close()
        self.service.stop()
        assert [each for each in self.logged() if each["level"] == "error"] == []
