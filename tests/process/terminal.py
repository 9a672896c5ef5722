"""The installed command in a real pseudo-terminal, read through a terminal emulator."""

import fcntl
import os
import select
import struct
import subprocess
import sys
import termios
import time
from pathlib import Path

import pyte

COMMAND = Path(sys.executable).with_name("store-tui")
PATIENCE = 90
# Run in the child, in place of a preexec_fn, which is not safe beside threads.
_TAKE_TERMINAL = """
import fcntl, os, sys, termios
fcntl.ioctl(0, termios.TIOCSCTTY, 0)
os.execv(sys.argv[1], sys.argv[1:])
"""


class Terminal:
    def __init__(self, *command, size=(80, 24), **environment):
        self._screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self._screen)
        self.received = b""
        self._master, slave = os.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", size[1], size[0], 0, 0))
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("LC_", "COL", "LINES", "NO_COLOR"))
        }
        self.process = subprocess.Popen(
            [sys.executable, "-S", "-c", _TAKE_TERMINAL, *command],
            stdin=slave,
            stdout=slave,
            stderr=slave,
            env=inherited | {"TERM": "xterm-256color", "LANG": "C.UTF-8"} | environment,
            start_new_session=True,
        )
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.wait()
        self.hang_up()

    @property
    def text(self):
        return "\n".join(self._screen.display)

    def send(self, keys):
        os.write(self._master, keys.encode())

    def read(self, seconds, emulate=True):
        """What arrives first within `seconds`. Emulating takes time, which a measurement can do without."""
        try:
            data = os.read(self._master, 65536) if select.select([self._master], [], [], seconds)[0] else b""
        except OSError:
            return b""
        self.received += data
        if emulate:
            self._stream.feed(data)
        return data

    def until(self, condition):
        """Read until the screen holds a text, or until a function is true."""
        deadline = time.monotonic() + PATIENCE
        while not (condition() if callable(condition) else condition in self.text):
            assert time.monotonic() < deadline, f"waited in vain for {condition!r}:\n{self.text}"
            self.read(0.02)

    def exit_status(self):
        self.until(lambda: self.process.poll() is not None)
        while self.read(0):
            pass
        return self.process.returncode

    def hang_up(self):
        """Drop the link, as a lost SSH connection does."""
        if self._master is not None:
            os.close(self._master)
            self._master = None
