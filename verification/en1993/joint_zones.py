"""The stretches of members that lie inside a joint, and the forces at the joint's faces that stand for them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.derivation.releases.assumed import is_haunched
from analysis.frame.faces import ColumnFaces, column_faces
from analysis.frame.geometry import PARALLEL_MAX_DEG, sin_deg
from analysis.model.arrays import Floats, Ints
from analysis.model.frame import ABOUT_Y
from analysis.sections import section_at
from verification.en1993.steel_frame import BarCheck, Batch, SteelFrame
from verification.restraints.attachments import SAME_STATION_M

V_Z, M_Y = 2, 4
"""The places among the six forces of those in the plane of the web."""
PANEL_SHAPES = ("I", "rhs")
"""Sections whose webs make a panel, EN 1993-1-8 6.2.6.1."""


class InJoint(NamedTuple):
    """Runs along a bar from the node `at` to the joint's `face`."""

    bar: int
    at: float
    face: float


class JointPanel(NamedTuple):
    """The web inside a joint, in the bar of its `zones`. The flanges that shear it are `lever` apart.

    It is `checked` if the joint's own checks take it in.
    """

    zones: tuple[InJoint, ...]
    lever: float
    checked: bool


@dataclass(frozen=True, eq=False)
class _Inside:
    """For each of the `stations` in some zones, its face: a `share` of the way from station `near` to `far`."""

    stations: Ints
    near: Ints
    far: Ints
    share: Floats

    def at_faces(self, batch: Batch, component: int) -> tuple[Ints, Floats]:
        """The rows of the batch that lie inside, and the force at their faces."""
        own = np.isin(self.stations, batch.stations)
        near, far = (batch.forces[batch.rows(stations[own]), :, component] for stations in (self.near, self.far))
        return batch.rows(self.stations[own]), near + self.share[own, None] * (far - near)


def _outwards(steel: SteelFrame, zone: InJoint) -> tuple[Ints, Floats]:
    """The stations from the zone's node outwards, with their distances. Of two at the node, the outer comes first."""
    first, way = steel.solved.response.first, 1 if zone.face > zone.at else -1
    stations = np.arange(first[zone.bar], first[zone.bar + 1])[::way]
    distances = way * (steel.solved.response.x[stations] - zone.at)
    start = max(int(np.searchsorted(distances, SAME_STATION_M)) - 1, 0)
    return stations[start:], distances[start:]


def _inside(steel: SteelFrame, zones: Iterable[InJoint]) -> _Inside:
    rows = []
    for zone in zones:
        (stations, distances), length = _outwards(steel, zone), abs(zone.face - zone.at)
        far = int(np.searchsorted(distances, length - SAME_STATION_M))
        share = (length - distances[far - 1]) / (distances[far] - distances[far - 1])
        rows += [(station, stations[far - 1], stations[far], share) for station in stations[:far]]
    table = np.reshape(rows, (-1, 4))
    inside, near, beyond = table[:, :3].T.astype(np.intp)
    return _Inside(inside, near, beyond, table[:, 3])


def _point_loads(steel: SteelFrame, zones: list[InJoint]) -> Ints:
    """Rows of a station in a zone, and of the inner and the outer station of a step between it and the face."""
    x, rows = steel.solved.response.x, []
    doubled = np.flatnonzero((np.diff(x) < SAME_STATION_M) & (np.diff(steel.owner) == 0))
    steps: dict[int, list[float]] = defaultdict(list)
    for bar, at in zip(steel.owner[doubled].tolist(), x[doubled].tolist(), strict=True):
        steps[bar].append(at)
    for zone in zones:
        if any((at - zone.at) * (zone.face - at) > 0 for at in steps[zone.bar]):
            stations, distances = _outwards(steel, zone)
            within = (np.diff(distances) < SAME_STATION_M) & (distances[1:] < abs(zone.face - zone.at))
            rows += [(own, *stations[i : i + 2]) for i in np.flatnonzero(within) for own in stations[: i + 1]]
    return np.unique(np.reshape(rows, (-1, 3)).astype(np.intp), axis=0)


class _Knee(NamedTuple):
    """The end of a beam that a moment joint holds to a column, in the plane of both their webs.

    Its `depth` runs between two distances along the column. The panel lies in the beam if that is `on_top`.
    """

    zone: InJoint
    depth: tuple[float, float]
    flange: float
    detail: str
    on_top: bool


def _knees(steel: SteelFrame, faces: ColumnFaces) -> dict[int, list[_Knee]]:
    """By the column's attachment."""
    frame, attached, first = steel.solved.frame, steel.restraints.attached, steel.solved.graph.first
    details = {first[joint.bar] + joint.attachment: joint.detail for joint in frame.joints if joint.support is None}
    normal = attached.axes[faces.column, 1]
    in_plane = (
        np.abs(np.einsum("nki,ni->nk", attached.axes[faces.beam, ::2], normal)) < sin_deg(PARALLEL_MAX_DEG)
    ).all(1)
    held = (attached.springs[faces.beam, ABOUT_Y] > 0) & (attached.springs[faces.column, ABOUT_Y] > 0)
    rows = np.flatnonzero(in_plane & held & (faces.inward != 0) & (faces.steel[:, 1] > 0))
    on_top = faces.solid_ends(steel.solved.building)[1] if len(rows) else np.zeros(0, bool)
    knees: dict[int, list[_Knee]] = defaultdict(list)
    for row in rows.tolist():
        own, other = int(faces.beam[row]), int(faces.column[row])
        beam, column = (frame.bars[attached.bar[each]] for each in (own, other))
        if not all(b.material.kind == "steel" and b.line.section.shape in PANEL_SHAPES for b in (beam, column)):
            continue
        at, line, upwards = float(attached.at[own]), beam.line, column.line.axes[0]
        face = at + float(faces.inward[row] * faces.steel[row, 1])
        section, middle = section_at(line, face), (line.start + face * line.axes[0] - column.line.start) @ upwards
        low, high = np.sort(middle + (section.outline.bounds[1::2] + line.drift_at(face)) / (line.axes[2] @ upwards))
        detail = details.get(own, "bare")
        detail = "parts" if detail == "bare" and is_haunched(beam, int(faces.inward[row] < 0)) else detail
        zone = InJoint(int(attached.bar[own]), at, face)
        knees[other].append(_Knee(zone, (float(low), float(high)), section.tf, detail, bool(on_top[row])))
    return knees


