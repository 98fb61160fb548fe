"""Turns pressures on cells into loads along their carriers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.load_paths.bars import concatenated
from analysis.load_paths.cells import LOST, Cells
from analysis.load_paths.planar import (
    ROUND_OFF_M,
    ROUND_OFF_SHARE,
    Polygons,
    across,
    extents,
    integrals,
    overlaps,
    polygons,
)
from analysis.model.arrays import Bools, Floats, Ints

OVERHANG_BACKSPAN_RATIO = 2.0
"""A longer overhang is not balanced by its backspan, and the nearer support takes all its load. Judgement."""


@dataclass(frozen=True, eq=False)
class Shares:
    """Loads of one direction on targets, from `start` to `end`, or at a point where the two are equal.

    Each varies linearly, and its two `values` have the total force as their mean. `source` is the patch it came from.
    `arm` is how far off the target the load lies, in plan, where no backspan balances that.
    It comes from the direction `towards`, in plan; that is zero for a load which stands over its target.
    Once they are `accounted`, those that go to the ground or are lost have their level as `start` and `end`.
    """

    target: Ints
    start: Floats
    end: Floats
    values: Floats
    source: Ints
    arm: Floats = field(default_factory=lambda: np.zeros((0, 2)))

    towards: Floats = field(default_factory=lambda: np.zeros((0, 2)))

    def __post_init__(self) -> None:
        for name in ("arm", "towards"):
            if not len(getattr(self, name)):
                object.__setattr__(self, name, np.zeros((len(self.target), 2)))

    @classmethod
    def joined(cls, parts: Sequence["Shares"]) -> "Shares":
        empty = cls(np.zeros(0, np.intp), np.zeros(0), np.zeros(0), np.zeros((0, 2)), np.zeros(0, np.intp))
        return concatenated([empty, *parts])

    @classmethod
    def even(cls, target: Ints, start: Floats, end: Floats, force: Floats, source: Ints) -> "Shares":
        return cls(target, start, end, np.column_stack([force, force]), source)

    @property
    def force(self) -> Floats:
        return np.asarray(self.values.mean(axis=1))

    def only(self, chosen: Bools) -> "Shares":
        return Shares(*(getattr(self, each.name)[chosen] for each in fields(self)))

    def on_bars(self, bars: int) -> "Shares":
        """Those on the frame, which has this many bars."""
        return self.only((self.target >= 0) & (self.target < bars))

    def times(self, factors: Floats) -> "Shares":
        """Scaled by a factor for each source."""
        return replace(self, values=self.values * factors[self.source, None])

    def accounted(self, generated: Floats, levels: Floats) -> "Shares":
        """With what they lack of the force `generated` at each source as lost. The sources lie at these levels."""
        missing = generated - np.bincount(self.source, self.force, len(generated))
        short = np.flatnonzero(np.abs(missing) > ROUND_OFF_SHARE * np.abs(generated))
        lost = Shares.even(np.full(len(short), LOST), levels[short], levels[short], missing[short], short)
        start, end = (np.where(self.target < 0, levels[self.source], at) for at in (self.start, self.end))
        return Shares.joined([replace(self, start=start, end=end), lost])

    def summing_to(self, totals: Floats) -> "Shares":
        """Scaled so that each source that has any share passes on its total."""
        sums = np.bincount(self.source, self.force, len(totals))
        return self.times(totals / np.where(sums == 0, 1.0, sums))


def distribute(cells: Cells, patches: Polygons | BaseGeometry, pressures: Floats | None = None) -> Shares:
    """The shares of a pressure p0 + p1 x + p2 y on each patch, or of a unit pressure."""
    parts, whole = polygons(patches)
    pieces, cell, part = overlaps(cells.polygon, parts)
    if not len(pieces):
        return Shares.joined([])
    patch = whole[part]
    force, centre = integrals(pieces, np.tile([1.0, 0, 0], (len(patch), 1)) if pressures is None else pressures[patch])
    span = cells.span[cell]
    along = across(span)
    u = np.column_stack([*extents(pieces, along), (centre * along).sum(axis=1)])
    ends = cells.carriers.ends[cells.pair[cell]]
    ends_u, ends_v = np.einsum("nsei,ni->nse", ends, along), np.einsum("nsei,ni->nse", ends, span)
    fractions = (u[:, None] - ends_u[..., :1]) / np.diff(ends_u)
    levels = ends_v[..., 0] + fractions[..., 2] * np.diff(ends_v)[..., 0]
    distance, gap = (centre * span).sum(axis=1) - levels[:, 0], levels[:, 1] - levels[:, 0]
    second = _lever(distance, gap)
    arm = (distance - second * gap)[:, None] * span
    towards = np.sign([distance, distance - gap])[..., None] * span
    sides = [
        _along_carrier(cells, cells.pair[cell, side], fractions[:, side], force * share, patch, arm, towards[side])
        for side, share in enumerate((1 - second, second))
    ]
    shares = Shares.joined(sides)
    return shares.only(shares.force != 0)


def traced(
    cells: Cells, patches: Polygons | BaseGeometry, level: Callable[[Floats], Floats], pressures: Floats | None = None
) -> Shares:
    """As `distribute`, accounted against area times pressure. `level` gives that of points in the cells' plane."""
    parts, whole = polygons(patches)
    if not len(parts):
        return Shares.joined([])
    forces, _ = integrals(parts, np.tile([1.0, 0, 0], (len(parts), 1)) if pressures is None else pressures[whole])
    levels = np.zeros(whole.max() + 1)
    levels[whole] = level(shapely.get_coordinates(shapely.centroid(parts)))
    return distribute(cells, patches, pressures).accounted(np.bincount(whole, forces).astype(float), levels)


def _lever(distance: Floats, gap: Floats) -> Floats:
    """The share of the second of two supports; where they are too close to resist the moment, the nearer takes all."""
    share = distance / np.where(np.abs(gap) > ROUND_OFF_M, gap, np.inf)
    return np.where(np.abs(share - 0.5) <= OVERHANG_BACKSPAN_RATIO + 0.5, share, share.clip(0, 1))


def _along_carrier(
    cells: Cells, carrier: Ints, fractions: Floats, force: Floats, source: Ints, arm: Floats, towards: Floats
) -> Shares:
    """`fractions` of each carrier's length: the two limits of the load, and its centroid."""
    target, at = cells.carriers.target[carrier], cells.carriers.at[carrier]
    centroid = fractions[:, 2]
    low, high = np.sort(fractions[:, :2], axis=1).clip(0, 1).T
    spread = (target[:, 0] == target[:, 1]) & (centroid > low) & (centroid < high)
    # A linear load keeps its sign only while its centroid lies in the middle third.
    low, high = np.maximum(low, 3 * centroid - 2 * high), np.minimum(high, 3 * centroid - 2 * low)
    skew = 6 * (centroid - low) / np.where(spread, high - low, 1.0) - 3
    places = at[:, :1] + np.column_stack([low, high]) * np.diff(at)
    skew *= np.sign(np.diff(at)[:, 0])
    values = force[:, None] * np.column_stack([1 - skew, 1 + skew])
    lines = Shares(target[:, 0], places.min(axis=1), places.max(axis=1), values, source, arm, towards)
    far = _lever(centroid, np.ones(len(centroid)))
    points = [
        Shares.even(target[:, end], at[:, end], at[:, end], force * share, source).only(~spread)
        for end, share in enumerate((1 - far, far))
    ]
    return Shares.joined([lines.only(spread), *points])
