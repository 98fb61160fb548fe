"""The frame as point connections, curve members and surface members."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.building import Building
from analysis.model.frame import RIGID, Attachment, Bar, Diaphragm, Frame, Springs
from analysis.solver.structure import plane_axes
from exporters.analysis_view.profiles import ProfileWriter
from exporters.analysis_view.writer import ViewWriter
from exporters.step_writer import Token, enum, label, stable_global_id, typed
from ifc_io.view import pset

_CONCENTRIC_M = 1e-9
"""A smaller eccentricity is round-off."""
_FLOOR_MARGIN_M = 0.1
"""By which a diaphragm's face reaches beyond its nodes, so that it has an area even if they lie in a line."""


@dataclass(frozen=True, eq=False)
class Items:
    """`nodes` has those that are in use, and `members` and their `global_ids` follow the bars."""

    nodes: dict[int, Token]
    members: list[Token]
    global_ids: list[str]
    floors: list[Token]


class ItemWriter:
    def __init__(self, writer: ViewWriter, building: Building, frame: Frame) -> None:
        self._writer, self._building, self._frame = writer, building, frame
        self._profiles = ProfileWriter(writer)
        self._users: dict[Token, list[Token]] = defaultdict(list)

    def write(self) -> Items:
        frame = self._frame
        used = {a.node for bar in frame.bars for a in bar.attachments} | {support.node for support in frame.supports}
        nodes = self._nodes(used | {node for diaphragm in frame.diaphragms for node in diaphragm.nodes})
        global_ids = [stable_global_id(self._writer.seed, "bar", index) for index in range(len(frame.bars))]
        members = [self._member(bar, global_id, nodes) for bar, global_id in zip(frame.bars, global_ids, strict=True)]
        for usage, users in self._users.items():
            self._writer.relate("AssociatesMaterial", users, usage)
        return Items(nodes, members, global_ids, [self._floor(each, nodes) for each in frame.diaphragms])

    def _nodes(self, used: set[int]) -> dict[int, Token]:
        writer, supports, nodes = self._writer, {support.node: support for support in self._frame.supports}, {}
        for node in sorted(used):
            shape, support = writer.shape("Vertex", writer.vertex(self._frame.nodes[node])), supports.get(node)
            restraint = (self._condition(support.springs), writer.axes(np.zeros(3), support.axes)) if support else ()
            nodes[node] = writer.item("PointConnection", f"N{node + 1}", shape, *restraint)
        return nodes

    def _condition(self, springs: Springs) -> Token:
        measures = ["IfcLinearStiffnessMeasure"] * 3 + ["IfcRotationalStiffnessMeasure"] * 3
        pairs = zip(measures, springs, strict=True)
        values = (typed(kind, float(k)) if 0 < k < math.inf else typed("IfcBoolean", bool(k)) for kind, k in pairs)
        return self._writer.add("IfcBoundaryNodeCondition", None, *values)

    def _member(self, bar: Bar, global_id: str, nodes: dict[int, Token]) -> Token:
        """A haunched bar is a varying member, whose parts run from centroid to centroid."""
        line = bar.line
        varying = len(line.profile) > 2 or any(line.drift)
        member = self._curve("CurveMemberVarying" if varying else "CurveMember", bar, line.start, line.end, global_id)
        if varying:
            parts, drift = [], line.drift or (0.0,) * len(line.profile)
            pairs = zip(line.profile, drift, strict=True)
            stations = [(line.start + at * line.axes[0] + z * line.axes[2], at, s) for (at, s), z in pairs]
            for (start, a, first), (end, b, last) in pairwise(stations):
                if b > a:
                    parts.append(self._curve("CurveMember", bar, start, end))
                    self._users[self._profiles.usage(bar.material, first, last)].append(parts[-1])
            self._writer.relate("Aggregates", member, parts)
        else:
            self._users[self._profiles.usage(bar.material, line.profile[0][1], line.profile[-1][1])].append(member)
        for attachment in bar.attachments:
            self._connect(member, bar, attachment, nodes[attachment.node])
        factor = typed("IfcRatioMeasure", float(bar.stiffness_factor))
        self._writer.describe(member, {pset.ROLE: label(bar.role), pset.STIFFNESS_FACTOR: factor})
        return member

    def _curve(self, kind: str, bar: Bar, start: Floats, end: Floats, global_id: str | None = None) -> Token:
        writer, name = self._writer, self._building.elements[bar.element].name
        shape = writer.shape("Edge", writer.add("IfcEdge", writer.vertex(start), writer.vertex(end)))
        behaviour = enum("TENSION_MEMBER" if bar.tension_only else "RIGID_JOINED_MEMBER")
        return writer.item(kind, name, shape, behaviour, writer.direction(bar.line.axes[2]), guid=global_id)

    def _connect(self, member: Token, bar: Bar, attachment: Attachment, node: Token) -> None:
        writer, line = self._writer, bar.line
        condition = None if attachment.springs == RIGID else self._condition(attachment.springs)
        on_bar = np.array([attachment.at, 0.0, 0.0])
        offset = line.axes @ (self._frame.nodes[attachment.node] - line.start) - on_bar
        if np.abs(offset).max() < _CONCENTRIC_M:
            writer.relate("ConnectsStructuralMember", member, node, condition)
        else:
            link = writer.add("IfcConnectionPointEccentricity", writer.point(on_bar), None, *offset.tolist())
            writer.relate("ConnectsWithEccentricity", member, node, condition, None, None, None, link)

    def _floor(self, diaphragm: Diaphragm, nodes: dict[int, Token]) -> Token:
        """A membrane over the diaphragm's nodes."""
        writer, axes, points = self._writer, plane_axes(diaphragm.normal), self._frame.nodes[list(diaphragm.nodes)]
        centre = points.mean(axis=0)
        hull = shapely.MultiPoint((points - centre) @ axes[:2].T).convex_hull
        outline = shapely.orient_polygons(hull.buffer(_FLOOR_MARGIN_M, cap_style="square", join_style="mitre"))
        corners = [writer.point(each) for each in centre + shapely.get_coordinates(outline)[:-1] @ axes[:2]]
        bound = writer.add("IfcFaceOuterBound", writer.add("IfcPolyLoop", corners), True)
        face = writer.add("IfcFaceSurface", [bound], writer.add("IfcPlane", writer.axes(centre, axes)), True)
        floor = writer.item("SurfaceMember", "Diaphragm", writer.shape("Face", face), enum("MEMBRANE_ELEMENT"))
        for node in diaphragm.nodes:
            writer.relate("ConnectsStructuralMember", floor, nodes[node])
        stiffness = typed("IfcLinearStiffnessMeasure", float(min(diaphragm.stiffness, np.finfo(float).max)))
        writer.describe(floor, {pset.DIAPHRAGM_STIFFNESS: stiffness})
        return floor
