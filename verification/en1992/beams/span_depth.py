"""Deflection by the ratio of span to depth, 7.4.2."""

from collections.abc import Sequence

import numpy as np

from verification.en1992.beams.bending import BOTTOM, TOP, RequiredSteel
from verification.en1992.beams.spans import ConcreteSpan
from verification.en1992.equations import span_depth as eq
from verification.en1992.outcomes import EVERY_COMBINATION, CheckedCase
from verification.en1992.situations import Situation
from verification.sheets import Sheet, Term, found, givens, let

_CONTINUOUS_END_SHARE = 0.5
"""An end is continuous if it hogs by this share of the span's sagging moment. Kantava's choice."""


def check_span_depth(situation: Situation, span: ConcreteSpan, zones: Sequence[RequiredSteel]) -> CheckedCase:
    """By the steel where the span sags the most, or where a cantilever hogs the most."""
    face = TOP if span.cantilever else BOTTOM
    stations = (
        (float(needs.areas[face, i].max()), float(needs.effects.x[i]), needs)
        for needs in zones
        for i in np.flatnonzero((needs.effects.x >= span.start) & (needs.effects.x <= span.end))
    )
    area, position, needs = max(stations, key=lambda station: (station[0], float(station[2].webs[face].A_sl)))
    web, section, A_s_req = needs.webs[face], needs.zone.section, needs.A_s_req(face, area)
    length, b, h = givens(span_m=span.length, b_mm=section.b, h_mm=section.h)
    A_s, f_yk = givens(A_s_mm2=web.A_sl.value, f_yk_MPa=needs.zone.layout.f_yk)
    limit = (
        _K(situation, span)
        * eq.basic_limit(situation.strengths.f_ck, eq.rho(A_s_req, web.A_c, web.d, h))
        * eq.steel_factor(f_yk, A_s, A_s_req)
        * eq.flange_factor(b, web.b_w)
        * eq.partition_factor(length, brittle=bool(situation.member.stated.brittle_partitions))
    )
    utilisation = let("utilisation", length / web.d / let("limit", limit, "7.4.2(2)").guarded(), "7.4.2")
    return CheckedCase(Sheet("concrete.span-depth", "EN 1992-1-1 7.4.2", utilisation), EVERY_COMBINATION, position)


def _K(situation: Situation, span: ConcreteSpan) -> Term:
    annex, moments = situation.annex.span_depth, situation.effects.between(span.start, span.end).loads[1].mean(axis=1)
    continuous_ends = int(np.sum(-moments[[0, -1]] > _CONTINUOUS_END_SHARE * max(moments.max(), 0)))
    systems = ("a simple", annex.simply_supported), ("an end", annex.end_span), ("an interior", annex.interior_span)
    system, K = ("a cantilever", annex.cantilever) if span.cantilever else systems[continuous_ends]
    return found("K", K, f"from the structural system: {system} span", "table 7.4N")
