"""Nodes, members, hinges, links and supports.

SAF has hinges only at a member's ends and supports only in the world's axes. A release between the ends, or a skew
support, therefore gets a short stub of a member with the hinge at its start. A floor's diaphragm becomes a net of
axial bars. Both lie on layers of their own.
"""

import math
from collections import defaultdict
from collections.abc import Generator, Sequence
from itertools import combinations, pairwise
from typing import TypeAlias

import numpy as np
from scipy.spatial import Delaunay, QhullError

from analysis.frame.geometry import sin_deg
from analysis.materials import default_material
from analysis.model.arrays import Floats
from analysis.model.frame import HELD, RIGID, Attachment, Bar, Diaphragm, Frame, Springs, Support
from analysis.sections import round_bar
from exporters.identifiers import stable_uuid
from exporters.saf import columns
from exporters.saf.columns import Row, Rows, bar_name, node_name, support_name
from exporters.saf.sections import Library
from ifc_io.tolerances import EXACT_DEG
from verification.checks import Solved

_COINCIDENT_M = 1e-4
"""Points this near are one, for the programs that read the file."""
_STUB_LENGTH_M, _STAND_IN_DIAMETER_M = 0.02, 0.1
"""A stub is short, and it and a diaphragm's bars are stout, so that they add little flexibility."""

_TYPES = {
    "column": "Column",
    "beam": "Beam",
    "rafter": "Rafter",
    "purlin": "Purlin",
    "rail": "Girt",
    "chord": "TrussChord",
    "web": "TrussDiagonal",
}
_STUB_ORDER = (2, 1, 0, 5, 4, 3)
"""A stub lies along the z of the axes that it serves, so its x and z change places with theirs."""
_RowsThenNode: TypeAlias = Generator[tuple[str, Row], None, int]


def frame_rows(solved: Solved) -> Rows:
    writer = _FrameWriter(solved.frame)
    for index, bar in enumerate(solved.frame.bars):
        yield from writer.bar(bar_name(index), bar, solved.building.elements[bar.element].global_id)
    for index, support in enumerate(solved.frame.supports):
        yield from writer.support(support_name(index), support)
    for index, diaphragm in enumerate(solved.frame.diaphragms):
        yield from writer.diaphragm(f"D{index + 1}", diaphragm)
    for index, point in enumerate(writer.points):
        yield "StructuralPointConnection", {"Name": node_name(index)} | _coordinates(point)
    yield from writer.library.rows()


