"""On PYTHONPATH, this has every Python process record and refuse all use of the network."""

import os
import sys

_LOOKUPS = ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr")
_SENDS = ("socket.connect", "socket.sendto", "socket.sendmsg")


def _record(line):
    with open(os.environ["NETWORK_LOG"], "a", encoding="utf-8") as log:  # noqa: PTH123
        log.write(f"{line}\n")


def _refuse(event, arguments):
    # An internet address is a tuple, and that of a Unix socket a path.
    if event in _LOOKUPS or (event in _SENDS and isinstance(arguments[1], tuple)):
        _record(f"{event} {arguments}")
        raise OSError(f"{event} is refused in this test")


_record("watching")
sys.addaudithook(_refuse)
