"""What supports the outer walls against wind: rails, columns, or the edges of floors."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.actions.settings import SurfaceRule
from analysis.actions.surfaces import facades
from analysis.actions.surfaces.edges import NOTCH_M, Edge
from analysis.actions.surfaces.facades import DEEPEST_EAVES_M, HORIZONTAL, WALL_DEPTH_M, Facade
from analysis.frame.geometry import sin_deg
from analysis.load_paths.cells import GROUND, LONGEST_SPAN_M, Carriers, Cells
from analysis.load_paths.deck import SAME_LEVEL_M, Deck
from analysis.load_paths.planar import FAR_M, across, areal, boxes, closed, common, extent, opened, united, without
from analysis.load_paths.slabs import Panels
from analysis.load_paths.tributary import cells_of
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.notes import InputError

BEHIND_RAILS_M = 0.15
"""The cladding does not touch a level member whose axis lies further behind the rails'. Judgement."""
ALONG_WALL_DEG = 30.0
"""A member within this angle of a wall, in plan, runs along it. Judgement."""


@dataclass(frozen=True, eq=False)
class WallSupports:
    """All that stands behind the outer walls."""

    panels: Panels
    decks: Sequence[Deck]
    ground: float

    def facades(self, edges: Sequence[Edge], rules: Sequence[SurfaceRule]) -> list[Facade]:
        """The walls under the exposed edges, after the project's rules for walls."""
        bare = facades.walls_under(edges, self.ground)
        for rule in rules:
            if rule.corners:
                points, own = facades.vertical_polygon(rule.corners, self.panels.plan, rule.place)
                if not len(self._members(own)):
                    raise InputError(f"{rule.place}: no column or rail stands behind this wall. Correct corners_m.")
                bare = [*(facade.cut_around(points, own) for facade in bare), own]
                continue
            picked = [self._supported(facade).is_selected(rule.elements or frozenset()) for facade in bare]
            if not rule.remove or not any(picked):
                cure = "select most of its columns and rails, and set remove = true"
                raise InputError(f"{rule.place}: to open a wall, {cure}.")
            bare = [facade for facade, hit in zip(bare, picked, strict=True) if not hit]
        return [facade for facade in map(self._supported, bare) if not facade.outline.is_empty]

    def _supported(self, facade: Facade) -> Facade:
        """Cladding spans between rails, or failing those between columns. A load-bearing wall spans between floors."""
        if facade.outline.is_empty:
            return facade
        beams, chosen = self.panels.beams, self._members(facade)
        ends = facade.elevation(beams.ends[chosen])
        # Below the members' bases stands a plinth, which takes its own wind.
        base = max(float(ends[..., 1].min()), self.ground) if len(chosen) else self.ground
        outline = areal(common(facade.outline, shapely.box(-FAR_M, base, FAR_M, FAR_M)))
        floors = self._floor_edges(facade)
        supports = Carriers.joined([floors, self._ground_line(facade, base)])
        members = Carriers.along(ends, chosen, np.outer(beams.bars.length[chosen], [0, 1]))
        solid = self._modelled(facade, bearing_only=len(chosen) + len(floors) > 0)
        clad = outline if solid.is_empty else opened(without(outline, solid), NOTCH_M)
        span = None if beams.bars.with_role("rail")[chosen].any() else HORIZONTAL
        parts = [cells_of(clad, Carriers.joined([members, supports]), span, two_way=False)]
        parts.append(cells_of(without(outline, clad), supports, across(HORIZONTAL)))
        cells = Cells.joined(parts)
        kept = outline if solid.is_empty else united([clad, *parts[1].polygon])
        framing = frozenset(beams.bars.elements(chosen[~beams.bearing[chosen]]))
        return replace(facade, outline=kept, cells=cells, elements=framing)

    def _members(self, facade: Facade) -> Ints:
        """The outermost columns and rails behind the wall, with the beams among them that are not behind rails."""
        beams = self.panels.beams
        depth = facade.offset - beams.ends[..., :2] @ facade.outwards
        along, levels = beams.ends[..., :2] @ facade.heading, beams.ends[..., 2]
        left, bottom, right, top = facade.outline.bounds
        near = (depth.min(axis=1) > -WALL_DEPTH_M) & (depth.max(axis=1) < DEEPEST_EAVES_M)
        near &= np.maximum(left - along.max(axis=1), along.min(axis=1) - right) < LONGEST_SPAN_M / 2
        near &= (levels.max(axis=1) > bottom + NOTCH_M) & (levels.min(axis=1) < top + WALL_DEPTH_M)
        along_wall = near & (np.abs(beams.heading @ facade.outwards) < sin_deg(ALONG_WALL_DEG))
        rails = along_wall & beams.bars.with_role("rail")
        framing = rails | (near & beams.bars.with_role("column"))
        if not framing.any():
            return np.zeros(0, np.intp)
        in_wall = depth.mean(axis=1) <= depth[framing].mean(axis=1).min() + WALL_DEPTH_M
        chosen = in_wall & (framing | (along_wall & beams.bearing))
        if (rails := rails & in_wall).any():
            below_top_rail = levels.max(axis=1) <= levels[rails].max() + NOTCH_M
            behind_rails = depth.mean(axis=1) > np.median(depth[rails]) + BEHIND_RAILS_M
            inside = behind_rails & (np.ptp(levels, axis=1) < NOTCH_M)
            chosen &= (~inside | self._under_decks) & (framing | ~below_top_rail)
        return np.flatnonzero(chosen)

    def _ground_line(self, facade: Facade, base: float) -> Carriers:
        left, bottom, right, _ = facade.outline.bounds
        if bottom > self.ground + NOTCH_M:
            return Carriers.joined([])
        return Carriers.along(np.array([[[left, base], [right, base]]]), np.array([GROUND]), np.array([[0.0, 1.0]]))

    def _floor_edges(self, facade: Facade) -> Carriers:
        """A strip along the edge of each slab, whose ends load the nearest columns at its level."""
        beams = self.panels.beams
        columns = np.flatnonzero(beams.bars.with_role("column") & (np.ptp(beams.ends[..., 2], axis=1) > NOTCH_M))
        strip = boxes(facade.outwards, facade.offset - WALL_DEPTH_M, facade.offset + WALL_DEPTH_M, -FAR_M, FAR_M)[0]
        strips = []
        for deck in (deck for deck in self.decks if deck.modelled and len(columns)):
            edge = areal(common(deck.outline, strip))
            if edge.is_empty:
                continue
            plan = np.outer(extent(edge, facade.heading), facade.heading) + facade.offset * facade.outwards
            points = np.column_stack([plan, deck.plane.z(plan)])
            target, at, distance = self._nearest(columns, points)
            if distance.max() < LONGEST_SPAN_M:
                strips.append(Carriers(facade.elevation(points)[None], target[None], at[None]))
        return Carriers.joined(strips)

    def _nearest(self, columns: Ints, points: Floats) -> tuple[Ints, Floats, Floats]:
        """For each point, the nearest column that reaches its level, the place on it, and the distance in plan."""
        beams = self.panels.beams
        start, run = beams.ends[columns, 0], np.diff(beams.ends[columns], axis=1)[:, 0]
        share = ((points[:, 2:] - start[:, 2]) / run[:, 2]).clip(0, 1)
        offsets = start + share[..., None] * run - points[:, None]
        distance = np.where(np.abs(offsets[..., 2]) <= SAME_LEVEL_M, np.linalg.norm(offsets, axis=2), np.inf)
        best, rows = distance.round(3).argmin(axis=1), np.arange(len(points))
        return columns[best], share[rows, best] * beams.bars.length[columns[best]], distance[rows, best]

    def _modelled(self, facade: Facade, *, bearing_only: bool) -> BaseGeometry:
        """The modelled walls along a facade, in its elevation; or only those that bear a slab or the frame."""
        walls = [k for k in self.panels.walls if not bearing_only or k in self._bearing_walls]
        corners = np.reshape([self.panels.elevations[k] for k in walls], (-1, 4, 3))
        depth = facade.offset - corners[..., :2] @ facade.outwards
        reach = WALL_DEPTH_M if bearing_only else DEEPEST_EAVES_M
        along = corners[(depth.min(axis=1) > -WALL_DEPTH_M) & (depth.max(axis=1) < reach)]
        shapes = [shapely.make_valid(shapely.Polygon(facade.elevation(wall[[0, 1, 3, 2]]))) for wall in along]
        return closed(united(shapes), 2 * WALL_DEPTH_M)

    @cached_property
    def _under_decks(self) -> Bools:
        """The bars that carry a roof or a floor, to whose edge the cladding is fixed."""
        targets = Carriers.joined([deck.cells.carriers for deck in self.decks]).target
        return np.isin(np.arange(len(self.panels.beams.bars)), targets)

    @cached_property
    def _bearing_walls(self) -> set[int]:
        under_slabs = {wall for k in self.panels.slabs for wall in self.panels.bearings[k].walls}
        under_frame = {support.on for support in self.panels.beams.bars.frame.supports}
        return under_slabs | {k for k in self.panels.walls if self.panels.all[k].element in under_frame}
