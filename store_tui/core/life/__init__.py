"""Life data analysis: distributions, fits, confidence bounds and tests of fit."""

from store_tui.core.life.data import LifeData
from store_tui.core.life.distributions import (
    DISTRIBUTIONS,
    Exponential,
    Gamma,
    Gumbel,
    LogLogistic,
    Lognormal,
    Normal,
    Weibull,
    Weibull3,
)
from store_tui.core.life.family import Distribution
from store_tui.core.life.fitting import Criterion, Fit, Method, fit, fit_all
from store_tui.core.life.nonparametric import (
    PlottingPositions,
    Steps,
    empirical,
    kaplan_meier,
    nelson_aalen,
    plotting_positions,
    turnbull,
)
from store_tui.core.life.paper import Paper
from store_tui.core.life.regression import Regression

__all__ = [
    "DISTRIBUTIONS",
    "Criterion",
    "Distribution",
    "Exponential",
    "Fit",
    "Gamma",
    "Gumbel",
    "LifeData",
    "LogLogistic",
    "Lognormal",
    "Method",
    "Normal",
    "Paper",
    "PlottingPositions",
    "Regression",
    "Steps",
    "Weibull",
    "Weibull3",
    "empirical",
    "fit",
    "fit_all",
    "kaplan_meier",
    "nelson_aalen",
    "plotting_positions",
    "turnbull",
]
