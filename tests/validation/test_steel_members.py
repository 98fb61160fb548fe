"""Steel sections and members, EN 1993-1-1.

Most figures were read in public files that quote the source, which "quoted" marks. All go by the recommended values.
"""

from dataclasses import replace

import numpy as np
import pytest

from analysis.sections import chs, i_section, named
from tests.support.steel import EN, beam, checks, down, grade, reported, section_values, solved, strut
from tests.validation.figures import assert_agree, figures
from verification.en1993 import SteelSettings
from verification.en1993.part1_1 import annex_a
from verification.en1993.part1_1.buckling import lateral_sheet
from verification.en1993.part1_1.cross_section import shear_sheet
from verification.en1993.part1_1.curves import IMPERFECTION
from verification.en1993.part1_1.members import SpanInBending
from verification.en1993.section import LateralCurve
from verification.en1993.settings import GivenRestraint
from verification.sheets import given, givens

JRC = "JRC, Design of steel buildings with worked examples, 2014 (quoted)"
GUIDE = "Designers' Guide to EN 1993-1-1 (quoted)"
SBE = "Steel Buildings in Europe"
GENERAL_CASE = EN.model_copy(update={"ltb": EN.ltb.model_copy(update={"depth_ratio": 0})})
WITHOUT_F = EN.model_copy(update={"ltb": EN.ltb.model_copy(update={"modify": False})})


def rolled(*millimetres):
    return i_section(*(size / 1000 for size in millimetres))


def lateral(modulus, fy, m_cr, curve, k_c=1.0):
    """The values of 6.3.2.3 for a critical moment that the source gives."""
    rolled_case = LateralCurve(*givens(alpha_LT=IMPERFECTION[curve], lambda_bar_LT_0=0.4, beta=0.75), np.array(True))
    span = SpanInBending(
        *givens(section_class=1, M_Ed_kNm=1e5, M_y_Rk_kNm=modulus * fy),
        rolled_case,
        *givens(k_c=k_c, gamma_M1=1.0, span_m=1.0, lateral_restraints="2"),
    )
    return reported(lateral_sheet(span, given("M_cr_kNm", m_cr)))


def bending_and_shear():
    section, forces = named("IPE400"), (0, 0, 75.9, 0, 114.3, 0)
    normal, shear = section_values(section, *forces), section_values(section, *forces, sheet=shear_sheet)
    return figures(
        "Class, bending and shear of an IPE 400",
        f"{JRC}, example 2",
        ("Web c/t", 38.49, normal["web_slenderness"]),
        ("Flange c/t", 4.79, normal["flange_slenderness"]),
        ("Class", 1, normal["section_class"]),
        ("Mpl,Rd, kNm", 464.0, normal["M_y_Rd_kNm"]),
        ("Av, mm²", 4269, shear["A_v_mm2"]),
        ("Vpl,Rd, kN", 875.0, shear["V_Rd_kN"]),
    )


def compression_and_bending():
    v = section_values(rolled(467.2, 192.8, 11.4, 19.6, 10.2), -1400, 0, 0, 0, 100, 0, fy=265)
    return figures(
        "Compression and bending of a UKB 457x191x98",
        f"{GUIDE}, example 6.6",
        ("Web c/t", 35.75, v["web_slenderness"]),
        ("Class", 2, v["section_class"]),
        ("Npl,Rd, kN", 3312.5, v["N_Rd_kN"]),
        ("Mpl,Rd, kNm", 590.95, v["M_y_Rd_kNm"]),
        ("MN,y,Rd, kNm", 425.3, v["M_N_y_Rd_kNm"]),
    )


def biaxial_bending():
    v = section_values(rolled(260.3, 256.3, 10.3, 17.3, 12.7), -1500, 0, 0, 0, 89.0, 7.9, fy=265)
    return figures(
        "Compression and biaxial bending of a UKC 254x254x89",
        "Structville, 2022 (quoted)",
        ("MN,y,Rd, kNm", 182.1, v["M_N_y_Rd_kNm"]),
        ("MN,z,Rd, kNm", 132.6, v["M_N_z_Rd_kNm"]),
        ("Exponent β", 2.5, v["beta"]),
        ("(6.41)", 0.240, v["biaxial"]),
    )


