"""MTTF, MTTR, MTBF, ROCOF, availability, maintainability and POFOD, with confidence bounds."""

from store_tui.core.metrics.bounds import Estimate, Level, Probability, proportion
from store_tui.core.metrics.log import Log
from store_tui.core.metrics.record import Record

__all__ = ["Estimate", "Level", "Log", "Probability", "Record", "proportion"]
