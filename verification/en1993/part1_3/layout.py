"""What each flat of a cold-formed section is to EN 1993-1-3: internal, an outstand, a lip, or of no account."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from analysis.model.section import Section
from analysis.sections.midline import Midline, cross, is_parallel, midline

Support: TypeAlias = Literal["internal", "outstand", "lip", "ignored"]

FOLDED_SHAPES = ("zed", "lipped-channel", "sigma", "hat")
THIN_CHANNEL_M = 0.003
"""A thinner channel is cold-formed, whatever the model calls it: none is rolled so thin. Judgement."""
ZINC_M = 4e-5
"""The usual coating of 275 g/m², 3.2.4(3). It is always taken off, since a model seldom tells of one."""
LEAST_LIP_SHARE, LEAST_RETURN_SHARE = 0.2, 0.1
"""Of the flange's width. A shorter lip, or return of a lip, is ignored, 5.2(2)."""
LIP_SKEW_DEG = 46.0
"""A lip stands within 45° of square to its flange, 5.5.3.2(1); one more allows for the drawing's rounding."""
FLANGE_LIMITS, LIP_LIMIT, WEB_LIMIT = (50, 60, 90), 50, 500
"""The greatest width over thickness, table 5.1: of a flange with no lip, one and two; of a lip; and of a web."""
SHARP_RATIO, SHARP_SHARE = 5, 0.1
"""A corner is as good as sharp if its radius is within this many thicknesses and this share of the flats, 5.1(3)."""
PLANE_RATIO = 2.0
"""A flat between two folds makes them two stiffeners if it is this many times as wide as they are deep. Judgement."""
ROUND_OFF_RATIO = 1.001
"""A proportion is beyond its limit only by this factor, so that one on the limit stays within it."""


class Flat(NamedTuple):
    """From the point `root` to the point `tip`, which is the farther from the base. A lip stiffens a `flange`."""

    name: str
    root: int
    tip: int
    support: Support
    flange: float = 0.0


class Fold(NamedTuple):
    """A stiffener: the `corners` that move together, square to the `wall` between two points, root first."""

    name: str
    corners: tuple[int, ...]
    wall: tuple[int, int]
    at_edge: bool


@dataclass(frozen=True, eq=False)
class FoldedSection:
    """`t` is the steel core's thickness. `slender` names what lies beyond the proportions of table 5.1."""

    line: Midline
    t: float
    flats: tuple[Flat, ...]
    stiffeners: tuple[Fold, ...]
    slender: tuple[str, ...]

    def developed(self, first: int, last: int) -> float:
        """The width of strip between two points."""
        return float(self.line.widths[min(first, last) : max(first, last)].sum())

    @property
    def base(self) -> tuple[int, int]:
        return self.line.bounds[self.line.base], self.line.bounds[self.line.base + 1]

    @property
    def rounding(self) -> float:
        """δ of (5.1d), or zero where the corners count as sharp."""
        line = self.line
        if line.radii.max() <= min(SHARP_RATIO * self.t, SHARP_SHARE * line.widths[1:-1].min()):
            return 0.0
        return float(0.43 * line.radii @ np.abs(line.turns) / (math.pi / 2) / line.widths.sum())


def _folds(line: Midline, name: str, points: list[int]) -> Iterator[Fold]:
    """The intermediate stiffeners of the wall through these points."""
    origin, wall = line.points[points[0]], line.points[points[-1]] - line.points[points[0]]
    corners: list[int] = []
    for at, onward in pairwise(points[1:]):
        corners.append(at)
        flat = line.points[onward] - line.points[at]
        depth = abs(cross(wall, line.points[at] - origin)) / np.hypot(*wall)
        if onward == points[-1] or (is_parallel(flat, wall) and np.hypot(*flat) > PLANE_RATIO * depth):
            yield Fold(f"{name}{points.index(corners[0])}", tuple(corners), (points[0], points[-1]), at_edge=False)
            corners = []


