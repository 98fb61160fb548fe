"""Bars cut into prismatic pieces, and the stations at which results are given."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from analysis.frame.graph import FrameGraph
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.building import Segment
from analysis.model.frame import RIGID, Bar, Frame, Springs
from analysis.model.loads import LoadCase
from analysis.sections import section_at
from analysis.sections.warping_torsion import warping_constant
from analysis.solver.sparse import indexed_ranges, ratio

SNAP_M = 0.005
"""A load or a change of section this close to a cut makes no cut of its own, which would spoil the conditioning."""
SHORTEST_PIECE_M = 0.001
"""For the same reason, no piece is stiffer than one of this length."""
TAPER_STEP_RATIO, MOST_TAPER_PIECES = 1.12, 16
"""The most by which Iy or Iz grows along one piece of a taper, up to this many pieces. Accuracy against run time."""
DIVISIONS, DIVISIONS_IN_LARGE_FRAMES, LARGE_FRAME_BARS = 20, 12, 2500
"""Between a bar's stations. Twelve miss the peak of a span's parabolic moment by under 1 %, and save memory."""
STATION_SPACING_M = 0.3
"""Keeps each span of a long continuous bar as finely divided as a bar of its own."""
ROUND_OFF_SHARE, SPARE_DIVISION = 1e-6, 1e-3
"""Round-off: an Iyz under this share of Iy + Iz turns no axes, and this part of a division adds no station."""
NO_NODE = -1


@dataclass(frozen=True, eq=False)
class Cuts:
    """The points at which pieces end, bar by bar. One that is no attachment has `NO_NODE`.

    Forces are continuous through a `smooth` cut, which only follows a taper. `bearing` is that of a pinned attachment.
    """

    bar: Ints
    at: Floats
    node: Ints
    springs: Floats
    smooth: Bools
    bearing: Floats


@dataclass(frozen=True, eq=False)
class Pieces:
    """Piece i runs from the cut `cut[i]` to the next one, along the centroid, `drift` above the bar's line.

    Its axes are the principal ones, turned by `turn` about x from the bar's. `EI` and the shear flexibility `shear`
    have a column for each plane of bending: deflection along y, then along z.
    """

    bar: Ints
    cut: Ints
    start: Floats
    length: Floats
    drift: Floats
    turn: Floats
    EA: Floats
    GIt: Floats
    EIw: Floats
    EI: Floats
    shear: Floats

    def __len__(self) -> int:
        return len(self.bar)

    @property
    def elastic_length(self) -> Floats:
        """The length that counts for stiffness, which is never zero."""
        return np.maximum(self.length, SHORTEST_PIECE_M)


@dataclass(frozen=True, eq=False)
class Stations:
    """Bar i has the stations `first[i]` to `first[i + 1]`, each a `fraction` of the way along its `piece`."""

    first: Ints
    piece: Ints
    fraction: Floats
    x: Floats


@dataclass(frozen=True, eq=False)
class BarMesh:
    """`axes` and `origins` are the bars'."""

    frame: Frame
    axes: Floats
    origins: Floats
    cuts: Cuts
    pieces: Pieces
    stations: Stations

    @cached_property
    def graph(self) -> FrameGraph:
        return FrameGraph(self.frame)

    @property
    def positions(self) -> Floats:
        """Where the cuts are."""
        return np.asarray(self.origins[self.cuts.bar] + self.cuts.at[:, None] * self.axes[self.cuts.bar, 0])

    @property
    def piece_axes(self) -> Floats:
        """The principal axes of each piece, as rows in world axes."""
        return turned(self.pieces.turn) @ self.axes[self.pieces.bar]

    def cut_before(self, bar: Ints, at: Floats) -> Ints:
        """The cut that starts the piece which holds each point."""
        stride = 2 * self.cuts.at.max(initial=0.0) + 1
        found = np.searchsorted(self.cuts.bar * stride + self.cuts.at, bar * stride + at, side="right") - 1
        first, stop = np.searchsorted(self.cuts.bar, [bar, bar + 1])
        return np.asarray(np.clip(found, first, stop - 2))

    def nearest_cut(self, bar: Ints, at: Floats) -> Ints:
        """The cut at which a point load acts."""
        before = self.cut_before(bar, at)
        return before + (2 * at > self.cuts.at[before] + self.cuts.at[before + 1])

    def elements(self, bars: Bools) -> tuple[int, ...]:
        """The building's elements behind the marked bars."""
        return tuple(sorted({self.frame.bars[bar].element for bar in np.flatnonzero(bars)}))


def turned(angle: Floats) -> Floats:
    """Axes, as rows, turned about x."""
    axes = np.zeros((len(angle), 3, 3))
    axes[:, 0, 0] = 1
    axes[:, 1, 1] = axes[:, 2, 2] = np.cos(angle)
    axes[:, 1, 2] = np.sin(angle)
    axes[:, 2, 1] = -np.sin(angle)
    return axes


