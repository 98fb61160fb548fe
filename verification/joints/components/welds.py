"""Fillet welds by the directional method, EN 1993-1-8 4.5.3.2."""

import math

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Check
from verification.en1993.part1_5.shear import correlation_factor
from verification.joints.annex import JointsAnnex
from verification.joints.detail import Plate
from verification.joints.sheet import JointLoading, Sheet

LEAST_THROAT = 3e-3
ROOT_SHARE = 0.8 * math.sqrt(2)
"""How far from a plate, in throats, the yield line lies: figure 6.2."""
_USUAL_GAMMA_M2 = 1.25


def full_strength_throat(plate: Plate, sides: int = 2, *, whole: bool = True) -> float:
    """The throat of fillets on `sides` faces that are as strong as the plate, rounded up to a millimetre."""
    throat = math.sqrt(2) * correlation_factor(plate.fy) * _USUAL_GAMMA_M2 * plate.fy / plate.fu * plate.t / sides
    return max(math.ceil(throat * 1e3) / 1e3, LEAST_THROAT) if whole else throat


def least_throats(across: Floats, along: Floats, fu: float, beta: float, gamma: float) -> tuple[Floats, Floats]:
    """The throats that the two conditions of (4.1) ask for, from a·σ⊥ = a·τ⊥ (`across`) and a·τ∥ (`along`)."""
    return np.sqrt(4 * across**2 + 3 * along**2) * beta * gamma / fu, np.abs(across) * gamma / (0.9 * fu)


def weld_check(
    name: str, sheet: Sheet, throat: float, parts: tuple[Plate, ...], loading: JointLoading, annex: JointsAnnex
) -> Check:
    """Finishes a sheet that has the forces on each length of one fillet: `f_n_N_mm` across it, `f_v_N_mm` along it."""
    weaker = min(parts, key=lambda plate: plate.fu)
    beta = correlation_factor(weaker.fy)
    sheet.given(a_mm=throat, f_u_MPa=weaker.fu, beta_w=beta, gamma_M2=annex.gamma_M2)
    across = sheet.let("a_sigma_N_mm", np.asarray(sheet.values["f_n_N_mm"]) / math.sqrt(2), "{f_n_N_mm} / √(2)")
    combined, normal = least_throats(across, np.asarray(sheet.values["f_v_N_mm"]), weaker.fu, beta, annex.gamma_M2)
    formula = "√(4 · {a_sigma_N_mm}² + 3 · {f_v_N_mm}²) · {beta_w} · {gamma_M2} / {f_u_MPa}"
    sheet.let("a_req_1_mm", combined, formula, "(4.1)")
    sheet.let("a_req_2_mm", normal, "{a_sigma_N_mm} · {gamma_M2} / (0.9 · {f_u_MPa})", "(4.1)")
    formula = "max({a_req_1_mm}, {a_req_2_mm}) / {a_mm}"
    return sheet.check(name, "4.5.3.2", np.maximum(combined, normal) / throat, formula, loading)
