"""The modelled slabs and roofs, and what each rests on."""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.derivation.tolerances import FLOOR_MIN_WEIGHT_N_M2, FLOOR_ZONE_M
from analysis.frame.geometry import PARALLEL_MAX_DEG, angle_between, cos_deg, in_plan
from analysis.load_paths.carriers import STEEPEST_ROOF_DEG, TOUCHING_M, Beams, with_column_strips
from analysis.load_paths.cells import GROUND, LOST, Carriers, Cells
from analysis.load_paths.deck import FLAT_PITCH_DEG, Plane, Surface
from analysis.load_paths.free_edges import balanced_cells
from analysis.load_paths.plan import Plan
from analysis.load_paths.planar import ROUND_OFF_M, across, areal, common, extent, polygons, united, without
from analysis.load_paths.shares import Shares, distribute
from analysis.model.arrays import Floats, Ints
from analysis.model.building import WIDEST_PLANK_M, Building, Panel
from analysis.model.frame import Bearing

ALONG_WALL_SHARE = 0.8
"""Beams that follow this much of a wall carry the slab in its place; those along a plank carry it. Judgement."""
SHORTEST_SLAB_CARRIER_M = 0.1
"""A member that is shorter in plan is a stub, and carries no slab. Judgement."""
LOWEST_WALL_M = 0.3
"""A wall carries a slab only if its base is at least this far below it, so that no load path is circular."""


def is_wall_normal(normal: Floats) -> bool:
    """Whether a surface with this upward unit normal is too steep for a roof."""
    return bool(normal[2] < cos_deg(STEEPEST_ROOF_DEG))


def middle_of(panel: Panel) -> Floats:
    centre = shapely.get_coordinates(panel.outline.centroid)
    return np.asarray(panel.origin + centre.sum(axis=0) @ panel.axes[:2])


