"""The checks of a member in compression, one length between holds at a time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.en1992 import notes
from verification.en1992.columns import rakmk
from verification.en1992.columns.design import ColumnAssessment, with_bars, without_bars
from verification.en1992.columns.first_order import imperfection_eccentricity
from verification.en1992.columns.lengths import ColumnSegment, SwayModes, column_segments
from verification.en1992.columns.model import Column, ColumnLoading, EffectiveLength, loading_of
from verification.en1992.columns.sheet import Areas, column_check
from verification.en1992.context import Found, LinearEffects, Situation, combined
from verification.en1992.detailing import column_rules, detailing_check, least_column_steel
from verification.en1992.effects import SAME_PLACE
from verification.en1992.materials import final_creep
from verification.en1992.members import RebarZone
from verification.en1992.neighbours import Neighbours
from verification.en1992.shear import Stretch, check_shear
from verification.en1992.stresses import AXIS
from verification.en1992.terms import TINY

_LASTING_SHARE = 1 / 1.35
"""M0Eqp/M0Ed where it cannot be worked out: as if all the load were permanent."""
_SKEW, _STOCKY = 0.1, 25.0
"""The Iyz over √(Iy Iz), and the slenderness, from which the principal axes matter."""
_SHORT = 2.0
"""A length of fewer depths than this is part of a joint."""


@dataclass(frozen=True, eq=False)
class Designed:
    """One length of a column by one method. `zone` has its fewest bars."""

    segment: ColumnSegment
    zone: RebarZone
    column: Column
    assessment: ColumnAssessment
    areas: Areas


def segments_of(situation: Situation, neighbours: Neighbours, modes: SwayModes) -> Iterator[ColumnSegment]:
    """The lengths between holds, with their effective lengths."""
    member, compression = situation.member, float(situation.effects.loads[0].max())
    return column_segments(member.index, compression, member.own.buckling_length_factor, neighbours, modes)


def check_column(situation: Situation, neighbours: Neighbours, modes: SwayModes) -> Found:
    """Everything that applies to a column."""
    parts = []
    for segment in segments_of(situation, neighbours, modes):
        designed = design(situation, segment)
        effects, zone = situation.effects.between(segment.start, segment.end), designed.zone
        short = segment.end - segment.start < _SHORT * max(zone.section.h, zone.section.b)
        parts += [strength(situation, designed), check_shear(situation, [Stretch(zone, effects, effects, short)])]
        if situation.member.source:
            links, values = situation.member.links, situation.annex.column
            rules = column_rules(zone.section, zone.layout, links, designed.areas.least, values)
            parts.append(Found((detailing_check(rules, "9.5", segment.start),)))
    return combined(parts)


def check_strut(situation: Situation, neighbours: Neighbours, modes: SwayModes, *, held_sideways: bool) -> Found:
    """A beam with much compression buckles as a column does, unless a slab holds it and shares that compression."""
    if situation.linear is None or held_sideways:
        return Found()
    return combined(
        strength(situation, design(situation, segment)) for segment in segments_of(situation, neighbours, modes)
    )


def design(situation: Situation, segment: ColumnSegment, *, fewest_bars: bool = True) -> Designed:
    """By the method of the situation's settings."""
    zones = [zone for zone in situation.member.zones if zone.start < segment.end and zone.end > segment.start]
    zone = min(zones, key=lambda zone: (zone.section.A, zone.layout.area if fewest_bars else -zone.layout.area))
    column = _column(situation, segment, zone.section)
    assessment, area = (with_bars if situation.member.source else without_bars)(column, zone.layout)
    strengths, values = column.strengths, situation.annex.column
    if column.settings.method == "rakmk-b4":
        least = rakmk.least_area(zone.section.A, strengths.f_ck, zone.layout.f_yk)
    else:
        f_yd = zone.layout.f_yk / strengths.gamma_s
        least = least_column_steel(float(column.compression.max()), zone.section.A, f_yd, values)
    return Designed(
        segment, zone, column, assessment, Areas(max(area, least), least, values.greatest_ratio * zone.section.A)
    )


