"""The launcher, with small Python programs in place of Java."""

import runpy
import signal
import sys

from support import ROOT

LAUNCHER = runpy.run_path(str(ROOT / "ops/kafka"))
LISTENS = """
import socket, sys, time
time.sleep(0.5)
with socket.create_server(("127.0.0.1", int(sys.argv[1]))):
    time.sleep(60)
"""


def launched(folder, program):
    server = LAUNCHER["Server"](folder, *LAUNCHER["free_ports"](1))
    server.launch([sys.executable, "-c", program, str(server.port)])
    return server


def test_a_new_server_is_waited_for_even_if_ps_does_not_name_it(tmp_path):
    server = launched(tmp_path, LISTENS)
    assert server.comes_up()
    server.end(signal.SIGKILL)
    assert not server.answers()


def test_a_server_that_exits_does_not_come_up(tmp_path):
    server = launched(tmp_path, "raise SystemExit(1)")
    assert not server.comes_up()
    assert server.pid() is None
