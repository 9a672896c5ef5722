"""The kinds of item. Each is imported when first needed, since each brings its own numerics."""

from pkgutil import resolve_name

from store_tui.workspace.item import Item

# By section of the project file, in the order that they are written and listed.
SECTIONS = {
    "data": "life_data:LifeDataSet",
    "growth": "growth:GrowthHistory",
    "chains": "chain:MarkovChain",
    "programs": "program:ModularProgram",
    "components": "component:Component",
    "systems": "system:SystemModel",
    "scenarios": "scenario:Scenario",
    "fmea": "fmea:Worksheet",
}


def kind_of(section: str) -> type[Item]:
    kind: type[Item] = resolve_name(f"{__name__}.{SECTIONS[section]}")
    return kind
