"""The What-if screen."""

from store_tui.ui.screens.what_if.pane import WhatIfPane

__all__ = ["WhatIfPane"]
