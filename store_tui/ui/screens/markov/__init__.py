"""The Markov screen: calculators, general chains and modular programs."""

from store_tui.ui.screens.markov.pane import MarkovPane

__all__ = ["MarkovPane"]
