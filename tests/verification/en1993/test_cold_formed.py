"""Cold-formed members, from IFC where that can be done. The published examples are in tests/validation."""

import math

import numpy as np
import pytest

import kantava
from analysis.materials import identify
from analysis.sections import channel
from samples.builder import Model
from tests.support.cold_formed import checked_beam, formed, hat, lipped_c, lipped_z, sigma
from tests.support.finite_strips import signature_curve
from tests.support.runs import check_of, named
from tests.support.sheets import assert_adds_up
from tests.support.steel import EN, beam, down, grade, reported, solved, verified
from verification.en1993 import SteelSettings, verify_steel
from verification.en1993.part1_3 import effective
from verification.en1993.part1_3.bedded_flange import BeddedFlange
from verification.en1993.part1_3.layout import folded
from verification.en1993.settings import GivenRestraint, SteelMemberSettings
from verification.sheets import givens

F_YB, E = givens(f_y_MPa=350e6, E_MPa=210e9)
ZED, CEE = formed(lipped_z(198, 68, 20), 2.0, r=3), formed(lipped_c(198, 72, 19.8, 64), 2.0, r=3)
SIGMA, HAT = formed(sigma(200, 62, 20), 1.5), formed(hat(100, 60, 25, splay=15), 1.5)
HALF_WAVES_MM = np.geomspace(300, 1100, 9)
TOP = (GivenRestraint("top"),)


def ids(element):
    return {check.id.removeprefix("steel.") for check in element.checks}


def distortional_stresses(points, t, *, bending):
    """Ours in the first pass, and the finite strips' curve, in MPa."""
    section = folded(formed(points, t))
    z = section.line.points[:, 1]
    if bending:
        reduced = effective.in_bending(section, np.array([0.0, 1.0]), F_YB, E, "M", passes=1)
    else:
        reduced = effective.in_compression(section, F_YB, E, passes=1)
    values = {key: value for factor in reduced.factors for key, value in reported(factor).items()}
    ours = min(value for key, value in values.items() if key.startswith("sigma_cr"))
    stresses = z / z.max() if bending else np.ones(len(z))
    return ours, signature_curve(1e3 * section.line.points, 1e3 * section.t, stresses, HALF_WAVES_MM)


def trough(curve):
    """The distortional minimum of a signature curve."""
    inner = curve[1:-1]
    return inner[(inner < curve[:-2]) & (inner < curve[2:])][-1]


@pytest.mark.parametrize(
    ("points", "t"),
    [
        (lipped_c(198, 72, 19.8), 2),
        (lipped_c(150, 60, 20), 1.5),
        (lipped_z(248, 72, 22), 2.5),
        (sigma(200, 62, 20), 1.5),
    ],
)
def test_the_distortional_stress_in_bending_lies_a_little_below_that_of_pycufsm(points, t):
    ours, curve = distortional_stresses(points, t, bending=True)
    assert 0.7 < ours / trough(curve) < 0.9


@pytest.mark.parametrize(("points", "t", "ratio"), [(lipped_c(100, 50, 15), 2, 1.1), (lipped_c(198, 72, 19.8), 2, 1.5)])
def test_in_compression_the_standard_lies_above_pycufsm_since_its_spring_is_an_unloaded_web(points, t, ratio):
    ours, curve = distortional_stresses(points, t, bending=False)
    assert 1 < ours / trough(curve) < ratio


def test_the_lips_and_folds_of_a_compressed_sigma_buckle_together_below_pycufsm():
    ours, curve = distortional_stresses(sigma(200, 62, 20), 1.5, bending=False)
    assert 0.5 < ours / curve.min() < 1


def test_a_lip_counts_from_a_fifth_of_the_flange_and_within_45_degrees_of_square():
    def stiffeners(c, degrees=90):
        y, z = c * math.cos(math.radians(degrees)), c * math.sin(math.radians(degrees))
        return len(
            folded(formed([(68 + y, 200 - z), (68, 200), (0, 200), (0, 0), (-68, 0), (-68 - y, z)], 2)).stiffeners
        )

    assert [stiffeners(13.2), stiffeners(12.8), stiffeners(20, 45), stiffeners(20, 42)] == [2, 0, 2, 0]


