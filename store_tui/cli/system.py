"""`store-tui system`. It imports and works out only what the files and the flags call for."""

import argparse
import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import PurePath
from typing import Any

from store_tui.cli import output, table_input
from store_tui.core.errors import InputError, StoreError
from store_tui.core.structure.budget import Budget
from store_tui.formats.items import item_name
from store_tui.formats.tables import NETWORK, Source
from store_tui.views.blocks import Block, Facts, Heading, Note
from store_tui.views.items import system as view
from store_tui.views.system import answers, tables
from store_tui.views.system.answers import SystemSubject
from store_tui.workspace.kinds.component import Component
from store_tui.workspace.kinds.system import SystemModel
from store_tui.workspace.project import Project

_XML = re.compile(r"[\s\xef\xbb\xbf\xfe\xff\x00]*<")
_STORE_SYS = (
    re.compile(r"^\s*sink[ \t]+[^\s,]", re.IGNORECASE | re.MULTILINE),
    re.compile(r"\(\s*[\d.]+\s*\)"),
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = """examples:
  store-tui system tree.xml events.xml --mission 500 --cut-sets
  store-tui system grid.csv --source n0 --sink n99 --json
  store-tui system large.xml --seconds 600 --megabytes 16000"""
    add = parser.add_argument
    add(
        "files",
        metavar="FILE",
        nargs="+",
        help="Open-PSA files, a STORE .sys file or a table of links; - reads one",
    )
    add("--mission", metavar="T", type=table_input.time_argument, help="the time to solve at (default: 8760)")
    add("--source", metavar="NODE", help="where a network begins (default: the only node with no way in)")
    add("--sink", metavar="NODE", help="where it ends (default: the only node with no way out)")
    add("--top", metavar="GATE", help="the gate of a fault tree to solve (default: its only top gate)")
    output.add_json_flag(parser)
    add = parser.add_argument_group("further results").add_argument
    add("--cut-sets", action="store_true", help="count the minimal cut sets, and list the most probable")
    add("--tie-sets", action="store_true", help="the same for the minimal tie sets")
    add("--list", metavar="N", type=int, default=10, help="how many sets to list (default: 10)")
    add("--importance", action="store_true", help="the five importance measures of each event")
    add("--life", action="store_true", help="the MTTF, the B10 life and the hazard")
    add("--draw", action="store_true", help="draw the system in text; not with --json")
    add = parser.add_argument_group("budget of each analysis, past which only bounds are given").add_argument
    add("--seconds", metavar="S", type=float, default=Budget.seconds, help="time (default: %(default)g)")
    add("--megabytes", metavar="MB", type=int, default=Budget.megabytes, help="memory (default: %(default)s)")
    table_input.add_reading_flags(parser, NETWORK)


def run(arguments: argparse.Namespace) -> None:
    if arguments.list < 0:
        raise InputError(f"--list must be 0 or more, not {arguments.list}")
    if arguments.draw and arguments.json:
        raise InputError("--draw has no effect with --json")
    budget = Budget(arguments.seconds, arguments.megabytes)
    sources = [Source.from_path(path) for path in arguments.files]
    project, remarks = _read(sources, arguments)
    name, item = list(project.of_kind(SystemModel).items())[-1]
    terminals = {key: getattr(arguments, key) or getattr(item, key) for key in ("source", "sink")}
    project = project.with_item(name, replace(item, budget=budget, **terminals))
    mission = 8760.0 if arguments.mission is None else arguments.mission
    subject = table_input.evaluated(project, name, mission, sources[0])
    try:
        if arguments.json:
            output.print_json({**_document(subject, arguments), "remarks": list(remarks)})
        else:
            output.print_blocks([*_blocks(subject, arguments), *(Note(text, "dim") for text in remarks)])
    except StoreError as error:
        raise InputError(f"{sources[0].name}: {error}") from None


def _read(sources: Sequence[Source], arguments: argparse.Namespace) -> tuple[Project, Sequence[str]]:
    """The system to solve is the project's last."""
    first, formats = sources[0], [_format_of(source) for source in sources]
    for source, found in zip(sources, formats, strict=True):
        if len(sources) > 1 and found != ".xml":
            raise InputError(f"{source.name}: only Open-PSA files can be given together")
    for flag in ("source", "sink") if formats[0] == ".xml" else ("top",):
        if getattr(arguments, flag) is not None:
            raise InputError(
                f"{first.name}: --{flag} is for a {'fault tree' if flag == 'top' else 'network'}"
            )
    if formats[0] == ".xml":
        from store_tui.formats.items.system_open_psa import as_project, read

        model = read(sources)
        try:
            return as_project(model, item_name(first), model.top(arguments.top)), model.notes
        except InputError as error:
            raise InputError(f"{first.name}: {error}{' with --top' * (arguments.top is None)}") from None
    if formats[0] == ".sys":
        from store_tui.formats.items.system import from_store_sys

        return from_store_sys(sources)
    return _read_table(first, arguments)


def _read_table(source: Source, arguments: argparse.Namespace) -> tuple[Project, Sequence[str]]:
    try:
        project, _, imported = table_input.read(source, NETWORK, arguments)
    except InputError as error:
        raise (
            error if str(error).startswith(source.name) else InputError(f"{source.name}, {error}")
        ) from None
    for line, (_, _, name, *_) in zip(imported.lines, imported.rows, strict=True):
        if project.items.get(str(name)) == Component():
            raise InputError(f"{source.name}, row {line}: {name!r} has no reliability")
    return project, imported.remarks


def _format_of(source: Source) -> str:
    """By the suffix, or else by the content."""
    if (suffix := PurePath(source.name).suffix.lower()) in (".xml", ".sys", ".csv", ".xls"):
        return suffix
    text = source.content if isinstance(source.content, str) else source.content.decode("latin-1")
    return ".xml" if _XML.match(text) else ".sys" if all(sign.search(text) for sign in _STORE_SYS) else ".csv"


def _wanted_sets(arguments: argparse.Namespace) -> list[tables.SetKind]:
    kinds: tuple[tables.SetKind, ...] = "cut", "tie"
    return [kind for kind in kinds if getattr(arguments, f"{kind}_sets")]


def _document(subject: SystemSubject, arguments: argparse.Namespace) -> dict[str, Any]:
    document = {"mission": subject.mission, **view.chances_json(subject)}
    if arguments.life:
        document |= view.lives_json(subject)
    for kind in _wanted_sets(arguments):
        document[f"{kind}_sets"] = view.sets_json(subject, kind, arguments.list)
    if arguments.importance:
        document["importance"] = {
            name: asdict(each) for name, each in subject.result.importance(subject.mission).items()
        }
    return {**document, "warnings": view.cautions(subject)}


def _blocks(subject: SystemSubject, arguments: argparse.Namespace) -> Iterator[Block]:
    if arguments.draw:
        yield from view.drawing_blocks(subject)
    yield from answers.all_answers(subject) if arguments.life else [Facts(answers.chance_rows(subject))]
    yield from (Note(text, "warning") for text in view.cautions(subject))
    for kind in _wanted_sets(arguments):
        yield Heading(f"Minimal {kind} sets")
        yield from tables.minimal_sets(subject, kind, arguments.list).blocks()
    if arguments.importance:
        yield Heading("Importance")
        yield from tables.importance(subject).blocks()
