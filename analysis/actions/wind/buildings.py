"""Wind on closed buildings: by surface pressures, EN 1991-1-4 5.3 (3), or by a force coefficient, 5.3 (2)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from analysis.actions.sums import added
from analysis.actions.surfaces.facades import HORIZONTAL, Facade
from analysis.actions.wind.coefficients import FRICTION, correlation_factor, external, force_coefficient
from analysis.actions.wind.direction import FACING_DEG, WindDirection
from analysis.actions.wind.local_pressure import balancing_forces
from analysis.actions.wind.zones import Zone, is_flat, is_leeward, patches, roof_zones, wall_zones
from analysis.frame.geometry import cos_deg
from analysis.load_paths.bars import UP
from analysis.load_paths.deck import Deck
from analysis.load_paths.planar import FAR_M, across, boxes
from analysis.load_paths.shares import Shares
from analysis.model.arrays import Floats
from analysis.model.loads import LoadCase

LOW, HIGH = 0, 1
"""Indices of the two ends of a range."""


@dataclass(frozen=True)
class PressureCase:
    """Which of its two values the windward and the leeward slope take, and the internal pressure."""

    windward: int
    leeward: int
    c_pi: float


@dataclass(frozen=True, eq=False)
class _ZonedSurface:
    """A surface with the shares of a unit pressure on each zone. `outwards` is scaled as a plane's normal is."""

    wind: WindDirection
    zones: Sequence[Zone]
    shares: Shares
    outwards: Floats
    side: str

    def c_pe(self, case: PressureCase) -> list[float]:
        """A flat roof presses down when the inside sucks, and the reverse: the other two pairings lie between."""
        choice = {"windward": case.windward, "leeward": case.leeward}.get(self.side, int(case.c_pi < 0))
        return [zone.c_pe[choice] for zone in self.zones]

    def loaded(self, case: PressureCase) -> LoadCase:
        """we of (5.1) less wi of (5.2)."""
        return self._loads(self.shares.times(self._external(case) - self.wind.q_p * case.c_pi))

    def lack_of_correlation(self) -> Iterator[LoadCase]:
        """7.2.2 (3): gusts do not peak on the windward and the leeward wall at once. Each span still takes the peak."""
        if self.zones[0].name not in ("D", "E"):
            return
        factor = correlation_factor(h=self.wind.h, d=self.wind.d)
        excess = self.shares.times((1 - factor) * self._external(PressureCase(LOW, LOW, 0.0)))
        yield balancing_forces(self._loads(excess), self.wind.envelope.bars)

    def _external(self, case: PressureCase) -> Floats:
        wind = self.wind
        q_p = np.array([wind.q_p if zone.height is None else wind.profile.q_p(zone.height) for zone in self.zones])
        return np.asarray(wind.c_s_c_d * q_p * self.c_pe(case))

    def _loads(self, shares: Shares) -> LoadCase:
        return self.wind.envelope.pressure_loads(shares, -self.outwards, self.outwards)


def pressure_cases(winds: Sequence[WindDirection]) -> Iterator[LoadCase]:
    """For one direction: up to four cases of the roof, each with both internal pressures."""
    main = winds[0]
    surfaces = [each for wind in winds for each in (*_roofs(wind), *_walls(wind))]
    shared = [each for wind in winds for each in (*_friction(wind), *wind.upstands())]
    shared += [each for surface in surfaces for each in surface.lack_of_correlation()]
    cases: dict[tuple[float, ...], PressureCase] = {}
    for windward, leeward, c_pi in product((LOW, HIGH), (LOW, HIGH), main.profile.values.c_pi):
        case = PressureCase(windward, leeward, c_pi)
        cases.setdefault((c_pi, *(c for surface in surfaces for c in surface.c_pe(case))), case)
    for case in cases.values():
        values = main.values | {"c_pi": case.c_pi, "correlation": correlation_factor(h=main.h, d=main.d)}
        values |= _wall_values(main)
        for surface in (each for each in surfaces if each.wind is main):
            for zone, c_pe in zip(surface.zones, surface.c_pe(case), strict=True):
                values.setdefault(f"c_pe_{zone.name}", c_pe)
        yield added(LoadCase("", "wind", values=values), *shared, *(each.loaded(case) for each in surfaces))


def torsion_cases(winds: Sequence[WindDirection]) -> Iterator[LoadCase]:
    """7.1.2 and figure 7.1: the pressure on the windward wall falls to nothing towards one side, and then the other.

    The other surfaces keep their pressure, and there is none inside.
    """
    plain = PressureCase(LOW, LOW, 0.0)
    others = [each for wind in winds for each in (*_roofs(wind), *_walls(wind)) if each.zones[0].name != "D"]
    shared = [each for wind in winds for each in (*_friction(wind), *wind.upstands())]
    shared += [each for surface in others for each in (surface.loaded(plain), *surface.lack_of_correlation())]
    for side in (1, -1):
        walls = [wall for wind in winds for wall in _uneven_walls(wind, side)]
        loads = [each for wall in walls for each in (wall.loaded(plain), *wall.lack_of_correlation())]
        values = winds[0].values | _wall_values(winds[0]) | {"torsion": float(side)}
        yield added(LoadCase("", "wind", values=values), *shared, *loads)


