"""The ten-module program of Cheung (1980), with the state rates of Akhtar (1982)."""

from store_tui.core.modular import Module, Program, Transfer

RELIABILITIES = (0.999, 0.98, 0.99, 0.97, 0.95, 0.995, 0.985, 0.95, 0.975, 0.985)
RATES = (0.5011, 0.3814, 0.0101, 0.4986, 0.5022, 0.7183, 0.5112, 0.3518, 0.137, 0.0152)
BRANCHES = {
    1: {2: 0.6, 3: 0.2, 4: 0.2},
    2: {3: 0.7, 5: 0.3},
    3: {5: 1},
    4: {5: 0.4, 6: 0.6},
    5: {7: 0.4, 8: 0.6},
    6: {3: 0.3, 7: 0.3, 8: 0.1, 9: 0.3},
    7: {2: 0.5, 9: 0.5},
    8: {4: 0.25, 10: 0.75},
    9: {8: 0.1, 10: 0.9},
}


def ten_modules(reliabilities=RELIABILITIES):
    modules = (Module(str(i + 1), reliabilities[i], RATES[i]) for i in range(10))
    transfers = (Transfer(str(i), str(j), p) for i, row in BRANCHES.items() for j, p in row.items())
    return Program(tuple(modules), tuple(transfers))
