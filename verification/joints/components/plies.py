"""A plate with bolt holes, loaded in its plane: EN 1993-1-8 3.10."""

import math

from verification.joints.annex import JointsAnnex
from verification.joints.detail import Plate
from verification.joints.sheet import Sheet

_BENDING_ALLOWANCE = 1.27
"""Lowers the gross shear resistance for the bending that goes with it, as in Steel Buildings in Europe, part 5."""
_LEAST_LENGTH = 1e-3


def block_tearing(plate: Plate, tension: float, shear: float, *, eccentric: bool, annex: JointsAnnex) -> Sheet:
    """(3.9) or (3.10), from the net lengths in `tension` and in `shear`."""
    share = 0.5 if eccentric else 1.0
    pulled, sheared = max(tension, 0) * plate.t, max(shear, _LEAST_LENGTH) * plate.t
    sheet = Sheet("block tearing").given(A_nt_mm2=pulled, A_nv_mm2=sheared, f_y_MPa=plate.fy, f_u_MPa=plate.fu)
    sheet.given(gamma_M0=annex.gamma_M0, gamma_M2=annex.gamma_M2)
    sheet.let(
        "F_Rd_kN",
        share * plate.fu * pulled / annex.gamma_M2 + plate.fy * sheared / (math.sqrt(3) * annex.gamma_M0),
        f"{share} · {{f_u_MPa}} · {{A_nt_mm2}} / {{gamma_M2}} + {{f_y_MPa}} · {{A_nv_mm2}} / (√(3) · {{gamma_M0}})",
        "(3.10)" if eccentric else "(3.9)",
    )
    return sheet


def gross_shear(plate: Plate, depth: float, annex: JointsAnnex) -> Sheet:
    sheet = Sheet("gross section in shear").given(h_mm=depth, t_mm=plate.t, f_y_MPa=plate.fy, gamma_M0=annex.gamma_M0)
    formula = f"{{h_mm}} · {{t_mm}} · {{f_y_MPa}} / ({_BENDING_ALLOWANCE} · √(3) · {{gamma_M0}})"
    sheet.let("F_Rd_kN", depth * plate.t * plate.fy / (_BENDING_ALLOWANCE * math.sqrt(3) * annex.gamma_M0), formula)
    return sheet


def net_shear(plate: Plate, net_depth: float, annex: JointsAnnex) -> Sheet:
    area = max(net_depth, _LEAST_LENGTH) * plate.t
    sheet = Sheet("net section in shear").given(A_net_mm2=area, f_u_MPa=plate.fu, gamma_M2=annex.gamma_M2)
    formula = "{A_net_mm2} · {f_u_MPa} / (√(3) · {gamma_M2})"
    sheet.let("F_Rd_kN", area * plate.fu / (math.sqrt(3) * annex.gamma_M2), formula)
    return sheet


def net_tension(plate: Plate, area: float, factor: float, annex: JointsAnnex) -> Sheet:
    """EN 1993-1-1 (6.7) with `factor` 0.9, or an angle by 3.10.3 with its β."""
    area = max(area, _LEAST_LENGTH * plate.t)
    sheet = Sheet("net section in tension").given(k=factor, A_net_mm2=area, f_u_MPa=plate.fu, gamma_M2=annex.gamma_M2)
    sheet.let(
        "F_Rd_kN", factor * area * plate.fu / annex.gamma_M2, "{k} · {A_net_mm2} · {f_u_MPa} / {gamma_M2}", "3.10"
    )
    return sheet
