"""Concrete by EN 1992-1-1"""

import math
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest

from analysis.sections import rectangle
from tests.support.columns import EN, isolated
from tests.support.concrete import bars, braced, mast, studied
from tests.validation.figures import assert_agree, figures
from verification.en1992 import compare_methods
from verification.en1992.beams.flexure import face_areas
from verification.en1992.columns.nominal import nominal_curvature
from verification.en1992.equations import shear
from verification.en1992.equations.detailing import A_s_max, A_s_min_column, A_sw_min
from verification.en1992.equations.materials import design_strengths
from verification.en1992.equations.second_order import braced_factor
from verification.en1992.rebars import RebarLayout, group_rebars
from verification.en1992.settings import RebarGroup
from verification.en1992.shear_section import ShearSection
from verification.sheets import Sheet, given, givens

THESIS = "A Finnish thesis that compares EN 1992-1-1 with RakMK B4; the areas are from a separate recomputation"
AREA = 0.02
F_YD = 500e6 / 1.15


@cache
def by_method(column, count):
    """Each method's row, from an IFC file and with the effective length that the frame gives."""
    with TemporaryDirectory() as folder:
        inputs, study = studied(Path(folder), *column("creep_ratio = 1.5", bars(count)))
    element = next(i for i, element in enumerate(study.solved.building.elements) if element.name == "C1")
    rows = compare_methods(study.solved, inputs.settings.concrete, inputs.settings.annex.concrete, element)
    return {(row.method, row.basis): row for row in rows}


def mast_column():
    rows = by_method(mast, 8)
    stiffness, curvature, b4 = (
        rows[method, "M02"].check.values for method in ("nominal-stiffness", "nominal-curvature", "rakmk-b4")
    )
    return figures(
        "Mast column",
        THESIS,
        ("l0 / L", 2.18, curvature["l_0_m"] / 6),
        ("λ", 119, curvature["lambda"]),
        ("λlim", 26.3, curvature["lambda_lim"]),
        ("First-order moment, kNm", 168, curvature["M_0Ed_kNm"]),
        ("Nominal stiffness: c0", 12, stiffness["c_0"]),
        ("Nominal stiffness: NB, kN", 1243, stiffness["N_B_kN"]),
        ("Nominal stiffness: MEd, kNm", 278, stiffness["M_Ed_kNm"]),
        ("Nominal stiffness: As, mm²", 2921, stiffness["A_s_req_mm2"], AREA),
        ("Nominal curvature: e2, mm", 245, curvature["e_2_mm"]),
        ("Nominal curvature: MEd, kNm", 303, curvature["M_Ed_kNm"]),
        ("Nominal curvature: As, mm²", 3301, curvature["A_s_req_mm2"], AREA),
        ("RakMK B4: L0 / L", 2.2, b4["l_0_m"] / 6),
        ("RakMK B4: ed, mm", 580, b4["M_Ed_kNm"] / 0.55),
        ("RakMK B4: Md, kNm", 319, b4["M_Ed_kNm"]),
        ("RakMK B4: As, mm²", 3690, b4["A_s_req_mm2"], AREA),
    )


def braced_column():
    rows = by_method(braced, 4)
    stiffness, curvature = rows["nominal-stiffness", "M0e"], rows["nominal-curvature", "M0e"]
    values, b4 = curvature.check.values, rows["rakmk-b4", "M0e"].check.values
    return figures(
        "Braced column",
        THESIS,
        ("l0 / L", 0.77, values["l_0_m"] / 4),
        ("λ", 38.1, values["lambda"]),
        ("λlim", 9.41, values["lambda_lim"]),
        ("M02, kNm", 44.6, values["M_02_kNm"]),
        ("M01, kNm", -29.1, values["M_01_kNm"]),
        ("M0e, kNm", 17.8, values["M_0Ed_kNm"]),
        ("Nominal stiffness: c0", 8, stiffness.check.values["c_0"]),
        ("Nominal stiffness: NB, kN", 5679, stiffness.check.values["N_B_kN"]),
        ("Nominal stiffness: moment in the span, kNm", 35, stiffness.M_span / 1e3),
        ("Nominal stiffness: As for it, mm²", 1754, stiffness.A_span * 1e6, AREA),
        ("Nominal curvature: Kr", 0.264, values["K_r"]),
        ("Nominal curvature: Kφ", 1.37, values["K_phi"]),
        ("Nominal curvature: e2, mm", 6.93, values["e_2_mm"]),
        ("Nominal curvature: moment in the span, kNm", 35, curvature.M_span / 1e3),
        ("Nominal curvature: As for it, mm²", 1754, curvature.A_span * 1e6, AREA),
        ("The end section governs: MEd, kNm", 44.6, values["M_Ed_kNm"]),
        ("The end section governs: As, mm²", 1973, values["A_s_req_mm2"], AREA),
        ("Nominal stiffness with M02: As, mm²", 2222, rows["nominal-stiffness", "M02"].A_span * 1e6, AREA),
        ("Nominal curvature with M02: As, mm²", 2248, rows["nominal-curvature", "M02"].A_span * 1e6, AREA),
        ("RakMK B4: L0 / L", 0.8, b4["l_0_m"] / 4),
        ("RakMK B4: ed, mm", 48.4, b4["M_Ed_kNm"] / 1.75),
        ("RakMK B4: Md, kNm", 84.7, b4["M_Ed_kNm"]),
        ("RakMK B4: As, mm²", 2976, b4["A_s_req_mm2"], AREA),
    )