def web_class():
    v = section_values(named("IPE450"), -127, 0, 0, 0, 356, 0)
    return figures(
        "Web of an IPE 450 under compression and bending",
        f"{SBE}, Multi-storey part 8",
        ("Web c/t", 40.3, v["web_slenderness"]),
        ("α", 0.55, v["alpha_w"]),
        ("Limit of class 1", 52.1, v["web_class_1_limit"]),
        ("Class", 1, v["section_class"]),
    )


def flexural_buckling():
    v = checks(strut(named("HEB340"), 4.335, 3326e3))["buckling"].values
    tube = checks(strut(chs(0.2445, 0.01, fabrication="hot-finished"), 4.0, 2110e3))["buckling"].values
    return figures(
        "Flexural buckling of an HEB 340",
        f"{JRC}, example 1",
        ("λz", 0.75, v["lambda_bar"]),
        ("χz", 0.69, v["chi"]),
        ("Nb,Rd, kN", 4186.2, v["N_b_Rd_kN"]),
    ) + figures(
        "Flexural buckling of a hot-finished CHS 244.5x10",
        f"{GUIDE}, example 6.7",
        ("Class", 1, tube["section_class"]),
        ("Ncr, kN", 6571, tube["N_cr_kN"]),
        ("χ", 0.88, tube["chi"]),
        ("Nb,Rd, kN", 2297, tube["N_b_Rd_kN"]),
    )


def torsional_buckling():
    model = strut(rolled(355.6, 368.6, 10.4, 17.5, 15.2), 6.0, 3500e3, material=grade(345))
    v, twisting = (
        checks(model)["buckling"].values,
        checks(model, restraints=(GivenRestraint("centre"),))["buckling"].values,
    )
    return figures(
        "Flexural and torsional buckling of a UKC 356x368x129",
        "SCI P364, example 9 (quoted)",
        ("Class", 3, v["section_class"]),
        ("Nc,Rd, kN", 5658, v["N_Rk_kN"]),
        ("Nb,z,Rd, kN", 3678, v["N_b_Rd_kN"]),
        ("λT", 0.72, twisting["lambda_bar"]),
        ("Nb,T,Rd, kN", 4017, twisting["N_b_Rd_kN"]),
    )


def load_on_the_top_flange():
    sketch = beam(named("IPE330"), 5.7, material=grade(235, G=80770e6))
    v = checks(solved(sketch, sketch.case(lines=[(0, down(22.28e3))], height=0.165)))["ltb"].values
    return figures(
        "Lateral-torsional buckling of an IPE 330 loaded on its top flange",
        f"Access Steel SX001, in {SBE}, Multi-storey part 4",
        ("Mcr, kNm", 113.9, v["M_cr_kNm"]),
        ("λLT", 1.288, v["lambda_bar_LT"]),
        ("χLT", 0.480, v["chi_LT"]),
        ("f", 0.984, v["f"]),
        ("Mb,Rd, kNm", 92.24, v["M_b_Rd_kNm"]),
    )


def modified_reduction():
    uniform = checks(strut(rolled(453.4, 189.9, 8.5, 12.7, 10.2), 9.0, 0, (1e5, 1e5), material=grade(275)))[
        "ltb"
    ].values
    v = lateral(1470e-6, 275e6, 355.7e3, "c", k_c=2.65**-0.5)
    return figures(
        "The factor f on a UKB 457x191x67, with C1 as given",
        "SCI P364, example 3 (quoted)",
        ("Mcr under uniform moment, kNm", 134.2, uniform["M_cr_kNm"]),
        ("χLT", 0.60, v["chi_LT"]),
        ("f", 0.83, v["f"]),
        ("Mb,Rd, kNm", 291, v["M_b_Rd_kNm"]),
    )


