"""Members cut into the spans that buckle on their own, each with the restraints that the frame gives it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analysis.frame.geometry import spaced_cuts
from analysis.model.arrays import Floats, Ints
from analysis.model.section import Section
from verification.en1993.segment import SAME_POSITION_M, BucklingSegment, Restraint, fork
from verification.en1993.settings import SteelSettings
from verification.restraints import Chain, FrameRestraints

SHORT_OVERHANG_SHARE = 0.1
"""An end that sticks out by less than this share of the span does not make it a sway member. Judgement."""


@dataclass(frozen=True, eq=False)
class Span:
    """A stretch between two forks, with any overhang beyond them. Leaving out its neighbours' help is safe.

    `flips` is as in `Chain`. `free_end` tells whether an end can sway in buckling about y and about z; `braced` is then
    the same column with both ends pinned.
    """

    bars: tuple[int, ...]
    stations: Ints
    flips: Floats
    segment: BucklingSegment
    free_end: tuple[bool, bool]
    braced: BucklingSegment


def _rounded(restraint: Restraint, start: float, length: float) -> Restraint:
    """Measured from `start` and rounded, so that equal spans share one eigenproblem."""

    def inside(at: float) -> float:
        return min(max(round(at - start, 3), 0.0), length)

    level = None if restraint.lateral_level is None else round(float(restraint.lateral_level), 1) + 0.0
    until = None if restraint.until is None else inside(restraint.until)
    return restraint._replace(at=inside(restraint.at), lateral_level=level, until=until)


def _restraints_at(
    restraints: FrameRestraints, row: int, at: float, upright: float, with_found: bool
) -> Iterator[Restraint]:
    if restraints.fixed[row]:
        yield fork(at)._replace(bending_stiffness_y=math.inf, bending_stiffness_z=math.inf, warping=True)
    elif restraints.fork[row]:
        yield fork(at)
    elif with_found:
        lowest, highest = restraints.lateral[row].tolist()
        yield from (Restraint(at, upright * level) for level in dict.fromkeys((lowest, highest)) if lowest <= highest)
        if restraints.along_z[row] or restraints.torsional_stiffness[row]:
            stiffness = float(f"{restraints.torsional_stiffness[row]:.2g}")
            yield Restraint(at, along_z=bool(restraints.along_z[row]), torsional_stiffness=stiffness)


def _in_chain_axes(
    restraints: FrameRestraints, chain: Chain, bar: int, acting: Iterable[Restraint]
) -> Iterator[Restraint]:
    """Restraints given in a bar's own axes, in the chain's."""
    first = restraints.attached.first
    start, end = chain.rows.index(first[bar]), chain.rows.index(first[bar + 1] - 1)
    origin, step = chain.row_x[start], 1 if end > start else -1
    for r in acting:
        near, far = sorted(origin + step * at for at in (r.at, r.at if r.until is None else r.until))
        level = None if r.lateral_level is None else r.lateral_level * chain.row_flips[start]
        yield r._replace(at=near, lateral_level=level, until=None if r.until is None else far)


def _supported(
    restraints: FrameRestraints, segment: BucklingSegment, attached: Sequence[tuple[int, float]]
) -> BucklingSegment:
    """With what keeps it from moving as a rigid body: a cantilever's root, or failing that whatever its ends meet.

    The global analysis reports a true mechanism, so one that is left here is stable by a stiffness that it found.
    """
    roots = [(row, at) for row, at in attached if restraints.fork[row]]
    if not all(segment.supported) and not (roots and restraints.root_stiffness[roots[0][0], 0] > 0):
        ends = [(row, at) for row, at in (attached[0], attached[-1]) if restraints.meets[row]]
        roots = ends or roots or [attached[0]]
        segment = segment.adding(*(fork(at) for _, at in roots))
    roots, supported = roots or [attached[0]], segment.supported
    if all(supported) and any(r.torsional_stiffness == math.inf for r in segment.restraints):
        return segment
    about_y, about_z = (
        0.0 if restrained else float(turning) or math.inf
        for restrained, turning in zip(supported, restraints.root_stiffness[roots[0][0]], strict=True)
    )
    return segment.adding(fork(roots[0][1])._replace(bending_stiffness_y=about_y, bending_stiffness_z=about_z))


def _span(
    restraints: FrameRestraints,
    chain: Chain,
    start: float,
    end: float,
    acting: Sequence[Restraint],
    sections: Sequence[Section],
) -> Span:
    own = chain.between(start, end)
    stations, x = chain.stations[own], tuple(np.round(chain.x[own] - start, 4).tolist())
    near, far = start - SAME_POSITION_M, end + SAME_POSITION_M
    points = [r for r in acting if r.until is None and near <= r.at <= far]
    stretches = [r for r in acting if r.until is not None and min(r.until, end) - max(r.at, start) > SAME_POSITION_M]
    inside = [_rounded(r, start, x[-1]) for r in points + stretches]
    attached = [(p, at - start) for p, at in zip(chain.rows, chain.row_x, strict=True) if near <= at <= far]
    bars = tuple(dict.fromkeys((np.searchsorted(restraints.solved.response.first, stations, "right") - 1).tolist()))
    bar = restraints.solved.frame.bars[bars[0]]
    profile, upright = tuple(sections[station] for station in stations.tolist()), tuple(chain.flips[own, 2].tolist())
    segment = BucklingSegment(x, profile, upright, bar.material.E, bar.material.G, tuple(dict.fromkeys(inside)))
    segment = braced = _supported(restraints, segment, attached)
    free_y, free_z = (max(a, x[-1] - b) > SHORT_OVERHANG_SHARE * x[-1] for a, b in segment.restrained_extents)
    if bar.role == "column" and (free_y or free_z):
        pinned = (r._replace(bending_stiffness_y=0.0, bending_stiffness_z=0.0) for r in segment.restraints)
        ends = (Restraint(at, lateral_level=0.0, along_z=True) for at in (0.0, x[-1]))
        braced = replace(segment, restraints=(*pinned, *ends))
    return Span(bars, stations, chain.flips[own], segment, (free_y, free_z), braced)


def spans_of(
    restraints: FrameRestraints,
    bars: list[int],
    along: Iterable[tuple[int, Restraint]],
    sections: Sequence[Section],
    settings: SteelSettings,
) -> list[list[Span]]:
    """The spans of each chain of these bars. `along` are the restraints that bars have between their places."""
    by_bar: dict[int, list[Restraint]] = defaultdict(list)
    for bar, restraint in along:
        by_bar[bar].append(restraint)
    found = [settings.of(bar.element).found_restraints for bar in restraints.solved.frame.bars]
    spans = []
    for chain in restraints.chains(bars, rigid=True):
        listed = list(zip(chain.rows, chain.row_x, chain.row_flips, strict=True))
        acting = [r for row in listed for r in _restraints_at(restraints, *row, found[restraints.attached.bar[row[0]]])]
        for bar in (bar for bar in chain.bars if bar in by_bar):
            acting += _in_chain_axes(restraints, chain, bar, by_bar[bar])
        forks = [at for row, at, _ in listed if restraints.fork[row]]
        depth = sections[chain.stations[0]].h  # no span between two forks is shorter
        cuts = [0.0, *(spaced_cuts(forks, forks[0], forks[-1], depth)[1:-1] if forks else ()), float(chain.x[-1])]
        spans.append([_span(restraints, chain, start, end, acting, sections) for start, end in pairwise(cuts)])
    return spans
