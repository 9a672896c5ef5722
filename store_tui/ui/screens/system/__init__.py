"""The System screen: block diagrams, fault trees and networks, edited in their drawing."""

from store_tui.ui.screens.system.pane import SystemPane

__all__ = ["SystemPane"]
