"""Software reliability growth."""

from store_tui.core.growth.data import GrowthData
from store_tui.core.growth.fitting import GrowthFit, fit
from store_tui.core.growth.models import MODELS
from store_tui.core.growth.trend import trend

__all__ = ["MODELS", "GrowthData", "GrowthFit", "fit", "trend"]
