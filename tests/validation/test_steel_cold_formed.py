"""Cold-formed sections, EN 1993-1-3."""

import tempfile
from pathlib import Path

import numpy as np
import pytest

from tests.support.cold_formed import checked_beam, formed, lipped_c, lipped_z
from tests.support.runs import check_of
from tests.support.steel import reported
from tests.validation.figures import assert_agree, figures
from verification.en1993.part1_3 import effective, free_flange
from verification.en1993.part1_3.bedded_flange import BeddedFlange
from verification.en1993.part1_3.layout import folded
from verification.sheets import givens

F_YB, E = givens(f_y_MPa=350e6, E_MPa=210e9)
CHANNEL = formed(lipped_c(198, 72, 19.8, 64), 2.0, r=3)
ZED = formed(lipped_z(198.5, 72.5, 20.45), 1.5)
UP = np.array([0.0, 1.0])


def from_ifc(section, **how):
    with tempfile.TemporaryDirectory() as folder:
        return checked_beam(Path(folder), section, **how)


def working(reduced):
    return {key: value for factor in reduced.factors for key, value in reported(factor).items()}


def channel_in_bending():
    section = folded(CHANNEL)
    first = working(effective.in_bending(section, UP, F_YB, E, "My", passes=1))
    last = effective.in_bending(section, UP, F_YB, E, "My")
    left, final = effective.strip_properties(last.strips, section.t), working(last)
    beam = check_of(from_ifc(CHANNEL, line=2, held="top"), "steel.section").values
    return figures(
        "Lipped channel in bending",
        "Access Steel SX022a",
        ("λp of the flange", 0.789, first["lambda_bar_p_f1_My"]),
        ("As, first pass, mm²", 103.3, first["A_s1_My_mm2"]),
        ("Is, first pass, mm⁴", 3663, first["I_s1_My_mm4"]),
        ("b1, first pass, mm", 61.73, first["b_s1_My_mm"]),
        ("K, first pass, MPa", 0.439, first["K_s1_My_MPa"]),
        ("σcr,s, first pass, MPa", 355.78, first["sigma_cr_s1_My_MPa"]),
        ("χd, first pass", 0.753, first["chi_d_s1_My"]),
        ("χd, last pass", 0.737, final["chi_d_s1_My"], 0.015),
        ("kσ of the web", 22.58, final["k_sigma_w_My"]),
        ("ρ of the web", 0.959, final["rho_w_My"]),
        ("Aeff, mm²", 689.2, 1e6 * left.area),
        ("Ieff, cm⁴", 414.0, 1e8 * left.about(UP)),
        ("Weff, from IFC, cm³", 40.46, beam["W_eff_y_cm3"]),
    )


def channel_in_compression():
    first = working(effective.in_compression(folded(CHANNEL), F_YB, E, passes=1))
    strut = check_of(from_ifc(CHANNEL, length=2.0, compression=50, body="brep"), "steel.section").values
    return figures(
        "Lipped channel in compression",
        "Access Steel SX023a",
        ("σcr,s of the wide flange, first pass, MPa", 309, first["sigma_cr_s1_N_MPa"]),
        ("χd of the narrow flange, first pass", 0.744, first["chi_d_s2_N"]),
        ("ρ of the web, from IFC", 0.414, strut["rho_w_N"]),
        ("Aeff, from IFC, mm²", 436.7, strut["A_eff_mm2"]),
    )


def purlin_under_uplift():
    """The held flange's width is inferred from a. The source takes the free flange by its outer dimensions."""
    purlin = from_ifc(ZED, line=-1, held="top")
    flange, shear = (check_of(purlin, f"steel.{name}").values for name in ("free-flange", "shear-buckling"))
    outer = formed(lipped_z(200, 74, 21.2, 66), 1.5)
    own = check_of(from_ifc(outer, line=-1, held="top"), "steel.free-flange").values
    I_yz, I_y, g_s, h = givens(I_yz_mm4=1101452e-12, I_y_mm4=3307851e-12, g_s_mm=0.09789, h_mm=0.2)
    at_lip = free_flange.free_flange(outer, folded(outer), 1.0).W_minus
    return figures(
        "Z purlin under uplift",
        "The erratum to page 305 of a textbook's purlin example",
        ("Afz, from IFC, mm²", 185.71, own["A_fz_mm2"]),
        ("Ifz, from IFC, mm⁴", 127881, own["I_fz_mm4"]),
        ("Wfz at the lip, mm³", 3375, 1e9 * float(at_lip)),
        ("ifz, from IFC, mm", 26.24, own["i_fz_mm"]),
        ("kh0", 0.163, free_flange.skew_factor(I_yz=I_yz, I_y=I_y, g_s=g_s, h=h)),
        ("kh - kh0, with equal flanges, from IFC", -0.022 - 0.163, flange["k_h"] - flange["k_h0"]),
        ("Vb,Rd, from IFC, kN", 18.435, shear["V_Rd_kN"]),
    )


def flange_on_springs():
    x = np.linspace(0, 1, 25)

    def model(R, *continuous):
        return BeddedFlange(tuple(x), (0.0, 1.0), continuous, 1.0, R * np.pi**4)

    def kappa(R, station, M_0, *continuous):
        return -(model(R, *continuous).influence @ np.diff(x))[station] / M_0

    def length(R, stresses):
        return model(R, False, False).buckling_lengths(stresses[None])[0]

    end_span = 3 * x / 8 - x**2 / 2
    return figures(
        "Free flange on springs",
        "EN 1993-1-3 tables 10.1 and 10.2",
        ("κR, single span, R = 2", (1 - 0.0225 * 2) / (1 + 1.013 * 2), kappa(2, 12, 1 / 8, False, False), 0.02),
        ("κR, end span, support, R = 5", (1 + 0.0314 * 5) / (1 + 0.396 * 5), kappa(5, 24, -1 / 8, False, True), 0.02),
        ("κR, inner span, support, R = 5", (1 + 0.0178 * 5) / (1 + 0.191 * 5), kappa(5, 0, -1 / 12, True, True), 0.02),
        ("lfz/L, uplift, single span, R = 10", 0.694 * (1 + 5.45 * 10**1.27) ** -0.168, length(10, x * (1 - x)), 0.02),
        ("lfz/L, gravity, end span, R = 10", 0.414 * (1 + 1.72 * 10**1.11) ** -0.178, length(10, -end_span), 0.02),
    )


EXAMPLES = (channel_in_bending, channel_in_compression, purlin_under_uplift, flange_on_springs)


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example):
    assert_agree(example())
