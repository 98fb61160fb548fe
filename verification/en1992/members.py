"""A concrete bar of the frame with its reinforcement, from the project file or else from the model."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.building import Member
from analysis.model.frame import Bar
from analysis.model.notes import InputError
from analysis.model.section import Section
from analysis.sections import section_at
from verification.checks import Solved
from verification.en1992.annex import ConcreteAnnex
from verification.en1992.cages import Cage, RebarIndex
from verification.en1992.effects import design_axes, turned, up_of
from verification.en1992.layout import Placed, RebarLayout, face_bars, fits, group_bars, nominal_layout
from verification.en1992.links import Links
from verification.en1992.materials import DEFAULT_STEEL_STRENGTH, design_strengths
from verification.en1992.settings import ConcreteMemberSettings, ConcreteSettings
from verification.sheets.units import MM, MPA

_TAPER_ZONES = 20
_SHORTEST_ZONE = 0.05
_LEAST_COVERAGE = 0.75
"""Bars along less of a member than this are dowels or starters, and not its reinforcement."""
_TOKEN_AREA = 1e-6
"""Stands for no bars at all, and keeps the utilisation finite."""
_STRONGEST_BAR = 700 * MPA
"""Anything stronger is a prestressing strand."""


@dataclass(frozen=True, eq=False)
class RebarZone:
    """A length with one section, in the design axes, and one set of bars."""

    start: float
    end: float
    section: Section
    layout: RebarLayout


@dataclass(frozen=True, eq=False)
class ConcreteBar:
    """`source` says where the bars are from. If it is None they are unknown, and the zones hold an arrangement only."""

    index: int
    bar: Bar
    own: ConcreteMemberSettings
    zones: tuple[RebarZone, ...]
    source: str | None = None
    links: Links | None = None
    graded: bool = False
    prestressed: bool = False
    lap_share: float = math.inf
    """The length of its shortest lap over that which fully stressed bars need."""


def concrete_bars(
    solved: Solved, indices: Sequence[int], settings: ConcreteSettings, annex: ConcreteAnnex
) -> Iterator[ConcreteBar]:
    """These bars of the frame, each with what is known of its reinforcement."""
    f_yk = settings.steel_strength or DEFAULT_STEEL_STRENGTH
    rebars = RebarIndex(solved.building.rebars, f_yk)
    members = {member.element: member for member in solved.building.members}
    for index in indices:
        bar = solved.frame.bars[index]
        own = settings.of(bar.element)
        zones = tuple(_plain_zones(bar, settings.axis_distance, f_yk))
        found = ConcreteBar(index, bar, own, zones)
        if solved.building.rebars:
            found = _with_modelled_bars(found, rebars, _extent(bar, members.get(bar.element)), annex)
        if own.bars or own.top_bars or own.bottom_bars:
            name = solved.building.elements[bar.element].name
            stated = (
                RebarLayout(_stated_bars(zone.section, own, settings.axis_distance, name), f_yk) for zone in zones
            )
            zones = tuple(replace(zone, layout=layout) for zone, layout in zip(zones, stated, strict=True))
            found = replace(found, zones=zones, source="project", graded=False, lap_share=math.inf)
        yield replace(found, links=Links.stated(own.links, bar.line.length, f_yk)) if own.links else found


def _plain_zones(bar: Bar, axis_distance: float, f_yk: float) -> Iterator[RebarZone]:
    """One zone, or for a taper several, each with the section at its middle."""
    count = 1 if len(bar.line.profile) == 1 else _TAPER_ZONES
    for start, end in pairwise(bar.line.length * i / count for i in range(count + 1)):
        section = turned(section_at(bar.line, (start + end) / 2), up_of(bar))
        yield RebarZone(start, end, section, nominal_layout(section, axis_distance, f_yk))


def _stated_bars(
    section: Section, own: ConcreteMemberSettings, default_distance: float, name: str
) -> tuple[Placed, ...]:
    placed: tuple[Placed, ...] = ()
    for key, group in (("bars", own.bars), ("top_bars", own.top_bars), ("bottom_bars", own.bottom_bars)):
        if group is None:
            continue
        distance = group.axis_distance or default_distance
        if not fits(section, distance):
            raise InputError(
                f"[[member]] {key}: bars {distance / MM:g} mm from every face do not fit in {name} ({section.name}). "
                "Give a smaller axis_distance_mm, or leave this member out of the selection."
            )
        if key == "bars":
            placed += group_bars(section, group, distance)
        else:
            placed += face_bars(section, group, distance, top=key == "top_bars")
    return placed


def _extent(bar: Bar, member: Member | None) -> tuple[float, float]:
    """The part of the bar that is the physical member's."""
    if member is None or len(member.segments) > 1:
        return 0.0, bar.line.length
    ends = (np.array([member.segments[0].start, member.segments[0].end]) - bar.line.start) @ bar.line.axes[0]
    return max(float(ends.min()), 0.0), min(float(ends.max()), bar.line.length)


def _with_modelled_bars(
    plain: ConcreteBar, rebars: RebarIndex, extent: tuple[float, float], annex: ConcreteAnnex
) -> ConcreteBar:
    bar = plain.bar
    widest = max(plain.zones, key=lambda zone: zone.section.A)
    cage = rebars.cage(bar, widest.section, extent, _centroid(bar, (widest.start + widest.end) / 2))
    if cage is None:
        return plain
    if cage.f_yk.max() > _STRONGEST_BAR:
        return replace(plain, prestressed=True)
    places = np.linspace(*extent, 21)[1:-1, None]
    if ((cage.starts <= places) & (places <= cage.ends)).any(axis=1).mean() < _LEAST_COVERAGE:
        return plain
    strengths = design_strengths(bar.material.strength, annex)
    starts, ends, lap_share = cage.effective(extent, strengths.gamma_s, strengths.f_ctd)
    zones = tuple(zone for part in plain.zones for zone in _reinforced_zones(bar, part, cage, starts, ends))
    return replace(plain, zones=zones, source="model", links=cage.links, graded=cage.graded, lap_share=lap_share)


def _centroid(bar: Bar, x: float) -> Floats:
    """Where a tapered bar's centroid lies from its line, in the design axes."""
    line = bar.line
    drift = np.interp(x, [at for at, _ in line.profile], line.drift) if line.drift else 0.0
    return np.asarray(design_axes(bar)[1:] @ line.axes[2] * drift)


def _reinforced_zones(bar: Bar, plain: RebarZone, cage: Cage, starts: Floats, ends: Floats) -> Iterator[RebarZone]:
    """Cut a zone wherever a bar begins or ceases to count."""
    cuts = [plain.start]
    for cut in np.unique(np.concatenate([starts, ends])).tolist():
        if cuts[-1] + _SHORTEST_ZONE < cut < plain.end - _SHORTEST_ZONE:
            cuts.append(cut)
    for start, end in pairwise([*cuts, plain.end]):
        middle = (start + end) / 2
        here = np.flatnonzero((starts <= middle) & (middle <= ends))
        points = np.round(cage.points[here] - _centroid(bar, middle), 3) + 0.0
        left, bottom, right, top = plain.section.outline.bounds
        placed = sorted(
            (y, z, diameter)
            for (y, z), diameter in zip(points.tolist(), cage.diameters[here].tolist(), strict=True)
            if left < y < right and bottom < z < top
        )
        f_yk = float(cage.f_yk[here].min()) if len(here) else plain.layout.f_yk
        layout = RebarLayout(tuple(placed), f_yk) if placed else plain.layout.scaled(_TOKEN_AREA)
        yield RebarZone(start, end, plain.section, layout)
