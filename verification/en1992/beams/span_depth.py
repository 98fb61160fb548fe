"""Deflection by the ratio of span to depth, 7.4.2."""

import math
from collections.abc import Sequence

import numpy as np

from verification.checks import Check, Step
from verification.en1992.beams.bending import BOTTOM, TOP, Demand
from verification.en1992.beams.spans import BeamSpan
from verification.en1992.context import Situation
from verification.en1992.detailing import EVERY_COMBINATION
from verification.en1992.terms import ratio, shown
from verification.sheets.units import MPA

_CONTINUOUS = 0.5
"""An end is continuous if it hogs by this share of the span's sagging moment."""
_MOST_RESERVE = 1.5
"""The limit of the factor 310/σs, which is this project's own."""
_FLANGED, _FLANGE_FACTOR = 3.0, 0.8
LONG_SPAN = 7.0
"""Beyond it, partitions that deflection would damage lower the limit, 7.4.2(2)."""

_HEAVY = "11 + 1.5 · √({f_ck_MPa} / (1 MPa)) · {rho_0} / {rho}"
_LIGHT = _HEAVY + " + 3.2 · √({f_ck_MPa} / (1 MPa)) · ({rho_0} / {rho} - 1)^1.5"
_RESULT = (
    Step("steel_factor", "min(500 MPa / {f_yk_MPa} · {A_s_mm2} / {A_s_req_mm2}, 1.5)", "(7.17)"),
    Step("limit", "{K} · {basic_limit} · {steel_factor} · {flange_factor} · {partition_factor}", "7.4.2(2)"),
    Step("utilisation", "{span_m} / {d_mm} / {limit}", "7.4.2"),
)


def basic_limit(f_ck: float, rho: float) -> float:
    """l/d by (7.16a) and (7.16b), with K = 1 and no compression steel."""
    root = math.sqrt(f_ck / MPA)
    relative = root / 1000 / rho
    return 11 + 1.5 * root * relative + 3.2 * root * math.pow(max(relative - 1, 0), 1.5)


def check_span_depth(situation: Situation, span: BeamSpan, demands: Sequence[Demand]) -> Check:
    """By the steel where the span sags the most, or where a cantilever hogs the most."""
    face = TOP if span.cantilever else BOTTOM
    inside = [(needs, (needs.effects.x >= span.start) & (needs.effects.x <= span.end)) for needs in demands]
    required, position, needs = max(
        (
            (float(needs.areas[face, i].max()), float(needs.effects.x[i]), needs)
            for needs, rows in inside
            for i in np.flatnonzero(rows)
        ),
        key=lambda found: (found[0], found[2].webs[face].A_sl),
    )
    web, section, f_ck = needs.webs[face], needs.zone.section, situation.strengths.f_ck
    required = max(required, needs.least)
    rho, rho_0 = required / (section.A * web.d / section.h), math.sqrt(f_ck / MPA) / 1000
    factors = {
        "K": _system_factor(situation, span),
        "basic_limit": basic_limit(f_ck, rho),
        "steel_factor": min(500 * MPA / needs.zone.layout.f_yk * web.A_sl / required, _MOST_RESERVE),
        "flange_factor": _FLANGE_FACTOR if section.b > _FLANGED * web.b_w else 1.0,
        "partition_factor": min(LONG_SPAN / span.length, 1) if situation.member.own.brittle_partitions else 1.0,
    }
    limit = math.prod(factors.values())
    terms = {"span_m": span.length, "d_mm": web.d, "limit": limit, "rho": rho, "rho_0": rho_0, "f_ck_MPa": f_ck}
    steel = {"A_s_mm2": web.A_sl, "A_s_req_mm2": required, "f_yk_MPa": needs.zone.layout.f_yk}
    steps = (Step("basic_limit", *((_LIGHT, "(7.16a)") if rho < rho_0 else (_HEAVY, "(7.16b)"))), *_RESULT)
    utilisation, values = ratio(span.length / web.d, limit), shown(terms | factors | steel)
    return Check("concrete.span-depth", "EN 1992-1-1 7.4.2", utilisation, EVERY_COMBINATION, position, values, steps)


def _system_factor(situation: Situation, span: BeamSpan) -> float:
    values = situation.annex.span_depth
    if span.cantilever:
        return values.cantilever
    moments = situation.effects.between(span.start, span.end).loads[1].mean(axis=1)
    continuous = int(np.sum(-moments[[0, -1]] > _CONTINUOUS * max(moments.max(), 0)))
    return (values.simply_supported, values.end_span, values.interior_span)[continuous]
