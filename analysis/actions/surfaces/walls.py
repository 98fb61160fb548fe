"""Passes vertical loads down through walls, metre by metre, to whatever each stretch stands on."""

from dataclasses import replace

import numpy as np
import shapely

from analysis.actions.surfaces.cells import Carriers
from analysis.actions.surfaces.planar import FAR, HAIR, across, areal, common, runs
from analysis.actions.surfaces.shares import Shares
from analysis.actions.surfaces.slabs import LOWEST_WALL, Panels
from analysis.model.arrays import Floats, Ints

STRETCH = 1.0
EQUALLY_NEAR = 0.05
LOWEST_STOREY = 1.5
MOST_STOREYS = 200


class Walls:
    """The walls that stand on something other than the ground, each cut into stretches."""

    def __init__(self, panels: Panels) -> None:
        self._panels = panels
        self._bars = len(panels.beams.bars)
        raised = [k for k in panels.walls if not panels.bearings[k].grounded]
        self._left, self._width = np.zeros(len(panels.all)), np.ones(len(panels.all))
        self._count = np.zeros(len(panels.all), np.intp)
        for k in raised:
            left, _, right, _ = panels.all[k].outline.bounds
            self._count[k] = max(int(np.ceil((right - left) / STRETCH - HAIR)), 1)
            self._left[k], self._width[k] = left, max(right - left, HAIR) / self._count[k]
        self._first = np.cumsum(self._count) - self._count
        routes = [self._route(k) for k in raised]
        self._routes = Shares.joined(
            [replace(r, source=r.source + self._first[k]) for k, r in zip(raised, routes, strict=True)]
        )
        self._raised = sorted(raised)
        self.stranded = [
            k for k, route in zip(raised, routes, strict=True) if not len(route.target) and self._is_aloft(k)
        ]
        """Walls that stand on something, but on nothing that leads anywhere."""
        self._slabs_on: dict[int, list[int]] = {}
        for slab in panels.slabs:
            for wall in panels.bearings[slab].walls:
                self._slabs_on.setdefault(wall, []).append(slab)

    def weight(self) -> Shares:
        """What the walls' weight puts on bars. A wall that runs past floor beams loads them storey by storey."""
        handed, at_feet = [], [np.zeros(0)]
        for wall in self._raised:
            top = FAR
            for level, beams in self._floors_passed(wall):
                route = _onto_lines(self._stretches(wall), self._panels.beams.carriers(beams))
                handed.append(route.times(self._weight(wall, level, top)))
                top = level
            at_feet.append(self._weight(wall, -FAR, top))
        return Shares.joined([*handed, self._descended(np.concatenate(at_feet))])

    def _is_aloft(self, wall: int) -> bool:
        panels, bearing = self._panels, self._panels.bearings[wall]
        under = [*bearing.walls, *(host for k in bearing.panels if k in panels.slabs for host in panels.hosts(k))]
        return bool(under) and not any(panels.bearings[k].grounded for k in under if k in panels.bearings)

    def _floors_passed(self, wall: int) -> list[tuple[float, Ints]]:
        """From the top down: the height above its origin of each floor with beams along it, and those beams."""
        panels = self._panels
        bottom, top = panels.elevations[wall][[0, 2], 2]
        floors = []
        for slab in self._slabs_on.get(wall, []) if top - bottom > 2 * LOWEST_STOREY else []:
            level = float(panels.slabs[slab].plane.z(panels.elevations[wall][:2].mean(axis=0)))
            beams = panels.beams_along(wall, np.array(panels.bearings[slab].bars, np.intp))
            if len(beams) and bottom + LOWEST_STOREY < level < top - LOWEST_STOREY:
                floors.append((level - panels.all[wall].origin[2], beams))
        return sorted(floors, key=lambda floor: -floor[0])

    def passed_down(self, shares: Shares) -> Shares:
        """What those of the shares that fall on walls put on the bars."""
        return self._descended(self._on_stretches(shares))

    def _descended(self, forces: Floats) -> Shares:
        total = np.zeros(len(forces))
        onto_walls = self._routes.only(self._routes.target >= self._bars)
        for _ in range(MOST_STOREYS):
            if not forces.any():
                break
            total += forces
            forces = self._on_stretches(onto_walls.times(forces))
        shares = self._routes.times(total)
        return shares.only((shares.target >= 0) & (shares.target < self._bars) & (shares.force != 0))

    def _on_stretches(self, shares: Shares) -> Floats:
        shares = shares.only((shares.target >= self._bars) & (shares.force != 0))
        wall = shares.target - self._bars
        start, end = ((at - self._left[wall]) / self._width[wall] for at in (shares.start, shares.end))
        first, last = (np.floor(at).astype(np.intp).clip(0, self._count[wall] - 1) for at in (start, end))
        row, stretch = runs(first, last - first + 1)
        length = (end - start)[row].clip(HAIR)
        low = np.where(stretch == first[row], 0.0, ((stretch - start[row]) / length).clip(0, 1))
        high = np.where(stretch == last[row], 1.0, ((stretch + 1 - start[row]) / length).clip(0, 1))
        values = shares.values[row]
        forces = (high - low) * (values[:, 0] + (values[:, 1] - values[:, 0]) * (low + high) / 2)
        return np.bincount(self._first[wall[row]] + stretch, forces, int(self._count.sum())).astype(float)

    def _weight(self, wall: int, bottom: float, top: float) -> Floats:
        """Of each stretch, between two heights above the wall's origin."""
        panel = self._panels.all[wall]
        edges = self._left[wall] + self._width[wall] * np.arange(self._count[wall] + 1)
        strips = common(shapely.box(edges[:-1], bottom, edges[1:], top), areal(shapely.make_valid(panel.outline)))
        return np.asarray(panel.weight * shapely.area(strips))

    def _stretches(self, wall: int) -> Floats:
        """The two ends of each, in plan."""
        start, end = self._panels.elevations[wall][:2, :2]
        edges = np.linspace(start, end, self._count[wall] + 1)
        return np.stack([edges[:-1], edges[1:]], axis=1)

    def _route(self, wall: int) -> Shares:
        """The shares of a unit force on each stretch."""
        panels, bearing = self._panels, self._panels.bearings[wall]
        corners = panels.elevations[wall]
        stretches = self._stretches(wall)
        slabs = [k for k in bearing.panels if k in panels.slabs]
        lines = Carriers.joined(
            [
                panels.beams.carriers(np.array(bearing.bars, np.intp)),
                panels.wall_carriers(bearing.walls, corners[0, 2] + LOWEST_WALL - EQUALLY_NEAR),
            ]
        )
        if slabs and not len(lines):
            return self._onto_slabs(stretches, slabs, panels.all[wall].thickness)
        if not len(lines) and bearing.columns:
            columns = np.array([bar for bar, _ in bearing.columns], np.intp)
            at = np.array([[distance, distance] for _, distance in bearing.columns])
            lines = Carriers.along(panels.beams.ends[columns, :1, :2].repeat(2, axis=1), columns, at)
        return _onto_lines(stretches, lines)

    def _onto_slabs(self, stretches: Floats, slabs: list[int], thickness: float) -> Shares:
        """A stretch that misses the slabs hands its load to the nearest that does not."""
        run = stretches[0, 1] - stretches[0, 0]
        side = across(run) / max(float(np.linalg.norm(run)), HAIR) * max(thickness, EQUALLY_NEAR)
        patches = shapely.polygons(np.concatenate([stretches - side, stretches[:, ::-1] + side], axis=1))
        shares = self._panels.laid(slabs, list(np.asarray(patches)), np.ones(len(stretches)))
        held = np.unique(shares.source)
        missing = np.setdiff1d(np.arange(len(stretches)), held) if len(held) else held
        nearest = {int(k): held[np.abs(held - k).argmin()] for k in missing}
        copies = [(k, shares.only(shares.source == other)) for k, other in nearest.items()]
        return Shares.joined([shares, *(replace(copy, source=np.full_like(copy.source, k)) for k, copy in copies)])


def _onto_lines(stretches: Floats, lines: Carriers) -> Shares:
    """Each stretch goes to the nearest line, or in equal parts to several that are equally near."""
    if not len(lines):
        return Shares.joined([])
    start, run = lines.ends[:, 0], lines.ends[:, 1] - lines.ends[:, 0]

    def nearest(points: Floats) -> Floats:
        return np.asarray((((points[:, None] - start) * run).sum(axis=2) / (run**2).sum(axis=1).clip(HAIR)).clip(0, 1))

    middles = stretches.mean(axis=1)
    distance = np.linalg.norm(start + nearest(middles)[..., None] * run - middles[:, None], axis=2)
    stretch, line = np.nonzero(distance <= distance.min(axis=1, keepdims=True) + EQUALLY_NEAR)
    places = [
        lines.at[line, 0] + nearest(stretches[:, k])[stretch, line] * np.diff(lines.at[line])[:, 0] for k in (0, 1)
    ]
    target: Ints = lines.target[line, 0]
    return Shares.even(target, np.minimum(*places), np.maximum(*places), 1 / np.bincount(stretch)[stretch], stretch)