def _internal(name: str, points: list[int]) -> list[Flat]:
    numbers = range(1, len(points)) if len(points) > 2 else ("",)
    return [Flat(f"{name}{n}", a, b, "internal") for n, a, b in zip(numbers, points, points[1:], strict=False)]


def _side(line: Midline, bounds: tuple[int, ...], number: int) -> tuple[list[Flat], list[Fold], list[str]]:
    """The flange and its lips, between these bounds of walls from the base outwards."""
    step, hat, t = 1 if bounds[1] > bounds[0] else -1, line.shape == "hat", line.t
    points = list(range(bounds[0], bounds[-1] + step, step))
    flange, walls = points[: points.index(bounds[1]) + 1], np.diff(line.points[list(bounds)], axis=0)
    b, c, d = (*np.hypot(*walls.T).tolist(), 0.0, 0.0)[:3]
    square = c > 0 and abs(walls[0] @ walls[1]) <= math.sin(math.radians(LIP_SKEW_DEG)) * b * c
    lipped = square and (c + (t if d else t / 2)) * ROUND_OFF_RATIO >= LEAST_LIP_SHARE * (b + t)
    returned = lipped and not hat and d + t / 2 >= LEAST_RETURN_SHARE * (b + t)
    name, lip = f"{'w' if hat else 'f'}{number}", points[len(flange) - 1 :]
    if returned:
        flats = [*_internal(name, flange), *_internal(f"c{number}", lip[:-1])]
        flats.append(Flat(f"d{number}", lip[-2], lip[-1], "outstand"))
    elif lipped:
        flats = [*_internal(name, flange), Flat(f"c{number}", lip[0], lip[1], "lip", b)]
    else:
        flats = [Flat(name, points[0], points[1], "outstand")]
    edge = Fold(f"s{number}", tuple(lip[: len(flats) - len(flange) + 2]), (flange[0], flange[-1]), at_edge=True)
    stiffeners = [edge, *_folds(line, f"s{name}", flange)] if lipped else []
    flats += [Flat("", root, root + step, "ignored") for root in points[len(flats) : -1]]
    limit = WEB_LIMIT if hat else FLANGE_LIMITS[int(c > 0) + int(returned)]
    widest = float(line.widths[min(flange) : max(flange)].max())
    ratios = {"web" if hat else "flange": (widest + t) / t / limit, "brim" if hat else "lip": c / t / LIP_LIMIT}
    return flats, stiffeners, [part for part, ratio in ratios.items() if ratio > ROUND_OFF_RATIO]


def core_share(section: Section) -> float:
    """Of the drawn thickness, what is steel. A, I and Iw go with it, and It with its cube."""
    own = folded(section)
    return own.t / own.line.t if own else 1.0


@lru_cache(1024)
def folded(section: Section) -> FoldedSection | None:
    """None unless it is an open cold-formed section. Side 1 is the upper one, or in a hat that towards +y."""
    thin_channel = section.shape == "channel" and section.tw < THIN_CHANNEL_M
    line = midline(section.outline) if thin_channel or section.shape in FOLDED_SHAPES else None
    if line is None:
        return None
    first, last = line.bounds[line.base : line.base + 2]
    hat, points = line.shape == "hat", list(range(first, last + 1))
    sides = [line.bounds[line.base :: -1], line.bounds[line.base + 1 :]]
    sides.sort(key=lambda bounds: -line.points[bounds[0], 0 if hat else 1])
    name = "f" if hat else "w"
    flats, stiffeners = _internal(name, points), list(_folds(line, f"s{name}", points))
    slender = ["crown" if hat else "web"] if np.hypot(*line.walls[line.base]) > WEB_LIMIT * line.t else []
    for number, bounds in enumerate(sides, 1):
        own = _side(line, bounds, number)
        flats, stiffeners, slender = flats + own[0], stiffeners + own[1], slender + own[2]
    return FoldedSection(line, line.t - ZINC_M, tuple(flats), tuple(stiffeners), tuple(dict.fromkeys(slender)))
