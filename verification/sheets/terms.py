"""Arithmetic that remembers its formula, so that what a sheet prints is what was computed.

An equation is a function of terms that returns `let(key, formula, clause)`. A term holds one value in SI, or an array
with one for each case.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import cache, reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.model.arrays import Bools
from verification.sheets.units import MM, MPA

Operand: TypeAlias = "Term | float"
"""A plain number is a constant of the equation, and is printed as it stands."""


def _operator(sign: str, apply: Callable[[Any, Any], Any], *, swapped: bool = False) -> Callable[[Term, Operand], Term]:
    def method(term: Term, other: Operand) -> Term:
        value = other.value if isinstance(other, Term) else other
        if swapped:
            return Term(apply(value, term.value), sign, other, term)
        return Term(apply(term.value, value), sign, term, other)

    return method


def _comparison(apply: Callable[[Any, Any], Any]) -> Callable[[Term, Operand], Bools]:
    return lambda term, other: np.asarray(apply(term.value, _value(other)))


class Term:
    """A `value`, and the `operation` on `operands` that gave it. Comparisons compare the values."""

    __slots__ = ("operands", "operation", "value")
    __array_ufunc__ = None

    def __init__(self, value: Any, operation: str, *operands: Any) -> None:
        self.value, self.operation, self.operands = value, operation, operands

    __add__, __radd__ = _operator("+", operator.add), _operator("+", operator.add, swapped=True)
    __sub__, __rsub__ = _operator("-", operator.sub), _operator("-", operator.sub, swapped=True)
    __mul__, __rmul__ = _operator("·", operator.mul), _operator("·", operator.mul, swapped=True)
    __truediv__, __rtruediv__ = _operator("/", operator.truediv), _operator("/", operator.truediv, swapped=True)
    __pow__, __rpow__ = _operator("^", operator.pow), _operator("^", operator.pow, swapped=True)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __neg__(self) -> Term:
        return Term(-self.value, "negative", self)

    def __abs__(self) -> Term:
        return Term(abs(self.value), "function", "abs", self)

    def __float__(self) -> float:
        return float(self.value)

    def __bool__(self) -> bool:
        raise TypeError("compare a term with a number to get a truth value")

    @property
    def array(self) -> NDArray[Any]:
        return np.asarray(self.value)

    def guarded(self, least: float = 1e-12) -> Term:
        """Kept above a floor that only keeps a quotient or a root finite, and so is not printed."""
        return Term(np.maximum(self.value, least), "beside", self)

    def beside(self, *others: Term) -> Term:
        """Brings others onto the sheet that the formula does not name: what chose it, or what explains it."""
        return Term(self.value, "beside", self, *others)

    def tagged(self, tag: str) -> Term:
        """With a further subscript on every symbol, for a sheet that works the same equations out for several parts."""
        return Term(self.value, "tagged", self, tag)


def _value(operand: Operand) -> Any:
    return operand.value if isinstance(operand, Term) else operand


def given(key: str, value: ArrayLike) -> Term:
    """An input: a force, a dimension, a strength, a national value, or a word. `key` ends in the unit to show it in."""
    return Term(value, "symbol", key, None, "")


def givens(**values: ArrayLike) -> tuple[Term, ...]:
    return tuple(map(given, values, values.values()))


def let(key: str, formula: Operand, clause: str = "") -> Term:
    """A value with its own line on the sheet. Later formulas name it by its symbol."""
    return Term(_value(formula), "symbol", key, formula, clause)


def found(key: str, value: ArrayLike, method: str, clause: str = "", *inputs: Term) -> Term:
    """A value that no formula gives: from a table, a search or a numerical analysis. Its line says by which `method`.

    The method starts with "by" or "from", and names the `inputs` with a pair of braces each.
    """
    return let(key, Term(value, "words", method, *inputs), clause)


def constant(value: float, printed: str) -> Term:
    return Term(value, "constant", printed)


PI, ZERO, ONE = constant(math.pi, "π"), constant(0.0, "0"), constant(1.0, "1")


@cache
def MPa(number: float) -> Term:
    """A constant with its unit, as is `mm`, for limits and for empirical formulas that hold in one unit only."""
    return constant(number * MPA, f"({number:g} MPa)")


@cache
def mm(number: float) -> Term:
    return constant(number * MM, f"({number:g} mm)")


def where(condition: Bools | np.bool_ | bool, then: Operand, otherwise: Operand) -> Term:
    """One of two formulas, case by case. A sheet shows only the one that applies."""
    return Term(np.where(condition, _value(then), _value(otherwise)), "where", condition, then, otherwise)


def select(*rules: tuple[Bools, Operand], otherwise: Operand) -> Term:
    """Case by case, the formula of the first rule that applies."""
    (condition, formula), *later = rules
    return where(condition, formula, select(*later, otherwise=otherwise) if later else otherwise)


def minimum(*operands: Operand) -> Term:
    return Term(reduce(np.minimum, map(_value, operands)), "function", "min", *operands)


def maximum(*operands: Operand) -> Term:
    return Term(reduce(np.maximum, map(_value, operands)), "function", "max", *operands)


def clip(term: Term, least: Operand, greatest: Operand) -> Term:
    return maximum(minimum(term, greatest), least)


def total(first: Term, *others: Operand) -> Term:
    return sum(others, first)  # type: ignore[return-value]


def _function(printed: str, apply: Callable[[Any], Any]) -> Callable[[Operand], Term]:
    return lambda operand: Term(apply(_value(operand)), "function", printed, operand)


sqrt, ln, exp = _function("√", np.sqrt), _function("ln", np.log), _function("exp", np.exp)
sin, cos, tan = _function("sin", np.sin), _function("cos", np.cos), _function("tan", np.tan)
