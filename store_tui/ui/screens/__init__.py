"""The screens. Each is imported when it is first shown."""

from pkgutil import resolve_name
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from store_tui.ui.pane import Pane


class ScreenEntry(NamedTuple):
    digit: str
    title: str
    target: str

    def create(self) -> "Pane":
        pane: Pane = resolve_name(f"{__name__}.{self.target}")()
        return pane


SCREENS = {
    "project": ScreenEntry("1", "Project", "project:ProjectPane"),
    "data": ScreenEntry("2", "Data", "data:DataPane"),
    "fit": ScreenEntry("3", "Fit", "fit:FitPane"),
    "growth": ScreenEntry("4", "Growth", "growth:GrowthPane"),
    "system": ScreenEntry("5", "System", "system:SystemPane"),
    "markov": ScreenEntry("6", "Markov", "markov:MarkovPane"),
    "what_if": ScreenEntry("7", "What-if", "what_if:WhatIfPane"),
    "fmea": ScreenEntry("8", "FMEA", "fmea:FmeaPane"),
    "tools": ScreenEntry("9", "Tools", "tools:ToolsPane"),
}
START = ScreenEntry("1", "Start", "start:StartPane")
"""Stands in for the Project screen while the project is empty."""
