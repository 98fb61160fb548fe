"""The frame's initial sway, EN 1993-1-1 5.3.2 and EN 1992-1-1 5.2, and a surveyed lean."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.load_paths.bars import Bars
from analysis.load_paths.plan import Plan
from analysis.model.arrays import Floats
from analysis.model.loads import Combination, LoadCase

ROW_WIDTH_M = 0.5
"""Columns within this distance of a line stand in one row, such as a plane frame's. Judgement."""
GOVERNING_LOAD_RATIO = 2.0
"""Horizontal loads set the direction of sway once they are this many times the equivalent force φ V. Judgement."""
NEGLIGIBLE_LOAD_N = 1.0
"""A smaller horizontal resultant is round-off, and has no direction."""
NO_SWAY = np.zeros((1, 2))


def initial_sway(*, phi_0: float, h: float, m: int) -> float:
    """φ of EN 1993-1-1 (5.5), for a structure h metres high with m columns in a row."""
    alpha_h = min(max(2 / np.sqrt(h), 2 / 3), 1.0)
    alpha_m = np.sqrt(0.5 * (1 + 1 / m))
    return float(phi_0 * alpha_h * alpha_m)


def tilted(
    combinations: Sequence[Combination], cases: Sequence[LoadCase], bars: Bars, plan: Plan, phi_0: float, lean: Floats
) -> list[Combination]:
    """The combinations with the lean, and those for strength with the initial sway too, unless φ0 is zero.

    The sway follows the wind or another clear horizontal load. Without one, each direction is a combination of its own.
    A combination that comes with a tilt keeps it.
    """
    columns = bars.with_role("column")
    if not columns.any():
        return list(combinations)
    height = max(float(np.ptp(bars.ends[columns, :, 2])), bars.length[columns].max())
    out_of_plumb = lean / height
    # m counts only columns that carry half the mean load or more, so no more than two are relied upon.
    m = 2 if (np.ptp(plan.local(bars.start[columns])[:, :2], axis=0) > ROW_WIDTH_M).any() else 1
    sway = initial_sway(phi_0=phi_0, h=height, m=m)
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
        horizontal = force[:2] - force[2] * out_of_plumb
        H, phi_V = np.linalg.norm(horizontal), -force[2] * sway
        threshold = 0.0 if combination.factors[windy].any() else GOVERNING_LOAD_RATIO * abs(phi_V)
        directions = free if phi_V > 0 and combination.limit_state != "EQU" else NO_SWAY
        if max(threshold, NEGLIGIBLE_LOAD_N) < H:
            directions = np.array([horizontal / H])
        for direction in directions if swaying else NO_SWAY:
            x, y = out_of_plumb + sway * direction
            result.append(replace(combination, tilt=(float(x), float(y))))
    return result


def _free_directions(bars: Bars, plan: Plan) -> Floats:
    """Both ways along both main directions, or along the one of a plane frame."""
    extent = np.ptp(plan.local(bars.ends)[..., :2], axis=(0, 1))
    wide = extent > ROW_WIDTH_M
    axes = plan.axes[:2, :2][wide if wide.any() else ~wide]
    return np.vstack([axes, -axes])
