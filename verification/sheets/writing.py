"""From the term of a utilisation to its check: every symbol that it rests on, each with its formula."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from analysis.model.arrays import Bools, Ints
from verification.checks import Check, Step
from verification.sheets.terms import Operand, Term
from verification.sheets.units import GREATEST_UTILISATION, unit_of

Cases: TypeAlias = tuple[Ints, ...]
"""Picks cases from the terms' arrays, with one array of indices for each of their axes."""

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_BINDING = {"+": _SUM, "-": _SUM, "·": _PRODUCT, "/": _PRODUCT, "^": _POWER}
_RAISED = {"2": "²", "3": "³"}
_NEVER_TAGGED = ("gamma_", "E_MPa")


@dataclass(frozen=True, eq=False)
class Sheet:
    """One check of any number of cases. The `clause` is one for all of them, or an array like the terms'."""

    id: str
    clause: str | NDArray[Any]
    utilisation: Term

    def check(self, combination: str, position: float) -> Check:
        """Where the terms hold one case."""
        return self.checks((), [combination], [position])[0]

    def worst(self, combinations: Sequence[str], position: float) -> Check:
        """Where the terms hold one case for each combination."""
        worst = int(np.argmax(self.utilisation.value))
        return self.checks((np.array([worst]),), [combinations[worst]], [position])[0]

    def checks(self, cases: Cases, combinations: Sequence[str], positions: Sequence[float]) -> list[Check]:
        """A check for each of these cases. Those that take the same formulas are written out together."""
        checks: dict[int, Check] = {}
        left = np.arange(len(positions))
        while len(left):
            writer = _Writer(tuple(axis[left] for axis in cases), len(left))
            steps = writer.finish(self.utilisation)
            rows, left = left[writer.alike].tolist(), left[~writer.alike]
            picked = tuple(axis[rows] for axis in cases)
            columns = [_reported(key, value, picked, len(rows)) for key, value in writer.values.items()]
            heads = (_reported("", value, picked, len(rows)) for value in (self.clause, self.utilisation.value))
            for row, clause, ratio, *cells in zip(rows, *heads, *columns, strict=True):
                ratio = min(float(ratio), GREATEST_UTILISATION) if math.isfinite(ratio) else GREATEST_UTILISATION
                values = dict(zip(writer.values, cells, strict=True))
                checks[row] = Check(self.id, clause, ratio, combinations[row], positions[row], values, steps)
        return [checks[row] for row in range(len(positions))]


def _picked(value: Any, cases: Cases) -> Any:
    """The value in each case, or one value for them all. Axes are matched as NumPy broadcasts them."""
    if not isinstance(value, np.ndarray):
        return value.item() if isinstance(value, np.generic) else value
    if value.size == 1:
        return value.item()
    return value[tuple(axis if size > 1 else 0 for axis, size in zip(cases[-value.ndim :], value.shape, strict=True))]


def _reported(key: str, value: Any, cases: Cases, rows: int) -> list[Any]:
    """In the key's unit. Words stay words, and a count stays whole. What has no bound is reported in words."""
    picked, size = _picked(value, cases), unit_of(key).size
    cells = picked.tolist() if isinstance(picked, np.ndarray) else [picked] * rows
    if isinstance(cells[0], str) or not key or (size == 1 and isinstance(cells[0], int)):
        return list(cells)
    return [cell / size if math.isfinite(cell) else "undefined" if math.isnan(cell) else "∞" for cell in cells]


def _subscripted(key: str, subscript: str) -> str:
    ending = unit_of(key).ending
    return f"{key.removesuffix(ending)}{subscript}{ending}"


class _Writer:
    """Writes out the formulas of the first of some cases, and marks those that are `alike` in taking the same ones."""

    def __init__(self, cases: Cases, rows: int) -> None:
        self.cases = cases
        self.alike: Bools = np.ones(rows, bool)
        self.values: dict[str, Any] = {}
        self.steps: dict[str, Step] = {}
        self.keys: dict[tuple[int, str], str] = {}

    def finish(self, utilisation: Term) -> tuple[Step, ...]:
        formula = self.write(utilisation, "")[0]
        if self.values.pop("utilisation", None) is not None and formula != "{utilisation}":
            raise ValueError(f"only the last line of a sheet is its utilisation, but that line is {formula}")
        last = self.steps.pop("utilisation", Step("utilisation", formula))
        return (*self.steps.values(), last)

    def holds(self, condition: Any) -> bool:
        """In the first case. The cases in which it is otherwise get a sheet of their own."""
        picked = _picked(condition, self.cases)
        if not isinstance(picked, np.ndarray):
            return bool(picked)
        self.alike &= picked == picked[0]
        return bool(picked[0])

    def write(self, term: Operand, tag: str) -> tuple[str, int]:
        """The formula, and how tightly it binds."""
        if not isinstance(term, Term):
            return f"{term:.6g}", _ATOM if term >= 0 else _SUM
        first, *rest = term.operands
        match term.operation:
            case "symbol":
                return f"{{{self.keys.get((id(term), tag)) or self.enter(term, tag)}}}", _ATOM
            case "function":
                inner = ", ".join([self.write(operand, tag)[0] for operand in rest])
                bare = first == "√" and inner.isdigit()
                return first + inner if bare else f"{first}({inner})", _ATOM
            case "where":
                return self.write(rest[0] if self.holds(first) else rest[1], tag)
            case "beside":
                return [self.write(operand, tag) for operand in (*rest, first)][-1]
            case "tagged":
                return self.write(first, f"_{rest[0]}{tag}" if rest[0] else tag)
            case "words" | "constant":
                return first.format(*(self.write(operand, tag)[0] for operand in rest)), _ATOM
            case "negative":
                return "-" + self.bracketed(first, tag, _PRODUCT), _SUM
        return self.arithmetic(term.operation, first, rest[0], tag), _BINDING[term.operation]

    def arithmetic(self, sign: str, left: Operand, right: Operand, tag: str) -> str:
        binding = _BINDING[sign]
        if sign == "^":
            base, power = self.bracketed(left, tag, _ATOM), self.bracketed(right, tag, _ATOM)
            return base + _RAISED.get(power, f"^{power}")
        return f"{self.bracketed(left, tag, binding)} {sign} {self.bracketed(right, tag, binding + (sign != '·'))}"

    def bracketed(self, term: Operand, tag: str, least: int) -> str:
        formula, binding = self.write(term, tag)
        return formula if binding >= least else f"({formula})"

    def enter(self, symbol: Term, tag: str) -> str:
        """Puts a symbol on the sheet, after those that it rests on. One whose key another value has is numbered."""
        name, formula, clause = symbol.operands
        name = name if not tag or name.startswith(_NEVER_TAGGED) else _subscripted(name, tag)
        written = None if formula is None else self.write(formula, tag)[0]
        key, numbers = name, count(2)
        while key in self.values and not self.same(self.values[key], symbol.value):
            key = _subscripted(name, f"_{next(numbers)}")
        if written not in (None, f"{{{key}}}") and key not in self.values:
            self.steps[key] = Step(key, written or "", clause)
        self.values.setdefault(key, symbol.value)
        self.keys[id(symbol), tag] = key
        return key

    def same(self, one: Any, other: Any) -> bool:
        return one is other or self.holds(np.asarray(one) == np.asarray(other))
