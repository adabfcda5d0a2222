"""Ctrl-C ends a command soon and with one message, whatever library is at work."""

import os
import signal
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from orchestration.errors import InterruptError

_PATIENCE_SECONDS = 5
_SHOW_CURSOR = "\x1b[?25h"


@contextmanager
def stopping_on_ctrl_c() -> Iterator[None]:
    """After Ctrl-C, any failure is an `InterruptError`, and a block that goes on is cut short.

    Libraries turn the interrupt into errors of their own, or swallow it, and HiGHS sees it only
    when its solve ends. Dagster replaces the signal's handler, so this reads the wake-up socket.
    """
    heard, ended = threading.Event(), threading.Event()
    reader, writer = socket.socketpair()
    writer.setblocking(False)

    def watch() -> None:
        while numbers := reader.recv(64):
            if signal.SIGINT in numbers:
                heard.set()
                if not ended.wait(_PATIENCE_SECONDS):
                    _exit_at_once()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    earlier = signal.set_wakeup_fd(writer.fileno())
    try:
        try:
            yield
        finally:
            ended.set()
            signal.set_wakeup_fd(earlier)
            writer.shutdown(socket.SHUT_WR)
            watcher.join()
            reader.close()
            writer.close()
    except BaseException as error:
        is_done = isinstance(error, SystemExit) and not error.code
        if heard.is_set() and not is_done:
            # One more would break into the libraries' own tidying up, with a traceback.
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            raise InterruptError from None
        raise


def _exit_at_once() -> None:
    """Safe, as the store survives a kill at any moment, and workers end with their parent."""
    with suppress(OSError):
        start = f"{_SHOW_CURSOR}\n" if os.isatty(2) else ""
        print(f"{start}Error: {InterruptError()}", file=sys.__stderr__, flush=True)
    os._exit(InterruptError.exit_code)
