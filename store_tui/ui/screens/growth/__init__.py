"""The Growth screen: can we ship, and if not, how much longer must we test?"""

from store_tui.ui.screens.growth.pane import GrowthPane

__all__ = ["GrowthPane"]
