"""Load cases, combinations and results."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.loads import Combination, LoadCase
from exporters.analysis_view.items import Items
from exporters.analysis_view.writer import ViewWriter
from exporters.step_writer import Token, Value, enum, label, typed
from ifc_io.view import pset
from verification.checks import Solved

_KINDS = {
    "permanent": ("PERMANENT_G", "DEAD_LOAD_G"),
    "snow": ("VARIABLE_Q", "SNOW_S"),
    "wind": ("VARIABLE_Q", "WIND_W"),
    "temperature": ("VARIABLE_Q", "TEMPERATURE_T"),
    "accidental": ("EXTRAORDINARY_A", "NOTDEFINED"),
    "design": ("NOTDEFINED", "NOTDEFINED"),
}
_IMPOSED = ("VARIABLE_Q", "LIVE_LOAD_Q")
_GLOBAL, _LOCAL = enum("GLOBAL_COORDS"), enum("LOCAL_COORDS")
_LOCAL_AT_POINTS = _LOCAL, enum("DISCRETE")
_LINEAR_ON_TRUE_LENGTH = enum("TRUE_LENGTH"), enum("LINEAR")


class ActivityWriter:
    def __init__(self, writer: ViewWriter, solved: Solved, items: Items) -> None:
        self._writer, self._solved, self._items = writer, solved, items

    def case(self, case: LoadCase) -> Token:
        """The frame's own weight is among the loads, so the coefficients for it are zero."""
        writer, kinds = self._writer, map(enum, _KINDS.get(case.action, _IMPOSED))
        group = writer.root("IfcStructuralLoadCase", case.name, None, enum("LOAD_CASE"), *kinds, 1.0, None, np.zeros(3))
        loads = (self._line_loads, self._point_loads, self._node_loads, self._temperatures)
        writer.group(group, [action for kind in loads for action in kind(case)])
        texts = {pset.ACTION: case.action, pset.GROUP: case.group}
        writer.describe(group, {key: label(text) for key, text in texts.items() if text})
        return group

    def combination(self, combination: Combination, cases: Sequence[Token]) -> Token:
        writer, kinds = self._writer, map(enum, ("LOAD_COMBINATION", "NOTDEFINED", "NOTDEFINED"))
        group = writer.root("IfcStructuralLoadGroup", combination.name, None, *kinds, 1.0, combination.limit_state)
        by_factor = defaultdict(list)
        for index in np.flatnonzero(combination.factors).tolist():
            by_factor[float(combination.factors[index])].append(cases[index])
        for factor, members in by_factor.items():
            writer.relate("AssignsToGroupByFactor", members, None, group, factor)
        tilts = zip(pset.TILT, combination.tilt, strict=True)
        properties = {key: typed("IfcPlaneAngleMeasure", float(tilt)) for key, tilt in tilts if tilt}
        if combination.tipping:
            properties[pset.TIPPING] = typed("IfcReal", combination.tipping)
        if removed := " ".join(self._items.global_ids[bar] for bar in combination.removed):
            properties[pset.REMOVED] = typed("IfcText", removed)
        writer.describe(group, {pset.LIMIT_STATE: label(combination.limit_state)} | properties)
        return group

    def case_results(self, index: int, case: Token) -> Token:
        return self._results(case, self._reactions(self._solved.response.case_reactions[index]), second_order=False)

    def combination_results(self, index: int, combination: Token, bars: Sequence[int]) -> Token:
        """The reactions, and the forces that the nodes put on the ends of `bars`, in the bars' axes."""
        response, column = self._solved.response, np.array([index])
        reactions = self._reactions(response.reactions(column)[0])
        forces = response.forces(np.array(bars, np.intp), column)[0]
        stops = np.cumsum(np.diff(response.first)[list(bars)])
        for bar, along in zip(bars, np.split(forces, stops), strict=False):
            ends = [self._load("SingleForce", end) for end in (-along[0], along[-1])]
            places = [[0.0], [self._solved.frame.bars[bar].line.length]]
            load = self._writer.add("IfcStructuralLoadConfiguration", "Member End Reactions", ends, places)
            reactions.append(self._on(self._items.members[bar], "CurveReaction", load, *_LOCAL_AT_POINTS))
        return self._results(combination, reactions, second_order=bool(response.second_order[index]))

    def _results(self, loads: Token, reactions: list[Token], *, second_order: bool) -> Token:
        theory = enum("SECOND_ORDER_THEORY" if second_order else "FIRST_ORDER_THEORY")
        group = self._writer.root("IfcStructuralResultGroup", None, None, theory, loads, not second_order)
        self._writer.group(group, reactions)
        return group

    def _reactions(self, forces: Floats) -> list[Token]:
        nodes = [self._items.nodes[support.node] for support in self._solved.frame.supports]
        loads = (self._load("SingleForce", six) for six in forces.round(6))
        return [self._on(node, "PointReaction", load, _GLOBAL) for node, load in zip(nodes, loads, strict=True)]

    def _line_loads(self, case: LoadCase) -> Iterator[Token]:
        lines = case.lines
        for i, bar in enumerate(lines.bar.tolist()):
            values = [self._load("LinearForce", q[i]) for q in (lines.q_start, lines.q_end)]
            places = [[float(lines.start[i])], [float(lines.end[i])]]
            load = self._writer.add("IfcStructuralLoadConfiguration", None, values, places)
            action = self._on(self._items.members[bar], "CurveAction", load, _GLOBAL, None, *_LINEAR_ON_TRUE_LENGTH)
            yield self._at_height(action, lines.height[i])

    def _point_loads(self, case: LoadCase) -> Iterator[Token]:
        points, writer = case.points, self._writer
        for i, bar in enumerate(points.bar.tolist()):
            line, member = self._solved.frame.bars[bar].line, self._items.members[bar]
            shape = writer.shape("Vertex", writer.vertex(line.start + points.at[i] * line.axes[0]))
            action = self._on(member, "PointAction", self._load("SingleForce", points.load[i]), _GLOBAL, shape=shape)
            yield self._at_height(action, points.height[i])

    def _temperatures(self, case: LoadCase) -> Iterator[Token]:
        loads = case.temperatures
        for i, bar in enumerate(loads.bar.tolist()):
            values = [self._load("Temperature", loads.change[i])] * 2
            places = [[float(loads.start[i])], [float(loads.end[i])]]
            load = self._writer.add("IfcStructuralLoadConfiguration", None, values, places)
            yield self._on(self._items.members[bar], "CurveAction", load, _LOCAL, None, *_LINEAR_ON_TRUE_LENGTH)

    def _node_loads(self, case: LoadCase) -> Iterator[Token]:
        for kind, values in (("SingleForce", case.nodal), ("SingleDisplacement", case.settlements)):
            for node, six in zip(values.node.tolist(), values.value, strict=True):
                yield self._on(self._items.nodes[node], "PointAction", self._load(kind, six), _GLOBAL)

    def _load(self, kind: str, components: Floats) -> Token:
        return self._writer.add(f"IfcStructuralLoad{kind}", None, *components.astype(float).tolist())

    def _on(self, item: Token, kind: str, *attributes: Value, shape: Token | None = None) -> Token:
        """An action or a reaction on a structural item."""
        activity = self._writer.item(kind, None, shape, *attributes)
        self._writer.relate("ConnectsStructuralActivity", item, activity)
        return activity

    def _at_height(self, action: Token, height: float) -> Token:
        self._writer.describe(action, {pset.HEIGHT: typed("IfcLengthMeasure", float(height))} if height else {})
        return action
