"""Lets rafters slide on masonry that the analysis shows to be pushed over, whatever holds their other ends."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from analysis.derivation.supports.thrust import GIVES_WAY, ONE_WAY, is_masonry, yielding
from analysis.frame.geometry import ROUNDING, in_plan
from analysis.model.arrays import Floats
from analysis.model.frame import Frame
from analysis.model.loads import Actions
from analysis.offered_lines import assumption
from verification.checks import Solved


def spread_on_masonry(solved: Solved, analyse: Callable[[Frame, Actions | None], Solved]) -> Solved:
    """Walls that are pushed one way give way first, so that of two which push on each other one still holds."""
    for sense in (1, -1):
        pushed = {i: way for indices, way in _pushed_over(solved) for i in indices if sense * way @ ONE_WAY > 0}
        if pushed:
            solved = analyse(_sliding(solved, pushed), None)
    return solved


def _pushed_over(solved: Solved) -> Iterator[tuple[list[int], Floats]]:
    """The rafters' supports on each wall that vertical loads would tip about its toe, and the way that it is pushed."""
    frame, response, graph = solved.frame, solved.response, solved.graph
    feet = set(graph.nodes(np.flatnonzero(graph.of_role("rafter"))))
    on_wall = defaultdict(list)
    for index, support in enumerate(frame.supports):
        if support.node in feet and support.rule != GIVES_WAY and is_masonry(solved.building, support):
            on_wall[support.on].append(index)
    if not on_wall:
        return
    vertical = np.linalg.norm(response.applied[:, :2], axis=1) <= ROUNDING * np.abs(response.applied[:, 2])
    permanent = np.array([case.action == "permanent" for case in solved.actions.cases], bool)
    for wall in (panel for panel in solved.building.panels if panel.element in on_wall and panel.kind == "wall"):
        across, height = in_plan(wall.axes[2]), np.ptp(wall.outline.bounds[1::2])
        forces = response.case_reactions[:, on_wall[wall.element], :3].sum(axis=1)
        forces = np.vstack([np.zeros(3), forces[vertical & ~permanent]]) + forces[vertical & permanent].sum(axis=0)
        thrust, weight = -forces @ across, forces[:, 2] + wall.weight * wall.outline.area
        excess = np.abs(thrust) * height - weight * wall.thickness / 2
        if excess.max() > 0:
            yield on_wall[wall.element], across * np.sign(thrust[excess.argmax()])


def _sliding(solved: Solved, pushed: dict[int, Floats]) -> Frame:
    frame, supports = solved.frame, list(solved.frame.supports)
    for index, way in pushed.items():
        supports[index] = yielding(supports[index], way, 0.0)
    met = (frame.bars[bar] for index in pushed for bar in solved.graph.bars_at(supports[index].node))
    rafters = {bar.element for bar in met if bar.role == "rafter"}
    note = assumption(solved.building, GIVES_WAY.text, "support", rafters, 'type = "pinned"')
    return replace(frame, supports=tuple(supports), notes=(*frame.notes, note))