def mesh_frame(frame: Frame, cases: Iterable[LoadCase], shear_strain: bool, warping: bool = True) -> BarMesh:
    """Cut the bars at their attachments, at point loads and along tapers."""
    loaded: dict[int, set[float]] = defaultdict(set)
    for case in cases:
        for bar, at in zip(case.points.bar.tolist(), case.points.at.tolist(), strict=True):
            loaded[bar].add(at)
    rows = [(i, *cut) for i, bar in enumerate(frame.bars) for cut in _cuts(bar, loaded.get(i, ()))]
    bars, at, node, springs, smooth, bearing = map(np.array, zip(*rows, strict=True))
    cuts = Cuts(bars, at.astype(float), node, springs.astype(float), smooth, bearing)
    pieces = _pieces(frame.bars, cuts, shear_strain)
    pieces = pieces if warping else replace(pieces, EIw=0 * pieces.EIw)
    axes = np.array([bar.line.axes for bar in frame.bars], float)
    origins = np.array([bar.line.start for bar in frame.bars], float)
    return BarMesh(frame, axes, origins, cuts, pieces, _stations(cuts, pieces))


def _cuts(bar: Bar, loaded: Iterable[float]) -> list[tuple[float, int, Springs, bool, float]]:
    cuts = [(each.at, each.node, each.springs, False, bar.bearing_of(each)) for each in bar.attachments]
    end = cuts[-1][0]
    for smooth, places in ((False, sorted(loaded)), (True, _taper_cuts(bar.line))):
        for at in places:
            if 0 < at < end and all(abs(at - cut[0]) > SNAP_M for cut in cuts):
                cuts.append((at, NO_NODE, RIGID, smooth, 0.0))
    return sorted(cuts, key=lambda cut: cut[0])


def _taper_cuts(line: Segment) -> list[float]:
    places = [at for at, _ in line.profile[1:-1]]
    for (start, a), (end, b) in pairwise(line.profile):
        growth = max(abs(math.log(a.Iy / b.Iy)), abs(math.log(a.Iz / b.Iz)))
        count = min(math.ceil(growth / math.log(TAPER_STEP_RATIO)), MOST_TAPER_PIECES)
        places += [start + (end - start) * i / count for i in range(1, count)]
    return places


def _pieces(bars: Sequence[Bar], cuts: Cuts, shear_strain: bool) -> Pieces:
    cut = np.flatnonzero(cuts.bar[:-1] == cuts.bar[1:])
    start, length = cuts.at[cut], cuts.at[cut + 1] - cuts.at[cut]
    middles = zip(cuts.bar[cut].tolist(), (start + length / 2).tolist(), strict=True)
    properties = np.array([_properties(bars[i], x) for i, x in middles])
    drift, E, G, factor, A, It, Iw, Iy, Iz, Iyz, As_y, As_z = properties.T
    skew = np.abs(Iyz) > ROUND_OFF_SHARE * (Iy + Iz)
    turn = np.where(skew, np.arctan2(2 * Iyz * np.where(Iz > Iy, 1, -1), np.abs(Iz - Iy)) / 2, 0.0)
    shift = (Iy - Iz) * np.sin(turn) ** 2 + Iyz * np.sin(2 * turn)
    EI = (E * factor)[:, None] * np.column_stack([Iz + shift, Iy - shift])
    shear = ratio(np.array(float(shear_strain)), G[:, None] * np.column_stack([As_y, As_z]))
    return Pieces(cuts.bar[cut], cut, start, length, drift, turn, E * A, factor * G * It, factor * E * Iw, EI, shear)


def _properties(bar: Bar, at: float) -> tuple[float, ...]:
    line, material = bar.line, bar.material
    s = line.profile[0][1] if len(line.profile) == 1 else section_at(line, at)
    drift, Iw = float(line.drift_at(at)), warping_constant(s) if material.kind == "steel" else 0.0
    return drift, material.E, material.G, bar.stiffness_factor, s.A, s.It, Iw, s.Iy, s.Iz, s.Iyz, s.As_y, s.As_z


def _stations(cuts: Cuts, pieces: Pieces) -> Stations:
    bar_length = np.bincount(pieces.bar, pieces.elastic_length)
    most = DIVISIONS if len(bar_length) <= LARGE_FRAME_BARS else DIVISIONS_IN_LARGE_FRAMES
    spacing = np.minimum(bar_length[pieces.bar] / most, STATION_SPACING_M)
    count = np.clip(np.ceil(pieces.length / spacing - SPARE_DIVISION), 1, most).astype(np.intp)
    count += (count > 1) & (count % 2 == 1)
    skipped = cuts.smooth[pieces.cut].astype(np.intp)
    piece, step = indexed_ranges(skipped, count + 1)
    fraction = step / count[piece]
    first = np.searchsorted(pieces.bar[piece], np.arange(len(bar_length) + 1))
    x = np.where(fraction == 1, cuts.at[pieces.cut[piece] + 1], pieces.start[piece] + fraction * pieces.length[piece])
    return Stations(first, piece, fraction, x)
