"""Anchorage and laps, and the limits on the steel of beams and columns, EN 1992-1-1 sections 8 and 9."""

import numpy as np

from analysis.frame.geometry import sin_deg
from analysis.model.arrays import Bools, Floats
from verification.en1992.annex import BeamValues, ColumnValues
from verification.sheets import Term, given, givens, let, maximum, minimum, sqrt
from verification.sheets.terms import MPa, mm
from verification.sheets.units import MM


def poor_bond(levels: Floats, *, bottom: float, h: float, sin_slope: float) -> Bools:
    """Figure 8.2, for rebars at these levels in a section, in a member that slopes so."""
    return (levels > bottom + (h - 0.3 if h > 0.6 else 0.25)) & (abs(sin_slope) < sin_deg(45))


def l_b_rqd(phi: Floats, f_yd: Floats, f_ctd: float, poor_bond: Bools) -> Floats:
    """(8.3) for straight, fully stressed rebars, with fbd by (8.2)."""
    eta_1, eta_2 = np.where(poor_bond, 0.7, 1.0), np.minimum((132 - phi / MM) / 100, 1)
    return np.asarray(phi / 4 * f_yd / (2.25 * eta_1 * eta_2 * f_ctd))


def lap_lengths(l_b_rqd: Floats, phi: Floats) -> tuple[Floats, Floats]:
    """l0 (8.10) and l0,min (8.11). α6 is for more than half of the rebars lapped in one section, table 8.3."""
    l_0 = 1.5 * l_b_rqd
    return l_0, np.maximum(np.maximum(0.3 * l_0, 15 * phi), 0.2)


def A_s_min_beam(f_ctm: Term, f_yk: Term, b_t: Term, d: Term, annex: BeamValues) -> Term:
    factor, rho_min = givens(least_tension_factor=annex.least_tension_factor, rho_min=annex.least_ratio)
    return let("A_s_min_mm2", maximum(factor * f_ctm / f_yk, rho_min) * b_t * d, "(9.1N)")


def A_s_max(A_c: Term, annex: BeamValues | ColumnValues) -> Term:
    clause = "9.2.1.1(3)" if isinstance(annex, BeamValues) else "9.5.2(3)"
    return let("A_s_max_mm2", given("rho_max", annex.greatest_ratio) * A_c, clause)


def A_sw_min(f_ck: Term, f_ywk: Term, b_w: Term, annex: BeamValues) -> Term:
    """For each metre of the beam, the standard's Asw/s."""
    factor = given("least_link_factor", annex.least_link_factor)
    return let("A_sw_min_mm2_m", factor * sqrt(f_ck / MPa(1)) * MPa(1) / f_ywk * b_w, "(9.4), (9.5N)")


def s_max_beam(d: Term, annex: BeamValues) -> Term:
    return let("s_max_mm", given("link_spacing_depths", annex.link_spacing_depths) * d, "(9.6N)")


def A_s_min_column(N_max: Term, f_yd: Term, A_c: Term, annex: ColumnValues) -> Term:
    share, rho_min = givens(least_force_share=annex.least_force_share, rho_min=annex.least_ratio)
    return let("A_s_min_mm2", maximum(share * N_max / f_yd, rho_min * A_c), "(9.12N)")


def phi_w_min(phi_max: Term) -> Term:
    return let("phi_w_min_mm", maximum(mm(6), phi_max / 4), "9.5.3(1)")


def s_max_column(phi: Term, b: Term, h: Term, annex: ColumnValues) -> Term:
    """φ is the diameter of the thinnest longitudinal rebar."""
    diameters, s = givens(link_spacing_bars=annex.link_spacing_bars, link_spacing_mm=annex.link_spacing_mm * MM)
    return let("s_max_mm", minimum(diameters * phi, b, h, s), "9.5.3(3)")
