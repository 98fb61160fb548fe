"""Wind on closed buildings: by surface pressures, EN 1991-1-4 5.3 (3), or by a force coefficient, 5.3 (2)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from analysis.actions.bars import UP, added
from analysis.actions.surfaces.deck import Deck
from analysis.actions.surfaces.facades import SIDEWAYS, Facade
from analysis.actions.surfaces.planar import FAR, boxes
from analysis.actions.surfaces.shares import Shares
from analysis.actions.wind.blast import Blast
from analysis.actions.wind.coefficients import FRICTION, external, force_coefficient
from analysis.actions.wind.relief import relief
from analysis.actions.wind.zones import SQUARE_ON, Zone, is_flat, is_leeward, patches, roof_zones, wall_zones
from analysis.model.arrays import Floats
from analysis.model.loads import LoadCase

LOW, HIGH = 0, 1


@dataclass(frozen=True)
class Variant:
    """Which of its two values the windward and the leeward slope take, and the internal pressure."""

    windward: int
    leeward: int
    c_pi: float


@dataclass(frozen=True, eq=False)
class _Zoned:
    """A surface with the shares of a unit pressure on each zone. `outwards` is scaled as a plane's normal is."""

    blast: Blast
    zones: Sequence[Zone]
    shares: Shares
    outwards: Floats
    side: str

    def c_pe(self, variant: Variant) -> list[float]:
        """A flat roof presses down when the inside sucks, and the reverse: the other two pairings lie between."""
        choice = {"windward": variant.windward, "leeward": variant.leeward}.get(self.side, int(variant.c_pi < 0))
        return [zone.c_pe[choice] for zone in self.zones]

    def loaded(self, variant: Variant) -> LoadCase:
        return self._pressed(self.shares.times(self._external(variant) - self.blast.q_p * variant.c_pi))

    def decorrelated(self) -> Iterator[LoadCase]:
        """7.2.2 (3): gusts do not peak on the windward and the leeward wall at once. Each span still takes the peak."""
        if self.zones[0].name not in ("D", "E"):
            return
        excess = self.shares.times((1 - _correlation(self.blast)) * self._external(Variant(LOW, LOW, 0.0)))
        yield relief(self._pressed(excess), self.blast.envelope.bars)

    def _external(self, variant: Variant) -> Floats:
        blast = self.blast
        q_p = np.array([blast.q_p if zone.height is None else blast.profile.q_p(zone.height) for zone in self.zones])
        return np.asarray(blast.factor * q_p * self.c_pe(variant))

    def _pressed(self, shares: Shares) -> LoadCase:
        return self.blast.envelope.pressing(shares, -self.outwards, self.outwards)


def pressure_cases(blasts: Sequence[Blast]) -> Iterator[LoadCase]:
    """For one direction: up to four cases of the roof, each with both internal pressures."""
    surfaces = [each for blast in blasts for each in (*_roofs(blast), *_walls(blast))]
    steady = [each for blast in blasts for each in (*_friction(blast), *blast.upstands())]
    steady += [each for surface in surfaces for each in surface.decorrelated()]
    variants: dict[tuple[float, ...], Variant] = {}
    for windward, leeward, c_pi in product((LOW, HIGH), (LOW, HIGH), blasts[0].profile.values.c_pi):
        variant = Variant(windward, leeward, c_pi)
        variants.setdefault((c_pi, *(c for surface in surfaces for c in surface.c_pe(variant))), variant)
    for variant in variants.values():
        values = (
            blasts[0].values | {"c_pi": variant.c_pi, "correlation": _correlation(blasts[0])} | _wall_values(blasts[0])
        )
        for surface in (each for each in surfaces if each.blast is blasts[0]):
            for zone, c_pe in zip(surface.zones, surface.c_pe(variant), strict=True):
                values.setdefault(f"c_pe_{zone.name}", c_pe)
        yield added(LoadCase("", "wind", values=values), *steady, *(each.loaded(variant) for each in surfaces))


def force_case(blasts: Sequence[Blast]) -> LoadCase:
    """For one direction: cf on the area that the wind sees, shared between the two walls as their pressures are."""
    parts = []
    for blast in blasts:
        pressure = blast.factor * blast.q_p * _c_f(blast)
        D, E = (abs(value) for value in _wall_values(blast).values())
        for facade in _facades(blast):
            facing = float(facade.outwards @ blast.towards)
            push = pressure * abs(facing) * (D if facing < 0 else E) / (D + E)
            shares = facade.under(np.array([facade.outline], object))
            parts.append(blast.envelope.pressing(shares, push * blast.forwards, facade.normal))
        for roof in blast.decks:
            seen = max(float(roof.plane.gradient @ blast.towards), 0.0)
            parts.append(blast.envelope.pressing(roof.evenly(pressure * seen), blast.forwards, UP))
        parts += [*_friction(blast), *blast.upstands()]
    return added(LoadCase("", "wind", values=blasts[0].values | {"c_f": _c_f(blasts[0])}), *parts)


def _correlation(blast: Blast) -> float:
    return float(np.interp(blast.h / blast.d, [1.0, 5.0], [0.85, 1.0]))


def _c_f(blast: Blast) -> float:
    return force_coefficient(blast.b, blast.d, blast.h, blast.profile.values)


def _wall_values(blast: Blast) -> dict[str, float]:
    return {f"c_pe_{z}": external("wall", z, blast.h / blast.d, blast.cladding.loaded_area)[LOW] for z in "DE"}


def _facades(blast: Blast) -> list[Facade]:
    """Its own, and for the first building those that the project adds."""
    is_first = not blast.roofs or 0 in blast.roofs
    every = blast.envelope.facades
    return [each for each in every if (is_first if each.roof is None else each.roof in blast.roofs)]


def _walls(blast: Blast) -> Iterator[_Zoned]:
    for facade in _facades(blast):
        zones = wall_zones(facade, blast)
        yield _Zoned(blast, zones, facade.under(patches(zones, SIDEWAYS)), facade.normal, "wall")


def _roofs(blast: Blast) -> Iterator[_Zoned]:
    for group in blast.groups:
        parapet = _least_parapet(group, blast)
        for roof in group:
            zones = roof_zones(roof, group, blast, parapet)
            side = "flat" if is_flat(roof) else "leeward" if is_leeward(roof, group, blast.towards) else "windward"
            yield _Zoned(blast, zones, roof.under(patches(zones, blast.towards)), roof.plane.normal, side)


def _least_parapet(group: Sequence[Deck], blast: Blast) -> float:
    envelope = blast.envelope
    own = [edge for edge in envelope.edges if edge.is_exposed and envelope.roofs[edge.roof] in group]
    return min((edge.parapet for edge in own if edge.outwards @ blast.towards < -SQUARE_ON), default=0.0)


def _friction(blast: Blast) -> Iterator[LoadCase]:
    """7.5 (3): on the roof and the side walls, beyond the lesser of 2b and 4h."""
    beyond = min(2 * blast.b, 4 * blast.h)
    if blast.d <= beyond:
        return
    yield from blast.roof_friction(beyond, faces=1)
    for facade in _facades(blast):
        along = float(facade.heading @ blast.towards)
        if abs(along) > SQUARE_ON:
            start = (blast.front + beyond - facade.offset * (facade.outwards @ blast.towards)) / along
            patch = boxes(SIDEWAYS, start, np.sign(along) * FAR, -FAR, FAR)
            drag = FRICTION[blast.cladding.roughness] * blast.q_p * blast.forwards
            yield blast.envelope.pressing(facade.under(patch), drag, facade.normal)
