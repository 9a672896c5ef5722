"""A system."""

from collections.abc import Iterator
from typing import Any

from store_tui.views.blocks import Block, Facts, Picture, Span
from store_tui.views.diagrams import draw_blocks
from store_tui.views.numbers import probability
from store_tui.views.subject import Subject
from store_tui.workspace.kinds.system import SystemModel, SystemResult

SystemSubject = Subject[SystemModel, SystemResult]


def headline(subject: SystemSubject) -> str:
    works, fails = subject.result.probabilities(subject.mission)
    return f"R {probability(works, fails)}  F {probability(fails, works)}"


def cautions(subject: SystemSubject) -> list[str]:
    parts = subject.result.parts.items()
    return [f"{name}: {caution}" for name, part in parts for caution in part.cautions(subject.mission)]


def summary(subject: SystemSubject) -> Iterator[Block]:
    works, fails = subject.result.probabilities(subject.mission)
    at = subject.at_mission
    yield Facts([(f"R{at}", probability(works, fails)), (f"F{at}", probability(fails, works))])


def details(subject: SystemSubject) -> Iterator[Block]:
    result = subject.result
    values = result.system.node_probabilities(subject.mission)
    drawing = draw_blocks(
        result.top, lambda node, path: probability(*map(float, values[node])), definitions=result.definitions
    )
    yield Picture("Block diagram", [[Span(line)] for line in drawing.text().splitlines()])


def as_json(subject: SystemSubject) -> dict[str, Any]:
    works, fails = subject.result.probabilities(subject.mission)
    return {"reliability": works, "unreliability": fails, "exact": subject.result.system.solution.exact}