class Panels:
    """The building's slabs and walls in its own axes. As a target of loads, panel k follows the last bar at place k."""

    def __init__(self, building: Building, beams: Beams, plan: Plan) -> None:
        self.all, self.beams, self.plan = building.panels, beams, plan
        self.bearings = {bearing.panel: bearing for bearing in beams.bars.frame.bearings}
        flat = [k for k in self.bearings if self.all[k].kind != "wall" and not is_wall_normal(self.all[k].axes[2])]
        surfaces = {k: self._surface(k, self.all[k]) for k in flat}
        self.slabs = {k: surface for k, surface in surfaces.items() if not surface.outline.is_empty}
        self.walls = [k for k in self.bearings if self.all[k].kind == "wall" and not self.all[k].outline.is_empty]
        self._elements = building.elements
        self._cells: dict[int, Cells] = {}

    def _surface(self, index: int, panel: Panel) -> Surface:
        outline = areal(shapely.make_valid(self.plan.footprint(panel.outline, panel.origin, panel.axes)))
        top = self.plan.local(panel.origin + panel.axes[2] * panel.thickness / 2)
        heading = np.zeros(2) if panel.span is None else in_plan(self.plan.axes @ panel.span)[:2]
        span = heading if heading.any() and not self._on_side_beams(index, outline, heading) else None
        plane = Plane.through(top, self.plan.axes @ panel.axes[2])
        kind: Literal["roof"] | None = "roof" if panel.kind == "roof" else None
        return Surface(
            outline, plane, "model", frozenset({panel.element}), kind, panel=index, span=span, access=panel.access
        )

    def _on_side_beams(self, slab: int, outline: BaseGeometry, heading: Floats) -> bool:
        """Whether a plank lies along two beams, as a walkway does, and so need not span its length."""
        bars = np.array(self.bearings[slab].bars, np.intp)
        bars = bars[angle_between(self.beams.heading[bars], heading) < PARALLEL_MAX_DEG]
        if len(bars) < 2:
            return False
        (start, end), (left, right) = extent(outline, heading), extent(outline, across(heading))
        ends = self.beams.ends[bars, :, :2]
        aside = (ends @ across(heading)).mean(axis=1) - (left + right) / 2
        lengths = np.ptp((ends @ heading).clip(start, end), axis=1) * (np.abs(aside) < (right - left) / 2 + TOUCHING_M)
        on_both = np.bincount(aside > 0, lengths, 2).min() >= ALONG_WALL_SHARE * (end - start)
        return bool(on_both and right - left < WIDEST_PLANK_M)

    @cached_property
    def elevations(self) -> dict[int, Floats]:
        """Each wall's two lower corners and then its two upper ones, from the box round its outline."""
        corners = {}
        for k in self.walls:
            wall = self.all[k]
            left, bottom, right, top = wall.outline.bounds
            box = np.array([[left, bottom], [right, bottom], [left, top], [right, top]])
            corners[k] = self.plan.local(wall.origin + box @ wall.axes[:2])
        return corners

    def wall_carriers(self, walls: Sequence[int], above: float) -> Carriers:
        """Those of the walls whose bases are below the level `above`."""
        chosen = [k for k in walls if k in self.elevations and self.elevations[k][0, 2] < above - LOWEST_WALL_M]
        return Carriers.along(
            np.reshape([self.elevations[k][:2, :2] for k in chosen], (-1, 2, 2)),
            np.array([GROUND if self.bearings[k].grounded else len(self.beams.bars) + k for k in chosen], np.intp),
            np.reshape([self.all[k].outline.bounds[::2] for k in chosen], (-1, 2)),
        )

    def beams_along(self, wall: int, bars: Ints) -> Ints:
        """Those of the bars that follow a wall in plan, if together they follow most of it."""
        if wall not in self.elevations:
            return bars[:0]
        start, end = self.elevations[wall][:2, :2]
        length = max(float(np.linalg.norm(end - start)), ROUND_OFF_M)
        heading, ends = (end - start) / length, self.beams.ends[bars, :, :2] - start
        beside = np.abs(ends @ across(heading)).max(axis=1) <= self.all[wall].thickness / 2 + TOUCHING_M
        shared = np.ptp((ends @ heading).clip(0, length), axis=1) * beside
        return bars[shared > 0] if shared.sum() >= ALONG_WALL_SHARE * length else bars[:0]

    def base_slabs(self, slab: int) -> list[int]:
        """The structural slabs under a screed or a topping; a slab that lies on no other is its own."""
        own = self.slabs[slab]
        if not self.bearings[slab].panels:
            return [slab]
        spot = shapely.get_coordinates(own.outline.representative_point())[0]
        under = [k for k in self.bearings[slab].panels if k in self.slabs]
        under = [k for k in under if self.slabs[k].plane.z(spot) < own.plane.z(spot)]
        covered = sum(common(own.outline, self.slabs[k].outline).area for k in under)
        if covered < own.outline.area / 2:
            return [slab]
        return sorted({base for k in under for base in self.base_slabs(k)})

    def is_supported(self, slab: int) -> bool:
        """Whether it is a structural slab with something under it."""
        bearing = self.bearings[slab]
        has_support = bearing.grounded or bearing.bars or bearing.columns or bearing.walls
        return bool(has_support) and self.base_slabs(slab) == [slab]

    def is_concrete(self, slab: int) -> bool:
        material = self._elements[self.all[slab].element].material
        return material is not None and material.kind == "concrete"

    def is_surface(self, slab: int) -> bool:
        """A screed is part of the slab below it, but a pitched roof built on a slab meets the weather itself."""
        is_pitched = self.slabs[slab].plane.pitch >= FLAT_PITCH_DEG
        return self.is_supported(slab) or (is_pitched and self.base_slabs(slab) != [slab])

    def set_span(self, slab: int, surface: Surface) -> None:
        """Takes over the span that the project gives a slab."""
        self.slabs[slab] = surface
        self._cells.pop(slab, None)

    def cells(self, slab: int) -> Cells:
        """Those of a slab that lies on others are theirs, reaching out to its own edges."""
        if slab not in self._cells:
            surface, bearing, base_slabs = self.slabs[slab], self.bearings[slab], self.base_slabs(slab)
            if base_slabs != [slab]:
                rim = without(surface.outline, united([self.slabs[base].outline for base in base_slabs]))
                self._cells[slab] = Cells.joined([self.cells(base) for base in base_slabs]).extended(polygons(rim)[0])
            elif bearing.grounded:
                self._cells[slab] = Cells.on_the_ground(surface.outline)
            else:
                self._cells[slab] = balanced_cells(surface.outline, self._carriers(surface, bearing), surface.span)
        return self._cells[slab]

    def _carriers(self, surface: Surface, bearing: Bearing) -> Carriers:
        bars = np.array(bearing.bars, np.intp)
        if not self.is_supported(bearing.panel) and self.all[bearing.panel].weight < FLOOR_MIN_WEIGHT_N_M2:
            bars = self._beams_beneath(surface)
        bars = bars[shapely.length(self.beams.lines[bars]) > SHORTEST_SLAB_CARRIER_M]
        bars = self.beams.uppermost(bars, surface.plane)
        bare = [wall for wall in bearing.walls if not len(self.beams_along(wall, bars))]
        walls = self.wall_carriers(bare, float(surface.levels.max()))
        columns = np.array([bar for bar, _ in bearing.columns], np.intp)
        at = np.array([distance for _, distance in bearing.columns], float)
        heads = self.plan.local(self.beams.bars.point(columns, at))[:, :2]
        return with_column_strips(Carriers.joined([self.beams.carriers(bars), walls]), heads, columns, at)

    def _beams_beneath(self, surface: Surface) -> Ints:
        """Sheeting that is modelled clear of its beams still weighs on them, through battens that are not modelled."""
        depth = surface.plane.z(self.beams.tops) - self.beams.tops[..., 2]
        near = np.flatnonzero(self.beams.bearing & ((depth > 0) & (depth <= FLOOR_ZONE_M)).all(axis=1))
        return near[shapely.dwithin(surface.outline, self.beams.lines[near], TOUCHING_M)]

    def spread(self, slabs: Sequence[int], patches: Sequence[BaseGeometry], forces: Floats) -> Shares:
        """The shares of forces, each spread over as much of its patch as lies on the slabs."""
        cells = Cells.joined([self.cells(base) for base in sorted({h for k in slabs for h in self.base_slabs(k)})])
        return distribute(cells, np.array(patches, object)).summing_to(forces)

    def weight(self, slab: int) -> Shares:
        """Accounted against the slab's own area, as it is modelled."""
        surface, panel = self.slabs[slab], self.all[slab]
        pressure = np.array([[panel.weight * surface.plane.slope_factor, 0, 0]])
        shares = distribute(self.cells(slab), surface.outline, pressure)
        return shares.accounted(np.array([panel.weight * panel.outline.area]), np.array([surface.levels.mean()]))

    def weight_of_the_rest(self) -> Shares:
        """Of the walls on the ground, and of the panels that are traced neither as slabs nor as walls."""
        traced = {*self.slabs, *(k for k in self.walls if not self.bearings[k].grounded)}
        rest = np.array([k for k in self.bearings if k not in traced], np.intp)
        target = np.array([GROUND if self.bearings[k].grounded else LOST for k in rest], np.intp)
        levels = np.array([middle_of(self.all[k])[2] for k in rest])
        weights = np.array([self.all[k].weight * self.all[k].outline.area for k in rest])
        return Shares.even(target, levels, levels, weights, rest)
