"""Calculation sheets: values are noted as they are worked out, for all combinations at once."""

import re
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Check, Step
from verification.sheets.units import GREATEST_UTILISATION, unit_of

_SHARED_KEYS = ("gamma_", "E_MPa")

Value = TypeVar("Value", float, Floats)


def _tagged(key: str, tag: str) -> str:
    if not tag or key.startswith(_SHARED_KEYS):
        return key
    unit = unit_of(key).ending
    return f"{key.removesuffix(unit)}_{tag}{unit}"


@dataclass(frozen=True, eq=False)
class JointLoading:
    """What a member does to its joint: N, Vy, Vz, T, My and Mz in the joint's axes, a row for each combination.

    x points into the member, so N > 0 pulls and My > 0 pulls on the +z side. `opposite` has the forces of the joint
    across the supporting member, mirrored, and `support_stress` is the largest compression in that member's web.
    """

    forces: Floats
    combinations: tuple[str, ...]
    position: float = 0.0
    pinned: bool = False
    opposite: Floats | None = None
    support_stress: float = 0.0


@dataclass(eq=False)
class Sheet:
    """Values in SI, under keys that end in the units to show them in. The last one worked out is the sheet's result."""

    title: str = ""
    values: dict[str, float | Floats | str] = field(default_factory=dict)
    steps: list[Step] = field(default_factory=list)

    @property
    def result(self) -> float:
        return float(self.values[self.steps[-1].key])

    def given(self, **values: float | Floats | str) -> "Sheet":
        self.values.update(values)
        return self

    def copy(self) -> "Sheet":
        return Sheet(self.title, dict(self.values), list(self.steps))

    def let(self, key: str, value: Value, formula: str, clause: str = "") -> Value:
        self.values[key] = value
        self.steps.append(Step(key, formula, clause))
        return value

    def include(self, other: "Sheet", tag: str = "") -> str:
        """Copies another sheet, with `tag` added to its symbols, and returns its result as a formula names it."""
        self.values.update({_tagged(key, tag): value for key, value in other.values.items()})
        for step in other.steps:
            formula = re.sub(r"\{(\w+)\}", lambda found: f"{{{_tagged(found[1], tag)}}}", step.formula)
            self.steps.append(Step(_tagged(step.key, tag), formula, step.clause))
        return f"{{{_tagged(other.steps[-1].key, tag)}}}"

    def check(self, name: str, clause: str, utilisation: Floats, formula: str, loading: JointLoading) -> Check:
        """The check in its governing combination."""
        worst = int(np.argmax(utilisation))
        values = {key: _shown(key, value, worst) for key, value in self.values.items()}
        steps = (*self.steps, Step("utilisation", formula))
        largest = min(float(utilisation[worst]), GREATEST_UTILISATION)
        combination = loading.combinations[worst]
        return Check(f"joint.{name}", f"EN 1993-1-8 {clause}", largest, combination, loading.position, values, steps)

    def rule(self, name: str, clause: str, ratio: float, formula: str, loading: JointLoading) -> Check:
        """A rule of detailing uses up no resistance, so its ratio counts only once it exceeds 1."""
        self.let("ratio", ratio, formula, clause)
        broken = round(ratio, 2) > 1
        return self.check(name, clause, np.array([ratio * broken]), "{ratio}" if broken else "0", loading)


def _shown(key: str, value: float | Floats | str, combination: int) -> float | str:
    if isinstance(value, str):
        return value
    number = value[combination] if isinstance(value, np.ndarray) and value.ndim else value
    return float(number) / unit_of(key).size


def weakest(*sheets: Sheet) -> Sheet:
    return min(sheets, key=lambda sheet: sheet.result)