def test_a_flange_beyond_the_proportions_of_table_5_1_is_unverified(tmp_path):
    found = [checked_beam(tmp_path, formed(lipped_c(150, b, 20), 1.0), 3.0, 0.5, held="top") for b in (58, 62)]
    assert [each.status for each in found] == ["pass", "unverified"]
    assert "table 5.1" in found[1].reason
    wide = formed(lipped_c(150, 62, 20), 1.0)
    assert [checked_beam(tmp_path, wide, 3.0, line, held="top").status for line in (4.2, 8)] == ["unverified", "fail"]


@pytest.mark.parametrize("section", [ZED, CEE, SIGMA, HAT], ids=lambda section: section.shape)
@pytest.mark.parametrize("drawn", [{}, {"body": "brep", "up": (0, 0, -1)}])
def test_a_held_member_is_decided_either_way(tmp_path, section, drawn):
    """At half of its gross elastic moment it stands, and at the whole of it, it does not."""
    elastic = 8 * section.Wel_y * 350e3 / 4.0**2
    held = "bottom" if drawn and section.shape != "zed" else "top"
    found = [checked_beam(tmp_path, section, 4.0, share * elastic, held=held, **drawn) for share in (0.4, 1.0)]
    assert [each.status for each in found] == ["pass", "fail"]


def test_a_zed_that_nothing_holds_bends_about_its_principal_axes_and_buckles(tmp_path):
    held, bare = (checked_beam(tmp_path, ZED, line=2, held=flange) for flange in ("top", None))
    assert (held.status, bare.status) == ("pass", "fail")
    assert check_of(held, "steel.section").values["M_y_Ed_kNm"] == pytest.approx(2 * 6**2 / 8, rel=0.01)
    assert check_of(bare, "steel.section").values["M_z_Ed_kNm"] > 2


def test_a_held_zed_deflects_about_the_axis_parallel_to_the_sheet(tmp_path):
    load = '[[load]]\ncase = "g"\naction = "permanent"\nselect = "Name=P1"\nline_kN_m = [0, 0, -0.5]\n'
    found = check_of(checked_beam(tmp_path, ZED, held="top", more=load), "deflection")
    by_hand = 5 * 500 * 6**4 / (384 * 210e9 * ZED.Iy * 1.96 / 2)
    assert found.utilisation == pytest.approx(by_hand / (6 / 200), rel=0.015)


def test_uplift_buckles_the_free_flange_that_gravity_leaves_in_tension(tmp_path):
    gravity, uplift = (checked_beam(tmp_path, ZED, line=line, held="top") for line in (2.4, -2.4))
    assert (gravity.status, "free-flange" in ids(gravity), uplift.status) == ("pass", False, "fail")
    assert max(uplift.checks, key=lambda check: check.utilisation).id == "steel.free-flange"
    assert checked_beam(tmp_path, ZED, line=-2.4, held="both").status == "pass"


def test_the_free_flange_of_a_single_span_agrees_with_the_standard_by_hand(tmp_path):
    """(10.13), (10.6), table 10.2b and (10.7), from the section's values on the sheet."""
    found = check_of(checked_beam(tmp_path, CEE, 3.0, -3, held="top"), "steel.free-flange")
    v, t, L = found.values, 1.96, 3000
    K = 1 / (4 * 0.91 * 200**2 * (198 + 2 * 74) / (210e3 * t**3) + 200**2 / (1700 * 0.74**2 * 0.8**1.5))
    R = K * L**4 / (math.pi**4 * 210e3 * v["I_fz_mm4"])
    l_fz = 0.694 * L * (1 + 5.45 * R**1.27) ** -0.168
    M_fz = (1 - 0.0225 * R) / (1 + 1.013 * R) * abs(v["k_h"]) * 3 * L**2 / 8
    assert (v["K_MPa"], 1e3 * v["l_fz_m"], 1e6 * v["M_fz_Ed_kNm"]) == pytest.approx((K, l_fz, M_fz), rel=0.02)
    assert abs(v["k_h"]) == pytest.approx((30 + 37) / 200, abs=0.03)


def test_anti_sag_bars_and_a_stiffer_sheet_help_the_free_flange(tmp_path):
    stated = (
        'restraints = [{ holds = "top" }]',
        'restraints = [{ holds = "top" }, { holds = "centre", at_m = [2, 4] }]',
        "sheeting = true\nsheet = { shear_stiffness_kN = 1e5, rotational_stiffness_kNm_m = 3 }",
    )
    purlins = (checked_beam(tmp_path, ZED, line=-2, member=each) for each in stated)
    plain, stayed, stiffer = (check_of(purlin, "steel.free-flange") for purlin in purlins)
    assert stayed.values["l_fz_m"] < 2.0 < plain.values["l_fz_m"]
    assert stiffer.values["C_D_kNm_m"] == 3
    assert max(stayed.utilisation, stiffer.utilisation) < plain.utilisation


