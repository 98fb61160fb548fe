"""Effective sections of class 4, EN 1993-1-5 4.3 and 4.4."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.section import Section

REFERENCE_STRENGTH = 235e6
SHELL_QUALITY = 25.0
"""Q of fabrication class B, EN 1993-1-6 table D.2."""


class FlatPart(NamedTuple):
    """A flat part of a section between two points (y, z). An outstand's free edge is at `end`."""

    start: tuple[float, float]
    end: tuple[float, float]
    t: float
    outstand: bool

    @property
    def width(self) -> float:
        return math.dist(self.start, self.end)

    def strip(self, near: float, far: float) -> "FlatPart":
        """The part between two shares of the way from `start` to `end`."""
        (y, z), (dy, dz) = self.start, np.subtract(self.end, self.start)
        return self._replace(start=(y + near * dy, z + near * dz), end=(y + far * dy, z + far * dz))


class Effective(NamedTuple):
    """What is left of a section: its area, its centroid (y, z), and its second moments (Iz, Iy) about that."""

    area: float
    centroid: Floats
    inertia: Floats


def epsilon(fy: float) -> float:
    return math.sqrt(REFERENCE_STRENGTH / fy)


def internal_buckling_factor(psi: float) -> float:
    """kσ, table 4.1."""
    if psi >= 0:
        return 8.2 / (1.05 + psi)
    return 7.81 - 6.29 * psi + 9.78 * psi**2 if psi > -1 else 5.98 * (1 - max(psi, -3)) ** 2


def outstand_buckling_factor(psi: float, tip_governs: bool) -> float:
    """kσ, table 4.2. `tip_governs` where the free edge is the more compressed."""
    if tip_governs:
        return 0.57 - 0.21 * max(psi, -3) + 0.07 * max(psi, -3) ** 2
    return 0.578 / (psi + 0.34) if psi >= 0 else 1.7 - 5 * max(psi, -1) + 17.1 * max(psi, -1) ** 2


def plate_slenderness(width_ratio: float, k_sigma: float, fy: float) -> float:
    return width_ratio / (28.4 * epsilon(fy) * math.sqrt(k_sigma))


def internal_reduction(slenderness: float, psi: float) -> float:
    """ρ, (4.2)."""
    psi = max(psi, -3)
    stocky = slenderness <= 0.5 + math.sqrt(0.085 - 0.055 * psi)
    return 1.0 if stocky else (slenderness - 0.055 * (3 + psi)) / slenderness**2


def outstand_reduction(slenderness: float) -> float:
    """ρ, (4.3)."""
    return 1.0 if slenderness <= 0.748 else min((slenderness - 0.188) / slenderness**2, 1.0)


def compressed_outstand_reduction(width_ratio: float, fy: float) -> float:
    """ρ of an outstand in uniform compression, the least that any flat part so slender can have."""
    return outstand_reduction(plate_slenderness(width_ratio, outstand_buckling_factor(1.0, True), fy))


def tube_reduction(d: float, t: float, fy: float, modulus: float) -> float:
    """χ of a thin tube in meridional compression, EN 1993-1-6 8.5.2 and D.1.2, with the least Cx of a long one."""
    radius = (d - t) / 2
    slenderness = math.sqrt(fy / (0.605 * modulus * 0.6 * t / radius))
    alpha = 0.62 / (1 + 1.91 * (math.sqrt(radius / t) / SHELL_QUALITY) ** 1.44)
    plastic_limit = math.sqrt(alpha / 0.4)
    if slenderness >= plastic_limit:
        return float(alpha / slenderness**2)
    return min(1 - 0.6 * (slenderness - 0.2) / (plastic_limit - 0.2), 1.0)


