"""Members cut into the spans that buckle on their own, each with the restraints that the frame gives it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analysis.model.arrays import Floats, Ints
from analysis.model.section import Section
from verification.en1993.settings import SteelSettings
from verification.en1993.stick import SAME_PLACE, Restraint, Stick, fork
from verification.layout import Chain, Layout

SHORT_OVERHANG = 0.1
"""An end that sticks out by less than this share of the span does not make it a sway member."""


@dataclass(frozen=True, eq=False)
class Span:
    """A stretch between two forks, with any overhang beyond them. Leaving out its neighbours' help is safe.

    `flips` is as in `Chain`. `free` tells whether an end can sway in buckling about y and about z; `braced` is then
    the same column with both ends pinned.
    """

    bars: tuple[int, ...]
    stations: Ints
    flips: Floats
    stick: Stick
    free: tuple[bool, bool]
    braced: Stick


def _rounded(restraint: Restraint, start: float, length: float) -> Restraint:
    """Measured from `start` and rounded, so that equal spans share one eigenproblem."""

    def inside(at: float) -> float:
        return min(max(round(at - start, 3), 0.0), length)

    level = None if restraint.level is None else round(float(restraint.level), 1) + 0.0
    until = None if restraint.until is None else inside(restraint.until)
    return restraint._replace(at=inside(restraint.at), level=level, until=until)


def _at_place(layout: Layout, place: int, at: float, upright: float, found: bool) -> Iterator[Restraint]:
    if layout.fixed[place]:
        yield fork(at)._replace(turn_y=math.inf, turn_z=math.inf, warping=True)
    elif layout.fork[place]:
        yield fork(at)
    elif found:
        lowest, highest = layout.lateral[place].tolist()
        yield from (Restraint(at, upright * level) for level in dict.fromkeys((lowest, highest)) if lowest <= highest)
        if layout.deep[place] or layout.twist[place]:
            yield Restraint(at, None, bool(layout.deep[place]), float(f"{layout.twist[place]:.2g}"))


def _along(layout: Layout, chain: Chain, bar: int, restraints: Iterable[Restraint]) -> Iterator[Restraint]:
    """Restraints given in a bar's own axes, in the chain's."""
    start, end = (chain.places.index(place) for place in (layout.places.first[bar], layout.places.first[bar + 1] - 1))
    origin, step = chain.place_x[start], 1 if end > start else -1
    for r in restraints:
        near, far = sorted(origin + step * at for at in (r.at, r.at if r.until is None else r.until))
        level = (r.level or 0.0) * chain.place_flips[start]
        yield Restraint(near, level, until=None if r.until is None else far)


def _standing(layout: Layout, stick: Stick, places: Sequence[tuple[int, float]]) -> Stick:
    """With what keeps it from moving as a rigid body: a cantilever's root, or failing that whatever its ends meet.

    The global analysis reports a true mechanism, so one that is left here stands by a stiffness that it found.
    """
    roots = [(place, at) for place, at in places if layout.fork[place]]
    if not all(stick.stands) and not (roots and layout.turning[roots[0][0], 0] > 0):
        roots = [(place, at) for place, at in (places[0], places[-1]) if layout.meets[place]] or roots or [places[0]]
        stick = stick.adding(*(fork(at) for _, at in roots))
    roots, stands = roots or [places[0]], stick.stands
    if all(stands) and any(r.twist == math.inf for r in stick.restraints):
        return stick
    about_y, about_z = (
        0.0 if held else float(turning) or math.inf
        for held, turning in zip(stands, layout.turning[roots[0][0]], strict=True)
    )
    return stick.adding(fork(roots[0][1])._replace(turn_y=about_y, turn_z=about_z))


def _span(
    layout: Layout, chain: Chain, start: float, end: float, restraints: Sequence[Restraint], sections: Sequence[Section]
) -> Span:
    first, last = np.searchsorted(chain.x, (start + SAME_PLACE / 10, end - SAME_PLACE / 10)).tolist()
    own = slice(max(first - 1, 0), last + 1)
    stations, x = chain.stations[own], tuple(np.round(chain.x[own] - start, 4).tolist())
    near, far = start - SAME_PLACE, end + SAME_PLACE
    points = [r for r in restraints if r.until is None and near <= r.at <= far]
    stretches = [r for r in restraints if r.until is not None and min(r.until, end) - max(r.at, start) > SAME_PLACE]
    inside = [_rounded(r, start, x[-1]) for r in points + stretches]
    places = [(p, at - start) for p, at in zip(chain.places, chain.place_x, strict=True) if near <= at <= far]
    bars = tuple(dict.fromkeys((np.searchsorted(layout.solved.response.first, stations, "right") - 1).tolist()))
    bar = layout.solved.frame.bars[bars[0]]
    stick = Stick(
        x,
        tuple(sections[station] for station in stations.tolist()),
        tuple(chain.flips[own, 2].tolist()),
        bar.material.E,
        bar.material.G,
        tuple(dict.fromkeys(inside)),
    )
    stick = braced = _standing(layout, stick, places)
    free_y, free_z = (max(a, x[-1] - b) > SHORT_OVERHANG * x[-1] for a, b in stick.extents)
    if bar.role == "column" and (free_y or free_z):
        pinned = (r._replace(turn_y=0.0, turn_z=0.0) for r in stick.restraints)
        braced = replace(stick, restraints=(*pinned, Restraint(0.0, 0.0, True), Restraint(x[-1], 0.0, True)))
    return Span(bars, stations, chain.flips[own], stick, (free_y, free_z), braced)


def spans_of(
    layout: Layout,
    bars: list[int],
    along: Iterable[tuple[int, Restraint]],
    sections: Sequence[Section],
    settings: SteelSettings,
) -> list[list[Span]]:
    """The spans of each chain of these bars. `along` are the restraints that bars have between their places."""
    by_bar: dict[int, list[Restraint]] = defaultdict(list)
    for bar, restraint in along:
        by_bar[bar].append(restraint)
    found = [settings.of(bar.element).found_restraints for bar in layout.solved.frame.bars]
    spans = []
    for chain in layout.chains(bars, rigid=True):
        listed = list(zip(chain.places, chain.place_x, chain.place_flips, strict=True))
        restraints = [r for place in listed for r in _at_place(layout, *place, found[layout.places.bar[place[0]]])]
        restraints += [r for bar in chain.bars if bar in by_bar for r in _along(layout, chain, bar, by_bar[bar])]
        forks = [at for place, at, _ in listed if layout.fork[place]]
        cuts = [0.0, *_cuts(forks, sections[chain.stations[0]].h), float(chain.x[-1])]
        spans.append([_span(layout, chain, start, end, restraints, sections) for start, end in pairwise(cuts)])
    return spans


def _cuts(forks: Sequence[float], depth: float) -> list[float]:
    """The forks between the first and the last that leave no span shorter than the member is deep."""
    cuts = list(forks[:1])
    for at in forks:
        if cuts[-1] + depth < at < forks[-1] - depth:
            cuts.append(at)
    return cuts[1:]
