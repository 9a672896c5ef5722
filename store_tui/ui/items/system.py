"""New systems."""

from typing import TYPE_CHECKING

from store_tui.ui.flows.items import add_and_open, ask_name
from store_tui.workspace.kinds.system import SystemModel

if TYPE_CHECKING:
    from store_tui.ui.shell import Shell


def new_diagram(shell: "Shell") -> None:
    ask_name(shell, "New block diagram", "system", lambda name: add_and_open(shell, name, SystemModel()))
