"""The actions of one load case, as loads on the frame."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.frame import Frame
from analysis.model.loads import LineLoads, LoadCase, NodeValues, PointLoads, Temperatures
from ifc_io.entities import Entity, UnreadableError, attributes, optional
from ifc_io.geometry.vectors import IDENTITY, matrix_of, transform
from ifc_io.view import pset
from ifc_io.view.members import CurveMember
from ifc_io.view.nodes import Nodes, condition_axes
from ifc_io.view.shells import Shell, Tributaries
from ifc_io.view.source import ViewSource

WEIGHT_OF_ITEM = "IfcStructuralLoad"
"""AxisVM writes a member's own weight as this abstract class, with no value."""
TEMPERATURE = "IfcStructuralLoadTemperature"


@dataclass(frozen=True, eq=False)
class LoadTargets:
    """What may be loaded, by STEP id. A member is given with its bar in the frame, or None if it was left out."""

    frame: Frame
    nodes: Nodes
    used: frozenset[int]
    members: Mapping[int, tuple[CurveMember, int | None]]
    shells: Mapping[int, Shell]
    tributaries: Tributaries | None


class CaseBuilder:
    """Collects loads. What cannot be applied raises an UnreadableError."""

    def __init__(self, source: ViewSource, targets: LoadTargets) -> None:
        self._source, self._targets = source, targets
        self._lines: list[tuple[int, float, float, Floats, Floats, float]] = []
        self._points: list[tuple[int, float, Floats, float]] = []
        self._temperatures: list[tuple[int, float, float, Floats]] = []
        self._nodal: dict[int, Floats] = defaultdict(lambda: np.zeros(6))
        self._settlements: dict[int, Floats] = defaultdict(lambda: np.zeros(6))
        self._from_shells: dict[int, Floats] = defaultdict(lambda: np.zeros(3))

    def add(self, action: Entity, item: Entity, factor: float) -> None:
        targets = self._targets
        if item.id() in targets.members:
            member, bar = targets.members[item.id()]
            if bar is not None:
                self._on_bar(action, member, bar, factor)
        elif item.id() in targets.nodes.of:
            self._on_node(action, item, factor)
        elif item.id() in targets.shells:
            self._on_shell(action, targets.shells[item.id()], factor)
        else:
            raise UnreadableError(f"it acts on an {item.is_a()}")

    def add_weight(self, shell: Shell, factor: float) -> None:
        points, area = shell.cells()
        self._spread(points, np.array([0.0, 0.0, -factor * shell.weight * area]))

    def case(self, name: str, action: str, group: str | None, self_weight: float) -> LoadCase:
        lines, nodal = list(self._lines), defaultdict(lambda: np.zeros(6), self._nodal)
        if tributaries := self._targets.tributaries:
            for place, force in sorted(self._from_shells.items()):
                if place < len(tributaries.stretches):
                    bar, start, end = tributaries.stretches[place]
                    lines.append((bar, start, end, force / (end - start), force / (end - start), 0.0))
                else:
                    nodal[tributaries.nodes[place - len(tributaries.stretches)]] += np.append(force, np.zeros(3))
        return LoadCase(
            name,
            action,
            LineLoads(*map(np.array, zip(*lines, strict=True))),
            PointLoads(*map(np.array, zip(*self._points, strict=True))),
            NodeValues(*map(np.array, zip(*nodal.items(), strict=True))),
            NodeValues(*map(np.array, zip(*self._settlements.items(), strict=True))),
            group,
            self_weight=self_weight,
            temperatures=Temperatures(*map(np.array, zip(*self._temperatures, strict=True))),
        )

    def _value(self, load: Entity, kind: str, axes: Floats | None) -> Floats:
        """The components of a load of this class, in SI units and world axes."""
        if not load.is_a(f"IfcStructuralLoad{kind}"):
            raise UnreadableError(f"it is an {load.is_a()}")
        units, file = self._source.units, self._source.file
        sizes = {
            "SingleForce": (units["FORCEUNIT"], units["TORQUEUNIT"]),
            "SingleDisplacement": (file.length_unit, file.angle_unit),
            "LinearForce": (units["LINEARFORCEUNIT"], units["FORCEUNIT"]),
            "PlanarForce": (units["PLANARFORCEUNIT"], 0.0),
        }[kind]
        values = np.array([value or 0.0 for value in (*attributes(load)[1:], 0, 0, 0)[:6]], float).reshape(2, 3)
        if not np.isfinite(values).all() or (kind == "LinearForce" and values[1].any()):
            raise UnreadableError("it is a distributed moment, or not a number")
        shared = self._source.placements.of_object(optional(self._source.model, "SharedPlacement"))[:3, :3].T
        return np.ravel((values * np.array(sizes)[:, None]) @ (shared if axes is None else axes))

    def _change(self, load: Entity, given: Floats, axes: Floats) -> Floats:
        """A change of temperature in kelvins, from the member's `given` axes into those of its bar."""
        values = np.array([value or 0.0 for value in attributes(load)[1:]], float)
        units = self._source.all("IfcConversionBasedUnit")
        if not np.isfinite(values).all() or any(unit.UnitType == "THERMODYNAMICTEMPERATUREUNIT" for unit in units):
            raise UnreadableError("it is a temperature that is not in kelvins or degrees Celsius")
        return np.array([values[0], *axes[1:] @ (values[1:] @ given[1:])])

    def _on_node(self, action: Entity, connection: Entity, factor: float) -> None:
        node, load = self._targets.nodes.of[connection.id()], action.AppliedLoad
        axes = condition_axes(self._source, connection) if _is_local(action) else None
        if load.is_a("IfcStructuralLoadSingleDisplacement"):
            self._settlements[node] += factor * self._value(load, "SingleDisplacement", axes)
        elif node in self._targets.used:
            self._nodal[node] += factor * self._value(load, "SingleForce", axes)
        else:
            self._spread(self._targets.nodes.points[node][None], factor * self._value(load, "SingleForce", axes)[:3])

    def _on_bar(self, action: Entity, member: CurveMember, bar: int, factor: float) -> None:
        line, axes = self._targets.frame.bars[bar].line, member.axes if _is_local(action) else None
        height = self._source.pset(action).get(pset.HEIGHT, 0.0) * self._source.file.length_unit
        given = self._stations(action, member)
        stations = [(float(np.clip((p - line.start) @ line.axes[0], 0, line.length)), load) for p, load in given]
        if stations[0][1].is_a("IfcStructuralLoadSingleForce"):
            for at, load in stations:
                self._points.append((bar, at, factor * self._value(load, "SingleForce", axes), height))
            return
        if stations[0][1].is_a(TEMPERATURE):
            changes = [self._change(load, member.axes, line.axes) for _, load in stations]
            if not np.allclose(changes, changes[0]) or len(stations) == 1:
                raise UnreadableError("it is a temperature that varies along its member")
            places = [at for at, _ in stations]
            self._temperatures.append((bar, min(places), max(places), factor * changes[0]))
            return
        if optional(action, "PredefinedType") in ("SINUS", "PARABOLA"):
            raise UnreadableError("it varies as a curve")
        scale = factor * np.ones(3)
        if optional(action, "ProjectedOrTrue") == "PROJECTED_LENGTH" and axes is None:
            scale *= np.sqrt(np.maximum(1 - line.axes[0] ** 2, 0))
        for pair in pairwise(stations):
            (start, a), (end, b) = sorted(pair, key=lambda station: station[0])
            q_start, q_end = (scale * self._value(load, "LinearForce", axes)[:3] for load in (a, b))
            self._lines += [(bar, start, end, q_start, q_end, height)] if end > start else []

    def _stations(self, action: Entity, member: CurveMember) -> list[tuple[Floats, Entity]]:
        """The points at which an action's values are given. Without a shape of its own it covers the member."""
        load, line = action.AppliedLoad, member.bar.line
        if action.is_a("IfcStructuralPointAction"):
            return [(self._point(action, matrix_of(line.start, member.axes)), load)]
        edge = self._source.edge(action)
        start, end = (line.start, line.end) if edge is None else edge
        loads = optional(load, "Values") or (load, *(optional(action, "SubsequentAppliedLoads") or (load,)))
        fractions = np.linspace(0, 1, len(loads))
        if locations := optional(load, "Locations"):
            fractions = np.array(locations)[:, 0] * self._source.file.length_unit / np.linalg.norm(end - start)
        return [(start + fraction * (end - start), each) for fraction, each in zip(fractions, loads, strict=True)]

    def _point(self, action: Entity, item: Floats) -> Floats:
        """Where a point action acts. AxisVM gives it no vertex, but places it in the axes of its `item`."""
        if (point := self._source.vertex(action)) is not None:
            return point
        if action.ObjectPlacement is None:
            raise UnreadableError("it has no place on its member")
        return transform(item, self._source.matrix(action)[:3, 3])

    def _on_shell(self, action: Entity, shell: Shell, factor: float) -> None:
        axes = np.roll(shell.axes, -1, axis=0) if _is_local(action) else None
        if action.is_a("IfcStructuralPointAction"):
            point = self._point(action, IDENTITY)
            self._spread(point[None], factor * self._value(action.AppliedLoad, "SingleForce", axes)[:3])
        else:
            points, area = shell.cells()
            self._spread(points, factor * area * self._value(action.AppliedLoad, "PlanarForce", axes)[:3])

    def _spread(self, points: Floats, force: Floats) -> None:
        """The same force at each of the points of a shell."""
        if self._targets.tributaries is None:
            raise UnreadableError("it acts where the frame has no member")
        for place, count in self._targets.tributaries.shares(points):
            self._from_shells[place] += count * force


def _is_local(action: Entity) -> bool:
    return bool(action.GlobalOrLocal == "LOCAL_COORDS")