def _uneven_walls(wind: WindDirection, side: int) -> Iterator[_ZonedSurface]:
    """The windward walls, with the full pressure at the building's left (1) or right (-1), looking downwind."""
    sideways = side * across(wind.towards)
    for facade in _facades(wind):
        zones = wall_zones(facade, wind)
        if zones[0].name == "D":
            at_origin = facade.offset * facade.outwards @ sideways - wind.nearest(sideways)
            ramp = np.tile([at_origin, facade.heading @ sideways, 0.0], (len(zones), 1)) / wind.b
            yield _ZonedSurface(wind, zones, facade.under(patches(zones, HORIZONTAL), ramp), facade.normal, "wall")


def force_case(winds: Sequence[WindDirection]) -> LoadCase:
    """For one direction: cf on the area that the wind sees, shared between the two walls as their pressures are."""
    parts = []
    for wind in winds:
        pressure = wind.c_s_c_d * wind.q_p * _c_f(wind)
        D, E = (abs(value) for value in _wall_values(wind).values())
        for facade in _facades(wind):
            facing = float(facade.outwards @ wind.towards)
            on_wall = pressure * abs(facing) * (D if facing < 0 else E) / (D + E)
            shares = facade.under(facade.outline)
            parts.append(wind.envelope.pressure_loads(shares, on_wall * wind.forwards, facade.normal))
        for roof in wind.decks:
            seen = max(float(roof.plane.gradient @ wind.towards), 0.0)
            parts.append(wind.envelope.pressure_loads(roof.evenly(pressure * seen), wind.forwards, UP))
        parts += [*_friction(wind), *wind.upstands()]
    return added(LoadCase("", "wind", values=winds[0].values | {"c_f": _c_f(winds[0])}), *parts)


def _c_f(wind: WindDirection) -> float:
    return force_coefficient(wind.profile.values, b=wind.b, d=wind.d, h=wind.h)


def _wall_values(wind: WindDirection) -> dict[str, float]:
    return {f"c_pe_{z}": external("wall", z, wind.h / wind.d, wind.cladding.loaded_area)[LOW] for z in "DE"}


def _facades(wind: WindDirection) -> list[Facade]:
    """Its own, and for the first building those that the project adds."""
    is_first = not wind.roofs or 0 in wind.roofs
    every = wind.envelope.facades
    return [each for each in every if (is_first if each.roof is None else each.roof in wind.roofs)]


def _walls(wind: WindDirection) -> Iterator[_ZonedSurface]:
    for facade in _facades(wind):
        zones = wall_zones(facade, wind)
        yield _ZonedSurface(wind, zones, facade.under(patches(zones, HORIZONTAL)), facade.normal, "wall")


def _roofs(wind: WindDirection) -> Iterator[_ZonedSurface]:
    for group in wind.groups:
        parapet = _least_parapet(group, wind)
        for roof in group:
            zones = roof_zones(roof, group, wind, parapet)
            side = "flat" if is_flat(roof) else "leeward" if is_leeward(roof, group, wind.towards) else "windward"
            yield _ZonedSurface(wind, zones, roof.under(patches(zones, wind.towards)), roof.plane.normal, side)


def _least_parapet(group: Sequence[Deck], wind: WindDirection) -> float:
    envelope = wind.envelope
    own = [edge for edge in envelope.edges if edge.is_exposed and envelope.roofs[edge.roof] in group]
    return min((edge.parapet for edge in own if edge.outwards @ wind.towards < -cos_deg(FACING_DEG)), default=0.0)


def _friction(wind: WindDirection) -> Iterator[LoadCase]:
    """7.5 (3): on the roof and the side walls, beyond the lesser of 2b and 4h."""
    beyond = min(2 * wind.b, 4 * wind.h)
    if wind.d <= beyond:
        return
    yield from wind.roof_friction(beyond, faces=1)
    for facade in _facades(wind):
        along = float(facade.heading @ wind.towards)
        if abs(along) > cos_deg(FACING_DEG):
            start = (wind.front + beyond - facade.offset * (facade.outwards @ wind.towards)) / along
            patch = boxes(HORIZONTAL, start, np.sign(along) * FAR_M, -FAR_M, FAR_M)
            drag = FRICTION[wind.cladding.roughness] * wind.q_p * wind.forwards
            yield wind.envelope.pressure_loads(facade.under(patch), drag, facade.normal)