def strength(situation: Situation, designed: Designed) -> Found:
    """The check of N and M, with its drawings."""
    gaps: tuple[str, ...] = ()
    if situation.member.source and designed.assessment.utilisation > 1 and len(situation.member.zones) > 1:
        richest = design(situation, designed.segment, fewest_bars=False)
        if richest.assessment.utilisation <= 1:
            designed, gaps = richest, (notes.CURTAILED,)
    column, assessment, own = designed.column, designed.assessment, situation.member.own
    if column.settings.method == "rakmk-b4" and column.slenderness.max() > rakmk.GREATEST_SLENDERNESS:
        gaps += (notes.TOO_SLENDER_FOR_B4,)
    if _buckles_askew(column):
        gaps += (notes.SKEW,)
    check = column_check(column, assessment, designed.areas, situation.member.source, situation.names)
    x = situation.effects.x
    inside = (x >= designed.segment.start - SAME_PLACE) & (x <= designed.segment.end + SAME_PLACE)
    curve = assessment.surface.curve(assessment.case[0]) if situation.member.source else None
    guesses = {"creep": own.creep_ratio is None, "length": own.buckling_length_factor is None}
    assumed = frozenset(name for name, guessed in guesses.items() if guessed)
    return Found((check,), gaps, np.where(inside, check.utilisation, 0.0), curve, assumed)


def _buckles_askew(column: Column) -> bool:
    """The methods work about y and z, which are not the principal axes of an L."""
    section = column.section
    if section.Iyz**2 <= _SKEW**2 * section.Iy * section.Iz:
        return False
    weakest = (section.Iy + section.Iz) / 2 - math.hypot((section.Iy - section.Iz) / 2, section.Iyz)
    return bool(column.l_0.max() / math.sqrt(weakest / section.A) > _STOCKY)


def _column(situation: Situation, segment: ColumnSegment, section: Section) -> Column:
    linear = situation.linear
    assert linear is not None
    parts = [
        effects.between(segment.start, segment.end)
        for effects in (linear.upright, linear.first_order, situation.effects)
    ]
    loading = loading_of(parts[0].x, *(part.loads for part in parts))
    strengths, lengths = situation.strengths, segment.lengths
    if situation.settings.method == "rakmk-b4":
        strengths = rakmk.strengths_of(situation.member.bar.material, strengths)
        lengths = _in_tenths(lengths[0], segment), _in_tenths(lengths[1], segment)
    creep = _creep_ratios(situation, linear, segment, section, loading)
    return Column(section, strengths, lengths, loading, creep, situation.annex.theta_0, situation.settings)


def _in_tenths(length: EffectiveLength, segment: ColumnSegment) -> EffectiveLength:
    if length.source == "project":
        return length
    span = segment.end - segment.start
    return replace(length, l_0=span * rakmk.length_factor(length.l_0 / span))


def _creep_ratios(
    situation: Situation, linear: LinearEffects, segment: ColumnSegment, section: Section, loading: ColumnLoading
) -> Floats:
    """φef by (5.19), from the largest moments about each axis with their imperfections."""
    if situation.member.own.creep_ratio is not None:
        return np.full((4, 1), situation.member.own.creep_ratio)
    settings, size = situation.settings, 2 * section.A / section.outline.length
    phi = final_creep(situation.strengths.f_ck, size, settings.humidity, settings.loading_age_days, settings.cement)
    if linear.lasting is None:
        return np.full((4, 1), phi * _LASTING_SHARE)
    e_i = imperfection_eccentricity(np.array([[length.l_0] for length in segment.lengths]), situation.annex.theta_0)
    lasting = linear.lasting.between(segment.start, segment.end).loads
    M_0Eqp = np.abs(lasting[1:]).max(axis=(1, 2))[:, None] + max(lasting[0].max(), 0) * e_i
    M_0Ed = loading.peak.reshape(2, 2, -1).max(axis=1) + np.maximum(loading.N, 0) * e_i
    share = np.minimum(M_0Eqp / np.maximum(M_0Ed, TINY), 1)
    return np.take(phi * np.where(linear.factored, np.maximum(share, _LASTING_SHARE), share), AXIS, axis=0)
