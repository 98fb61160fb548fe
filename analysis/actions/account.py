"""The load account: what was generated reaches the frame, goes straight to the ground, or is lost."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analysis.actions.sums import lost_loads
from analysis.actions.surfaces.envelope import Envelope
from analysis.frame.graph import FrameGraph
from analysis.load_paths.bars import DOWN, concatenated
from analysis.model.arrays import Floats
from analysis.model.loads import LoadCase

FLOOR_DEPTH_M = 1.0
"""The beams and the slab of a storey lie up to this far under its level. Judgement."""
LEAST_FORCE_N = 1.0
"""A storey with less is left out of the account. Against round-off."""


class StoreyForces(NamedTuple):
    """`forces` has three rows: applied to the frame, straight to the ground, and lost."""

    name: str
    level: float
    forces: Floats


def loose_weight(envelope: Envelope) -> LoadCase:
    """The weight of the members that have no path to the ground, which is lost."""
    frame = envelope.bars.frame
    placed = {bar.element for bar in frame.bars} | {element for element, _ in frame.ignored}
    loose = [member for member in envelope.building.members if member.element not in placed]
    runs = [(line, member.material) for member in loose for line in member.segments]
    weights = [line.length * line.section.A * material.unit_weight for line, material in runs]
    return lost_loads(np.array([(line.start[2] + line.end[2]) / 2 for line, _ in runs]), np.outer(weights, DOWN))


def by_storey(case: LoadCase, graph: FrameGraph, storeys: Sequence[tuple[str, float]]) -> list[StoreyForces]:
    """From the top down. A force counts at its middle, in the storey from whose floor upwards that lies."""
    lines, points, off = case.lines, case.points, case.off_frame
    nodal = concatenated([case.nodal, case.passed_on])
    on_bars = graph.members.point(np.r_[lines.bar, points.bar], np.r_[(lines.start + lines.end) / 2, points.at])
    levels = np.r_[on_bars[:, 2], graph.frame.nodes[nodal.node, 2], off.level]
    along = (lines.end - lines.start)[:, None] * (lines.q_start + lines.q_end) / 2
    forces = np.vstack([along, points.load[:, :3], nodal.value[:, :3], off.force])
    kind = np.r_[np.zeros(len(levels) - len(off.level), np.intp), 1 + off.lost]
    floors = sorted({level: name for name, level in storeys}.items()) or [(float(levels.min(initial=0)), "")]
    storey = (np.searchsorted([level for level, _ in floors], levels + FLOOR_DEPTH_M) - 1).clip(0)
    sums = np.column_stack([np.bincount(3 * storey + kind, each, 3 * len(floors)) for each in forces.T])
    found = zip(floors, sums.astype(float).reshape(-1, 3, 3), strict=True)
    return [StoreyForces(name, level, own) for (level, name), own in found if np.abs(own).max() > LEAST_FORCE_N][::-1]
