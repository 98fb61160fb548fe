"""Calculation sheets, from the results alone: symbol, formula, substituted numbers, result and clause.

A `Layout` is a sheet with its numbers left out. Thousands of checks share a few, so the report stores each once.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from exporters.symbols import Text, symbol_and_unit
from exporters.wording import check_title, number
from verification.results import CheckResult, ElementResult, JointResult, Results, StepResult

UTILISATION = "utilisation"

_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_NO_FORMULA = Text()
_POWERS = tuple("²³⁴⁵⁶^")


@dataclass(frozen=True)
class Slot:
    """The place of a number."""

    key: str
    unit: str


@dataclass(frozen=True)
class LineLayout:
    symbol: Text
    result: Slot
    formula: Text = _NO_FORMULA
    numbers: tuple[str | Slot, ...] = ()
    clause: str = ""


@dataclass(frozen=True)
class Layout:
    """`given` are the values that no step works out."""

    given: tuple[LineLayout, ...]
    lines: tuple[LineLayout, ...]


@dataclass(frozen=True)
class Line:
    """Reads: symbol = formula = numbers = result. A given value has only its symbol and result."""

    symbol: Text
    formula: Text
    numbers: str
    result: str
    clause: str


@dataclass(frozen=True)
class Sheet:
    """The governing case of one check. `position` is in metres from the member's start."""

    title: str
    clause: str
    utilisation: float
    combination: str
    position: float
    given: tuple[Line, ...]
    lines: tuple[Line, ...]


def element_sheets(results: Results, judged: ElementResult | JointResult) -> tuple[Sheet, ...]:
    """The sheets of a member or a joint, the worst first."""
    return tuple(sheet_of(results, check) for check in worst_first(judged))


def worst_first(judged: ElementResult | JointResult) -> list[CheckResult]:
    return sorted(judged.checks, key=lambda check: -check.utilisation)


def sheet_of(results: Results, check: CheckResult) -> Sheet:
    layout, numbers = layout_of(results, check), numbers_of(check)
    given, lines = (tuple(_filled(line, numbers) for line in part) for part in (layout.given, layout.lines))
    return Sheet(
        check_title(check.id), check.clause, check.utilisation, check.combination, check.position_m, given, lines
    )


def numbers_of(check: CheckResult) -> dict[str, str]:
    return {key: number(value) for key, value in check.values.items()} | {UTILISATION: number(check.utilisation)}


def layout_of(results: Results, check: CheckResult) -> Layout:
    known = {*check.values, UTILISATION}
    steps = [step for step in ([] if check.sheet is None else results.sheets[check.sheet]) if step.key in known]
    worked = {step.key for step in steps}
    given = tuple(_value(key) for key in check.values if key not in worked)
    closing = () if UTILISATION in worked else (_value(UTILISATION),)
    return Layout(given, (*(_step(step, known) for step in steps), *closing))


def _value(key: str) -> LineLayout:
    symbol, unit = symbol_and_unit(key)
    return LineLayout(symbol, Slot(key, unit))


def _step(step: StepResult, known: set[str]) -> LineLayout:
    pieces = _PLACEHOLDER.split(step.formula)
    runs = [(pieces[0], "")]
    numbers: list[str | Slot] = [pieces[0]]
    for key, after in zip(pieces[1::2], pieces[2::2], strict=True):
        symbol, unit = symbol_and_unit(key)
        runs += [*symbol.runs, (after, "")]
        slot = Slot(key, unit) if key in known else str(symbol)
        numbers += ["(", slot, ")", after] if unit and after.startswith(_POWERS) else [slot, after]
    substituted = tuple(filter(None, numbers)) if len(pieces) > 1 and any(pieces[::2]) else ()
    symbol, unit = symbol_and_unit(step.key)
    return LineLayout(
        symbol, Slot(step.key, unit), Text(tuple(run for run in runs if run[0])), substituted, step.clause
    )


def _filled(line: LineLayout, numbers: Mapping[str, str]) -> Line:
    parts = []
    for piece in line.numbers:
        text = piece if isinstance(piece, str) else _quantity(piece, numbers)
        parts.append(f"({text})" if isinstance(piece, Slot) and text.startswith("−") else text)
    return Line(line.symbol, line.formula, "".join(parts), _quantity(line.result, numbers), line.clause)


def _quantity(slot: Slot, numbers: Mapping[str, str]) -> str:
    return f"{numbers[slot.key]} {slot.unit}".rstrip()
