"""The reliability of a program from that of its modules and the flow of control between them."""

from store_tui.core.modular.correction import CORRECTION_FIELDS, Correction, Operation, chain_model, operation
from store_tui.core.modular.cost import ExpectedCost, ModuleCost, SimulatedCost, expected_cost, simulate_cost
from store_tui.core.modular.holding import Constant, Geometric, Holding, RoundedUp, Tabulated
from store_tui.core.modular.program import Module, Program, Transfer
from store_tui.core.modular.runs import ModuleResult, RepeatedRuns, RunReliability, cheung
from store_tui.core.modular.semi_markov import SemiMarkov, Wait

__all__ = [
    "CORRECTION_FIELDS",
    "Constant",
    "Correction",
    "ExpectedCost",
    "Geometric",
    "Holding",
    "Module",
    "ModuleCost",
    "ModuleResult",
    "Operation",
    "Program",
    "RepeatedRuns",
    "RoundedUp",
    "RunReliability",
    "SemiMarkov",
    "SimulatedCost",
    "Tabulated",
    "Transfer",
    "Wait",
    "chain_model",
    "cheung",
    "expected_cost",
    "operation",
    "simulate_cost",
]
