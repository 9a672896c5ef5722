"""The command line."""

from store_tui.cli.main import main

__all__ = ["main"]
