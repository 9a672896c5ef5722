"""The Tools screen: calculators that need no project."""

from store_tui.ui.screens.tools.pane import ToolsPane

__all__ = ["ToolsPane"]