def _ipe500(force=0.0, m_z=0.0, **constants):
    section = replace(named("IPE500"), **constants)
    return strut(section, 3.75, force, (-1e5, -1e5), (m_z, 0), 8 * 299e3 / 3.75**2, material=grade(235, G=80769e6))


def general_case():
    constants = {"It": 88.57e-8, "Iw": 1236000e-12}
    v = checks(_ipe500(**constants), GENERAL_CASE)["ltb"].values
    uniform = checks(strut(replace(named("IPE500"), **constants), 3.75, 0, (1e5, 1e5)))["ltb"].values["M_cr_kNm"]
    return figures(
        "The general case 6.3.2.2 on an IPE 500 with end moments",
        "ECCS publication 119, example 5, as SOFiSTiK DCE-EN24 (quoted)",
        ("Mcr under uniform moment, kNm", 895, uniform),
        ("C1", 1.194, v["M_cr_kNm"] / uniform),
        ("λLT", 0.695, v["lambda_bar_LT"]),
        ("χLT", 0.787, v["chi_LT"]),
    )


def beam_column_with_a_restraint():
    model = strut(named("HEA200"), 8.0, 300e3, q=4e3, material=grade(235))
    annex = WITHOUT_F.model_copy(update={"gamma_M1": 1.1})
    v = checks(model, annex, restraints=(GivenRestraint("both", (4.0,)),))["beam-column"].values
    chi_lt = lateral(100.9e3, 1, 220.9e3, "b")["chi_LT"]
    m_y = v["m_y"] * v["chi_LT_mod"] / chi_lt
    return figures(
        "Annex B on an HEA 200 restrained at mid-span, with γM1 = 1.1 and Mcr as given",
        "Schneider Bautabellen, as SOFiSTiK DCE-EN29 (quoted)",
        ("χy", 0.58, v["chi_y"]),
        ("χz", 0.63, v["chi_z"]),
        ("χLT", 0.88, chi_lt),
        ("Cmy", 0.95, v["C_my"]),
        ("CmLT", 0.80, v["C_mLT"]),
        ("kyy", 1.292, v["k_yy"]),
        ("kzy", 0.936, v["k_zy"]),
        ("(6.61)", 0.96, v["n_y"] + v["k_yy"] * m_y),
        ("(6.62)", 0.79, v["n_z"] + v["k_zy"] * m_y),
    )


def biaxial_beam_column():
    section = rolled(465.8, 155.3, 10.5, 18.9, 10.2)
    v = checks(strut(section, 4.0, 800e3, (60e3, 0), (15e3, 0), material=grade(345)))["beam-column"].values
    return figures(
        "Annex B on a UKB 457x152x82 in biaxial bending",
        "New Steel Construction, Technical Digest 2018 (quoted); its Mcr has C1 = 1.77 for the true 1.84",
        ("Nb,y,Rd, kN", 3560, v["chi_y"] * v["N_Rk_kN"]),
        ("Nb,z,Rd, kN", 1200, v["chi_z"] * v["N_Rk_kN"]),
        ("Mb,Rd, kNm", 518, v["chi_LT_mod"] * v["M_y_Rk_kNm"], 0.025),
        *(
            (key.replace("_", ""), value, v[key])
            for key, value in (("k_yy", 0.61), ("k_yz", 0.70), ("k_zy", 0.81), ("k_zz", 1.16))
        ),
        ("(6.61)", 0.42, v["eta_y"]),
        ("(6.62)", 0.97, v["eta_z"]),
    )


def rafter_between_purlins():
    v = checks(strut(named("IPE450"), 1.7, 127e3, (356e3, 356e3)))["beam-column"].values
    return figures(
        "Annex B on an IPE 450 rafter between two purlins",
        f"{SBE}, Single-storey part 4",
        ("λz", 0.540, v["lambda_bar_z"]),
        ("Nb,z,Rd, kN", 3034, v["chi_z"] * v["N_Rk_kN"]),
        ("Mb,Rd, kNm", 581, v["chi_LT_mod"] * v["M_y_Rk_kNm"]),
        ("kzy", 0.997, v["k_zy"]),
        ("(6.62)", 0.653, v["eta_z"]),
    )