def test_a_sheet_with_no_fixings_described_is_the_assumed_one(tmp_path):
    member = "sheeting = true\nsheet = { shear_stiffness_kN = 1e5 }"
    found = check_of(checked_beam(tmp_path, ZED, line=-2, member=member), "steel.free-flange")
    assert found.values["C_D_kNm_m"] == pytest.approx(1.7 * 0.7**2 * 0.8**1.5, rel=0.01)


def test_the_sheet_resists_the_twist_of_a_hat_under_uplift(tmp_path):
    loose = "sheeting = true\nsheet = { shear_stiffness_kN = 1e5, rotational_stiffness_kNm_m = 0 }"
    hats = (checked_beam(tmp_path, HAT, 4.0, -0.8, member=each) for each in ("sheeting = true", loose))
    screwed, unscrewed = (check_of(each, "steel.ltb").values["M_cr_kNm"] for each in hats)
    assert screwed > 1.5 * unscrewed


def test_the_flange_of_a_cantilever_is_clamped_at_its_root():
    flange = BeddedFlange((0.0, 0.5, 1.0), (0.0,), (False, False), 1.0, 1e-6, roots=((0.0, math.inf),))
    assert flange.buckling_lengths(np.ones((1, 3))) == pytest.approx(2, rel=1e-3)


def test_a_strut_has_the_resistance_of_its_effective_area_on_curve_b(tmp_path):
    found = check_of(checked_beam(tmp_path, CEE, 3.0, compression=30), "steel.buckling").values
    slenderness = math.sqrt(436.7 * 0.35 / found["N_cr_kN"])
    Phi = 0.5 * (1 + 0.34 * (slenderness - 0.2) + slenderness**2)
    assert found["N_b_Rd_kN"] == pytest.approx(436.7 * 0.35 / (Phi + math.sqrt(Phi**2 - slenderness**2)), rel=0.01)


def test_a_web_cripples_only_on_a_bearing_that_is_known(tmp_path):
    def short(member):
        return checked_beam(tmp_path, CEE, 1.0, 30, held="top", member=member)

    stated, unsized, cleated = map(short, ("bearing_length_mm = 100", "", "web_cleats = true"))
    assert (stated.status, unsized.status, cleated.status) == ("fail", "unverified", "pass")
    assert check_of(stated, "steel.web-crippling").values["R_w_Rd_kN"] == pytest.approx(11.32, rel=0.01)
    assert "bearing_length_mm" in unsized.reason


def over_three_beams(folder, load, gap=0.0, cleats=False, span=2.0):
    """A C that runs over three HEB100, 100 mm wide."""
    model = Model("Purlin")
    for x in (0, span, 2 * span):
        model.member("IfcBeam", "R", (x, -0.5, 3), (x, 0.5, 3), "HEB100")
        if cleats:
            corners = [(x - 0.05, -0.04, 3.05), (x + 0.05, -0.04, 3.05), (x + 0.05, -0.04, 3.2), (x - 0.05, -0.04, 3.2)]
            model.plate("Cleat", corners, 0.006)
    model.member("IfcBeam", "P1", (-0.05, 0, 3.15 + gap), (2 * span + 0.05, 0, 3.15 + gap), CEE, "S350GD")
    project = f"""
        loads.generate = []
        support = [{{ select = "Name=R", at = "ends", type = "fixed" }}]
        member = [{{ select = "Name=P1", restraints = [{{ holds = "top" }}] }}]
        load = [{{ action = "design", select = "Name=P1", line_kN_m = [0, 0, {-load}], level = "top" }}]
    """
    (folder / "purlin.toml").write_text(project, encoding="utf-8")
    return named(kantava.check(model.save(folder / "purlin.ifc")), "P1")


def test_a_continuous_purlin_cripples_over_its_support_unless_a_cleat_carries_it(tmp_path):
    bearing, clear, cleated = (over_three_beams(tmp_path, 9, **how) for how in ({}, {"gap": 0.006}, {"cleats": True}))
    found = check_of(bearing, "steel.web-crippling").values
    assert (found["F_Ed_kN"], found["R_w_Rd_kN"]) == pytest.approx((1.25 * 9 * 2, 19.73), rel=0.015)
    assert (bearing.status, clear.status, cleated.status) == ("fail", "pass", "pass")
    assert "web-crippling" not in ids(over_three_beams(tmp_path, -9))


