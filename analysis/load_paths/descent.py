"""What carries what, members and panels alike, down to the ground."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from analysis.frame.continuity import in_line_in_plan
from analysis.frame.families import GIRDERS
from analysis.frame.graph import Attached, FrameGraph
from analysis.model.arrays import Floats
from analysis.model.building import Building
from analysis.model.frame import ABOUT_Y
from analysis.model.loads import Actions
from analysis.model.response import Response

HOLDING_SHARE = 0.1
"""A bar that takes less of the weight on a node only follows the others' deflection, as a brace does. Judgement."""
NO_FORCE_N = 1.0
"""Less than this on a node is round-off, and does not tell which bar holds it up."""
SAME_STATION_M = 1e-4
"""Against round-off in the places of stations."""
TRUSS = ("chord", "web")


class Descent:
    """The elements to which each element hands its load.

    A panel hands it to what it bears on. A bar hands it to those that hold its nodes up in the solution, so that a
    hanger, a transfer beam and a corbel need no rule of their own; and to those with which it works as one.
    """

    def __init__(self, building: Building, graph: FrameGraph, actions: Actions, response: Response) -> None:
        self._graph, frame = graph, graph.frame
        self._lift = _lifts(graph, actions, response)
        self._below: dict[int, set[int]] = defaultdict(set)
        element = [bar.element for bar in frame.bars]
        for bearing in frame.bearings:
            under = self._below[building.panels[bearing.panel].element]
            under.update(element[bar] for bar in (*bearing.bars, *(column for column, _ in bearing.columns)))
            under.update(building.panels[k].element for k in (*bearing.walls, *bearing.panels))
        upheld = set()
        for support in frame.supports:
            if np.abs(support.axes[np.array(support.springs[:3]) > 0, 2]).sum() > HOLDING_SHARE:
                upheld.add(support.node)
                for bar in graph.bars_at(support.node):
                    self._below[element[bar]].update(() if support.on is None else (support.on,))
        for node in graph.at.keys() - upheld:
            for upper, lower in self._handovers(node):
                self._below[element[upper]].add(element[lower])

    def carriers(self, elements: Iterable[int]) -> set[int]:
        """What carries these elements, what carries that, and so on."""
        found: set[int] = set()
        waiting = list(elements)
        while waiting:
            below = self._below.get(waiting.pop(), set()) - found
            found |= below
            waiting += below
        return found

    def _handovers(self, node: int) -> Iterator[tuple[int, int]]:
        """Pairs of a bar and one that takes load from it at this node. A column's head hands nothing on."""
        graph = self._graph
        at_node = graph.at[node]
        if len(at_node) < 2:
            return
        lifts = [float(self._lift[graph.first[own.bar] + own.number]) for own in at_node]
        held = sum(max(lift, 0.0) for lift in lifts)
        columns = [own for own in at_node if graph.goes_down(own) and graph.frame.bars[own.bar].role == "column"]
        holders = [own for own, lift in zip(at_node, lifts, strict=True) if lift > HOLDING_SHARE * held]
        if held < NO_FORCE_N:
            holders = columns or at_node
        standing = [own for own in columns if self._stands(own.bar)]
        for own in (own for own in at_node if own not in standing):
            for other in at_node:
                if other in holders or other in columns or self._work_as_one(own, other, on_column=bool(standing)):
                    yield own.bar, other.bar

    def _stands(self, column: int) -> bool:
        """Whether it does not hang: it pulls up nothing at its lower end."""
        graph = self._graph
        foot = graph.first[column + 1] - 1 if graph.members.lower_end[column] else graph.first[column]
        return bool(self._lift[foot] < NO_FORCE_N)

    def _work_as_one(self, own: Attached, other: Attached, *, on_column: bool) -> bool:
        """As the bars of a truss do, a rafter and its tie, the halves of a span, and a cantilever and its backspan."""
        graph = self._graph
        role, other_role = (graph.frame.bars[each.bar].role for each in (own, other))
        if role in TRUSS and other_role in TRUSS:
            return not on_column
        if own.end < 0 or other.end < 0:
            return False
        if role == "rafter" and other_role in ("tie", "chord"):
            return True
        if role != other_role and not (role in GIRDERS and other_role in GIRDERS):
            return False
        rigid = all(graph.attachment(each).springs[ABOUT_Y] > 0 for each in (own, other))
        if on_column and not (rigid and self._is_cantilever(own)):
            return False
        return (rigid or role == "rafter") and bool(in_line_in_plan(graph.outwards(own), graph.outwards(other)))

    def _is_cantilever(self, own: Attached) -> bool:
        """Whether the bar holds up all its nodes but this one."""
        lifts = self._lift[self._graph.first[own.bar] : self._graph.first[own.bar + 1]]
        return bool((np.delete(lifts, own.number) > -NO_FORCE_N).all())


def _lifts(graph: FrameGraph, actions: Actions, response: Response) -> Floats:
    """The upward force of each attachment on its node, under the combination that is most nearly weight alone."""
    bars = graph.frame.bars
    whole = [k for k, combination in enumerate(actions.combinations) if not combination.removed]
    if not bars or not whole or not actions.cases:
        return np.zeros(len(graph.bar_of))
    totals = np.array([actions.combinations[k].factors for k in whole]) @ response.applied
    steepness = -totals[:, 2] / np.linalg.norm(totals, axis=1).clip(NO_FORCE_N)
    chosen = whole[np.lexsort((totals[:, 2], -steepness.round(6)))[0]]
    forces = response.forces(np.arange(len(bars)), np.array([chosen]), first_order=True, upright=True)[0, :, :3]
    lifts = []
    for index, bar in enumerate(bars):
        stations = slice(response.first[index], response.first[index + 1])
        x, at = response.x[stations], np.array([attachment.at for attachment in bar.attachments])
        upwards = np.r_[0.0, forces[stations] @ bar.line.axes[:, 2], 0.0]
        before, after = np.searchsorted(x, at - SAME_STATION_M), np.searchsorted(x, at + SAME_STATION_M)
        own = upwards[after] - upwards[np.minimum(before + 1, len(x))]
        own[0], own[-1] = upwards[1], -upwards[-2]
        lifts.append(own)
    return np.concatenate(lifts)
