"""The checks of a member in compression, one length between restraints at a time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analysis.model.section import Section
from verification.en1992 import notes
from verification.en1992.columns.creep import creep_ratio
from verification.en1992.columns.design import ColumnAssessment, with_rebars, without_rebars
from verification.en1992.columns.lengths import ColumnSegment, SwayModes, column_segments
from verification.en1992.columns.model import Column, by_axis, loading_of
from verification.en1992.columns.sheet import column_sheet
from verification.en1992.detailing import column_rules, detailing_check
from verification.en1992.equations import rakmk_b4 as b4
from verification.en1992.equations.detailing import A_s_max, A_s_min_column
from verification.en1992.equations.second_order import e_i
from verification.en1992.equations.section import A_s_req
from verification.en1992.members import RebarZone
from verification.en1992.numerics import SAME_PLACE_M, at
from verification.en1992.outcomes import CheckedCase, MemberChecks, assuming, combined
from verification.en1992.shear import ShearLength, check_shear
from verification.en1992.situations import Situation
from verification.restraints import FrameRestraints
from verification.sheets import Term, given

_SKEW_RATIO, _SKEW_SLENDERNESS = 0.1, 25.0
"""The Iyz over √(Iy Iz), and the slenderness, from which the principal axes matter. Kantava's choice."""
_JOINT_DEPTHS = 2.0
"""A length of fewer depths than this is part of a joint. Kantava's choice."""


@dataclass(frozen=True, eq=False)
class ColumnDesign:
    """One length of a column by one method, with the rebars of one `zone`."""

    segment: ColumnSegment
    zone: RebarZone
    column: Column
    assessment: ColumnAssessment
    A_s_min: Term
    A_s_req: Term


def segments_of(situation: Situation, restraints: FrameRestraints, modes: SwayModes) -> Iterator[ColumnSegment]:
    """The lengths between restraints, with their effective lengths."""
    member, compression = situation.member, float(situation.effects.loads[0].max())
    return column_segments(member.index, compression, member.stated.buckling_length_factor, restraints, modes)


def check_column(situation: Situation, restraints: FrameRestraints, modes: SwayModes) -> MemberChecks:
    """Everything that applies to a column."""
    parts = []
    for segment in segments_of(situation, restraints, modes):
        designed = design(situation, segment)
        effects, zone = situation.effects.between(segment.start, segment.end), designed.zone
        short = segment.end - segment.start < _JOINT_DEPTHS * max(zone.section.h, zone.section.b)
        parts += [strength(situation, designed), check_shear(situation, [ShearLength(zone, effects, effects, short)])]
        if situation.member.rebar_source:
            rules = column_rules(zone, situation.member.links, designed.A_s_min, situation.annex.column)
            parts.append(MemberChecks((detailing_check(rules, "9.5", segment.start),)))
    return combined(parts)


def check_compressed_beam(situation: Situation, restraints: FrameRestraints, modes: SwayModes) -> MemberChecks:
    """A beam with much compression buckles as a column does."""
    return combined(strength(situation, design(situation, part)) for part in segments_of(situation, restraints, modes))


def design(situation: Situation, segment: ColumnSegment, *, fewest_rebars: bool = True) -> ColumnDesign:
    """By the method of the situation's settings."""
    zones = [zone for zone in situation.member.zones if zone.start < segment.end and zone.end > segment.start]
    zone = min(zones, key=lambda zone: (zone.section.A, zone.layout.area if fewest_rebars else -zone.layout.area))
    column = _column(situation, segment, zone.section)
    assessment, area = (with_rebars if situation.member.rebar_source else without_rebars)(column, zone.layout)
    f_yd = column.strengths.f_yd(zone.layout.f_yk)
    if column.settings.method == "rakmk-b4":
        A_s_min = b4.A_s_min(column.A_c, column.strengths.f_ck, given("f_yk_MPa", zone.layout.f_yk))
    else:
        A_s_min = A_s_min_column(given("N_max_kN", column.N.array.max()), f_yd, column.A_c, situation.annex.column)
    return ColumnDesign(segment, zone, column, assessment, A_s_min, A_s_req(area, A_s_min, column.strengths.f_cd, f_yd))


def strength(situation: Situation, designed: ColumnDesign) -> MemberChecks:
    """The check of N and M, with its drawings."""
    member, reasons = situation.member, list[str]()
    if member.rebar_source and designed.assessment.utilisation > 1 and len(member.zones) > 1:
        richest = design(situation, designed.segment, fewest_rebars=False)
        if richest.assessment.utilisation <= 1:
            designed, reasons = richest, [notes.CURTAILED]
    column, assessment, case = designed.column, designed.assessment, designed.assessment.case
    if column.settings.method == "rakmk-b4" and column.slenderness.array.max() > b4.GREATEST_SLENDERNESS:
        reasons.append(notes.TOO_SLENDER_FOR_B4)
    if _buckles_askew(column):
        reasons.append(notes.SKEW)
    greatest = A_s_max(column.A_c, situation.annex.column)
    sheet = column_sheet(column, assessment, designed.A_s_req, greatest, member.rebar_source)
    check, x = CheckedCase(sheet, situation.names[case[1]], at(column.loading.peak_at, case), case), situation.effects.x
    inside = (x >= designed.segment.start - SAME_PLACE_M) & (x <= designed.segment.end + SAME_PLACE_M)
    curve = assessment.surface.curve(case[0]) if member.rebar_source else None
    assumed = assuming(creep=member.stated.creep_ratio is None, length=member.stated.buckling_length_factor is None)
    return MemberChecks((check,), tuple(reasons), np.where(inside, check.utilisation, 0.0), curve, assumed)


def _buckles_askew(column: Column) -> bool:
    """The methods work about y and z, which are not the principal axes of an L."""
    section = column.section
    if section.Iyz**2 <= _SKEW_RATIO**2 * section.Iy * section.Iz:
        return False
    weakest = (section.Iy + section.Iz) / 2 - math.hypot((section.Iy - section.Iz) / 2, section.Iyz)
    return bool(column.l_0.array.max() / math.sqrt(weakest / section.A) > _SKEW_SLENDERNESS)


def _column(situation: Situation, segment: ColumnSegment, section: Section) -> Column:
    linear, strengths, lengths = situation.linear, situation.strengths, list(segment.lengths)
    assert linear is not None
    analyses = linear.perfect, linear.first_order, situation.effects
    parts = [effects.between(segment.start, segment.end) for effects in analyses]
    loading = loading_of(parts[0].x, *(part.loads for part in parts))
    theta_0 = given("theta_0", situation.annex.theta_0)
    imperfection = e_i(theta_0, by_axis(lengths[0].l_0, lengths[1].l_0))
    phi_ef = creep_ratio(situation, segment, section, loading, imperfection)
    if situation.settings.method == "rakmk-b4":
        strengths, span = b4.strengths(situation.member.bar.material.name, strengths), segment.end - segment.start
        if situation.member.stated.buckling_length_factor is None:
            lengths = [replace(length, l_0=b4.l_0(length.l_0, given("l_m", span))) for length in lengths]
    return Column(section, strengths, lengths, loading, phi_ef, theta_0, situation.settings)
