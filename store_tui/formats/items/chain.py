"""A table of transitions as a Markov chain."""

from store_tui.formats.tables import Imported
from store_tui.workspace.kinds.chain import MarkovChain
from store_tui.workspace.project import Project
from store_tui.workspace.sheet import tidy_number
from store_tui.workspace.table import Table


def from_table(imported: Imported, name: str) -> Project:
    """The table does not say which states are down, so none is."""
    # The reader has checked every cell, so a million rows need not be entered one by one.
    rows = (
        (source, target, tidy_number(rate) if isinstance(rate, float) else rate)
        for source, target, rate in imported.rows
    )
    return Project().added(name, MarkovChain(transitions=Table(rows)))
