"""The rows of bolt holes in a bar, and what they leave of its area and its moduli."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.building import BoltHole
from analysis.model.section import Section
from analysis.sections import section_at
from verification.en1993.girders.bearings import solid_ends
from verification.en1993.steel_frame import SteelFrame

SAME_ROW_M = 0.01
"""Holes this near along the bar lie in one cross-section. Judgement."""
GREATEST_PITCH_M = 0.2
"""Of bolts that carry a member's end together, EN 1993-1-8 table 3.3."""


class HoleRow(NamedTuple):
    """The `holes` (y, z, area) of one section, `at` a distance along a bar.

    The bolts before it leave it a `share` of the axial force. `deducted` is the area that holes take there, straight or
    zigzag. `beta` is set at the end of an angle that is bolted by one leg: what it keeps of the net section's strength.
    """

    at: float
    holes: tuple[tuple[float, float, float], ...]
    share: float
    deducted: float
    beta: float = 0.0


def _zigzag(section: Section, holes: Floats) -> Floats:
    """For each hole (x, y, z, area) of a flat or an angle, the most that a line through it deducts, 6.2.2.2(4)."""
    across = holes[:, 2] - holes[:, 1]
    order, t, best = np.argsort(across), min(section.tw, section.b), []
    for own in (order, order[::-1]):
        chain = holes[:, 3].copy()
        for count, k in enumerate(own[1:].tolist(), 1):
            s, p = holes[own[:count], 0] - holes[k, 0], np.abs(across[own[:count]] - across[k])
            gains = np.where(p > SAME_ROW_M, chain[own[:count]] - t * s**2 / (4 * np.maximum(p, SAME_ROW_M)), 0)
            chain[k] += max(gains.max(), 0)
        best.append(chain)
    return np.asarray(best[0] + best[1] - holes[:, 3])


def _one_leg(section: Section, holes: Floats) -> float:
    """Nu,Rd γM2/(Anet fu) of an angle with one line of bolts, EN 1993-1-8 3.10.3; zero for any other end."""
    if section.shape != "angle" or np.ptp(holes[:, 1:3], axis=0).max() > SAME_ROW_M:
        return 0.0
    (_, y, z, area), (left, _, right, top), t = holes[0], section.outline.bounds, section.tw
    e_2, own, other = (top - z, section.h, section.b) if y < left + t else (right - y, section.b, section.h)
    if len(holes) == 1:
        return float((2 * e_2 * t - area) / (section.A - area))
    pitch = np.ptp(holes[:, 0]) / (len(holes) - 1) / (area / t)
    beta = np.interp(pitch, (2.5, 5), (0.4 if len(holes) == 2 else 0.5, 0.7))
    return float(beta * (1 - max(other - own, 0) * t / (section.A - area)))


def rows_of(steel: SteelFrame, bar: int, found: Sequence[tuple[float, BoltHole]]) -> Iterator[HoleRow]:
    """The bolts of a group at an end take the axial force out in equal parts."""
    line = steel.solved.frame.bars[bar].line
    holes = np.array([(at, hole.y, hole.z, hole.area) for at, hole in found])
    holes[:, 2] -= line.drift_at(holes[:, 0])
    start, end = solid_ends(steel, bar)
    for group in np.split(holes, np.flatnonzero(np.diff(holes[:, 0]) > GREATEST_PITCH_M) + 1):
        x, section = group[:, 0], section_at(line, float(group[0, 0]))
        at_start, at_end = x[0] - start < GREATEST_PITCH_M, end - x[-1] < GREATEST_PITCH_M
        staggered = _zigzag(section, group) if section.shape in ("rectangle", "angle") else group[:, 3]
        beta = _one_leg(section, group) if at_start != at_end else 0.0
        for row in np.split(np.arange(len(x)), np.flatnonzero(np.diff(x) > SAME_ROW_M) + 1):
            share = 1.0 if at_start == at_end else (row[-1] + 1 if at_start else len(x) - row[0]) / len(x)
            own = tuple((round(y, 4), round(z, 4), round(area, 7)) for _, y, z, area in group[row].tolist())
            yield HoleRow(float(x[row].mean()), own, share, max(group[row, 3].sum(), staggered[row].max()), beta)


def _lost(section: Section, holes: Floats, across: int, side: int, strength: float) -> tuple[Floats, Floats]:
    """The areas that do not count on the side in tension, and their distances from the axis; 6.2.5(4) and (5)."""
    bounds, levels = np.reshape(section.outline.bounds, (2, 2)), side * holes[:, across]
    flange = (section.tf if side > 0 else section.tf2) * (across == 1 and section.shape in ("I", "channel", "rhs"))
    edge = abs(bounds[int(side > 0), across])

    def excess(inner: float) -> float:
        """By how much what lies beyond a level fails (6.16)."""
        box = bounds.copy()
        box[int(side < 0), across] = side * inner
        whole, drilled = (section.outline & shapely.box(*box.ravel())).area, holes[levels > inner, 2].sum()
        return max(whole - min(strength * (whole - drilled), whole), 0.0) if drilled else 0.0

    in_web = (levels > 0) & (levels <= edge - flange)
    of_flange = excess(edge - flange) if flange else 0.0
    of_web = min(max(excess(0) - of_flange, 0), holes[in_web, 2].sum())
    shares = holes[in_web, 2] / max(holes[in_web, 2].sum(), SAME_ROW_M**4)
    return np.append(of_web * shares, of_flange), np.append(levels[in_web], edge - flange / 2)


@lru_cache(4096)
def moduli_left(section: Section, holes: tuple[tuple[float, float, float], ...], strength: float) -> Floats:
    """(axis y or z, tension on the negative or the positive side, plastic or elastic): the share of W that is left.

    `strength` is 0.9 fu γM0/(fy γM2), by which a net area exceeds its yield.
    """
    left, bounds = np.ones((2, 2, 2)), np.reshape(section.outline.bounds, (2, 2))
    for axis, (across, inertia, W_pl) in enumerate(((1, section.Iy, section.Wpl_y), (0, section.Iz, section.Wpl_z))):
        ends = bounds.copy()
        ends[:, across] = 0
        width = max((section.outline & shapely.LineString(ends)).length, section.tw)
        for k, side in enumerate((-1, 1)):
            areas, levels = _lost(section, np.array(holes), across, side, strength)
            if lost := areas.sum():
                edge, shift = abs(bounds[k, across]), areas @ levels / (section.A - lost)
                net = inertia - areas @ levels**2 - (section.A - lost) * shift**2
                elastic = min(net / (edge + shift) / (inertia / np.abs(bounds[:, across]).max()), 1)
                left[axis, k] = 1 - (areas @ levels + lost**2 / (4 * width)) / W_pl, elastic
    return left
