"""Finds the cylindrical roofs of EN 1991-1-3 5.3.5 among the planes of a roof."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.load_paths.deck import LEVEL_DEG, Deck, gradient_of
from analysis.load_paths.planar import across, extent
from analysis.model.arrays import Floats

FEWEST_SLOPES = 5
"""A roof that bends one way through this many slopes is curved; one of four is a mansard. Judgement."""
STEEPEST_DEG = 60.0
"""No snow lies where the roof is steeper, (5.4)."""
_LEVEL_GRADIENT = gradient_of(LEVEL_DEG)


@dataclass(frozen=True, eq=False)
class Barrel:
    """The roofs with these numbers curve along `direction`, with the rise `h` over the width `b`.

    Snow lies between the two `limits` along it.
    """

    roofs: Sequence[int]
    direction: Floats
    h: float
    b: float
    limits: tuple[float, float]


def barrels(roofs: Sequence[Deck], group: Sequence[int]) -> Iterator[Barrel]:
    """Each run of the `group`'s slopes, from eaves or valley to the next, that rises and then falls ever more."""
    steepest = max((roofs[k].plane.gradient for k in group), key=lambda gradient: round(float(gradient @ gradient), 6))
    if len(group) < FEWEST_SLOPES or not steepest.any():
        return
    direction = steepest / np.linalg.norm(steepest)
    slopes = [k for k in group if abs(roofs[k].plane.gradient @ across(direction)) < _LEVEL_GRADIENT]
    slopes.sort(key=lambda k: round(sum(extent(roofs[k].outline, direction)), 3))
    rises = np.array([roofs[k].plane.gradient @ direction for k in slopes])
    for run in np.split(np.arange(len(slopes)), np.flatnonzero(np.diff(rises) > _LEVEL_GRADIENT) + 1):
        count = 1 + (np.diff(rises[run]) < -_LEVEL_GRADIENT).sum()
        if count >= FEWEST_SLOPES and rises[run[0]] > 0 > rises[run[-1]]:
            own = [slopes[k] for k in run]
            extents = np.array([extent(roofs[k].outline, direction) for k in own])
            widths = np.diff(np.maximum.accumulate(extents[:, 1]), prepend=extents[0, 0])
            h, b = np.abs(rises[run]) @ widths / 2, widths.sum()
            if snowy := [roofs[k].outline for k in own if roofs[k].plane.pitch <= STEEPEST_DEG]:
                yield Barrel(own, direction, float(h), float(b), extent(snowy, direction))
