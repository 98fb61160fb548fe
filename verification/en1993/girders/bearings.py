"""The length on which a beam bears at a support: that of the wall, the footing or the plate under its flange."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from analysis.frame.geometry import cos_deg
from analysis.model.arrays import Bools, Floats
from analysis.model.building import Building, Footing, Panel
from verification.en1993.steel_frame import SteelFrame
from verification.restraints.attachments import STEEP_MAX_DEG

SHORTEST_BEARING_M, LONGEST_BEARING_M = 0.035, 1.0
"""A shorter overlap is an end against a face, and along a longer one no force is concentrated. Judgement."""
OFF_CENTRE_M = 0.15
"""A support of the frame lies on its bearing, or this near to it. Judgement."""
BELOW_FLANGE_M = (0.003, 0.015, 0.04, 0.08)
"""The depths at which a bearing is looked for. Exporters leave a gap for grout or a pad."""
RESOLUTION_M = 1e-3
"""To which a bearing is measured."""


def corners_of(panel: Panel) -> Floats:
    return np.asarray(panel.origin + shapely.get_coordinates(panel.outline.exterior) @ panel.axes[:2])


def _inside(solid: Panel | Footing, points: Floats) -> Bools:
    if isinstance(solid, Footing):
        outline, local = solid.plan, points
        within = (points[..., 2] >= solid.bottom) & (points[..., 2] <= solid.top)
    else:
        outline, local = solid.outline, (points - solid.origin) @ solid.axes.T
        within = np.abs(local[..., 2]) <= solid.thickness / 2
    within[within] = shapely.intersects_xy(outline, local[within][:, :2])
    return within


class BearingSolids:
    """The panels and footings of a building, on which a beam may lie."""

    def __init__(self, building: Building) -> None:
        self.solids: list[Panel | Footing] = [*building.panels, *building.footings]

    @cached_property
    def _boxes(self) -> Floats:
        """(solid, least or greatest, 3)."""

        def box(solid: Panel | Footing) -> Floats:
            if isinstance(solid, Footing):
                return np.column_stack([np.reshape(solid.plan.bounds, (2, 2)), (solid.bottom, solid.top)])
            corners, half = corners_of(solid), np.abs(solid.axes[2]) * solid.thickness / 2
            return np.array([corners.min(axis=0) - half, corners.max(axis=0) + half])

        return np.reshape([box(solid) for solid in self.solids], (-1, 2, 3))

    def _near(self, points: Floats) -> Iterator[Panel | Footing]:
        """But for plates on edge, which are stiffeners, fin plates and end plates."""
        low, high = points.min(axis=(0, 1)), points.max(axis=(0, 1))
        for index in np.flatnonzero(((self._boxes[:, 0] <= high) & (self._boxes[:, 1] >= low)).all(axis=1)).tolist():
            solid = self.solids[index]
            if isinstance(solid, Footing) or solid.kind != "plate" or abs(solid.axes[2, 2]) > cos_deg(STEEP_MAX_DEG):
                yield solid

    def under(self, steel: SteelFrame, row: int) -> tuple[float, float] | None:
        """From where to where along its bar an attachment lies on something: the shortest of the layers under it."""
        attached = steel.restraints.attached
        bar, at, (along, _, up) = int(attached.bar[row]), float(attached.at[row]), attached.axes[row]
        start, end = solid_ends(steel, bar)
        first, last = max(start, at - LONGEST_BEARING_M), min(end, at + LONGEST_BEARING_M)
        x = np.arange(first + RESOLUTION_M / 2, last, RESOLUTION_M)
        close = np.abs(x - at) <= OFF_CENTRE_M
        if not close.any():
            return None
        line = steel.solved.frame.bars[bar].line
        soffit = np.interp(x, [x for x, _ in line.profile], [section.outline.bounds[1] for _, section in line.profile])
        levels = soffit + line.drift_at(x) - np.array(BELOW_FLANGE_M)[:, None]
        points, found = line.start + x[:, None] * along + levels[..., None] * up, []
        for solid in self._near(points[:, close]):
            on = _inside(solid, points).any(axis=0)
            if (on & close).any():
                runs = np.cumsum(~on)
                run = x[on & (runs == runs[np.where(on, np.abs(x - at), np.inf).argmin()])]
                found.append((float(run[0]) - RESOLUTION_M / 2, float(run[-1]) + RESOLUTION_M / 2))
        bearings = [(a, b) for a, b in found if SHORTEST_BEARING_M < b - a < LONGEST_BEARING_M - RESOLUTION_M]
        return min(bearings, key=lambda ends: ends[1] - ends[0], default=None)


def solid_ends(steel: SteelFrame, bar: int) -> tuple[float, float]:
    """Where the steel stops, along the bar."""
    attached, line = steel.restraints.attached, steel.solved.frame.bars[bar].line
    near, far = (attached.body[[attached.first[bar], attached.first[bar + 1] - 1]] - line.start) @ line.axes[0]
    return float(near), float(far)
