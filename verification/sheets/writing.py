"""From the term of a utilisation to its check: every symbol that it rests on, each with its formula."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import repeat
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
_BARE_NUMBER = re.compile(r"-?[\d.]+")
"""Such a formula would only repeat the value, so its line has none."""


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
            writer = _Writer(_picker(cases, left), len(left))
            steps = writer.finish(self.utilisation)
            rows, left = left[writer.alike], left[~writer.alike]
            pick, values = _picker(cases, rows), writer.values
            columns = [_reported(pick(value), unit_of(key).size) for key, value in values.items()]
            heads = (_reported(pick(value), 1.0) for value in (self.clause, self.utilisation.value))
            for row, clause, ratio, *cells in zip(rows.tolist(), *heads, *columns, strict=False):
                ratio = GREATEST_UTILISATION if isinstance(ratio, str) else min(float(ratio), GREATEST_UTILISATION)
                own = dict(zip(values, cells, strict=True))
                checks[row] = Check(self.id, clause, ratio, combinations[row], positions[row], own, steps)
        return [checks[row] for row in range(len(positions))]


def _picker(cases: Cases, rows: Ints) -> Callable[[Any], Any]:
    """Gives a value in each of these rows of the cases, or one for them all. Axes are matched as NumPy broadcasts."""
    own = [axis[rows] if len(rows) > 1 else int(axis[rows[0]]) for axis in cases]
    indices: dict[tuple[int, ...], tuple[Any, ...]] = {}

    def pick(value: Any) -> Any:
        if not isinstance(value, np.ndarray):
            return value.item() if isinstance(value, np.generic) else value
        if value.size == 1:
            return value.item()
        if (shape := value.shape) not in indices:
            sizes = zip(own[-len(shape) :], shape, strict=True)
            indices[shape] = tuple(axis if size > 1 else 0 for axis, size in sizes)
        return value[indices[shape]] if len(rows) > 1 else value.item(indices[shape])

    return pick


def _reported(picked: Any, size: float) -> Iterable[Any]:
    """For each case, in a unit of this size."""
    if not isinstance(picked, np.ndarray):
        return repeat(_cell(picked, size))
    if picked.dtype.kind == "f" and np.isfinite(picked).all():
        return list((picked / size).tolist())
    return [_cell(cell, size) for cell in picked.tolist()]


def _cell(value: float | str, size: float) -> float | str:
    """Words stay words, and a count stays whole. What has no bound is reported in words."""
    if isinstance(value, str) or (size == 1 and isinstance(value, int)):
        return value
    return value / size if math.isfinite(value) else "undefined" if math.isnan(value) else "∞"


@cache
def _subscripted(key: str, subscript: str) -> str:
    ending = unit_of(key).ending
    return f"{key.removesuffix(ending)}{subscript}{ending}"


def _bracketed(written: tuple[str, int], least: int) -> str:
    return written[0] if written[1] >= least else f"({written[0]})"


class _Writer:
    """Writes out the formulas of the first of some cases, and marks those that are `alike` in taking the same ones."""

    def __init__(self, pick: Callable[[Any], Any], rows: int) -> None:
        self.pick = pick
        self.alike: Bools = np.ones(rows, bool)
        self.values: dict[str, Any] = {}
        self.steps: dict[str, Step] = {}
        self.names: dict[tuple[int, str], tuple[str, int]] = {}

    def finish(self, utilisation: Term) -> tuple[Step, ...]:
        formula = self.write(utilisation, "")[0]
        if self.values.pop("utilisation", None) is not None and formula != "{utilisation}":
            raise ValueError(f"only the last line of a sheet is its utilisation, but that line is {formula}")
        last = self.steps.pop("utilisation", Step("utilisation", formula))
        return (*self.steps.values(), last)

    def holds(self, picked: Any) -> bool:
        """In the first case. The cases in which it is otherwise get a sheet of their own."""
        if not isinstance(picked, np.ndarray):
            return bool(picked)
        self.alike &= picked == picked[0]
        return bool(picked[0])

    def write(self, term: Operand, tag: str) -> tuple[str, int]:
        """The formula, and how tightly it binds."""
        if not isinstance(term, Term):
            return f"{term:.6g}", _ATOM if term >= 0 else _SUM
        operation = term.operation
        if operation == "symbol":
            return self.names.get((id(term), tag)) or self.enter(term, tag)
        if operation in _BINDING:
            return self.arithmetic(operation, term.operands, tag), _BINDING[operation]
        first, *rest = term.operands
        match operation:
            case "function":
                inner = ", ".join([self.write(operand, tag)[0] for operand in rest])
                bare = first == "√" and inner.isdigit()
                return first + inner if bare else f"{first}({inner})", _ATOM
            case "where":
                return self.write(rest[0] if self.holds(self.pick(first)) else rest[1], tag)
            case "beside":
                return [self.write(operand, tag) for operand in (*rest, first)][-1]
            case "tagged":
                return self.write(first, f"_{rest[0]}{tag}" if rest[0] else tag)
            case "negative":
                return "-" + _bracketed(self.write(first, tag), _PRODUCT), _SUM
        return first.format(*[self.write(operand, tag)[0] for operand in rest]), _ATOM  # words, or a constant

    def arithmetic(self, sign: str, operands: tuple[Operand, ...], tag: str) -> str:
        left, right, binding = self.write(operands[0], tag), self.write(operands[1], tag), _BINDING[sign]
        if sign == "^":
            power = _bracketed(right, _ATOM)
            return _bracketed(left, _ATOM) + _RAISED.get(power, f"^{power}")
        return f"{_bracketed(left, binding)} {sign} {_bracketed(right, binding + (sign != '·'))}"

    def enter(self, symbol: Term, tag: str) -> tuple[str, int]:
        """Puts a symbol on the sheet, after those that it rests on. One whose key another value has is numbered."""
        name, formula, clause = symbol.operands
        name = name if not tag or name.startswith(_NEVER_TAGGED) else _subscripted(name, tag)
        written = None if formula is None else self.write(formula, tag)[0]
        key, number = name, 1
        while key in self.values and not self.same(self.values[key], symbol.value):
            key = _subscripted(name, f"_{(number := number + 1)}")
        if key not in self.values:
            self.values[key] = symbol.value
            if written is not None:
                self.steps[key] = Step(key, "" if _BARE_NUMBER.fullmatch(written) else written, clause)
        return self.names.setdefault((id(symbol), tag), (f"{{{key}}}", _ATOM))

    def same(self, one: Any, other: Any) -> bool:
        return one is other or self.holds(self.pick(one) == self.pick(other))