class _FrameWriter:
    """Adds the nodes that the links and stubs need to those of the frame."""

    def __init__(self, frame: Frame) -> None:
        self.points: list[Floats] = list(frame.nodes)
        self.library = Library()
        self._slaves: dict[int, list[int]] = defaultdict(list)

    def bar(self, name: str, bar: Bar, global_id: str) -> Rows:
        nodes = []
        for place, attachment in enumerate(bar.attachments):
            end = {0: "Begin", len(bar.attachments) - 1: "End"}.get(place)
            nodes.append((yield from self._attached(f"{name}.{place + 1}", bar, attachment, at_end=bool(end))))
            if end and attachment.springs != RIGID:
                yield _hinge(f"{name}.{place + 1}", name, end, attachment.springs)
        tapered = len(bar.line.profile) > 1
        sections = [self.library.name(s, bar.material, bar.stiffness_factor, tapered) for _, s in bar.line.profile]
        row: Row = {
            "Type": _TYPES.get(bar.role, "General"),
            "Arbitrary definition": f"V{name}" if tapered else None,
            "Layer": bar.role,
            "Behaviour in analysis": "Tension only" if bar.tension_only else "Standard",
            "Id": str(stable_uuid(global_id, name)),
        }
        yield "StructuralCurveMember", self._member(name, nodes, bar.line.axes[2], sections[0]) | row
        if tapered:
            yield "StructuralCurveMemberVarying", _taper(f"V{name}", [x for x, _ in bar.line.profile], sections)

    def support(self, name: str, support: Support) -> Rows:
        node, springs = support.node, _in_world_axes(support)
        if springs is None:
            node, springs = self._node(self.points[support.node] - _STUB_LENGTH_M * support.axes[2]), RIGID
            yield from self._stub(name, [support.node, node], support.axes, support.springs)
        row: Row = {"Name": name, "Type": "Custom", "Boundary condition": "In node", "Node": node_name(node)}
        yield "StructuralPointSupport", row | _freedoms(springs)

    def diaphragm(self, name: str, diaphragm: Diaphragm) -> Rows:
        plane = np.linalg.svd(diaphragm.normal[None])[2][1:]
        points = np.array([self.points[node] for node in diaphragm.nodes])
        try:
            triangles = Delaunay((points - points[0]) @ plane.T).simplices.tolist()
        except QhullError:  # the nodes lie in a line, which their beams already tie
            return
        edges = sorted({edge for triangle in triangles for edge in combinations(sorted(triangle), 2)})
        for number, edge in enumerate(edges, 1):
            ends = [diaphragm.nodes[n] for n in edge]
            row = self._member(f"{name}.{number}", ends, diaphragm.normal, self._stand_in())
            yield "StructuralCurveMember", row | {"Layer": "diaphragm", "Behaviour in analysis": "Axial force only"}

    def _node(self, point: Floats) -> int:
        self.points.append(point)
        return len(self.points) - 1

    def _attached(self, name: str, bar: Bar, attachment: Attachment, at_end: bool) -> _RowsThenNode:
        """Returns the bar's own node there, after the stub and the link that tie it to the frame's."""
        point = bar.line.start + attachment.at * bar.line.axes[0]
        if at_end or attachment.springs == RIGID:
            return (yield from self._linked(name, attachment.node, point))
        across = bar.line.axes[2]
        away = math.copysign(_STUB_LENGTH_M, (point - self.points[attachment.node]) @ across)
        tip = yield from self._linked(name, attachment.node, point + away * across)
        node = self._node(point)
        yield from self._stub(name, [node, tip], bar.line.axes, attachment.springs)
        return node

    def _linked(self, name: str, master: int, point: Floats) -> _RowsThenNode:
        """Returns a node at the point that moves with `master`. Bars that meet there share it."""
        for node in (master, *self._slaves[master]):
            if math.dist(point, self.points[node]) <= _COINCIDENT_M:
                return node
        node = self._node(point)
        self._slaves[master].append(node)
        link: Row = {"Name": f"L{name}", "Nodes": f"{node_name(master)}; {node_name(node)}", "Hinge position": "None"}
        yield "RelConnectsRigidLink", link | _freedoms(RIGID)
        return node

    def _stub(self, name: str, nodes: Sequence[int], axes: Floats, springs: Springs) -> Rows:
        yield "StructuralCurveMember", self._member(f"T{name}", nodes, axes[0], self._stand_in()) | {"Layer": "stub"}
        yield _hinge(name, f"T{name}", "Begin", [springs[freedom] for freedom in _STUB_ORDER])

    def _stand_in(self) -> str:
        return self.library.name(round_bar(_STAND_IN_DIAMETER_M), default_material("steel"))

    def _member(self, name: str, nodes: Sequence[int], z_axis: Floats, section: str) -> Row:
        return {
            "Name": name,
            "Type": "General",
            "Cross section": section,
            "Nodes": f"{node_name(nodes[0])}; {node_name(nodes[-1])}",
            "Segments": "Line",
            "Internal nodes": "; ".join(map(node_name, nodes[1:-1])),
            "Length [m]": round(math.dist(self.points[nodes[0]], self.points[nodes[-1]]), 6),
            "Geometrical shape": "Line",
            "LCS": "Z by vector",
            "LCS Rotation [deg]": 0,
            **_coordinates(z_axis),
            "System line": "Centre",
            **dict.fromkeys(columns.ECCENTRICITIES, 0),
            "Behaviour in analysis": "Standard",
        }


def _coordinates(vector: Floats) -> Row:
    return dict(zip(columns.COORDINATES, vector.round(6).tolist(), strict=True))


def _freedoms(springs: Sequence[float]) -> Row:
    row: Row = {}
    for freedom, column, stiffness in zip(columns.FREEDOMS, columns.STIFFNESSES, springs, strict=True):
        row[freedom] = {HELD: "Rigid", 0.0: "Free"}.get(stiffness, "Flexible")
        row[column] = stiffness / 1e6 if 0 < stiffness < HELD else None
    return row


def _hinge(name: str, member: str, end: str, springs: Sequence[float]) -> tuple[str, Row]:
    return "RelConnectsStructuralMember", {"Name": f"H{name}", "Member": member, "Position": end} | _freedoms(springs)


def _in_world_axes(support: Support) -> Sequence[float] | None:
    """The same springs along the world's axes, if each of those mixes only axes of one stiffness."""
    mixed = np.abs(support.axes.T) > sin_deg(EXACT_DEG)
    triples = np.reshape(support.springs, (2, 3))
    springs = [set(triple[row].tolist()) for triple in triples for row in mixed]
    return [min(values) for values in springs] if all(len(values) == 1 for values in springs) else None


def _taper(name: str, places: Sequence[float], sections: Sequence[str]) -> Row:
    row: Row = {"Name": name}
    spans = [(b - a, pair) for (a, b), pair in zip(pairwise(places), pairwise(sections), strict=True) if b > a]
    for number, (length, pair) in enumerate(spans, 1):
        row[f"Cross sections {number}"] = ",".join(dict.fromkeys(pair))
        row[f"Span {number}"] = length / (places[-1] - places[0])
        row[f"Alignment {number}"] = "Centre"
    return row
