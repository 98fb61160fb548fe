"""Calculation sheets, from the results alone: symbol, formula, substituted numbers, result and clause.

A template is a sheet with its numbers left out. Thousands of checks share a few, so the report stores each once.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from exporters.symbols import Text, symbol_and_unit
from exporters.wording import check_title, number
from verification.results import CheckResult, ElementResult, JointResult, Results, StepResult

UTILISATION = "utilisation"

_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_NO_TEXT = Text()
_METHOD_OPENINGS = ("by ", "from ")
_POWERS = tuple("²³⁴⁵⁶^")


@dataclass(frozen=True)
class Slot:
    """The place of a number."""

    key: str
    unit: str


@dataclass(frozen=True)
class LineTemplate:
    symbol: Text
    result: Slot
    formula: Text = _NO_TEXT
    numbers: tuple[str | Slot, ...] = ()
    clause: str = ""
    method: tuple[Text | Slot, ...] = ()


@dataclass(frozen=True)
class SheetTemplate:
    """`given` are the values that no step works out."""

    given: tuple[LineTemplate, ...]
    lines: tuple[LineTemplate, ...]


@dataclass(frozen=True)
class PrintedLine:
    """A given value has only its symbol and result. One that no formula gives has a `method` in words instead."""

    symbol: Text
    formula: Text
    numbers: str
    result: str
    clause: str
    method: Text

    def __str__(self) -> str:
        sides = dict.fromkeys(filter(None, (str(self.symbol), str(self.formula), self.numbers, self.result)))
        return " = ".join(sides) + (f", {self.method}" if self.method.runs else "")


@dataclass(frozen=True)
class PrintedSheet:
    """The governing case of one check. `position` is in metres from the member's start."""

    title: str
    clause: str
    utilisation: float
    combination: str
    position: float
    given: tuple[PrintedLine, ...]
    lines: tuple[PrintedLine, ...]


def element_sheets(results: Results, judged: ElementResult | JointResult) -> tuple[PrintedSheet, ...]:
    """The sheets of a member or a joint, the worst first."""
    return tuple(sheet_of(results, check) for check in worst_first(judged))


def worst_first(judged: ElementResult | JointResult) -> list[CheckResult]:
    return sorted(judged.checks, key=lambda check: -check.utilisation)


def sheet_of(results: Results, check: CheckResult) -> PrintedSheet:
    template, numbers = template_of(results, check), numbers_of(check)
    given, lines = (tuple(_filled(line, numbers) for line in part) for part in (template.given, template.lines))
    case = check.utilisation, check.combination, check.position_m
    return PrintedSheet(check_title(check.id), check.clause, *case, given, lines)


def numbers_of(check: CheckResult) -> dict[str, str]:
    return {key: number(value) for key, value in check.values.items()} | {UTILISATION: number(check.utilisation)}


def template_of(results: Results, check: CheckResult) -> SheetTemplate:
    known = {*check.values, UTILISATION}
    steps = [step for step in ([] if check.sheet is None else results.sheets[check.sheet]) if step.key in known]
    worked = {step.key for step in steps}
    given = tuple(_value(key) for key in check.values if key not in worked)
    lines = ((_method if step.formula.startswith(_METHOD_OPENINGS) else _formula)(step, known) for step in steps)
    closing = () if UTILISATION in worked else (_value(UTILISATION),)
    return SheetTemplate(given, (*lines, *closing))


def _value(key: str) -> LineTemplate:
    symbol, unit = symbol_and_unit(key)
    return LineTemplate(symbol, Slot(key, unit))


def _method(step: StepResult, known: set[str]) -> LineTemplate:
    """Each input reads "symbol = number", unless the words before it already name it."""
    pieces = _PLACEHOLDER.split(step.formula)
    method: list[Text | Slot] = []
    for before, key in zip(pieces[::2], pieces[1::2], strict=False):
        symbol, unit = symbol_and_unit(key)
        method.append(Text.plain(before))
        if key not in known:
            method.append(symbol)
        elif before.endswith("= "):
            method.append(Slot(key, unit))
        else:
            method += [symbol, Text.plain(" = "), Slot(key, unit)]
    return replace(_value(step.key), clause=step.clause, method=(*method, Text.plain(pieces[-1])))


def _formula(step: StepResult, known: set[str]) -> LineTemplate:
    pieces = _PLACEHOLDER.split(step.formula)
    runs = [(pieces[0], "")]
    numbers: list[str | Slot] = [pieces[0]]
    for key, after in zip(pieces[1::2], pieces[2::2], strict=True):
        symbol, unit = symbol_and_unit(key)
        runs += [*symbol.runs, (after, "")]
        slot = Slot(key, unit) if key in known else str(symbol)
        numbers += ["(", slot, ")", after] if unit and after.startswith(_POWERS) else [slot, after]
    substituted = tuple(filter(None, numbers)) if len(pieces) > 1 and any(pieces[::2]) else ()
    formula = Text(tuple(run for run in runs if run[0]))
    return replace(_value(step.key), formula=formula, numbers=substituted, clause=step.clause)


def _filled(line: LineTemplate, numbers: Mapping[str, str]) -> PrintedLine:
    parts = []
    for piece in line.numbers:
        text = piece if isinstance(piece, str) else _quantity(piece, numbers)
        parts.append(f"({text})" if isinstance(piece, Slot) and text.startswith("−") else text)
    words = (piece if isinstance(piece, Text) else Text.plain(_quantity(piece, numbers)) for piece in line.method)
    method = Text(tuple(run for text in words for run in text.runs))
    return PrintedLine(line.symbol, line.formula, "".join(parts), _quantity(line.result, numbers), line.clause, method)


def _quantity(slot: Slot, numbers: Mapping[str, str]) -> str:
    return f"{numbers[slot.key]} {slot.unit}".rstrip()
