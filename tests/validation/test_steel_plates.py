"""Steel plates and girders, EN 1993-1-5."""

import numpy as np
import pytest

from analysis.sections import i_section, named
from tests.support.frames import combine
from tests.support.steel import EN, FI, beam, checks, down, grade, solved
from tests.validation.figures import assert_agree, figures
from verification.en1993 import cross_section, effective, webs
from verification.en1993.properties import Properties
from verification.en1993.settings import GivenRestraint

RECOMPUTED = "a separate recomputation of a Finnish thesis's Mathcad template, which publishes no figures"
END, RIDGE = (i_section(depth, 0.3, 0.007, 0.016) for depth in (0.9, 1.4))


def properties(section, fy=355):
    return Properties.of([(section, grade(fy))], EN)


def patch(section, kind, bearing, c=0.0, a=webs.UNSTIFFENED):
    arguments = (np.array(value) for value in (True, kind, bearing, c, a))
    return {key: value.item() for key, value in webs.patch_resistance(properties(section), *arguments, 1.0).items()}


def internal_panel():
    k_sigma = effective.internal_buckling_factor(0.406)
    slenderness = effective.plate_slenderness(492 / 8, k_sigma, 235e6)
    return figures(
        "Effective width of an internal panel",
        "JRC report EUR 22898, chapter 17 (quoted)",
        ("kσ", 5.632, k_sigma),
        ("λp", 0.912, slenderness),
        ("ρ", 0.871, effective.internal_reduction(slenderness, 0.406)),
    )


def shear_buckling():
    p = properties(i_section(2.8, 1.0, 0.018, 0.04), 345)
    rigid, weak = (webs.web_values(p, np.array(8.0), np.array(post), 1.0) for post in (True, False))
    return figures(
        "Shear buckling of a bridge girder's web",
        "a JRC bridge example (quoted); χw is a separate recomputation",
        ("kτ", 5.802, rigid["k_tau"][0]),
        ("τcr, MPa", 48.23, 345 * (0.76 / rigid["lambda_bar_w"][0]) ** 2),
        ("χw, rigid end post", 0.501, rigid["chi_w"][0]),
        ("χw, non-rigid end post", 0.408, weak["chi_w"][0]),
    )


def patch_load_at_an_end():
    section = named("IPE500")
    v, p = patch(section, "c", 0.1, 0.01), properties(section)
    return figures(
        "Patch load of type c on an IPE 500",
        "Steel Buildings in Europe, Multi-storey part 8; from kF on, a separate recomputation",
        ("Av, mm²", 6035, p.Av_z[0] * 1e6),
        ("Vpl,Rd, kN", 1237, cross_section.plastic_shear(p.Av_z, p.fy, 1.0)[0] / 1e3),
        ("m1", 19.6, v["m_1"]),
        ("m2", 17.11, v["m_2"]),
        ("kF", 3.41, v["k_F"]),
        ("Fcr, kN", 1462, v["F_cr_kN"] / 1e3),
        ("ly, mm", 207.0, v["l_y_mm"] * 1e3),
        ("FRd, kN", 523, v["F_Rd_kN"] / 1e3),
    )


def patch_load_in_the_span():
    v = patch(named("IPE400"), "a", 0.075, a=3.0)
    return figures(
        "Patch load of type a on an IPE 400",
        "the FrameAI web calculator, a weak source; the bearing and the panel's length are inferred",
        ("kF", 6.031, v["k_F"]),
        ("Fcr, kN", 1943.7, v["F_cr_kN"] / 1e3),
        ("ly, mm", 264.4, v["l_y_mm"] * 1e3),
        ("χF", 0.776, v["chi_F"]),
        ("FRd, kN", 626.4, v["F_Rd_kN"] / 1e3),
    )


def ridge_beam():
    sketch = beam(((0.0, END), (10.0, RIDGE), (20.0, END)), 20.0)
    load = sketch.case(lines=[(0, down(1e3))])
    design, service = solved(sketch, combine([load], [45])), combine([load], [32], limit_state="characteristic")
    both = type(service)(service.cases, design.actions.combinations + service.combinations)
    model, held = solved(sketch, both), {"restraints": (GivenRestraint("top"),)}
    weak, rigid = (checks(model, FI, rigid_end_post=post, **held) for post in (False, True))
    at_ridge = cross_section.section_values(properties(RIDGE), np.array([[0, 0, 0, 0, -2250e3, 0]]), 1.0)

    def web_share(section):
        web = effective.plates(section)[1][0]
        return 1 - 2 * effective.ineffective_strip(web, 1, -1, 355e6).width / web.width

    return figures(
        "A doubly tapered ridge beam of 20 m with a class 4 web",
        RECOMPUTED,
        ("Web ρ at the end", 0.820, web_share(END)),
        ("Web ρ at the ridge", 0.541, web_share(RIDGE)),
        ("Weff at the end, cm³", 4837, properties(END).Weff_top[0] * 1e6),
        ("Weff at the ridge, cm³", 7632, properties(RIDGE).Weff_top[0] * 1e6),
        ("Vbw,Rd, non-rigid end post, kN", 586, weak["shear-buckling"].values["V_bw_Rd_kN"]),
        ("Vbw,Rd, rigid end post, kN", 692, rigid["shear-buckling"].values["V_bw_Rd_kN"]),
        ("Worst section's utilisation", 0.861, weak["section"].utilisation),
        ("Its distance from the support, m", 8.1, 10 - abs(weak["section"].position - 10)),
        ("Utilisation at the ridge", 0.830, at_ridge["utilisation"][0]),
        ("Deflection by bending, mm", 68.0, weak["deflection"].values["w_mm"]),
    )


EXAMPLES = (internal_panel, shear_buckling, patch_load_at_an_end, patch_load_in_the_span, ridge_beam)


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example):
    assert_agree(example())
