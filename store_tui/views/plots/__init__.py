"""Plots: what they hold, how they are scaled, and how they are drawn."""
