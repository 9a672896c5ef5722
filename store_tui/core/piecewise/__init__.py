"""Park's methods on the cumulative hazard: the piecewise Weibull and the S-curves."""

from store_tui.core.piecewise.lifetimes import PiecewiseWeibull
from store_tui.core.piecewise.points import HazardPoints
from store_tui.core.piecewise.regression import Anova
from store_tui.core.piecewise.s_curves import SCurve, fit_s_curves
from store_tui.core.piecewise.weibull import PiecewiseFit, Region, fit_piecewise

__all__ = [
    "Anova",
    "HazardPoints",
    "PiecewiseFit",
    "PiecewiseWeibull",
    "Region",
    "SCurve",
    "fit_piecewise",
    "fit_s_curves",
]
