"""The frame's initial sway, EN 1993-1-1 5.3.2 and EN 1992-1-1 5.2, and a surveyed lean."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.actions.bars import Bars
from analysis.actions.plan import Plan
from analysis.model.arrays import Floats
from analysis.model.loads import Combination, LoadCase

ROW_WIDTH = 0.5
"""Columns within this distance of a line stand in one row."""
CLEAR_PUSH = 2.0
"""Horizontal loads decide the direction of sway once they are this many times the force of the imperfection."""
LEAST_PUSH = 1.0
NO_SWAY = np.zeros((1, 2))


def initial_sway(basic: float, height: float, columns: int) -> float:
    """φ = φ0 αh αm, EN 1993-1-1 (5.5), for a row of `columns`."""
    alpha_h = min(max(2 / np.sqrt(height), 2 / 3), 1.0)
    return float(basic * alpha_h * np.sqrt(0.5 * (1 + 1 / columns)))


def tilted(
    combinations: Sequence[Combination],
    cases: Sequence[LoadCase],
    bars: Bars,
    plan: Plan,
    basic: float,
    lean: tuple[float, float],
) -> list[Combination]:
    """The combinations with the lean, and those for strength with the initial sway too; `basic` is φ0, or zero.

    The sway follows the wind or another clear horizontal load. Without one, each direction is a combination of its own.
    A combination that comes with a tilt keeps it.
    """
    columns = bars.with_role("column")
    if not columns.any():
        return list(combinations)
    height = max(float(np.ptp([bars.start[columns, 2], bars.end[columns, 2]])), bars.length[columns].max())
    leaning = np.array(lean) / height
    feet = plan.local(bars.start[columns])[:, :2]
    sway = initial_sway(basic, height, _columns_in_a_row(feet))
    forces = np.reshape([case.resultant for case in cases], (-1, 3))
    windy = np.array([case.action == "wind" for case in cases], bool)
    free = _free_directions(bars, plan)
    result = []
    for combination in combinations:
        if any(combination.tilt):
            result.append(combination)
            continue
        swaying = sway > 0 and combination.limit_state in ("ULS", "EQU", "accidental")
        force = combination.factors @ forces
        push = force[:2] - force[2] * leaning
        imperfection = -force[2] * sway
        clear = LEAST_PUSH if combination.factors[windy].any() else max(CLEAR_PUSH * abs(imperfection), LEAST_PUSH)
        either_way = imperfection > 0 and combination.limit_state != "EQU"
        for direction in _directions(push, clear, free if either_way else NO_SWAY) if swaying else NO_SWAY:
            x, y = leaning + sway * direction
            result.append(replace(combination, tilt=(float(x), float(y))))
    return result


def _directions(push: Floats, clear: float, otherwise: Floats) -> Floats:
    size = np.linalg.norm(push)
    return np.array([push / size]) if size > clear else otherwise


def _free_directions(bars: Bars, plan: Plan) -> Floats:
    """Both ways along both main directions, or along the one of a plane frame."""
    extent = np.ptp(plan.local(np.vstack([bars.start, bars.end]))[:, :2], axis=0)
    wide = extent > ROW_WIDTH
    axes = plan.axes[:2, :2][wide if wide.any() else ~wide]
    return np.vstack([axes, -axes])


def _columns_in_a_row(feet: Floats) -> int:
    """m counts only columns that carry half the mean load or more, so no more than two are relied upon."""
    return 2 if (np.ptp(feet, axis=0) > ROW_WIDTH).any() else 1
