"""Slim-floor beams that are modelled as a rolled section, or half of one, and a wider plate under it."""

import numpy as np

from analysis.frame.geometry import LEVEL_MAX_DEG, sin_deg
from analysis.model.building import Member, Segment
from analysis.sections.ledges import ledge
from ifc_io.context.plate_girders import strip_of, welded_together
from ifc_io.context.scene import Revisions, Scene
from ifc_io.tolerances import CONTACT_M

_SHORT_BY_DEPTHS = 1.0
"""The plate may stop this many of the beam's depths from its end, or run on as far. One that does not is no flange."""


def slim_floor_beams(scene: Scene) -> Revisions:
    taken: set[int] = set()
    for member in filter(_may_stand_on_plate, scene.members("steel")):
        index = member.element
        plates = [other for other in scene.near(index, CONTACT_M) if _lies_under(scene, other, member.segments[0])]
        if len(plates) != 1 or plates[0] in taken:
            continue
        revisions = list(welded_together(scene, [index, *plates]))
        whole = revisions[0][1].member if revisions else None
        if whole and len(whole.segments) == 1 and any(ledge(whole.segments[0].section, side) for side in (-1, 1)):
            taken.update(plates)
            yield from revisions


def _may_stand_on_plate(member: Member) -> bool:
    line = member.segments[0]
    plain = len(member.segments) == len(line.profile) == 1 and not member.parts
    return plain and line.section.shape in ("I", "tee", "rhs") and abs(line.axes[0, 2]) < sin_deg(LEVEL_MAX_DEG)


def _lies_under(scene: Scene, index: int, line: Segment) -> bool:
    """Whether it is a steel plate that runs along the beam's soffit from end to end."""
    if scene.bounds[index, 1, 2] > max(line.start[2], line.end[2]):
        return False
    size, reach = scene.readings[index].size, _SHORT_BY_DEPTHS * line.section.h
    if not scene.is_of(index, "steel") or size is None or "built-up" in scene.readings[index].remarks:
        return False
    if np.linalg.norm(np.ptp(scene.bounds[index], axis=0)) < line.length - 2 * reach:
        return False
    points = scene.vertices(index) - line.start
    x, across = points @ line.axes[0], points @ np.cross((0, 0, 1), line.axes[0])
    rises = np.array(line.section.outline.exterior.coords) @ line.axes[1:, 2]
    gap = rises.min() - (points[:, 2] - x * line.axes[0, 2]).max()
    along = max(abs(x.min()), abs(x.max() - line.length)) < reach
    return bool(along and abs(gap) < CONTACT_M and across.min() < 0 < across.max() and strip_of(scene, index))