def both_annexes():
    model = _ipe500(500e3, 12.5e3, It=892870e-12, Iw=1.2494e-6)
    a, b = (checks(model, GENERAL_CASE, SteelSettings(method))["beam-column"].values for method in "AB")
    return figures(
        "Annexes A and B on an IPE 500 in biaxial bending",
        "BuildSoft validation cases DS EC 06 and 07, with Mz at its mid-span value",
        ("Ncr,z, kN", 3156.6, a["N_cr_z_kN"]),
        ("Ncr,T, kN", 5880.5, a["N_cr_T_kN"]),
        ("A: λ0", 0.757, a["lambda_bar_0"]),
        *(
            (f"A: {key.replace('_', '')}", value, a[key])
            for key, value in (
                ("C_my", 1.0),
                ("C_mz", 0.771),
                ("C_mLT", 1.137),
                ("C_yy", 0.984),
                ("C_yz", 0.852),
                ("k_yy", 1.164),
                ("k_yz", 0.739),
            )
        ),
        ("A: (6.61)", 0.872, a["eta_y"]),
        *(
            (f"B: {key.replace('_', '')}", value, b[key])
            for key, value in (("C_my", 0.925), ("C_mz", 0.6), ("k_yy", 0.924), ("k_yz", 0.489))
        ),
        ("B: (6.61)", 0.715, b["eta_y"]),
    )


def annex_a_terms():
    model = _ipe500(500e3, 25e3, It=892870e-12, Iw=1.2494e-6)
    a = checks(model, GENERAL_CASE, SteelSettings("A"))["beam-column"].values
    same = ("a_LT", "lambda_bar_0", "lambda_bar_z", "m_z", "C_my", "C_mz")
    symbols = {key: given(key, a[key]) for key in same} | {"m_y": given("m_y", a["m_y"] * a["chi_LT_mod"] / 0.821)}
    terms = annex_a.lateral_terms(**symbols)
    v = {key: float(term) for key, term in zip(("b_LT", "c_LT", "d_LT", "e_LT"), terms, strict=True)}
    rest = {key: given(key, a[key]) for key in ("w_y", "C_my", "lambda_bar_max", "n_pl")}
    v["C_yy"] = float(annex_a.unbounded_C_yy(**rest, b_LT=terms[0]))
    return figures(
        "The terms of Annex A on the same IPE 500, with χLT = 0.821",
        "ECCS publication 119, example 5 (quoted)",
        ("μz", 0.937, a["mu_z"]),
        ("wy", 1.138, a["w_y"]),
        ("bLT", 0.043, v["b_LT"]),
        *(
            (key.replace("_", ""), value, v[key])
            for key, value in (("c_LT", 0.468), ("d_LT", 0.347), ("e_LT", 0.719), ("C_yy", 0.981))
        ),
    )


def uniaxial_annex_a():
    model = strut(named("HEB300"), 5.0, 1400e3, (70e3, 0), material=grade(225))
    v = checks(model, EN, SteelSettings("A"))["beam-column"].values
    return figures(
        "Annex A on an HEB 300",
        "a SCIA Engineer run with the Belgian annex (quoted); fy = 225 MPa is inferred",
        ("Nb,y,Rd, kN", 3105.47, v["chi_y"] * v["N_Rk_kN"]),
        ("Nb,z,Rd, kN", 2457.24, v["chi_z"] * v["N_Rk_kN"]),
        ("(6.61)", 0.60, v["eta_y"]),
        ("(6.62)", 0.65, v["eta_z"]),
    )


EXAMPLES = (
    bending_and_shear,
    compression_and_bending,
    biaxial_bending,
    web_class,
    flexural_buckling,
    torsional_buckling,
    load_on_the_top_flange,
    modified_reduction,
    general_case,
    beam_column_with_a_restraint,
    biaxial_beam_column,
    rafter_between_purlins,
    both_annexes,
    annex_a_terms,
    uniaxial_annex_a,
)


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example):
    assert_agree(example())
