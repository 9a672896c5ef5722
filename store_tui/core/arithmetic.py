"""Arithmetic in named parameters, such as `2*lambda` or `(1 - c)/mttr`.

The text is parsed here and never run as code. It is worked out in decimal, so `1 - c` keeps its digits when
c is 0.999999999999.
"""

import decimal
import math
import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from store_tui.core.errors import InputError, suggestion

__all__ = ["ExpressionError", "evaluate", "is_name", "names_in"]

MAX_DEPTH = 50

_NAME = r"[^\W\d]\w*"
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>{_NAME})|(?P<sign>\*\*|\S)"
)
_SPELLINGS = {"**": "^", "×": "*", "·": "*", "÷": "/", "−": "-"}
_FUNCTIONS: dict[str, Callable[[Decimal], Decimal]] = {
    "exp": Decimal.exp,
    "ln": Decimal.ln,
    "log10": Decimal.log10,
    "sqrt": Decimal.sqrt,
}
_OPERATORS: dict[str, Callable[[Decimal, Decimal], Decimal]] = {
    "+": Decimal.__add__,
    "-": Decimal.__sub__,
    "*": Decimal.__mul__,
    "/": Decimal.__truediv__,
    "^": lambda base, power: base**power if power else Decimal(1),
}
_CONTEXT = decimal.Context(
    prec=60, traps=[decimal.InvalidOperation, decimal.DivisionByZero, decimal.Overflow, decimal.Underflow]
)


class ExpressionError(InputError):
    """An expression that cannot be worked out. `position` is the index in `text` of the fault."""

    def __init__(self, reason: str, text: str, position: int) -> None:
        super().__init__(reason, text, position)
        self.reason, self.text, self.position = reason, text, position

    def __str__(self) -> str:
        if not self.text.strip():
            return self.reason
        spot = f"character {self.position + 1}" if self.position < len(self.text) else "the end"
        shown = self.text if len(self.text) <= 60 else self.text[:59] + "…"
        return f"at {spot} of {shown!r}: {self.reason}"


def is_name(text: str) -> bool:
    """Whether `text` can name a parameter: letters, digits and underscores, not starting with a digit."""
    return re.fullmatch(_NAME, text) is not None


def names_in(text: str) -> list[str]:
    """The parameters that `text` uses, each once. It need not be a sound expression."""
    tokens = list(_TOKEN.finditer(text))
    called = {name.start() for name, following in pairwise(tokens) if following[0] == "("}
    return list(dict.fromkeys(t[0] for t in tokens if t.lastgroup == "name" and t.start() not in called))


def evaluate(text: str, parameters: Mapping[str, float] | None = None) -> float:
    """The finite value of `text`: numbers, parameters, + - * / ^, brackets, exp, ln, log10 and sqrt."""
    with decimal.localcontext(_CONTEXT):
        exact = _Parser(text, parameters or {}).whole()
    value = float(exact)
    if math.isinf(value) or (exact and abs(value) < 1e-307):
        raise ExpressionError(
            f"the value {exact:.3g} is too {'large' if abs(value) > 1 else 'small'}", text, 0
        )
    return value + 0.0  # No negative zero.


class _Token(NamedTuple):
    kind: str | None
    text: str
    position: int


class _Parser:
    """Recursive descent, working out each part as it is read."""

    def __init__(self, text: str, parameters: Mapping[str, float]) -> None:
        self.text, self.parameters = text, parameters
        found = [_Token(m.lastgroup, _SPELLINGS.get(m[0], m[0]), m.start()) for m in _TOKEN.finditer(text)]
        self.unread = [_Token("end", "", len(text)), *reversed(found)]

    def whole(self) -> Decimal:
        value = self.sum(0)
        self.close("")
        return value

    def sum(self, depth: int) -> Decimal:
        value = self.product(depth)
        while sign := self.take("+", "-"):
            value = self.apply(sign, _OPERATORS[sign.text], value, self.product(depth))
        return value

    def product(self, depth: int) -> Decimal:
        value = self.power(depth)
        while sign := self.take("*", "/"):
            operand = self.power(depth)
            if sign.text == "/" and not operand:
                raise self.error(sign, "division by zero")
            value = self.apply(sign, _OPERATORS[sign.text], value, operand)
        return value

    def power(self, depth: int) -> Decimal:
        if depth > MAX_DEPTH:
            raise self.error(self.unread[-1], f"nested more than {MAX_DEPTH} deep")
        if sign := self.take("+", "-"):
            return self.apply(sign, _OPERATORS[sign.text], Decimal(0), self.power(depth + 1))
        value = self.operand(depth)
        if sign := self.take("^"):
            return self.apply(sign, _OPERATORS["^"], value, self.power(depth + 1))
        return value

    def operand(self, depth: int) -> Decimal:
        token = self.unread.pop()
        if token.kind == "number":
            return self.apply(token, lambda: Decimal(token.text))
        if token.text == "(":
            return self.bracketed(depth)
        if token.kind != "name":
            found = f", not {token.text!r}" if token.text else ""
            raise self.error(token, f"expected a number or a parameter{found}")
        if token.text in _FUNCTIONS and self.take("("):
            return self.apply(token, _FUNCTIONS[token.text], self.bracketed(depth))
        if token.text in self.parameters:
            return self.apply(token, lambda: Decimal(repr(float(self.parameters[token.text]))))
        if self.unread[-1].text == "(":
            raise self.error(token, f"unknown function {token.text!r}; there are {', '.join(_FUNCTIONS)}")
        raise self.error(token, f"unknown parameter {token.text!r}{suggestion(token.text, self.parameters)}")

    def bracketed(self, depth: int) -> Decimal:
        value = self.sum(depth + 1)
        self.close(")")
        return value

    def close(self, closer: str) -> None:
        token = self.unread.pop()
        if token.text == closer:
            return
        if token.kind == "end":
            raise self.error(token, "a ')' is missing")
        if token.kind != "sign" or token.text == "(":
            raise self.error(token, f"an operator such as * is missing before {token.text!r}")
        hint = "; write decimals with a point" if token.text == "," else ""
        raise self.error(token, f"unexpected {token.text!r}{hint}")

    def take(self, *signs: str) -> _Token | None:
        return self.unread.pop() if self.unread[-1].text in signs else None

    def apply(self, token: _Token, operation: Callable[..., Decimal], *operands: Decimal) -> Decimal:
        try:
            value = operation(*operands)
        except (decimal.Overflow, decimal.Underflow, OverflowError):
            raise self.error(token, "the value is out of range") from None
        except decimal.DecimalException:
            value = Decimal("NaN")
        if not value.is_finite():
            raise self.error(token, f"{token.text!r} has no finite value here")
        return value

    def error(self, token: _Token, reason: str) -> ExpressionError:
        return ExpressionError(reason, self.text, token.position)
