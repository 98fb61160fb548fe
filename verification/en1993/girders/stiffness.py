"""How much more a beam deflects than its gross section does: in class 4, EN 1993-1-5 E.2, and with long cuts."""

import math
from functools import lru_cache

import numpy as np

from analysis.model.arrays import Floats, Ints
from analysis.model.section import Section
from verification.en1993.cuts.notches import Notches
from verification.en1993.part1_3.layout import folded
from verification.en1993.part1_3.properties import stiffness_share
from verification.en1993.part1_5.effective_widths import flat_parts, ineffective_strip
from verification.en1993.steel_frame import SteelFrame
from verification.sheets import given
from verification.sheets.units import MPA

STRESS_STEP_MPA = 5
"""Stresses are rounded up to this, so that like girders share their effective sections. Numerical."""
EFFECTIVE_SHARE = 1 - 1e-6
"""A section that keeps this share of its modulus is fully effective, but for round-off."""
PEAK_RATIO = 1.28
"""A soft place in the middle of a uniformly loaded span adds this many times as much to its sag as to its energy."""


@lru_cache(4096)
def effective_inertia(section: Section, stress_MPa: float, *, sagging: bool) -> float:
    """Iy of what is effective under this greatest compression, with the slenderness of (4.4)."""
    if cold_formed := folded(section):
        return section.Iy * stiffness_share(cold_formed, stress_MPa * MPA, sagging=sagging)
    flats, side = flat_parts(section), 1 if sagging else -1
    epsilon, area, first, second = given("epsilon", math.sqrt(235 / stress_MPa)), section.A, 0.0, section.Iy
    for parts in (flats.top if sagging else flats.bottom, flats.webs):
        neutral = first / area
        for part in parts:
            low, high = part.start[1], part.end[1]
            _, _, near, far = ineffective_strip(part, side * (low - neutral), side * (high - neutral), epsilon, "My")
            lost, level = (far - near) * float(part.c) * float(part.t), low + (near + far) / 2 * (high - low)
            area, first = area - lost, first - lost * level
            second -= lost * (level**2 + ((far - near) * (high - low)) ** 2 / 12)
    return second - first**2 / area


class SoftBeams:
    """The bars of a frame whose plates buckle locally in bending, or that have long cuts."""

    def __init__(self, steel: SteelFrame, notches: Notches) -> None:
        self.cuts = {bar: own for bar in notches.cuts if (own := notches.long_cuts(bar))}
        stations = steel.stations_of(np.array(steel.bars))
        s = steel.properties(stations)
        least = np.minimum(s.effective.W_sagging.array, s.effective.W_hogging.array)
        reduced = stations[(least < EFFECTIVE_SHARE * s.W_el_y.array) & (s.webs.count > 0)]
        self.steel, self.reduced = steel, np.zeros(len(steel.owner), bool)
        self.reduced[stations] = [bool(folded(steel.sections[k])) for k in stations.tolist()]
        self.reduced[reduced] = True

    def _flexibility(self, station: int, M_y: float) -> float:
        """Igr/Ieff."""
        section = self.steel.sections[station]
        stress = M_y * section.outline.bounds[3 if M_y < 0 else 1] / -section.Iy / MPA
        if not self.reduced[station] or stress <= 0:
            return 1.0
        rounded = STRESS_STEP_MPA * math.ceil(stress / STRESS_STEP_MPA)
        return section.Iy / effective_inertia(section, rounded, sagging=M_y < 0)

    def softening(self, stations: Ints, combination: int) -> float:
        """The factor on the deflection along these stations: their mean Igr/Ieff, weighted by the bending energy."""
        if not self.reduced[stations].any() and self.cuts.keys().isdisjoint(self.steel.owner[stations].tolist()):
            return 1.0
        steel, response = self.steel, self.steel.solved.response
        bars = np.unique(steel.owner[stations])
        forces = np.nan_to_num(response.forces(bars, np.array([combination])))
        M_y: Floats = forces[0, np.searchsorted(steel.stations_of(bars), stations), 4]
        steps = np.abs(np.diff(response.x[stations])) * (np.diff(steel.owner[stations]) == 0)
        energy = M_y**2 / [steel.sections[k].Iy for k in stations] * (np.append(steps, 0) + np.append(0, steps))
        ratios = [self._flexibility(*each) for each in zip(stations.tolist(), M_y.tolist(), strict=True)]
        added = 0.0
        for bar in self.cuts.keys() & bars.tolist():
            own = np.flatnonzero(steel.owner[stations] == bar)
            own = own[np.argsort(stations[own])]
            x, density = response.x[stations[own]], M_y[own] ** 2 / steel.sections[stations[own[0]]].Iy
            for at, length, ratio in self.cuts[bar]:
                along = np.interp(at + length * np.linspace(-0.5, 0.5, 5), x, density, 0, 0)
                added += PEAK_RATIO * (ratio - 1) * length * float(along.mean())
        return float((energy @ ratios + 2 * added) / energy.sum()) if energy.any() else 1.0