@pytest.mark.parametrize(("snow", "status"), [(0.8, "pass"), (2.4, "fail")])
def test_the_sheeting_of_a_sloping_roof_holds_its_purlins(tmp_path, snow, status):
    model, up = Model("Shed"), np.array([0, -0.1, 1]) / math.hypot(0.1, 1)
    for x in (0, 6):
        model.member("IfcColumn", "C", (x, 0, 0), (x, 0, 4), "HEA200", up=(0, 1, 0))
        model.member("IfcColumn", "C", (x, 4.5, 0), (x, 4.5, 4.45), "HEA200", up=(0, 1, 0))
        model.member("IfcBeam", "R", (x, -0.1, 4.09), (x, 4.6, 4.56), "IPE240")
    for number, y in enumerate(0.15 + 1.4 * np.arange(4)):
        z = 4.33 + 0.1 * y
        model.member("IfcBeam", f"P{number}", (-0.1, y, z), (6.1, y, z), ZED, "S350GD", up=up)
    project = f"""
        annex = "EN"
        support = [{{ select = "IfcColumn", type = "fixed" }}]
        site.snow_kN_m2 = {snow}
        loads.generate = ["snow"]
    """
    (tmp_path / "shed.toml").write_text(project, encoding="utf-8")
    purlin = named(kantava.check(model.save(tmp_path / "shed.ifc")), "P1")
    q, section = 0.8 * snow * 1.4 * up[2], check_of(purlin, "steel.section").values
    assert (purlin.status, section["M_z_Ed_kNm"]) == (status, 0)
    assert section["M_y_Ed_kNm"] == pytest.approx(1.5 * q * 6**2 / 8, rel=0.02)
    if status == "pass":
        by_hand = 5e3 * q * 6**4 / (384 * 210e9 * ZED.Iy * 1.96 / 2)
        assert check_of(purlin, "deflection").utilisation == pytest.approx(by_hand / (6 / 200), rel=0.03)


def test_galvanised_grades_keep_their_own_strengths():
    found = (identify(name) for name in ("S390GD+Z275", "STEEL/S450GD", "S550GD"))
    assert [(each.strength / 1e6, each.ultimate / 1e6) for each in found] == [(390, 460), (450, 510), (550, 560)]


def test_gravity_compresses_the_free_flange_over_an_inner_support(tmp_path):
    found = check_of(over_three_beams(tmp_path, 1.5, gap=0.01, span=6.0), "steel.free-flange")
    assert found.values["M_y_Ed_kNm"] == pytest.approx(1.5 * 6**2 / 8, rel=0.01)
    assert found.values["M_fz_Ed_kNm"] > 0


@pytest.mark.parametrize("section", [CEE, SIGMA, HAT, channel(0.15, 0.05, 0.002, 0.002)], ids=lambda each: each.shape)
@pytest.mark.parametrize("load", [25e3, -25e3])
def test_every_sheet_adds_up_and_no_governing_case_is_passed_over(section, load):
    sketch = beam(section, 2.0, material=grade(350))
    squeeze = [((2.0, 0, 0), (-5e3, 0, 0, 0, 2e3, 0))]
    model = solved(sketch, sketch.case(nodal=squeeze, lines=[(0, down(load))]))
    (outcome,) = verified(model, restraints=TOP, bearing_length=0.08).outcomes
    settings = SteelSettings(members={0: SteelMemberSettings(restraints=TOP, bearing_length=0.08)})
    (exhaustive,) = verify_steel(model, settings, EN, prune=False).outcomes
    assert {c.id: c.utilisation for c in outcome.checks} == pytest.approx(
        {c.id: c.utilisation for c in exhaustive.checks}
    )
    for check in outcome.checks:
        assert_adds_up(check)


def test_a_strut_buckles_by_its_steel_core(tmp_path):
    """Euler's load of a 1 mm wall, of which 0.96 mm is steel."""
    section = formed(lipped_c(100, 50, 15), 1.0, r=2)
    found = check_of(checked_beam(tmp_path, section, 3.0, compression=5), "steel.buckling").values
    assert found["N_cr_z_kN"] == pytest.approx(0.96 * math.pi**2 * 210e6 * section.Iz / 3**2, rel=0.005)
