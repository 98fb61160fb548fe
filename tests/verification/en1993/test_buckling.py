"""Critical loads and buckling lengths against closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest

from analysis.model.frame import HELD
from analysis.sections import angle, channel, i_section, named, rectangle, tee
from tests.support.frames import FIXED, FOOT, STEEL, Sketch, combine
from tests.support.sheets import assert_adds_up
from tests.support.steel import EN, IPE400, beam, checks, column, down, solved, strut
from verification.en1993 import SteelSettings
from verification.en1993.part1_1.annex_b import MomentDiagram, moment_factor
from verification.en1993.principal import principal
from verification.en1993.settings import GivenRestraint

E, G = STEEL.E, STEEL.G
TUBE = named("CFRHS200x200x6.3")


def euler(inertia, length):
    return math.pi**2 * E * inertia / length**2 / 1e3


def pressed(sketch, force=100e3, height=6.0, order=1, tilt=(0.0, 0.0)):
    return solved(sketch, combine([sketch.case(nodal=[((0, 0, height), down(force))])], tilt=tilt), order)


@pytest.mark.parametrize(("foot", "head", "factor"), [(FIXED, None, 2.0), (FIXED, (HELD, HELD, 0, 0, 0, 0), 0.699)])
def test_a_column_has_eulers_length_for_its_supports(foot, head, factor):
    found = checks(pressed(column(TUBE, 6.0, foot, head), force=10e3))["buckling"]
    assert found.values["N_cr_kN"] == pytest.approx(euler(TUBE.Iy, factor * 6), rel=0.005)


def test_a_cantilever_of_two_spliced_bars_buckles_as_one():
    sketch = column(TUBE, 3.0, FIXED, None)
    sketch.bar((0, 0, 6), (0, 0, 3), TUBE)
    for bar in (0, 1):
        assert checks(pressed(sketch), bar=bar)["buckling"].values["N_cr_kN"] == pytest.approx(
            euler(TUBE.Iy, 12), rel=0.005
        )


def test_a_column_under_its_own_weight_has_greenhills_load_or_a_little_less():
    sketch = column(TUBE, 6.0, FIXED, None)
    found = checks(solved(sketch, sketch.case(lines=[(0, down(1e3))])))["buckling"].values["N_cr_kN"]
    assert 0.9 < found / (7.837 * E * TUBE.Iy / 36 / 1e3) <= 1


def test_after_a_second_order_analysis_with_sway_the_interaction_takes_the_system_length():
    model = pressed(column(TUBE, 6.0, FIXED, None), order=2, tilt=(0.005, 0.0))
    found, equivalent = checks(model), checks(model, EN, SteelSettings(equivalent_columns=True))["beam-column"].values
    assert found["beam-column"].values["L_cr_y_m"] == pytest.approx(6, rel=0.005)
    assert found["beam-column"].values["M_y_Ed_kNm"] > 3.6
    assert found["buckling"].values["L_cr_y_m"] == pytest.approx(12, rel=0.005)
    assert (equivalent["L_cr_y_m"], equivalent["M_y_Ed_kNm"], equivalent["C_my"]) == pytest.approx(
        (12, 3, 0.9), rel=0.005
    )


def portal(beam_section):
    sketch = Sketch()
    for x in (0, 8):
        sketch.bar((x, 0, 0), (x, 0, 4), IPE400)
        sketch.support((x, 0, 0), FOOT)
        sketch.support((x, 0, 4), (0, HELD, 0, 0, 0, 0))
    sketch.bar((0, 0, 4), (8, 0, 4), beam_section)
    return solved(sketch, sketch.case(nodal=[((x, 0, 4), (1e3, 0, -50e3)) for x in (0, 8)]))


def test_a_stiff_portal_analysed_to_first_order_still_gets_its_sway_length():
    model = portal(replace(IPE400, Iy=1000 * IPE400.Iy))
    found = checks(model, bar=1)["beam-column"].values
    assert model.response.alpha_cr[0] > 10
    assert (found["L_cr_y_m"], found["C_my"]) == pytest.approx((8, 0.9), rel=0.02)


def test_a_given_length_replaces_the_found_one():
    found = checks(pressed(column(IPE400, 6.0)), length_factor=0.5)["buckling"].values
    assert (found["N_cr_y_kN"], found["N_cr_z_kN"]) == pytest.approx(
        (euler(IPE400.Iy, 3), euler(IPE400.Iz, 3)), rel=1e-3
    )


def test_rails_on_one_flange_leave_torsional_buckling_about_that_flange():
    s, arm = IPE400, (0.4 - 0.0135) / 2
    found = checks(strut(s, 6.0, 100e3), restraints=(GivenRestraint("top"),))["buckling"].values
    expected = (G * s.It + math.pi**2 * E * (s.Iw + s.Iz * arm**2) / 36) / ((s.Iy + s.Iz) / s.A + arm**2)
    assert (found["mode"], found["N_cr_kN"]) == (
        "torsional or torsional-flexural",
        pytest.approx(expected / 1e3, rel=1e-3),
    )


@pytest.mark.parametrize("section", [tee(0.1, 0.2, 0.008, 0.01), named("UPE200"), angle(0.1, 0.1, 0.008)])
def test_a_singly_symmetric_strut_has_timoshenkos_torsional_flexural_load(section):
    s, offset = section, section.ys**2 + section.zs**2
    polar = (s.Iy + s.Iz) / s.A + offset
    twisting = (G * s.It + math.pi**2 * E * s.Iw / 1.5**2) / polar / 1e3
    bending = euler(s.Iz if s.shape == "tee" else principal(s).Iy, 1.5)
    coupled = min(np.roots([1 - offset / polar, -twisting - bending, twisting * bending]))
    found = checks(strut(section, 1.5, 50e3))["buckling"].values
    assert found["N_cr_T_kN"] == pytest.approx(
        min(coupled, euler(principal(s).Iz, 1.5)) if s.Iyz else coupled, rel=0.003
    )


@pytest.mark.parametrize("sense", [1, -1])
def test_a_monosymmetric_beam_has_wagners_critical_moment(sense):
    s = i_section(0.5, 0.25, 0.01, 0.018, b2=0.15, tf2=0.012)
    lateral = euler(s.Iz, 7)
    expected = lateral * (math.sqrt(s.Iw / s.Iz + G * s.It / 1e3 / lateral + s.zj**2) + sense * s.zj)
    found = checks(strut(s, 7.0, 0, (sense * 1e5,) * 2))["ltb"].values["M_cr_kNm"]
    assert found == pytest.approx(expected, rel=1e-3)


def test_turning_a_bar_of_a_spliced_beam_round_changes_nothing():
    def critical(second_half):
        sketch = beam(IPE400, 4.0)
        sketch.supports[1] = replace(sketch.supports[1], node=sketch.node((8, 0, 0)))
        sketch.bar(*second_half, IPE400)
        return checks(solved(sketch, sketch.case(lines=[(0, down(1e4)), (1, down(1e4))], height=0.2)))["ltb"]

    whole = beam(IPE400, 8.0)
    expected = checks(solved(whole, whole.case(lines=[(0, down(1e4))], height=0.2)))["ltb"].utilisation
    for half in (((4, 0, 0), (8, 0, 0)), ((8, 0, 0), (4, 0, 0))):
        assert critical(half).utilisation == pytest.approx(expected, rel=1e-3)


def test_a_flat_on_edge_has_prandtls_critical_load():
    s = replace(rectangle(0.2, 0.015), Iw=0.0)
    sketch = beam(s, 3.0)
    found = checks(solved(sketch, sketch.case(points=[(0, 1.5, down(1e3))])))["ltb"].values["M_cr_kNm"]
    assert found == pytest.approx(16.94 * math.sqrt(E * s.Iz * G * s.It) / 9 * 0.75 / 1e3, rel=0.005)


def test_a_short_angle_brace_has_the_effective_slenderness_of_bb_1_2():
    section = angle(0.1, 0.1, 0.016)
    plain, brace = (checks(strut(section, 1.2, 1e5, role=role))["buckling"].values for role in ("beam", "brace"))
    assert brace["lambda_bar"] == pytest.approx(0.35 + 0.7 * plain["lambda_bar"])


def test_a_given_length_about_z_leaves_torsional_buckling_as_it_was():
    plain, given = (checks(strut(IPE400, 6.0, 1e5), **keys)["buckling"].values for keys in ({}, {"length_z": 1.0}))
    assert given["N_cr_kN"] == plain["N_cr_T_kN"]


def test_a_square_tube_has_no_lateral_buckling_check():
    assert "ltb" not in checks(strut(TUBE, 6.0, 0, (1e4, 1e4)))


def test_a_tapered_beam_column_goes_by_the_general_method_which_is_no_kinder_than_either_force_alone():
    profile = ((0.0, i_section(0.3, 0.2, 0.008, 0.012)), (6.0, i_section(0.7, 0.2, 0.008, 0.012)))
    found = checks(strut(profile, 6.0, 150e3, (0, 150e3)))
    alone = found["buckling"].utilisation, found["ltb"].utilisation
    assert found["beam-column"].clause == "EN 1993-1-1 6.3.4"
    assert max(alone) < found["beam-column"].utilisation < 1.25 * sum(alone)


@pytest.mark.parametrize("end_moment", [1e-14, 1.0, 500.0])
def test_the_moment_of_a_shifted_centroid_is_uniform_whatever_else_bends_the_member(end_moment):
    """A slender channel in double curvature, whose Cm of 0.4 must not reduce ΔM."""
    section = channel(0.4, 0.06, 0.005, 0.008)
    alone, bent = (checks(strut(section, 2.0, 100e3, m_z=(m, -m)))["beam-column"] for m in (0.0, end_moment))
    equivalent = bent.values["C_mz"] * bent.values["M_z_Ed_kNm"]
    assert equivalent == pytest.approx(0.4 * end_moment / 1e3 + bent.values["Delta_M_z_kNm"])
    assert bent.utilisation >= alone.utilisation - 1e-9


@pytest.mark.parametrize(
    ("moments", "expected"),
    [
        ((1, 0.75, 0.5, 1), 0.8),
        ((1, 0, -1, 1), 0.4),
        ((1, 0.75, 0, 1 + 1e-12), 0.8),
        ((0, 1, 0, 1), 0.95),
        ((1, -0.5, 1, 1), 0.5),
        ((1, -0.5, -0.5, 1), 0.55),
    ],
)
def test_moment_factors_follow_table_b_3(moments, expected):
    assert float(moment_factor(MomentDiagram.of(*map(np.array, moments)))) == pytest.approx(expected)


def test_end_moments_that_are_round_off_make_no_ratio():
    diagram = MomentDiagram.of(*map(np.array, (1e-9, 5e3, -2e-10, 5e3)))
    assert float(diagram.over_M_h("psi", diagram.M_end)) == 0


@pytest.mark.parametrize("method", "AB")
def test_the_beam_column_sheet_works_out_all_that_its_equations_need(method):
    check = checks(strut(IPE400, 4.0, 900e3, (10e3, 0), (2e3, -1e3)), EN, SteelSettings(method))["beam-column"]
    factors = {"chi_y", "chi_z", "chi_LT", "C_my", "C_mz", "C_mLT", "k_yy", "k_yz", "k_zy", "k_zz"}
    resistances = {"section_class", "A_eff_mm2", "N_Rk_kN", "N_cr_y_kN", "N_cr_z_kN", "N_cr_T_kN", "M_cr_kNm"}
    assert factors | resistances <= {step.key for step in check.steps}
    assert_adds_up(check)
