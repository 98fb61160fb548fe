"""The checks of a member in bending."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from analysis.model.arrays import Floats
from verification.en1992 import notes
from verification.en1992.beams.bending import BOTTOM, TOP, Demand, check_bending, demand
from verification.en1992.beams.span_depth import LONG_SPAN, check_span_depth
from verification.en1992.beams.spans import BeamSpan, BeamSupport, at_faces, seats, spans
from verification.en1992.context import Found, Situation, combined
from verification.en1992.detailing import DetailingRule, detailing_check, least_links
from verification.en1992.effects import Effects
from verification.en1992.members import RebarZone
from verification.en1992.neighbours import Neighbours
from verification.en1992.shear import Stretch, check_shear
from verification.en1992.web import web_of
from verification.sheets.units import MM

_DEEP = 3.0
"""A span of fewer depths than this is a deep beam, 5.3.1(3)."""
_NOTABLE_BENDING = 0.3
"""Below this utilisation, a deep span among slender ones has bars to spare for the shorter lever arm of its tie."""
_SHEAR_DISTANCE = 0.8
"""The d of 6.2.1(8), over the depth."""
_CRITICAL = 0.5
"""As,min applies where the steel required is at least this share of the beam's largest."""


def check_beam(situation: Situation, neighbours: Neighbours, *, held_sideways: bool) -> Found:
    """Everything that applies to a beam. One that carries a floor or a roof slab is `held_sideways`."""
    member = situation.member
    supports = seats(member.bar, situation.effects, neighbours)
    lengths = spans(member.bar.line.length, supports)
    faces = at_faces(situation.effects, supports)
    demands = [demand(situation, zone, _with_shift(situation, zone, faces)) for zone in member.zones]
    whole_beam = {
        name: max(float(needs.areas[face].max()) for needs in demands)
        for name, face in (("A_s_bottom_req_mm2", BOTTOM), ("A_s_top_req_mm2", TOP))
    }
    parts = [check_bending(situation, needs, whole_beam) for needs in demands]
    if not member.source and all(part.checks[0].utilisation <= 1 for part in parts):
        # The area to report is the largest, which in a taper need not be where the section is fullest.
        largest = max(parts, key=lambda part: float(part.checks[0].values["A_s_req_mm2"]))
        parts = [replace(combined(parts), checks=largest.checks)]
    bending = combined(parts).profile
    parts.append(check_shear(situation, list(_stretches(situation, supports, lengths, faces))))
    if member.source:
        parts.append(_with_known_bars(situation, lengths, demands, bending, held_sideways=held_sideways))
    return combined(parts)


def _with_known_bars(
    situation: Situation,
    lengths: Sequence[BeamSpan],
    demands: Sequence[Demand],
    bending: Floats | None,
    *,
    held_sideways: bool,
) -> Found:
    """Deflection, detailing and the limits of beam theory. `bending` is the utilisation at each station."""
    member, largest = situation.member, max(float(needs.areas.max()) for needs in demands)
    depth = max(zone.section.h for zone in member.zones)
    slender = [span for span in lengths if not _is_short(span, depth)]
    checks = [check_span_depth(situation, span, demands) for span in slender]
    checks += [detailing_check(_rules(situation, n, largest), "9.2", n.zone.start) for n in demands]
    deep = [span for span in lengths if _is_short(span, depth) and not span.cantilever]
    loaded = bending is not None and any(_is_bent(span, situation.effects.x, bending) for span in deep)
    gaps: tuple[str, ...] = (notes.DEEP,) if loaded or not slender else ()
    if not held_sideways and any(_may_topple(span, zone) for span in slender for zone in member.zones):
        gaps += (notes.LATERAL,)
    guessed = member.own.brittle_partitions is None and any(span.length > LONG_SPAN for span in slender)
    return Found(tuple(checks), gaps, assumed=frozenset({"partitions"} if guessed else ()))


def _with_shift(situation: Situation, zone: RebarZone, effects: Effects) -> Effects:
    """Curtailed bars carry the moments of a little way off as well, since cracks slope: al of 9.2.1.3(2)."""
    values = situation.annex.shear
    webs = (web_of(zone.section, zone.layout, face, situation.strengths, values) for face in (BOTTOM, TOP))
    a_l = max(max(web.z * values.cot_theta_max / 2, web.d) for web in webs)
    shift = a_l if len(situation.member.bar.line.profile) == 1 else 0.0
    return effects.between(zone.start - shift, zone.end + shift)


def _is_short(span: BeamSpan, depth: float) -> bool:
    return span.length * (1 + span.cantilever) < _DEEP * depth


def _is_bent(span: BeamSpan, x: Floats, utilisations: Floats) -> bool:
    return bool(utilisations[(x > span.start + MM) & (x < span.end - MM)].max(initial=0) > _NOTABLE_BENDING)


def _stretches(
    situation: Situation, supports: list[BeamSupport], lengths: Sequence[BeamSpan], faces: Effects
) -> Iterator[Stretch]:
    zones = situation.member.zones
    inside = at_faces(situation.effects, supports, _SHEAR_DISTANCE * min(zone.section.h for zone in zones))
    for zone in zones:
        for span in lengths:
            start, end = max(zone.start, span.start), min(zone.end, span.end)
            if end - start > MM:
                short = _is_short(span, zone.section.h)
                yield Stretch(zone, inside.between(start, end), faces.between(start, end), short)


def _may_topple(span: BeamSpan, zone: RebarZone) -> bool:
    """(5.40a)."""
    h, b = zone.section.h, zone.section.b
    return span.length * (1 + span.cantilever) / b > 50 / math.cbrt(h / b) or h / b > 2.5


def _rules(situation: Situation, needs: Demand, largest: float) -> list[DetailingRule]:
    """9.2.1.1 and 9.2.2."""
    rules = [
        DetailingRule(
            "greatest steel", ("A_s_largest_mm2", max(web.A_sl for web in needs.webs)), ("A_s_max_mm2", needs.greatest)
        )
    ]
    stressed = [web.A_sl for face, web in enumerate(needs.webs) if needs.areas[face].max() > _CRITICAL * largest]
    if stressed:
        rules.append(DetailingRule("least steel", ("A_s_min_mm2", needs.least), ("A_s_mm2", min(stressed))))
    if links := situation.member.links:
        web, values = needs.webs[BOTTOM], situation.annex.beam
        least = least_links(web.b_w, situation.strengths.f_ck, links.f_yk, values)
        rules += [
            DetailingRule(
                "least links", ("A_sw_min_mm2_m", least), ("A_sw_mm2_m", links.density(0, links.x, web.z).min())
            ),
            DetailingRule("link spacing", ("s_mm", links.spacing), ("s_max_mm", values.link_spacing_depths * web.d)),
        ]
    return rules