def _spliced(steel: SteelFrame, bar: int, low: float, high: float) -> bool:
    """Whether a column ends between these distances, and another goes on from there."""
    graph, bars = steel.solved.graph, steel.solved.frame.bars
    ends = (end for end in (bars[bar].attachments[0], bars[bar].attachments[-1]) if low < end.at < high)
    return any(bars[other.bar].role == "column" for end in ends for other in graph.others(end.node, bar))


def _moment_joints(steel: SteelFrame, faces: ColumnFaces) -> Iterator[tuple[list[InJoint], JointPanel]]:
    """The zones of each joint that has a haunch or parts. The shallowest of its beams bounds those of the column.

    One whose panel is shared by several bars, as at a splice of the column, keeps its centre-line moments.
    """
    frame, attached, knees = steel.solved.frame, steel.restraints.attached, _knees(steel, faces)
    for row, beams in knees.items():
        detailed = [knee for knee in beams if knee.detail != "bare"]
        bar, at = int(attached.bar[row]), float(attached.at[row])
        low, high = max(knee.depth[0] for knee in beams), min(knee.depth[1] for knee in beams)
        others = [other for other in range(attached.first[bar], attached.first[bar + 1]) if other in knees]
        crowded = any(k.depth[0] < high and low < k.depth[1] for other in others if other != row for k in knees[other])
        lying = len(beams) == 1 and beams[0].on_top and bool(attached.inward[row])
        shared = any(knee.on_top for knee in beams) and not lying
        if not detailed or crowded or shared or _spliced(steel, bar, low, high) or not low < at < high:
            continue
        sides = [face for face, way in ((low, -1), (high, 1)) if way * attached.inward[row] >= 0]
        in_column = [InJoint(bar, at, face) for face in sides if 0 < face < frame.bars[bar].line.length]
        zones = [knee.zone for knee in detailed if 0 < knee.zone.face < frame.bars[knee.zone.bar].line.length]
        checked = all(knee.detail == "checked" for knee in beams)
        if lying:
            section = section_at(frame.bars[bar].line, at)
            panel = JointPanel(tuple(zones), section.h - section.tf, False)
        else:
            panel = JointPanel(tuple(in_column), high - low - max(knee.flange for knee in beams), checked)
        if panel.zones and panel.lever > 0:
            yield zones + in_column, panel


class JointZones:
    """In a moment joint with a haunch or parts, My and Vz are those at its faces, and the web is a panel.

    Any other beam keeps its centre-line moments, but a point load over a column's section is no shear in it.
    """

    def __init__(self, steel: SteelFrame) -> None:
        faces, attached = column_faces(steel.solved.graph), steel.restraints.attached
        joints = list(_moment_joints(steel, faces))
        self.steel, self.panels = steel, [panel for _, panel in joints]
        zones = [zone for own, _ in joints for zone in own]
        self._inside, self._faces = _inside(steel, zones), defaultdict[int, list[InJoint]](list)
        for zone in zones:
            self._faces[zone.bar].append(zone)
        columns = attached.bar[faces.beam], attached.at[faces.beam], faces.inward, *faces.steel.T
        over_columns = [
            InJoint(bar, at, at + (inward or 1) * face)
            for bar, at, inward, back, front in zip(*(column.tolist() for column in columns), strict=True)
            for face in (max(front, 0), 0 if inward else min(back, 0))
        ]
        self._steps = _point_loads(steel, over_columns)

    def at_faces(self, batch: Batch) -> Batch:
        """The batch as the checks of the members take it."""
        steps = batch.rows(self._steps[np.isin(self._steps[:, 0], batch.stations)])
        if not len(steps) and self._faces.keys().isdisjoint(batch.bars.tolist()):
            return batch
        faced, shear = copy(batch), batch.forces[:, :, V_Z]
        faced.forces = batch.forces.copy(order="K")
        np.add.at(faced.forces[:, :, V_Z], steps[:, 0], shear[steps[:, 2]] - shear[steps[:, 1]])
        for component in (V_Z, M_Y):
            rows, forces = self._inside.at_faces(batch, component)
            faced.forces[rows, :, component] = forces
        return faced

    def face_moments(self, batch: Batch, zone: InJoint) -> Floats:
        """My at the zone's face, in each combination."""
        return np.asarray(_inside(self.steel, [zone]).at_faces(batch, M_Y)[1][0])

    def placed(self, checks: Iterable[BarCheck]) -> Iterator[BarCheck]:
        """The checks, with those that fell inside a joint moved to the face whose forces they have."""
        positions, first = self.steel.positions, self.steel.solved.response.first
        for bar, check in checks:
            at = check.position - positions[first[bar]]
            inside = (z for z in self._faces.get(bar, ()) if (at - z.at) * (z.face - at) > -(SAME_STATION_M**2))
            zone = next(inside, None)
            yield bar, replace(check, position=float(check.position + zone.face - at)) if zone else check
