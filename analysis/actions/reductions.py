"""The reductions of imposed load for a beam's area, αA, and for a column's storeys, αn, EN 1991-1-1 6.3.1.2.

Each member has a factor of its own. So the load is lifted off a span, or off a storey of a column, and put back where
that is held: what lies below still has the whole load, and takes its own reduction.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analysis.actions.annex import ActionsAnnex, ReductionValues
from analysis.actions.settings import KILO, Reduction
from analysis.actions.sums import NO_LOADS, added, is_empty, without_moments
from analysis.load_paths.bars import DOWN, UP, Bars, concatenated
from analysis.load_paths.spans import spans_of
from analysis.model.arrays import Floats
from analysis.model.loads import Actions, Combination, LineLoads, LoadCase, NodeValues, PointLoads
from analysis.solver import solve

LOWEST_STOREY_M, LEAST_FLOOR_SHARE = 2.0, 0.5
"""By judgement: a load counts as a storey if it lies this far below the last, and has this share of their mean."""


class _Above(NamedTuple):
    """What a column carries: the number of floors, the level of the lowest of them, and their force."""

    storeys: int = 0
    level: float = np.inf
    force: float = 0.0


def alpha_A(area: float, psi_0: float, A_0: float, least: float) -> float:
    """(6.1)."""
    return min(max(5 / 7 * psi_0 + A_0 / area, least), 1.0)


def alpha_n(storeys: int, psi_0: float) -> float:
    """(6.2)."""
    return (2 + (storeys - 2) * psi_0) / storeys if storeys > 2 else 1.0


def reduced_cases(
    generated: Sequence[LoadCase],
    cases: Sequence[LoadCase],
    wanted: frozenset[Reduction],
    bars: Bars,
    annex: ActionsAnnex,
) -> Iterator[LoadCase]:
    """A reduced twin of each of the `cases` that has qk. Only what was `generated` is reduced; no pattern by αn."""
    by_name, values = {case.name: case for case in cases}, annex.reductions
    psi_0 = {str(action): psi[0] for action, psi in annex.combinations.psi.items()}
    for case in generated if wanted else ():
        if case.action not in values.least_alpha_A or not case.values.get("q_k_kN_m2"):
            continue
        relief, factors = NO_LOADS, {}
        if "area" in wanted:
            relief, factors["alpha_A_least"] = _of_beams(case, bars, psi_0[case.action], values)
        if "storeys" in wanted and case.name == case.group:
            of_columns, factors["alpha_n_least"] = _of_columns(case, relief, bars, psi_0[case.action])
            relief = added(relief, of_columns)
        if not is_empty(relief):
            twin = replace(by_name[case.name], name=f"{case.name}, reduced", values={**case.values, **factors})
            yield added(replace(twin, reduces=case.name), relief)


def _of_beams(case: LoadCase, bars: Bars, psi_0: float, values: ReductionValues) -> tuple[LoadCase, float]:
    """With the least αA. It is taken on what a span between two supports carries directly."""
    lifted, nodes, forces, least = [LineLoads()], list[int](), list[float](), 1.0
    lowest = next(value for action, value in values.least_alpha_A.items() if action == case.action)
    for span in spans_of(bars, np.unique(case.lines.bar[~bars.upright[case.lines.bar]]).tolist()):
        first, second = span.nodes
        lines = _within(case.lines, span.bar, span.start, span.end)
        at_start, at_end = (-q[:, 2] * (lines.end - lines.start) / 2 for q in (lines.q_start, lines.q_end))
        total = float(at_start.sum() + at_end.sum())
        if first is None or second is None or total <= 0:
            continue
        alpha = alpha_A(total / (case.values["q_k_kN_m2"] * KILO), psi_0, values.A_0_m2, lowest)
        if alpha < 1:
            centre = (at_start @ (2 * lines.start + lines.end) + at_end @ (lines.start + 2 * lines.end)) / 3 / total
            share, least = (float(centre) - span.start) / span.length, min(least, alpha)
            lifted.append(replace(lines, q_start=(alpha - 1) * lines.q_start, q_end=(alpha - 1) * lines.q_end))
            nodes += [first, second]
            forces += [(1 - alpha) * total * (1 - share), (1 - alpha) * total * share]
    put_back = NodeValues(np.array(nodes, np.intp), without_moments(np.outer(forces, DOWN)))
    return replace(NO_LOADS, lines=concatenated(lifted), nodal=put_back), least


def _within(lines: LineLoads, bar: int, start: float, end: float) -> LineLoads:
    rows = np.flatnonzero((lines.bar == bar) & (lines.start < end) & (lines.end > start))
    low, high = lines.start[rows].clip(start, end), lines.end[rows].clip(start, end)
    slope = (lines.q_end - lines.q_start)[rows] / (lines.end - lines.start)[rows, None]
    q_low, q_high = (lines.q_start[rows] + slope * (at - lines.start[rows])[:, None] for at in (low, high))
    return LineLoads(lines.bar[rows], low, high, q_low, q_high, lines.height[rows], lines.ledge[rows])


def _of_columns(case: LoadCase, of_beams: LoadCase, bars: Bars, psi_0: float) -> tuple[LoadCase, float]:
    """With the least αn. Each stretch is left with αn times its whole force, whatever αA did to that."""
    above: dict[int, _Above] = {}
    rows, least = list[tuple[int, float, float]](), 1.0
    for level, bar, (top, foot), (upper, lower), (whole, present) in _stretches(case, of_beams, bars):
        carried = above.get(upper, _Above())
        is_floor = whole - carried.force > LEAST_FLOOR_SHARE * carried.force / max(carried.storeys, 1) + 1
        if is_floor and level <= carried.level - LOWEST_STOREY_M:
            carried = _Above(carried.storeys + 1, level, whole)
        above[lower] = carried
        alpha = alpha_n(carried.storeys, psi_0)
        if alpha < 1 and whole > 0:
            least, lift = min(least, alpha), present - alpha * whole
            rows += [(bar, top, lift), *([] if lower in bars.graph.supported else [(bar, foot, -lift)])]
    owner, at, lifts = np.reshape(rows, (-1, 3)).T
    points = PointLoads(owner.astype(np.intp), at, without_moments(np.outer(lifts, UP)), 0 * at)
    return replace(NO_LOADS, points=points), least


def _stretches(
    case: LoadCase, of_beams: LoadCase, bars: Bars
) -> list[tuple[float, int, tuple[float, float], tuple[int, int], Floats]]:
    """Of the columns between their nodes, from the top down.

    Each has the level of its top, its bar, the distances and the nodes of its top and foot, and its compression
    without and with the relief of the beams.
    """
    columns = np.flatnonzero(bars.with_role("column") & bars.upright)
    states = tuple(Combination(name, "characteristic", np.array([1.0, k])) for k, name in enumerate(("full", "less")))
    response, found = solve(bars.frame, Actions((case, of_beams), states)), []
    for bar in columns.tolist():
        x = response.x[response.first[bar] : response.first[bar + 1]]
        compression = -np.nan_to_num(response.forces(np.array([bar]), np.arange(2), first_order=True)[..., 0])
        attachments = bars.frame.bars[bar].attachments
        for top, foot in pairwise(attachments if bars.lower_end[bar] else attachments[::-1]):
            forces = np.array([np.interp((top.at + foot.at) / 2, x, each) for each in compression])
            found.append((float(bars.point(bar, top.at)[2]), bar, (top.at, foot.at), (top.node, foot.node), forces))
    return sorted(found, key=lambda stretch: -stretch[0])
