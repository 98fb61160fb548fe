"""Where a flange changes its direction, and so turns a part of its force into the web."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analysis.model.arrays import Floats
from verification.en1993.girders.bearings import solid_ends
from verification.en1993.girders.stiffeners import SKEW_DEG
from verification.en1993.section import SteelSection
from verification.en1993.steel_frame import SteelFrame

LEAST_KINK_DEG = 0.5
"""A smaller kink is a camber or the round-off of a measured section, and turns under 1 % of the force. Judgement."""
SHORTEST_SLOPE_SHARE = 0.5
"""Of the depth. A shorter stretch of a profile is a step or a skew end, and no slope of a flange. Judgement."""
HAUNCH_SHARE = 0.5
"""Of the force in a flange, what turns into a haunch welded under it. The rest runs straight on. Judgement."""


class FlangeKink(NamedTuple):
    """A flange in tension, `at` a distance along its bar, presses this `share` of its force into the web.

    One in compression presses where the share is negative.
    """

    at: float
    on_top: bool
    share: float


def _kink(at: float, on_top: bool, turn: float, share: float = 1.0) -> Iterator[FlangeKink]:
    """Of a flange that turns towards +z by an angle."""
    if abs(turn) > math.radians(LEAST_KINK_DEG):
        yield FlangeKink(at, on_top, share * 2 * math.sin(turn / 2) * (-1 if on_top else 1))


def _of_tapers(steel: SteelFrame, bar: int) -> Iterator[FlangeKink]:
    line = steel.solved.frame.bars[bar].line
    x, depths = np.array([(x, section.h) for x, section in line.profile]).T
    in_steel = np.diff(np.clip(x, *solid_ends(steel, bar)))
    slopes = np.flatnonzero(in_steel > SHORTEST_SLOPE_SHARE * np.minimum(depths[:-1], depths[1:])).tolist()
    for on_top in (True, False):
        faces = line.drift_at(x) + [section.outline.bounds[3 if on_top else 1] for _, section in line.profile]
        angles = np.arctan2(np.diff(faces), np.diff(x))
        for one, other in pairwise(slopes):
            haunched = any(section.haunch for _, section in line.profile[one : other + 2])
            share = HAUNCH_SHARE if haunched else 1.0
            yield from _kink(float(x[one + 1] + x[other]) / 2, on_top, angles[other] - angles[one], share)


def _of_bends(steel: SteelFrame, bar: int) -> Iterator[FlangeKink]:
    """Where the same element goes on in another direction. A knee, or a kink between two elements, is a joint."""
    attached, bars = steel.restraints.attached, steel.solved.frame.bars
    for row in (attached.first[bar], attached.first[bar + 1] - 1):
        other = steel.restraints.onward[row]
        if other >= 0 and bars[attached.bar[other]].element == bars[bar].element:
            along, _, up = attached.axes[row] @ attached.axes[other, 0] * attached.inward[other]
            turn = math.atan2(up, abs(along))
            for on_top in (True, False) if abs(turn) < math.radians(2 * SKEW_DEG) else ():
                yield from _kink(float(attached.at[row]), on_top, turn)


def kinks_of(steel: SteelFrame, bar: int) -> Iterator[FlangeKink]:
    if len(steel.solved.frame.bars[bar].line.profile) > 2:
        yield from _of_tapers(steel, bar)
    yield from _of_bends(steel, bar)


def flange_force(s: SteelSection, forces: Floats, *, on_top: bool) -> Floats:
    """The tension in a flange up to its yield, by the elastic stresses, raised as a class 4 section raises them."""
    flange, N, M_y = s.top if on_top else s.bottom, forces[..., 0], forces[..., 4]
    W_eff = np.where(M_y < 0, s.effective.W_sagging.array, s.effective.W_hogging.array)
    level = flange.z.array - np.sign(flange.z.array) * flange.t.array / 2
    stress = N / s.A.array + M_y * level / s.I_y.array * s.W_el_y.array / W_eff
    return np.asarray(np.clip(stress, -s.f_y.array, s.f_y.array) * flange.b.array * flange.t.array)
