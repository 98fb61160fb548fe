"""Load cases, combinations and results."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.loads import Combination, LoadCase
from exporters.analysis_view.items import Items
from exporters.analysis_view.writer import ViewWriter, label
from exporters.step_writer import Token, Value, enum, typed
from ifc_io.view import pset
from verification.checks import Solved

_KINDS = {
    "permanent": ("PERMANENT_G", "DEAD_LOAD_G"),
    "snow": ("VARIABLE_Q", "SNOW_S"),
    "wind": ("VARIABLE_Q", "WIND_W"),
    "accidental": ("EXTRAORDINARY_A", "NOTDEFINED"),
    "design": ("NOTDEFINED", "NOTDEFINED"),
}
_IMPOSED = ("VARIABLE_Q", "LIVE_LOAD_Q")
_GLOBAL = enum("GLOBAL_COORDS")


class ActivityWriter:
    def __init__(self, writer: ViewWriter, solved: Solved, items: Items) -> None:
        self._writer, self._solved, self._items = writer, solved, items

    def case(self, case: LoadCase) -> Token:
        """The frame's own weight is among the loads, so the coefficients for it are zero."""
        kinds = map(enum, _KINDS.get(case.action, _IMPOSED))
        group = self._writer.root(
            "IfcStructuralLoadCase", case.name, None, enum("LOAD_CASE"), *kinds, 1.0, None, np.zeros(3)
        )
        self._writer.group(group, [*self._line_loads(case), *self._point_loads(case), *self._node_loads(case)])
        self._writer.describe(
            group, {pset.ACTION: label(case.action)} | ({pset.GROUP: label(case.group)} if case.group else {})
        )
        return group

    def combination(self, combination: Combination, cases: Sequence[Token]) -> Token:
        writer, unknown, state = self._writer, enum("NOTDEFINED"), combination.limit_state
        group = writer.root(
            "IfcStructuralLoadGroup", combination.name, None, enum("LOAD_COMBINATION"), unknown, unknown, 1.0, state
        )
        by_factor = defaultdict(list)
        for index in np.flatnonzero(combination.factors).tolist():
            by_factor[float(combination.factors[index])].append(cases[index])
        for factor, members in by_factor.items():
            writer.root("IfcRelAssignsToGroupByFactor", None, members, None, group, factor)
        tilts = zip(pset.TILT, combination.tilt, strict=True)
        properties = {pset.LIMIT_STATE: label(state)} | {
            key: typed("IfcPlaneAngleMeasure", float(tilt)) for key, tilt in tilts if tilt
        }
        if combination.removed:
            properties[pset.REMOVED] = typed(
                "IfcText", " ".join(self._items.global_ids[bar] for bar in combination.removed)
            )
        writer.describe(group, properties)
        return group

    def case_results(self, index: int, case: Token) -> Token:
        return self._results(
            case, list(self._reactions(self._solved.response.case_reactions[index])), second_order=False
        )

    def combination_results(self, index: int, combination: Token, bars: Sequence[int]) -> Token:
        """The reactions, and the forces that the nodes put on the ends of `bars`, in the bars' axes."""
        response, column = self._solved.response, np.array([index])
        reactions = list(self._reactions(response.reactions(column)[0]))
        forces = response.forces(np.array(bars, np.intp), column)[0]
        stops = np.cumsum(np.diff(response.first)[list(bars)])
        for bar, along in zip(bars, np.split(forces, stops), strict=False):
            ends = [
                self._writer.add("IfcStructuralLoadSingleForce", None, *end.tolist()) for end in (-along[0], along[-1])
            ]
            places = [[0.0], [self._solved.frame.bars[bar].line.length]]
            load = self._writer.add("IfcStructuralLoadConfiguration", "Member End Reactions", ends, places)
            reactions.append(
                self._on(self._items.members[bar], "CurveReaction", None, load, enum("LOCAL_COORDS"), enum("DISCRETE"))
            )
        return self._results(combination, reactions, second_order=bool(response.second_order[index]))

    def _results(self, loads: Token, reactions: list[Token], *, second_order: bool) -> Token:
        theory = enum("SECOND_ORDER_THEORY" if second_order else "FIRST_ORDER_THEORY")
        group = self._writer.root("IfcStructuralResultGroup", None, None, theory, loads, not second_order)
        self._writer.group(group, reactions)
        return group

    def _reactions(self, forces: Floats) -> Iterator[Token]:
        for support, six in zip(self._solved.frame.supports, forces.round(6).tolist(), strict=True):
            load = self._writer.add("IfcStructuralLoadSingleForce", None, *six)
            yield self._on(self._items.nodes[support.node], "PointReaction", None, load, _GLOBAL)

    def _line_loads(self, case: LoadCase) -> Iterator[Token]:
        lines, writer = case.lines, self._writer
        for i, bar in enumerate(lines.bar.tolist()):
            ends = (lines.q_start[i], lines.q_end[i])
            values = [
                writer.add("IfcStructuralLoadLinearForce", None, *q.astype(float).tolist(), None, None, None)
                for q in ends
            ]
            load = writer.add(
                "IfcStructuralLoadConfiguration", None, values, [[float(lines.start[i])], [float(lines.end[i])]]
            )
            action = self._on(
                self._items.members[bar], "CurveAction", None, load, _GLOBAL, None, enum("TRUE_LENGTH"), enum("LINEAR")
            )
            yield self._at_height(action, lines.height[i])

    def _point_loads(self, case: LoadCase) -> Iterator[Token]:
        points, writer = case.points, self._writer
        for i, bar in enumerate(points.bar.tolist()):
            line = self._solved.frame.bars[bar].line
            shape = writer.shape("Vertex", writer.vertex(line.start + points.at[i] * line.axes[0]))
            load = writer.add("IfcStructuralLoadSingleForce", None, *points.load[i].astype(float).tolist())
            yield self._at_height(
                self._on(self._items.members[bar], "PointAction", shape, load, _GLOBAL, None), points.height[i]
            )

    def _node_loads(self, case: LoadCase) -> Iterator[Token]:
        for kind, values in (("Force", case.nodal), ("Displacement", case.settlements)):
            for node, six in zip(values.node.tolist(), values.value.astype(float).tolist(), strict=True):
                load = self._writer.add(f"IfcStructuralLoadSingle{kind}", None, *six)
                yield self._on(self._items.nodes[node], "PointAction", None, load, _GLOBAL, None)

    def _on(self, item: Token, kind: str, shape: Token | None, *attributes: Value) -> Token:
        """An action or a reaction on a structural item."""
        writer = self._writer
        activity = writer.root(f"IfcStructural{kind}", None, None, shape and writer.placement, shape, *attributes)
        writer.root("IfcRelConnectsStructuralActivity", None, item, activity)
        return activity

    def _at_height(self, action: Token, height: float) -> Token:
        self._writer.describe(action, {pset.HEIGHT: typed("IfcLengthMeasure", float(height))} if height else {})
        return action
