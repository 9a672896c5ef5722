"""Exporting a system for other programs."""

from pathlib import Path
from typing import TYPE_CHECKING

from store_tui.ui.dialogs.files import FileDialog
from store_tui.ui.dialogs.question import Question, Reply
from store_tui.views.numbers import brief, listed
from store_tui.workspace.disk import write_atomically

if TYPE_CHECKING:
    from store_tui.ui.shell import Shell


def export_open_psa(shell: "Shell", name: str) -> None:
    evaluation = shell.session.evaluation

    def write(path: Path) -> list[str]:
        from store_tui.formats.items.system_open_psa import exported

        content, frozen = exported(evaluation, name)
        write_atomically(path, content)
        return frozen

    def tell(path: Path, frozen: list[str]) -> None:
        text = (
            f"Wrote {path.name}. Solve it for a mission of {brief(evaluation.project.settings.mission, 10)}."
        )
        if frozen:
            shell.say(f"{text} Open-PSA has no law for {listed(frozen)}: fixed at that time.", "warning")
        else:
            shell.say(text)

    def chosen(path: Path) -> None:
        def start() -> None:
            shell.wait_for("exporting", lambda: write(path), lambda frozen: tell(path, frozen))

        if path.exists():
            replies = Reply("k", "Keep it", lambda: None), Reply("r", "Replace it", start)
            shell.ask(Question("Replace the file?", f"{path.name} exists.", *replies))
        else:
            start()

    shell.ask(
        FileDialog("Export as Open-PSA", chosen, suffix=".xml", save_as=f"{name.replace('/', '_')}.xml")
    )
