"""Drives the real app through Textual's Pilot, from ordinary synchronous tests."""

import asyncio
import time

from textual import events
from textual.keys import _character_to_key, key_to_character

from store_tui.ui.app import StoreApp

PATIENCE = 120


class Driver:
    """Each call returns when the app has finished all that it set off, background work included."""

    def __init__(self, opening=None, size=(80, 24), **options):
        self._runner = asyncio.Runner()
        self.app = StoreApp(opening, **options)
        self._running = self.app.run_test(size=size)
        self.pilot = self._runner.run(self._running.__aenter__())
        self.settle()

    def close(self):
        if self._running:
            running, self._running = self._running, None
            try:
                self.app.shell.keep_unsaved()
                self._runner.run(running.__aexit__(None, None, None))
            finally:
                self._runner.close()

    @property
    def shell(self):
        return self.app.shell

    @property
    def project(self):
        return self.shell.session.project

    @property
    def lines(self):
        return [strip.text.rstrip() for strip in self.shell._compositor.render_strips()]

    @property
    def text(self):
        return "\n".join(self.lines)

    @property
    def prose(self):
        """The screen with its wrapped lines joined, to look for a sentence in."""
        return " ".join(self.text.translate(str.maketrans("│┃▲▼", "    ")).split())

    def line(self, holding):
        """The first line of the screen that holds this text."""
        found = [line for line in self.lines if holding in line]
        assert found, f"{holding!r} is not on the screen:\n{self.text}"
        return found[0]

    def press(self, *keys, wait=True):
        """Keys by name ("enter", "ctrl+z") or as characters, all in one burst, as over a slow link."""
        for key in keys:
            name, character = (_character_to_key(key), key) if len(key) == 1 else (key, key_to_character(key))
            self.app.post_message(events.Key(name, character))
        self.settle(jobs=wait)

    def type(self, text):
        """Characters; a line end is Enter and a tab is Tab."""
        self.press(*({"\n": "enter", "\t": "tab"}.get(character, character) for character in text))

    def paste(self, text, wait=True):
        self.app.post_message(events.Paste(text))
        self.settle(jobs=wait)

    def command(self, text):
        """Run the palette's first match."""
        self.press("ctrl+p")
        self.type(text + "\n")

    def click(self, text, times=1):
        """Click where this text first is on the screen."""
        line = self.line(text)
        self.run(self.pilot.click(offset=(line.index(text), self.lines.index(line)), times=times))
        self.settle()

    def resize(self, width, height, wait=True):
        self.run(self.pilot.resize_terminal(width, height))
        self.settle(jobs=wait)

    def linger(self, seconds):
        """Give background work up to this long."""
        deadline = time.monotonic() + seconds
        while self.shell.jobs.running and time.monotonic() < deadline:
            self.run(asyncio.sleep(0.01))
        self.settle(jobs=False)

    def run(self, coroutine):
        return self._runner.run(coroutine)

    def settle(self, jobs=True):
        self.run(self._settle(jobs))

    async def _settle(self, jobs):
        deadline = time.monotonic() + PATIENCE
        quiet = 0
        while quiet < 2 and not self.app._exit:
            await self.pilot.pause(0)
            is_busy = self.app.keyboard.is_busy or (jobs and self.shell.jobs.running)
            quiet = 0 if is_busy else quiet + 1
            assert time.monotonic() < deadline, f"the app never came to rest:\n{self.text}"
            await asyncio.sleep(0.01 if is_busy else 0)
