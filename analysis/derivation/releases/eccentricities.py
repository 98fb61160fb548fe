"""Where the reaction of a pinned beam bears on a steel column."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.derivation.settings import FrameSettings
from analysis.derivation.tolerances import TOUCH_M
from analysis.frame.faces import ColumnFaces, column_faces
from analysis.frame.families import BEAMS
from analysis.frame.graph import FrameGraph
from analysis.model.arrays import Bools, Floats
from analysis.model.building import Building
from analysis.model.frame import HELD, Frame
from analysis.model.notes import Assumption
from analysis.offered_lines import assumption

NOMINAL_M = 0.1
"""Simple construction by NCCI SN005 takes a beam's reaction this far from the column's face."""
GREATEST_SHARE = 0.25
"""Of the beam's length. By judgement: a stub that is hardly longer than its column is deep spans nothing."""
AT_THE_FACE = (
    "These pinned beams are assumed to bear on the faces of their steel columns, or where they end. "
    "NCCI SN005 takes the reaction 100 mm further out."
)


def _bearing(faces: ColumnFaces) -> Bools:
    """The ends of upright beams on a steel column that carries their node from below."""
    graph, members = faces.graph, faces.graph.members
    beam, column = graph.bar_of[faces.beam], graph.bar_of[faces.column]
    foot = np.where(members.lower_end[column] == 0, graph.first[column], graph.first[column + 1] - 1)
    stiff = np.array([min(a.springs[4:]) == HELD for bar in graph.frame.bars for a in bar.attachments])
    steel = np.array([material.kind == "steel" for material in members.materials])
    upright = np.abs(members.axes[beam, 2, 2]) > np.abs(members.axes[beam, 1, 2])
    carries = steel[column] & stiff[faces.column] & (faces.column != foot)
    return np.asarray(carries & graph.of_role(*BEAMS)[beam] & upright & (faces.inward != 0))


def _distances(building: Building, faces: ColumnFaces) -> dict[str, Floats]:
    """From each beam's end node to its reaction, for each value of `eccentricity`."""
    (back, face), (start, on_top) = faces.steel.T, faces.solid_ends(building)
    first, members = faces.graph.first, faces.graph.members
    detailed = [first[joint.bar] + joint.attachment for joint in faces.graph.frame.joints if joint.detail != "bare"]
    reach = np.where(np.isin(faces.beam, detailed), np.inf, face + NOMINAL_M)
    beside = np.where(start < face + TOUCH_M, face, np.minimum(start, reach))
    real = np.where(on_top, (np.clip(start, back, face) + face) / 2, beside)
    found = {"none": 0 * real, "face": real, "nominal": np.maximum(real, face + NOMINAL_M * ~on_top)}
    longest = GREATEST_SHARE * members.length[faces.graph.bar_of[faces.beam]]
    return {key: np.clip(distance, 0, longest) for key, distance in found.items()}


def _assumptions(building: Building, frame: Frame, settings: FrameSettings) -> Iterator[Assumption]:
    eccentric = {bar.element for bar in frame.bars for a in bar.attachments if bar.bearing_of(a)}
    if assumed := eccentric - settings.eccentricities.keys():
        yield assumption(building, AT_THE_FACE, "member", assumed, 'eccentricity = "nominal"')


def with_eccentricities(building: Building, frame: Frame, settings: FrameSettings) -> Frame:
    """The frame with the `bearing` of each beam's end on a steel column. It acts wherever that end is a pin."""
    if not frame.bars:
        return frame
    faces, bars = column_faces(FrameGraph(frame)), list(frame.bars)
    distances = _distances(building, faces)
    for row in np.flatnonzero(_bearing(faces)).tolist():
        index = int(faces.graph.bar_of[faces.beam[row]])
        attachments, end = list(bars[index].attachments), 0 if faces.inward[row] > 0 else -1
        distance = distances[settings.eccentricities.get(bars[index].element, "face")][row]
        attachments[end] = replace(attachments[end], bearing=float(distance * faces.inward[row]))
        bars[index] = replace(bars[index], attachments=tuple(attachments))
    frame = replace(frame, bars=tuple(bars))
    return replace(frame, notes=(*frame.notes, *_assumptions(building, frame, settings)))
