"""The checks of a member in bending."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from analysis.frame.graph import FrameGraph
from analysis.model.arrays import Floats
from verification.en1992 import notes
from verification.en1992.beams.bending import BOTTOM, TOP, RequiredSteel, check_bending, required_steel
from verification.en1992.beams.span_depth import check_span_depth
from verification.en1992.beams.spans import BeamSupport, ConcreteSpan, at_faces, beam_supports, spans
from verification.en1992.detailing import DetailingRules, detailing_check
from verification.en1992.effects import Effects
from verification.en1992.equations import detailing as eq
from verification.en1992.equations.second_order import may_buckle_laterally
from verification.en1992.equations.span_depth import LONG_SPAN_M
from verification.en1992.numerics import nonzero
from verification.en1992.outcomes import MemberChecks, assuming, combined
from verification.en1992.shear import ShearLength, check_shear
from verification.en1992.situations import Situation
from verification.sheets import found, given, givens
from verification.sheets.units import MM

_DEEP_BEAM_DEPTHS = 3.0
"""A span of fewer depths than this is a deep beam, 5.3.1(3)."""
_DEEP_SPAN_UTILISATION = 0.3
"""Below it, a deep span among slender ones has rebars to spare for its shorter lever arm. Kantava's choice."""
_SHEAR_DISTANCE_DEPTHS = 0.8
"""The d of 6.2.1(8), over h. Kantava's choice, a little less than any usual d."""
_STRESSED_FACE_SHARE = 0.5
"""As,min applies where the steel required is at least this share of the beam's largest. Kantava's choice."""


def check_beam(situation: Situation, graph: FrameGraph, *, laterally_restrained: bool) -> MemberChecks:
    """Everything that applies to a beam. One that carries a floor or a roof slab is `laterally_restrained`."""
    member = situation.member
    supports = beam_supports(graph, member.index, situation.effects)
    lengths, faces = spans(member.bar.line.length, supports), at_faces(situation.effects, supports)
    zones = [required_steel(situation, zone, faces) for zone in member.zones]
    whole_beam = [
        found(key, max(needs.areas[face].max() for needs in zones), "by strain compatibility, as the most anywhere")
        for key, face in (("A_s_bottom_req_mm2", BOTTOM), ("A_s_top_req_mm2", TOP))
    ]
    parts = [check_bending(situation, needs, *whole_beam) for needs in zones]
    bending = combined(parts)
    if not member.rebar_source and bending.checks[0].utilisation <= 1:
        # The area to report is the largest, which in a taper need not be where the section is fullest.
        areas = [max(needs.areas.max(), *map(float, needs.A_s_min)) for needs in zones]
        bending = replace(bending, checks=parts[areas.index(max(areas))].checks)
    parts = [bending, check_shear(situation, list(_shear_lengths(situation, supports, lengths, faces)))]
    if member.rebar_source:
        parts.append(_with_rebars(situation, lengths, zones, bending.profile, restrained=laterally_restrained))
    return combined(parts)


def _with_rebars(
    situation: Situation,
    lengths: Sequence[ConcreteSpan],
    zones: Sequence[RequiredSteel],
    bending: Floats | None,
    *,
    restrained: bool,
) -> MemberChecks:
    """Deflection, detailing and the limits of beam theory. `bending` is the utilisation at each station."""
    sections, largest = [needs.zone.section for needs in zones], max(float(needs.areas.max()) for needs in zones)
    depth = max(section.h for section in sections)
    slender = [span for span in lengths if not _is_short(span, depth)]
    checks = [check_span_depth(situation, span, zones) for span in slender]
    checks += [detailing_check(_rules(situation, needs, largest), "9.2", needs.zone.start) for needs in zones]
    deep = [span for span in lengths if _is_short(span, depth) and not span.cantilever]
    loaded = bending is not None and any(_is_in_bending(span, situation.effects.x, bending) for span in deep)
    reasons: tuple[str, ...] = (notes.DEEP,) if loaded or not slender else ()
    if not restrained and any(may_buckle_laterally(span.simple_length, s.b, s.h) for span in slender for s in sections):
        reasons += (notes.LATERAL,)
    guessed = situation.member.stated.brittle_partitions is None and any(span.length > LONG_SPAN_M for span in slender)
    return MemberChecks(tuple(checks), reasons, assumed=assuming(partitions=guessed))


def _is_short(span: ConcreteSpan, depth: float) -> bool:
    return span.simple_length < _DEEP_BEAM_DEPTHS * depth


def _is_in_bending(span: ConcreteSpan, x: Floats, utilisations: Floats) -> bool:
    return bool(utilisations[(x > span.start + MM) & (x < span.end - MM)].max(initial=0) > _DEEP_SPAN_UTILISATION)


def _shear_lengths(
    situation: Situation, supports: list[BeamSupport], lengths: Sequence[ConcreteSpan], faces: Effects
) -> Iterator[ShearLength]:
    zones = situation.member.zones
    inside = at_faces(situation.effects, supports, _SHEAR_DISTANCE_DEPTHS * min(zone.section.h for zone in zones))
    for zone in zones:
        for span in lengths:
            start, end = max(zone.start, span.start), min(zone.end, span.end)
            if end - start > MM:
                short = _is_short(span, zone.section.h)
                yield ShearLength(zone, inside.between(start, end), faces.between(start, end), short)


def _rules(situation: Situation, needs: RequiredSteel, largest: float) -> DetailingRules:
    """9.2.1.1 and 9.2.2."""
    areas, web, annex = [float(web.A_sl) for web in needs.webs], needs.webs[BOTTOM], situation.annex.beam
    rules = {"greatest steel": given("A_s_largest_mm2", max(areas)) / needs.A_s_max}
    if stressed := [face for face in (BOTTOM, TOP) if needs.areas[face].max() > _STRESSED_FACE_SHARE * largest]:
        ratios = (needs.A_s_min[face] / nonzero(given("A_s_mm2", areas[face])) for face in stressed)
        rules["least steel"] = max(ratios, key=float)
    if links := situation.member.links:
        A_sw = given("A_sw_mm2_m", links.area_per_metre(0, links.x, float(web.z)).min())
        f_ywk, s = givens(f_ywk_MPa=links.f_yk, s_mm=links.spacing)
        rules["least links"] = eq.A_sw_min(situation.strengths.f_ck, f_ywk, web.b_w, annex) / nonzero(A_sw)
        rules["link spacing"] = s / eq.s_max_beam(web.d, annex)
    return rules