def rc1():
    section, l_0 = rectangle(0.5, 0.5), 4 * float(braced_factor(*givens(k_1=0.53, k_2=0.53)))
    layout = RebarLayout(group_rebars(section, RebarGroup(4, 0.02), 0.046), 500e6).scaled(0.03 * section.A)
    column = isolated(section, design_strengths(30e6, EN), l_0, 4384e3, (0, 0))
    sheet = Sheet("", "", nominal_curvature(column, layout).span)
    values = sheet.checks((np.array([0]), np.array([0])), [""], [0])[0].values
    return figures(
        "RC1 Braced column",
        "JRC report 89037, column B2",
        ("l0, m", 3.1, l_0),
        ("n", 0.88, values["n"]),
        ("λlim", 11.5, values["lambda_lim"]),
        ("Kr", 0.62, values["K_r"]),
        (
            "As,min, mm²",
            1008,
            float(A_s_min_column(column.N, given("f_yd_MPa", F_YD), column.A_c, EN.column).array[0]) * 1e6,
        ),
        ("As,max, mm²", 10000, float(A_s_max(column.A_c, EN.column)) * 1e6),
    )


def rc2():
    area, _ = face_areas(rectangle(1, 0.2), design_strengths(20e6, EN), F_YD, 2, 0.17, np.zeros(()), np.array(62.78e3))
    return figures("RC2 Bending", "JRC Handbook 2, Annex B, with a rectangular block", ("As, mm²", 933, area * 1e6))


def web_of(b_w, d, A_sl, A_c, f_ck):
    return ShearSection(*givens(b_w_mm=b_w, d_mm=d, A_sl_mm2=A_sl, A_c_mm2=A_c), design_strengths(f_ck, EN), EN.shear)


def rc3():
    web = web_of(1, 0.36, 1848e-6, 0.4, 35e6)
    values = Sheet("", "", web.V_Rd_c(np.zeros(()))).check("", 0).values
    return figures(
        "RC3 Shear without links",
        "JRC bridge examples, 5.2.2.7",
        ("k", 1.75, values["k"]),
        ("v, MPa", 0.55, values["v_c_MPa"]),
        ("vmin, MPa", 0.48, values["v_min_MPa"]),
        ("VRd,c, kN", 198, values["V_Rd_c_kN"]),
    )


def rc4():
    web = web_of(0.3, 0.392, 0, 0.135, 30e6)
    V_Ed, f_ywk, f_ywd = givens(V_Ed_kN=164.5e3, f_ywk_MPa=500e6, f_ywd_MPa=F_YD)
    cot_theta = shear.cot_theta_flattest(V_Ed, web.greatest_resistance, web.cot_theta_max)
    V_Rd_max = shear.V_Rd_max(web.b_w, web.z, web.nu, web.strengths.f_cd, cot_theta)
    V_Rd_s = shear.V_Rd_s(*givens(A_sw_mm2_m=2 * math.pi * 0.006**2 / 0.15, z_mm=0.5, f_ywd_MPa=391e6, cot_theta=1.29))
    return figures(
        "RC4 Shear with links",
        "The Concrete Centre's worked example 4.1.6; European Concrete Platform, example 6.4",
        ("cot θ", 2.5, float(cot_theta)),
        ("Asw/s, mm²/mm", 0.429, float(shear.A_sw_req(V_Ed, web.z, f_ywd, cot_theta)) * 1e3),
        ("Least Asw/s, mm²/mm", 0.263, float(A_sw_min(web.strengths.f_ck, f_ywk, web.b_w, EN.beam)) * 1e3),
        ("Strut limit on bw z, MPa", 3.64, float(V_Rd_max / (web.b_w * web.z)) / 1e6),
        ("VRd,s, kN", 380, float(V_Rd_s) / 1e3),
    )


EXAMPLES = (mast_column, braced_column, rc1, rc2, rc3, rc4)


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example):
    assert_agree(example())
