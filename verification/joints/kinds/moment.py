"""What bolted and welded moment joints share: the compression zone, the stiffness and the check of N and M."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Check
from verification.joints.annex import JointsAnnex
from verification.joints.components.beam import Beam, flange_compression
from verification.joints.components.column import JointColumn, web_compression, web_panel
from verification.joints.detail import Component, E, weakest
from verification.joints.loading import JointLoading
from verification.sheets import Term, found, given, givens, let, minimum, where
from verification.sheets.terms import total

_SMALL_AXIAL = 0.05
"""Of the member's Npl: a smaller compression leaves Mj,Rd as it is, 6.2.7.1(2)."""
_SMALL_SHARE = 0.25
"""Of the joint's own resistance to compression. By judgement: more than this is never neglected."""
_LEAST_BETA, _LARGEST_BETA = 0.1, 2.0
"""The first keeps Vwp,Rd/β finite under balanced moments; the second is the bound of (5.4)."""
_STRESS_STEP_PA = 10e6
"""The web's stress is rounded up to this, which lowers kwc by about 0.04 at most."""


@dataclass(frozen=True)
class WebPanel:
    """The state of the supporting web: β of 5.3, and its longitudinal compression."""

    beta: float = 1.0
    stress: float = 0.0


@dataclass(frozen=True, eq=False)
class AxialResistances:
    """Resistances to an axial force, each with the z at which it acts. About z, half of the lesser acts on `arm`."""

    tension: Term
    tension_at: float
    compression: Term
    compression_at: float
    arm: float


def panel_under(loading: JointLoading) -> WebPanel:
    """β is the largest unbalanced moment over the largest moment. It is rounded up to 0.1, so joints can share."""
    stress = math.ceil(loading.support_stress / _STRESS_STEP_PA) * _STRESS_STEP_PA
    moment = loading.forces[:, 4]
    if loading.opposite is None or not moment.any():
        return WebPanel(1.0, stress)
    beta = np.abs(moment - loading.opposite[:, 4]).max() / np.abs(moment).max()
    return WebPanel(min(max(math.ceil(round(10 * beta, 3)) / 10, _LEAST_BETA), _LARGEST_BETA), stress)


def compression_zone(
    beam: Beam, column: JointColumn | None, side: int, bearing: Term, panel: WebPanel, annex: JointsAnnex
) -> Component:
    """The weakest of the beam's flange and the column's web, on which the flange bears over `bearing`."""
    flange = beam.compression_flange(side)
    components = [flange_compression(beam, flange, annex)]
    if column:
        width = column.spread(flange.z, bearing)
        components.append(web_compression(column, flange.z, width, panel.beta, panel.stress, annex))
        components.append(web_panel(column, (beam.lower.z, beam.upper.z), panel.beta, annex))
    return weakest(*components)


def axial_compression(beam: Beam, zone: Callable[[int, WebPanel], Component], panel: WebPanel) -> tuple[Term, float]:
    """The resistance of both flanges together, which puts no shear in the panel, and the z of its middle."""
    weaker = weakest(*(zone(side, WebPanel(_LEAST_BETA, panel.stress)) for side in (1, -1)))
    return let("N_c_Rd_kN", 2 * weaker.resistance.tagged("c")), (beam.lower.z + beam.upper.z) / 2


def web_coefficient(key: str, column: JointColumn, width: Term) -> Term:
    """k2 or k3."""
    t_wc, d_c = givens(t_wc_mm=column.web.t, d_c_mm=column.clear_depth)
    return let(key, 0.7 * let(f"b_{key}", width) * t_wc / d_c, "table 6.11")


def column_coefficients(column: JointColumn, z: Term, level: float, bearing: Term) -> list[Term]:
    """k1 for one-sided loading with the lever z and, unless a stiffener lies at the `level` of compression, k2."""
    k_1 = let("k_1_mm", 0.38 * column.shear_area / z, "table 6.11")
    if column.stiffener_at(level):
        return [k_1]
    return [k_1, web_coefficient("k_2_mm", column, column.spread(level, bearing))]


def flexibility(coefficients: list[Term]) -> Term:
    return total(*(1 / k for k in coefficients))


def initial_stiffness(z: Term, coefficients: list[Term]) -> Term:
    return let("S_j_ini_kNm_rad", E * z**2 / flexibility(coefficients), "(6.27)")


def moment_check(
    beam: Beam, bending: Mapping[int, Component], axial: AxialResistances, loading: JointLoading
) -> tuple[Check, Floats]:
    """(6.24) with the moment about z added, and each combination's utilisation.

    `bending` has Mj,Rd with the top (1) or the bottom (-1) in tension.
    """
    N_Ed, M_y_Ed, M_z_Ed = loading.signed.N, loading.signed.M_y, loading.absolute.M_z
    N_t_Rd, N_c_Rd = axial.tension, axial.compression
    N_pl = given("N_pl_member_kN", beam.section.A * beam.web.fy)
    small = let("N_small_kN", minimum(_SMALL_AXIAL * N_pl, _SMALL_SHARE * N_c_Rd), "6.2.7.1(2) and Kantava's choice")
    neglected = found("N_j_Ed_kN", 0.0, "by neglecting {}, a compression below {}", "6.2.7.1(2)", N_Ed, small)
    N_j_Ed = where((N_Ed < 0) & (N_Ed > -small), neglected, let("N_j_Ed_kN", abs(N_Ed), "6.2.7.1(2)"))
    N_j_Rd = let("N_j_Rd_kN", where(N_Ed > 0, N_t_Rd, N_c_Rd))
    offset = np.where(N_Ed > 0, axial.tension_at, axial.compression_at) * (N_j_Ed > 0) * (not loading.pinned)
    shifted = M_y_Ed - N_Ed * given("z_axial_mm", offset)
    M_j_Ed = let("M_j_Ed_kNm", abs(shifted))
    M_j_Rd = where(shifted >= 0, bending[1].resistance, bending[-1].resistance)
    M_z_Rd = let("M_z_Rd_kNm", minimum(N_t_Rd, N_c_Rd) / 2 * given("y_arm_mm", axial.arm))
    used = M_j_Ed / M_j_Rd + N_j_Ed / N_j_Rd + M_z_Ed / M_z_Rd
    return loading.check("moment", "6.2.7", used, np.where(shifted >= 0, bending[1].name, bending[-1].name)), used.array


def unverified_panel(column: JointColumn | None, loading: JointLoading) -> tuple[str, ...]:
    if column and column.slender and not loading.pinned:
        return ("The supporting web is thinner than d/69ε, so its panel lies outside EN 1993-1-8 6.2.6.1.",)
    return ()
