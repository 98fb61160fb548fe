"""A concrete bar of the frame with its reinforcement, from the project file or else from the model."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from analysis.frame.geometry import spaced_cuts
from analysis.model.arrays import Floats
from analysis.model.building import Member
from analysis.model.frame import Bar
from analysis.model.notes import InputError
from analysis.model.section import Section
from analysis.sections import section_at
from verification.checks import Solved
from verification.en1992 import rebars
from verification.en1992.annex import ConcreteAnnex
from verification.en1992.cages import Cage, RebarIndex
from verification.en1992.effects import design_axes, turned, up_of
from verification.en1992.equations.materials import design_strengths
from verification.en1992.rebars import Links, PlacedRebar, RebarLayout, nominal_layout
from verification.en1992.settings import ConcreteMemberSettings, ConcreteSettings
from verification.sheets.units import MM, MPA

_DEFAULT_F_YK_PA = 500 * MPA
"""B500, the usual grade. It is listed as an assumption."""
_GREATEST_F_YK_PA = 700 * MPA
"""Anything stronger is a prestressing strand: no grade of rebar is."""
_TAPER_ZONES = 20
"""Each has the section at its middle. Kantava's choice between accuracy and time."""
_SHORTEST_ZONE_M = 0.05
"""Rebars that end within this of each other end together. Kantava's choice."""
_LEAST_REINFORCED_SHARE = 0.75
"""Rebars along less of a member than this are dowels or starters, and not its reinforcement. Kantava's choice."""
_TOKEN_AREA_M2 = 1e-6
"""Stands for no rebars at all, and keeps the utilisation finite."""


@dataclass(frozen=True, eq=False)
class RebarZone:
    """A length with one section, in the design axes, and one set of rebars."""

    start: float
    end: float
    section: Section
    layout: RebarLayout


@dataclass(frozen=True, eq=False)
class ConcreteMember:
    """Without a `rebar_source` the rebars are unknown, and the zones have an arrangement only."""

    index: int
    bar: Bar
    stated: ConcreteMemberSettings
    zones: tuple[RebarZone, ...]
    rebar_source: Literal["project", "model"] | None = None
    links: Links | None = None
    graded: bool = False
    prestressed: bool = False
    lap_share: float = math.inf
    """The length of its shortest lap over that which fully stressed rebars need."""


def concrete_members(
    solved: Solved, indices: Sequence[int], settings: ConcreteSettings, annex: ConcreteAnnex
) -> Iterator[ConcreteMember]:
    """These bars of the frame, each with what is known of its reinforcement."""
    f_yk = settings.steel_strength or _DEFAULT_F_YK_PA
    modelled = RebarIndex(solved.building.rebars, f_yk)
    members = {member.element: member for member in solved.building.members}
    for index in indices:
        bar = solved.frame.bars[index]
        stated = settings.of(bar.element)
        if stated.compatibility_torsion and _has_applied_torque(solved, index):
            stated = replace(stated, compatibility_torsion=False)
        zones = tuple(_plain_zones(bar, settings.axis_distance, f_yk))
        member = ConcreteMember(index, bar, stated, zones)
        if solved.building.rebars:
            member = _with_modelled_rebars(member, modelled, _extent(bar, members.get(bar.element)), annex)
        if stated.rebars or stated.top_rebars or stated.bottom_rebars:
            name = solved.building.elements[bar.element].name
            zones = tuple(_with_stated_rebars(zone, stated, settings.axis_distance, name) for zone in zones)
            member = replace(member, zones=zones, rebar_source="project", graded=False, lap_share=math.inf)
        yield replace(member, links=Links.stated(stated.links, bar.line.length, f_yk)) if stated.links else member


