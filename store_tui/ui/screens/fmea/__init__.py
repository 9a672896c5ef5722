"""The FMEA screen."""

from store_tui.ui.screens.fmea.pane import FmeaPane

__all__ = ["FmeaPane"]
