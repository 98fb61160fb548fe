"""All the surfaces of a building, found when they are first needed, and the way from them to the bars."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from analysis.actions.settings import LoadSettings
from analysis.actions.sums import NO_LOADS, added, without_moments
from analysis.actions.surfaces.bays import framed_decks
from analysis.actions.surfaces.edges import Edge, adjoining, roof_edges
from analysis.actions.surfaces.facades import Facade
from analysis.actions.surfaces.layers import roofs_and_floors
from analysis.actions.surfaces.rules import apply_rules, is_wall
from analysis.actions.surfaces.wall_supports import WallSupports
from analysis.load_paths.bars import DOWN, UP, Bars
from analysis.load_paths.carriers import Beams
from analysis.load_paths.deck import SAME_LEVEL_M, Deck, Surface
from analysis.load_paths.plan import Plan
from analysis.load_paths.shares import Shares
from analysis.load_paths.slabs import Panels
from analysis.load_paths.walls import Walls
from analysis.model.arrays import Floats
from analysis.model.building import Building
from analysis.model.loads import LineLoads, LoadCase, PointLoads

GROUND_BEAM_HEIGHT_M = 1.2
"""Beams lower than this above the ground are ground beams, and carry no floor that is not modelled. Judgement."""
SHORTEST_LINE_LOAD_M, ROUND_OFF_N = 1e-3, 1e-6
"""Against round-off: a shorter line load is a point load, and a smaller force is none."""


class Envelope:
    """The roofs, floors and outer walls, in the building's own axes."""

    def __init__(self, building: Building, bars: Bars, plan: Plan, settings: LoadSettings) -> None:
        self.building, self.bars, self.plan, self.settings = building, bars, plan, settings
        self.beams = Beams(bars, plan)
        self.panels = Panels(building, self.beams, plan)
        for surface in self._surfaces if settings.surfaces else ():
            if surface.panel is not None:
                self.panels.set_span(surface.panel, surface)

    @cached_property
    def ground(self) -> float:
        """The project's ground level, or else the lowest base of a member or a wall."""
        bases = [corners[0, 2] for corners in self.panels.elevations.values()]
        given = self.settings.site.ground
        return float(min([self.beams.ends[..., 2].min(), *bases])) if given is None else given

    @cached_property
    def _framed(self) -> list[Surface]:
        return [] if self.settings.cladding.envelope == "open" else framed_decks(self.beams)

    @cached_property
    def low_bays(self) -> list[Surface]:
        """Bays between ground beams, which are taken to carry no floor."""
        if not self.bars.with_role("column").any() and not self.panels.walls:
            return []
        return [bay for bay in self._framed if bay.levels.max() <= self.ground + GROUND_BEAM_HEIGHT_M]

    @cached_property
    def _surfaces(self) -> list[Surface]:
        surfaces = [surface for k, surface in self.panels.slabs.items() if self.panels.is_surface(k)]
        surfaces += [bay for bay in self._framed if bay not in self.low_bays]
        return apply_rules(surfaces, self.settings.surfaces, self.panels, self.building.storeys)

    @cached_property
    def _decks(self) -> tuple[list[Deck], list[Deck]]:
        return roofs_and_floors(self._surfaces, self.panels)

    @property
    def roofs(self) -> list[Deck]:
        return self._decks[0]

    @property
    def floors(self) -> list[Deck]:
        return self._decks[1]

    @cached_property
    def edges(self) -> list[Edge]:
        return roof_edges(self.roofs, self.panels, self.settings.cladding.parapet)

    @cached_property
    def roof_groups(self) -> list[list[int]]:
        """Planes that meet without a step, such as the two of a duopitch roof."""
        return adjoining(len(self.roofs), self.edges, SAME_LEVEL_M)

    @cached_property
    def buildings(self) -> list[list[int]]:
        """The roofs of each free-standing building."""
        return adjoining(len(self.roofs), self.edges, np.inf)

    @cached_property
    def facades(self) -> list[Facade]:
        """A canopy or an open frame has only those that the project adds."""
        rules = [rule for rule in self.settings.surfaces if is_wall(rule, self.plan)]
        edges = self.edges if self.settings.cladding.envelope in (None, "closed") else []
        return WallSupports(self.panels, [*self.roofs, *self.floors], self.ground).facades(edges, rules)

    @cached_property
    def walls(self) -> Walls:
        return Walls(self.panels)

    def panel_weight(self) -> LoadCase:
        """What the slabs and walls put on the frame."""
        slabs = [self.panels.weight(k) for k in self.panels.slabs]
        return added(self.gravity_loads(slabs), self._on_bars(self.walls.weight(), DOWN, UP))

    def gravity_loads(self, shares: Iterable[Shares]) -> LoadCase:
        """Shares that bear straight down."""
        return self.pressure_loads(Shares.joined(list(shares)), DOWN, UP)

    def pressure_loads(self, shares: Shares, force: Floats, outwards: Floats) -> LoadCase:
        """The loads of shares that each act like `force`, on the members' faces that look `outwards`.

        Both vectors are in the building's axes. Walls keep horizontal forces and pass vertical ones down.
        """
        force, outwards = self.plan.world_vector(force), self.plan.world_vector(outwards / np.linalg.norm(outwards))
        direct = self._on_bars(shares, force, outwards)
        if not force[2] or not (shares.target >= len(self.bars)).any():
            return direct
        return added(direct, self._on_bars(self.walls.passed_down(shares), force[2] * UP, UP))

    def _on_bars(self, shares: Shares, force: Floats, outwards: Floats) -> LoadCase:
        shares = _summed(shares.on_bars(len(self.bars)))
        lengths = self.bars.length[shares.target]
        shares = replace(shares, start=shares.start.clip(0, lengths), end=shares.end.clip(0, lengths))
        is_line = shares.end - shares.start >= SHORTEST_LINE_LOAD_M
        lines, points = shares.only(is_line), shares.only(~is_line)
        q = (lines.values / (lines.end - lines.start)[:, None])[..., None] * force
        on_lines, on_points = (self.bars.face_towards(each.target, outwards) for each in (lines, points))
        at, forces = (points.start + points.end) / 2, without_moments(np.outer(points.force, force))
        line_loads = LineLoads(lines.target, lines.start, lines.end, q[:, 0], q[:, 1], on_lines)
        return replace(NO_LOADS, lines=line_loads, points=PointLoads(points.target, at, forces, on_points))


def _summed(shares: Shares) -> Shares:
    """One row for all that cover the same stretch of a bar, and none for what is only rounding."""
    keys = np.column_stack([shares.target, shares.start.round(6), shares.end.round(6)])
    order = np.lexsort(keys.T[::-1])
    first = np.flatnonzero(np.diff(keys[order], axis=0, prepend=-2).any(axis=1))
    rows = order[first]
    values = np.add.reduceat(shares.values[order], first) if len(rows) else shares.values
    summed = Shares(shares.target[rows], shares.start[rows], shares.end[rows], values, shares.source[rows])
    return summed.only(np.abs(values).max(axis=1) > ROUND_OFF_N)
