"""From arrays of intermediate values to checks that can be followed on a calculation sheet."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from verification.checks import Check, Step
from verification.sheets.units import GREATEST_UTILISATION, unit_of

Values: TypeAlias = dict[str, NDArray[Any]]
"""Arrays in SI units, each under the name that it takes in the results. One of them is the "utilisation"."""


@dataclass(frozen=True, eq=False)
class Sheet:
    """How one variant of a check is set out. It reports the values that its steps name, and those that it `shows`."""

    id: str
    clause: str
    steps: tuple[Step, ...]
    shows: tuple[str, ...] = ()

    @cached_property
    def keys(self) -> tuple[str, ...]:
        named = [key for step in self.steps for key in (*re.findall(r"{(\w+)}", step.formula), step.key)]
        return tuple(key for key in dict.fromkeys((*self.shows, *named)) if key != "utilisation")


def _reported(key: str, value: NDArray[Any], count: int) -> list[Any]:
    column = np.broadcast_to(value, count)
    listed: list[Any] = (column / unit_of(key).size if column.dtype.kind == "f" else column).tolist()
    return listed


def record(
    values: Values,
    sheet_for: Callable[[Mapping[str, Any]], Sheet],
    combinations: Sequence[str],
    positions: Sequence[float],
) -> list[Check]:
    """A check for each row of `values`, on the sheet that suits that row."""
    columns = [_reported(key, value, len(positions)) for key, value in values.items()]
    checks = []
    for cells, combination, position in zip(zip(*columns, strict=True), combinations, positions, strict=True):
        row = dict(zip(values, cells, strict=True))
        sheet, found = sheet_for(row), row["utilisation"]
        utilisation = min(found, GREATEST_UTILISATION) if math.isfinite(found) else GREATEST_UTILISATION
        shown = {key: row[key] for key in sheet.keys}
        checks.append(Check(sheet.id, sheet.clause, utilisation, combination, position, shown, sheet.steps))
    return checks
