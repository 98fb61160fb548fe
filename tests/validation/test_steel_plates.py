"""Steel plates and girders, EN 1993-1-5."""

import numpy as np
import pytest

from analysis.sections import i_section, named
from tests.support.frames import combine
from tests.support.steel import FI, beam, checks, down, properties, reported, section_values, solved
from tests.validation.figures import assert_agree, figures
from verification.en1993.girders.panels import UNSTIFFENED_M
from verification.en1993.part1_1.cross_section import shear_sheet
from verification.en1993.part1_5 import effective_widths, shear
from verification.en1993.part1_5.transverse_forces import patch_resistance
from verification.en1993.settings import GivenRestraint
from verification.sheets import given, givens

RECOMPUTED = "a separate recomputation of a Finnish thesis's Mathcad template, which publishes no figures"
END, RIDGE = (i_section(depth, 0.3, 0.007, 0.016) for depth in (0.9, 1.4))


def patch(section, kind, bearing, c=0.0, a=UNSTIFFENED_M):
    place = {"on_top": np.array(True), "through": np.array(kind == "b"), "at_end": np.array(kind == "c")}
    bearing, c, a, gamma_M1 = givens(bearing_length_mm=bearing, c_mm=c, a_mm=a, gamma_M1=1.0)
    return reported(patch_resistance(properties(section), **place, bearing=bearing, c=c, a=a, gamma_M1=gamma_M1))


def internal_panel():
    panel = givens(slenderness=492 / 8, psi=0.406, epsilon=1.0)
    v = reported(effective_widths.reduction(*panel, outstand=False, subscript="w"))
    return figures(
        "Effective width of an internal panel",
        "JRC report EUR 22898, chapter 17 (quoted)",
        ("kσ", 5.632, v["k_sigma_w"]),
        ("λp", 0.912, v["lambda_bar_p_w"]),
        ("ρ", 0.871, v["rho_w"]),
    )


def shear_buckling():
    p = properties(i_section(2.8, 1.0, 0.018, 0.04), 345)
    panels = (
        shear.ShearPanel(p, given("a_mm", 8.0), np.array(post), *givens(M0=1.0, M1=1.0)) for post in (True, False)
    )
    rigid, weak = (reported(shear.web_resistance(panel)) for panel in panels)
    return figures(
        "Shear buckling of a bridge girder's web",
        "a JRC bridge example (quoted); χw is a separate recomputation",
        ("kτ", 5.802, rigid["k_tau"]),
        ("τcr, MPa", 48.23, 345 * (0.76 / rigid["lambda_bar_w"]) ** 2),
        ("χw, rigid end post", 0.501, rigid["chi_w"]),
        ("χw, non-rigid end post", 0.408, weak["chi_w"]),
    )


def patch_load_at_an_end():
    section = named("IPE500")
    v, sheared = patch(section, "c", 0.1, 0.01), section_values(section, 0, 0, 1, 0, 0, 0, sheet=shear_sheet)
    return figures(
        "Patch load of type c on an IPE 500",
        "Steel Buildings in Europe, Multi-storey part 8; from kF on, a separate recomputation",
        ("Av, mm²", 6035, sheared["A_v_mm2"]),
        ("Vpl,Rd, kN", 1237, sheared["V_Rd_kN"]),
        ("m1", 19.6, v["m_1"]),
        ("m2", 17.11, v["m_2"]),
        ("kF", 3.41, v["k_F"]),
        ("Fcr, kN", 1462, v["F_cr_kN"]),
        ("ly, mm", 207.0, v["l_y_mm"]),
        ("FRd, kN", 523, v["F_Rd_kN"]),
    )


def patch_load_in_the_span():
    v = patch(named("IPE400"), "a", 0.075, a=3.0)
    return figures(
        "Patch load of type a on an IPE 400",
        "the FrameAI web calculator, a weak source; the bearing and the panel's length are inferred",
        ("kF", 6.031, v["k_F"]),
        ("Fcr, kN", 1943.7, v["F_cr_kN"]),
        ("ly, mm", 264.4, v["l_y_mm"]),
        ("χF", 0.776, v["chi_F"]),
        ("FRd, kN", 626.4, v["F_Rd_kN"]),
    )


def ridge_beam():
    sketch = beam(((0.0, END), (10.0, RIDGE), (20.0, END)), 20.0)
    load = sketch.case(lines=[(0, down(1e3))])
    design, service = solved(sketch, combine([load], [45])), combine([load], [32], limit_state="characteristic")
    both = type(service)(service.cases, design.actions.combinations + service.combinations)
    model, held = solved(sketch, both), {"restraints": (GivenRestraint("top"),)}
    weak, rigid = (checks(model, FI, rigid_end_post=post, **held) for post in (False, True))
    at_end, at_ridge = (section_values(section, 0, 0, 0, 0, -2250, 0) for section in (END, RIDGE))
    return figures(
        "A doubly tapered ridge beam of 20 m with a class 4 web",
        RECOMPUTED,
        ("Web ρ at the end", 0.820, at_end["rho_w_My"]),
        ("Web ρ at the ridge", 0.541, at_ridge["rho_w_My"]),
        ("Weff at the end, cm³", 4837, at_end["W_eff_y_cm3"]),
        ("Weff at the ridge, cm³", 7632, at_ridge["W_eff_y_cm3"]),
        ("Vbw,Rd, non-rigid end post, kN", 586, weak["shear-buckling"].values["V_bw_Rd_kN"]),
        ("Vbw,Rd, rigid end post, kN", 692, rigid["shear-buckling"].values["V_bw_Rd_kN"]),
        ("Worst section's utilisation", 0.861, weak["section"].utilisation),
        ("Its distance from the support, m", 8.1, 10 - abs(weak["section"].position - 10)),
        ("Utilisation at the ridge", 0.830, at_ridge["utilisation"]),
        ("Deflection by bending, mm", 68.0, weak["deflection"].values["w_gross_mm"]),
    )


EXAMPLES = (internal_panel, shear_buckling, patch_load_at_an_end, patch_load_in_the_span, ridge_beam)


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example):
    assert_agree(example())
