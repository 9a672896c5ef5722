"""The project's unit of time, which is only a label, in good English."""

_PLURALS = ("seconds", "minutes", "hours", "days", "weeks", "months", "years", "cycles", "miles", "runs")


def singular(unit: str) -> str:
    return unit[:-1] if unit in _PLURALS else unit


def with_unit(amount: str, unit: str) -> str:
    """ "500 h", "1 week", "2 weeks"."""
    return f"{amount} {singular(unit) if amount == '1' else unit}".rstrip()


def per_unit(rate: str, unit: str) -> str:
    """ "0.01 /day"."""
    return f"{rate} /{singular(unit)}" if unit else rate