def plates(section: Section) -> tuple[list[FlatPart], list[FlatPart], list[FlatPart]]:
    """The flat parts of the top flange, the webs and the bottom flange, with the widths of EN 1993-1-1 table 5.2.

    A tee's stem counts as its bottom flange. Only I, channel, tee and box sections are made of such parts.
    """
    left, bottom, right, top = section.outline.bounds
    b, tw, tf, r, b2, tf2 = section.b, section.tw, section.tf, section.r, section.b2, section.tf2
    upper, lower, root = top - tf / 2, bottom + tf2 / 2, tw / 2 + r

    def flange(width: float, z: float, t: float) -> list[FlatPart]:
        return [FlatPart((side * min(root, 0.49 * width), z), (side * width / 2, z), t, True) for side in (-1, 1)]

    def web(y: float, corner: float) -> FlatPart:
        return FlatPart((y, bottom + tf2 + corner), (y, top - tf - corner), tw, False)

    if section.shape == "I":
        return flange(b, upper, tf), [web(0, r)], flange(b2, lower, tf2)
    if section.shape == "tee":
        return flange(b, upper, tf), [], [FlatPart((0, top - tf - r), (0, bottom), tw, True)]
    if section.shape == "channel":
        first, second = ([FlatPart((min(left + tw + r, right - tf), z), (right, z), tf, True)] for z in (upper, lower))
        return first, [web(left + tw / 2, r)], second
    corner = 0.0 if section.fabrication == "welded" else tw / 2
    first, second = ([FlatPart((left + tw + corner, z), (right - tw - corner, z), tf, False)] for z in (upper, lower))
    return first, [web(y, corner) for y in (left + tw / 2, right - tw / 2)], second


def ineffective_strip(plate: FlatPart, at_start: float, at_end: float, fy: float) -> FlatPart:
    """The part of a plate that carries nothing under these edge stresses, compression positive; tables 4.1, 4.2."""
    greater, lesser = max(at_start, at_end), min(at_start, at_end)
    if greater <= 0:
        return plate.strip(0, 0)
    psi, end_governs = lesser / greater, at_end >= at_start
    compressed = 1 / (1 - min(psi, 0))
    if plate.outstand:
        k_sigma = outstand_buckling_factor(psi, end_governs)
        lost = compressed * (1 - outstand_reduction(plate_slenderness(plate.width / plate.t, k_sigma, fy)))
        outer = 1.0 if end_governs else compressed
        return plate.strip(outer - lost, outer)
    rho = internal_reduction(plate_slenderness(plate.width / plate.t, internal_buckling_factor(psi), fy), psi)
    near = rho * compressed * (2 / (5 - psi) if psi >= 0 else 0.4)
    far = near + compressed * (1 - rho)
    return plate.strip(1 - far, 1 - near) if end_governs else plate.strip(near, far)


def _without(section: Section, strips: Sequence[FlatPart]) -> Effective:
    area, first, second = section.A, np.zeros(2), np.array([section.Iz, section.Iy])
    for strip in strips:
        lost, middle = strip.width * strip.t, np.add(strip.start, strip.end) / 2
        area -= lost
        first -= lost * middle
        second -= lost * (middle**2 + np.subtract(strip.end, strip.start) ** 2 / 12)
    return Effective(area, first / area, second - first**2 / area)


def _strips(parts: Sequence[FlatPart], stress: Callable[[tuple[float, float]], float], fy: float) -> list[FlatPart]:
    return [ineffective_strip(plate, stress(plate.start), stress(plate.end), fy) for plate in parts]


def in_compression(section: Section, fy: float) -> Effective:
    """The effective section under uniform compression, 4.3(3)."""
    return _without(section, _strips([plate for part in plates(section) for plate in part], lambda _: 1.0, fy))


def effective_modulus(section: Section, fy: float, across: int, side: float) -> float:
    """Weff to the farther fibre, 4.3(4), where coordinate `across` (0 for y, 1 for z) is compressed on that `side`.

    By 4.4(3) the stresses in the webs are those of the section with its flanges already reduced.
    """
    parts = [plate for part in plates(section) for plate in part]
    flanges = [plate for plate in parts if plate.start[across] == plate.end[across]]
    lost = _strips(flanges, lambda point: side * point[across], fy)
    axis = float(_without(section, lost).centroid[across])
    webs = [plate for plate in parts if plate not in flanges]
    left = _without(section, lost + _strips(webs, lambda point: side * (point[across] - axis), fy))
    edges = np.array(section.outline.bounds[across::2])
    return float(left.inertia[across] / np.abs(edges - left.centroid[across]).max())