def _plain_zones(bar: Bar, axis_distance: float, f_yk: float) -> Iterator[RebarZone]:
    """One zone, or for a taper several."""
    count = 1 if len(bar.line.profile) == 1 else _TAPER_ZONES
    for start, end in pairwise(bar.line.length * i / count for i in range(count + 1)):
        section = turned(section_at(bar.line, (start + end) / 2), up_of(bar))
        yield RebarZone(start, end, section, nominal_layout(section, axis_distance, f_yk))


def _has_applied_torque(solved: Solved, index: int) -> bool:
    """Equilibrium depends on such a torque, whatever is stated, 6.3.1(1)."""
    axis = solved.frame.bars[index].line.axes[0]
    moments = (case.points.load[case.points.bar == index, 3:] for case in solved.actions.cases)
    return any((each @ axis).round().any() for each in moments)


def _with_stated_rebars(zone: RebarZone, stated: ConcreteMemberSettings, axis_distance: float, name: str) -> RebarZone:
    section, placed = zone.section, list[PlacedRebar]()
    for key, group in (("bars", stated.rebars), ("top_bars", stated.top_rebars), ("bottom_bars", stated.bottom_rebars)):
        if group is None:
            continue
        distance = group.axis_distance or axis_distance
        if not rebars.rebars_fit(section, distance):
            raise InputError(
                f"[[member]] {key}: rebars {distance / MM:g} mm from every face do not fit in {name} ({section.name}). "
                "Give a smaller axis_distance_mm, or leave this member out of the selection."
            )
        if key == "bars":
            placed += rebars.group_rebars(section, group, distance)
        else:
            placed += rebars.face_rebars(section, group, distance, top=key == "top_bars")
    return replace(zone, layout=RebarLayout(tuple(placed), zone.layout.f_yk))


def _extent(bar: Bar, member: Member | None) -> tuple[float, float]:
    """The part of the bar that is the physical member's."""
    if member is None or len(member.segments) > 1:
        return 0.0, bar.line.length
    ends = (np.array([member.segments[0].start, member.segments[0].end]) - bar.line.start) @ bar.line.axes[0]
    return max(float(ends.min()), 0.0), min(float(ends.max()), bar.line.length)


def _with_modelled_rebars(
    plain: ConcreteMember, modelled: RebarIndex, extent: tuple[float, float], annex: ConcreteAnnex
) -> ConcreteMember:
    bar = plain.bar
    widest = max(plain.zones, key=lambda zone: zone.section.A)
    cage = modelled.cage(bar, widest.section, extent, _centroid(bar, (widest.start + widest.end) / 2))
    if cage is None:
        return plain
    if cage.f_yk.max() > _GREATEST_F_YK_PA:
        return replace(plain, prestressed=True)
    places = np.linspace(*extent, 21)[1:-1, None]
    if ((cage.starts <= places) & (places <= cage.ends)).any(axis=1).mean() < _LEAST_REINFORCED_SHARE:
        return plain
    starts, ends, lap_share = cage.effective(extent, design_strengths(bar.material.strength, annex))
    zones = tuple(zone for part in plain.zones for zone in _reinforced_zones(bar, part, cage, starts, ends))
    return replace(plain, zones=zones, rebar_source="model", links=cage.links, graded=cage.graded, lap_share=lap_share)


def _centroid(bar: Bar, x: float) -> Floats:
    """Where a tapered bar's centroid lies from its line, in the design axes."""
    return np.asarray(design_axes(bar)[1:] @ bar.line.axes[2] * bar.line.drift_at(x))


def _reinforced_zones(bar: Bar, plain: RebarZone, cage: Cage, starts: Floats, ends: Floats) -> Iterator[RebarZone]:
    """Cut a zone wherever a rebar begins or ceases to count."""
    cuts = spaced_cuts(np.concatenate([starts, ends]).tolist(), plain.start, plain.end, _SHORTEST_ZONE_M)
    for start, end in pairwise(cuts):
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
        layout = RebarLayout(tuple(placed), f_yk) if placed else plain.layout.scaled(_TOKEN_AREA_M2)
        yield RebarZone(start, end, plain.section, layout)
