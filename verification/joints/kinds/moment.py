"""What bolted and welded moment joints share: the compression zone, the stiffness and the check of N and M."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Check
from verification.joints.annex import JointsAnnex
from verification.joints.components.beam import Beam, flange_compression
from verification.joints.components.column import JointColumn, web_compression, web_panel
from verification.joints.detail import E
from verification.joints.sheet import JointLoading, Sheet, weakest

_SMALL_AXIAL = 0.05
"""Of the member's Npl: a smaller compression leaves Mj,Rd as it is, 6.2.7.1(2)."""
_SMALL_SHARE = 0.25
"""Of the joint's own resistance to compression; more than this is never passed over."""
_LEAST_BETA, _LARGEST_BETA = 0.1, 2.0
_STRESS_STEP = 10e6


@dataclass(frozen=True)
class WebPanel:
    """The state of the supporting web: β of 5.3, and its longitudinal compression."""

    beta: float = 1.0
    stress: float = 0.0


@dataclass(frozen=True)
class AxialResistances:
    """Resistances to an axial force, each with the z at which it acts. About z, half of the lesser acts on `arm`."""

    tension: float
    tension_at: float
    compression: float
    compression_at: float
    arm: float


def panel_under(loading: JointLoading) -> WebPanel:
    """β is the largest unbalanced moment over the largest moment. Both values are rounded up, so joints can share."""
    stress = math.ceil(loading.support_stress / _STRESS_STEP) * _STRESS_STEP
    moment = loading.forces[:, 4]
    if loading.opposite is None or not moment.any():
        return WebPanel(1.0, stress)
    beta = np.abs(moment - loading.opposite[:, 4]).max() / np.abs(moment).max()
    return WebPanel(min(max(math.ceil(round(10 * beta, 3)) / 10, _LEAST_BETA), _LARGEST_BETA), stress)


def compression_zone(
    beam: Beam, column: JointColumn | None, side: int, bearing: float, panel: WebPanel, annex: JointsAnnex
) -> Sheet:
    """The weakest of the beam's flange and the column's web, on which the flange bears over `bearing`."""
    flange = beam.pressed(side)
    sheets = [flange_compression(beam, flange, annex)]
    if column:
        width = column.spread(flange.z, bearing)
        sheets.append(web_compression(column, flange.z, width, panel.beta, panel.stress, annex))
        sheets.append(web_panel(column, (beam.lower.z, beam.upper.z), panel.beta, annex))
    return weakest(*sheets)


def axial_compression(beam: Beam, zone: Callable[[int, WebPanel], Sheet], panel: WebPanel) -> tuple[float, float]:
    """The resistance of both flanges together, which puts no shear in the panel, and the z of its middle."""
    unsheared = WebPanel(_LEAST_BETA, panel.stress)
    return 2 * min(zone(side, unsheared).result for side in (1, -1)), (beam.lower.z + beam.upper.z) / 2


def web_coefficient(sheet: Sheet, key: str, column: JointColumn, width: float) -> float:
    """k2 or k3 of table 6.11."""
    sheet.given(**{f"b_{key}": width}, t_wc_mm=column.web.t, d_c_mm=column.clear_depth)
    formula = f"0.7 · {{b_{key}}} · {{t_wc_mm}} / {{d_c_mm}}"
    return sheet.let(key, 0.7 * width * column.web.t / column.clear_depth, formula, "table 6.11")


def column_coefficients(sheet: Sheet, column: JointColumn, lever: float, z: float, bearing: float) -> list[str]:
    """Notes k1 for one-sided loading and, unless a stiffener lies at z, k2. The sheet has the `lever` as z_mm."""
    sheet.given(A_vc_mm2=column.shear_area)
    sheet.let("k_1_mm", 0.38 * column.shear_area / lever, "0.38 · {A_vc_mm2} / {z_mm}", "table 6.11")
    if column.stiffener_at(z):
        return ["k_1_mm"]
    web_coefficient(sheet, "k_2_mm", column, column.spread(z, bearing))
    return ["k_1_mm", "k_2_mm"]


def in_series(sheet: Sheet, keys: list[str]) -> tuple[float, str]:
    """The sum of the inverses of these coefficients, and its formula."""
    return sum(1 / float(sheet.values[key]) for key in keys), " + ".join(f"1 / {{{key}}}" for key in keys)


def initial_stiffness(sheet: Sheet, keys: list[str]) -> Sheet:
    """(6.27) from the coefficients `keys` and the lever z_mm of the sheet."""
    flexibility, written = in_series(sheet, keys)
    sheet.given(E_MPa=E)
    stiffness = E * float(sheet.values["z_mm"]) ** 2 / flexibility
    sheet.let("S_j_ini_kNm_rad", stiffness, f"{{E_MPa}} · {{z_mm}}² / ({written})", "(6.27)")
    return sheet


def moment_check(
    beam: Beam, resistance: Callable[[int], Sheet], axial: AxialResistances, loading: JointLoading
) -> tuple[Check, Floats]:
    """(6.24) with the moment about z added, and each combination's utilisation.

    `resistance` gives Mj,Rd with the top (1) or the bottom (-1) in tension.
    """
    normal, moment, minor = loading.forces[:, 0], loading.forces[:, 4], np.abs(loading.forces[:, 5])
    small = min(_SMALL_AXIAL * beam.section.A * beam.web.fy, _SMALL_SHARE * axial.compression)
    counted = np.where((normal < 0) & (normal > -small), 0.0, np.abs(normal))
    limit = np.where(normal > 0, axial.tension, axial.compression)
    offset = np.where(normal > 0, axial.tension_at, axial.compression_at) * (counted > 0) * (not loading.pinned)
    shifted = moment - normal * offset
    limits = np.where(shifted >= 0, resistance(1).result, resistance(-1).result)
    minor_limit = min(axial.tension, axial.compression) / 2 * axial.arm
    utilisation = np.abs(shifted) / limits + counted / limit + minor / minor_limit
    bending = resistance(1 if shifted[np.argmax(utilisation)] >= 0 else -1)
    sheet = Sheet().given(governing_component=bending.title, N_Ed_kN=normal, M_y_Ed_kNm=moment, M_z_Ed_kNm=minor)
    sheet.given(z_axial_mm=offset, N_j_Ed_kN=counted, N_j_Rd_kN=limit)
    sheet.given(N_t_Rd_kN=axial.tension, N_c_Rd_kN=axial.compression, y_arm_mm=axial.arm)
    sheet.include(bending)
    sheet.let("M_z_Rd_kNm", minor_limit, "min({N_t_Rd_kN}, {N_c_Rd_kN}) / 2 · {y_arm_mm}")
    sheet.let("M_j_Ed_kNm", np.abs(shifted), "abs({M_y_Ed_kNm} - {N_Ed_kN} · {z_axial_mm})")
    formula = "{M_j_Ed_kNm} / {M_j_Rd_kNm} + {N_j_Ed_kN} / {N_j_Rd_kN} + {M_z_Ed_kNm} / {M_z_Rd_kNm}"
    return sheet.check("moment", "6.2.7", utilisation, formula, loading), utilisation


def panel_gaps(column: JointColumn | None, loading: JointLoading) -> tuple[str, ...]:
    if column and column.slender and not loading.pinned:
        return ("The supporting web is thinner than d/69ε, so its panel lies outside EN 1993-1-8 6.2.6.1.",)
    return ()
