import math

import numpy as np
import pytest
import shapely
from structuralcodes.codes import ec2_2004

from analysis.model.notes import InputError
from analysis.sections import from_outline, rectangle, round_bar
from samples.builder import Model
from tests.support.columns import FI, isolated
from tests.support.concrete import (
    FIXED_FOOT,
    HELD_TOP,
    NO_LOADS,
    assert_can_be_followed,
    bars,
    braced,
    checked,
    column_model,
    force,
    line_load,
    mast,
    member,
    near,
    studied,
)
from tests.support.runs import check_of
from verification.en1992 import notes
from verification.en1992.columns.design import METHODS, assess
from verification.en1992.equations.materials import design_strengths, final_creep
from verification.en1992.rebars import RebarLayout, group_rebars
from verification.en1992.settings import RebarGroup
from verification.sheets import givens

STATED = "buckling_length_factor = 2.18\ncreep_ratio = 1.5"


def values(folder, *case, name="C1"):
    return check_of(checked(folder, *case)[name], "concrete.column").values


@pytest.mark.parametrize("order", [1, 2, '"auto"'])
@pytest.mark.parametrize("imperfections", ["true", "false"])
def test_second_order_effects_and_the_imperfection_count_once(tmp_path, order, imperfections):
    settings = f"[analysis]\norder = {order}\nimperfections = {imperfections}\n"
    column = checked(tmp_path, *mast(STATED, bars(8), settings=settings))["C1"]
    found = check_of(column, "concrete.column").values
    assert column.status == "pass"
    assert (found["M_Ed_kNm"], found["A_s_req_mm2"]) == pytest.approx((303, 3301), rel=0.005)


@pytest.mark.parametrize("method", METHODS)
def test_too_few_rebars_fail_by_every_method(tmp_path, method):
    column = checked(tmp_path, *mast(STATED, bars(4), settings=f'[concrete]\nmethod = "{method}"'))["C1"]
    assert column.status == "fail"
    assert check_of(column, "concrete.column").values["A_s_req_mm2"] > 2900


@pytest.mark.parametrize("method", METHODS)
def test_the_area_required_without_rebars_is_just_enough(tmp_path, method):
    settings = f'[concrete]\nmethod = "{method}"\naxis_distance_mm = 38\n'
    column = checked(tmp_path, *mast(STATED, settings=settings))["C1"]
    assert (column.status, column.reason) == ("unverified", notes.NO_REBARS)
    diameter = math.sqrt(check_of(column, "concrete.column").values["A_s_req_mm2"] / math.pi)
    again = checked(tmp_path, *mast(STATED, bars(4, diameter), settings=settings))["C1"]
    assert check_of(again, "concrete.column").utilisation == pytest.approx(1, abs=0.01)


def test_a_column_that_no_allowed_steel_would_save_fails(tmp_path):
    column = checked(tmp_path, *mast(STATED, load=(110, 0, -550)))["C1"]
    assert column.status == "fail"
    assert check_of(column, "concrete.column").values["A_s_req_mm2"] > 0.06 * 380**2


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("case", [(mast, bars(8)), (mast, ""), (braced, bars(4))], ids=["mast", "no bars", "braced"])
def test_every_number_can_be_followed(tmp_path, method, case):
    assert_can_be_followed(tmp_path, *case[0](case[1], settings=f'[concrete]\nmethod = "{method}"'))


def test_the_last_line_rests_on_the_sections_failure_and_not_on_itself(tmp_path):
    """The failure point on the sheet lies on the surface: a tie fails at As fyd, whatever its load."""
    for load in (400, 1000):
        check = studied(tmp_path, *mast(bars(8), load=(0, 0, load)))[1].verified.outcomes[0].checks[0]
        formulas = {step.key: step.formula for step in check.steps}
        assert check.values["N_Rd_kN"] == pytest.approx(-3927 * 500 / 1.15 / 1e3, rel=0.002)
        assert formulas["utilisation"] == "1 / {section_factor}"
        assert "_Rd_" not in formulas["section_factor"]
        assert {"l_0_m", "phi_ef", "f_cd_MPa", "A_s_min_mm2", "N_Rd_kN", "M_Rd_kNm"} <= formulas.keys()


@pytest.mark.parametrize(("ratio", "weak"), [(1.35, False), (1.45, True)])
def test_the_imperfection_joins_the_main_moment_only_about_a_much_weaker_axis(ratio, weak):
    section = rectangle(0.3 * ratio, 0.3)
    layout, strengths = (
        RebarLayout(group_rebars(section, RebarGroup(4, 0.025), 0.05), 500e6),
        design_strengths(30e6, FI),
    )
    found = assess(isolated(section, strengths, 8, 500e3, (150e3, 0), sideways=(1e-9, 0), sway=True), layout)
    assert (np.abs(found.load[1:]).min() > 1e3) == weak


def test_the_least_eccentricity_governs_a_stocky_column(tmp_path):
    load = force("IfcColumn", (0, 0, -1750))
    keys = member("IfcColumn", bars(4), "creep_ratio = 1.5")
    found = values(tmp_path, column_model(0.28, 4, "C30/37"), NO_LOADS, FIXED_FOOT, HELD_TOP, keys, load)
    assert (found["M_Ed_kNm"], found["A_s_req_mm2"]) == pytest.approx((35, 1754), rel=0.005)


def test_a_transverse_load_is_not_lost_in_the_equivalent_moment(tmp_path):
    loads = force("IfcColumn", (0, 0, -800)), line_load("IfcColumn", (10, 0, 0))
    pinned = FIXED_FOOT.replace("fixed", "pinned")
    found = values(tmp_path, column_model(), NO_LOADS, pinned, HELD_TOP, member("IfcColumn", bars(8)), *loads)
    assert found["M_0Ed_kNm"] == pytest.approx(10 * 6**2 / 8 + 800 * 6 / 400, rel=0.001)
    assert found["M_Ed_kNm"] == near(found["M_0Ed_kNm"] + 0.8 * found["e_2_mm"])
    assert found["e_2_mm"] > 40


def test_bending_about_both_axes_needs_more_than_either(tmp_path):
    keys = STATED, bars(8)
    alone, both = (values(tmp_path, *mast(*keys, load=(20, push, -550))) for push in (0, 10))
    assert alone["M_other_axis_kNm"] == 0
    assert both["M_other_axis_kNm"] > 60
    assert both["A_s_req_mm2"] > 1.2 * alone["A_s_req_mm2"]


def test_a_small_real_moment_about_the_other_axis_brings_its_whole_second_order_moment(tmp_path):
    """5.8.9(4) with (5.31). Kr and Kφ are 1, and four corner bars give d = 342 mm about both axes."""
    alone, both = (checked(tmp_path, *mast(STATED, bars(4, 36), load=(25, push, -550)))["C1"] for push in (0, 0.5))
    M_2 = 550 * 500 / 1.15 / 200e3 / (0.45 * 0.342) * 13.08**2 / math.pi**2
    found = check_of(both, "concrete.column").values
    assert (found["M_Ed_kNm"], found["M_other_axis_kNm"]) == near((150 + 550 * 13.08 / 400 + M_2, 3 + M_2))
    assert (found["M_0_other_kNm"], found["M_2_other_kNm"], found["second_order_share"]) == near((3, M_2, 1))
    assert (alone.status, both.status) == ("pass", "fail")


@pytest.mark.parametrize("seed", range(12))
def test_no_biaxial_column_is_judged_more_mildly_than_with_the_imperfection_either_way(seed):
    """5.8.9(2) to (4), worked separately for a sway column with four corner bars and no creep."""
    rng = np.random.default_rng(seed)
    (h, b), l_0, n = rng.uniform(0.3, 0.5, 2), rng.uniform(7, 10), rng.uniform(0.15, 0.4)
    section, strengths, sides = rectangle(h, b), design_strengths(30e6, FI), np.array([h, b])
    layout, N = RebarLayout(group_rebars(section, RebarGroup(4, 0.025), 0.05), 500e6), n * h * b * 17e6
    M_0 = N * rng.uniform(0.005, 0.1, 2)
    found = assess(isolated(section, strengths, l_0, N, (M_0[0], 0), sideways=(M_0[1], 0), sway=True), layout)
    M_2 = N * 500 / 1.15 / 200e3 / (0.45 * (sides - 0.05)) * l_0**2 / math.pi**2
    loads = np.array([[N, *(M_0 + M_2 + leaning * N * l_0 / 400)] for leaning in np.eye(2)])
    assert found.utilisation == pytest.approx(found.surface.governing(loads)[0], rel=0.002)


def test_a_column_bent_about_its_strong_axis_leans_about_its_weak_one(tmp_path):
    """Kr and Kφ are 1, so e2 = εyd l0² / (0.45 d π²), and the imperfection l0/400 acts across the width."""
    keys = member("IfcColumn", bars(4, 32, 50), "buckling_length_factor = 2", "creep_ratio = 0")
    model, load = column_model(height=4, section=rectangle(0.6, 0.3)), force("IfcColumn", (70, 0, -800))
    found = values(tmp_path, model, NO_LOADS, FIXED_FOOT, keys, load)
    M_2 = 800 * 500 / 1.15 / 200e3 / (0.45 * np.array([0.25, 0.55])) * 8**2 / math.pi**2
    assert (found["M_Ed_kNm"], found["M_other_axis_kNm"]) == near((800 * 8 / 400 + M_2[0], 280 + M_2[1]))


def test_rebars_on_the_two_sides_resist_a_push_across_the_width(tmp_path):
    sides = 'bars = { count = 8, diameter_mm = 25, axis_distance_mm = 38, layout = "two-sides" }'
    found = values(tmp_path, *mast(STATED, sides, load=(0, 25, -550)))
    assert (found["axis"], found["A_s_req_mm2"]) == ("z", pytest.approx(3301, rel=0.005))


def test_a_round_column_is_as_strong_in_any_direction(tmp_path):
    keys = member("IfcColumn", 'bars = { count = 12, diameter_mm = 20, layout = "perimeter" }')
    along, askew = (
        checked(tmp_path, column_model(height=1.5, section=round_bar(0.5)), NO_LOADS, FIXED_FOOT, keys, load)["C1"]
        for load in (force("IfcColumn", (150, 0, -10)), force("IfcColumn", (90, 120, -10)))
    )
    assert check_of(askew, "concrete.column").utilisation == pytest.approx(
        check_of(along, "concrete.column").utilisation, rel=0.02
    )


def test_a_slender_l_shaped_column_does_not_pass_on_its_drawn_axes(tmp_path):
    section = from_outline(shapely.Polygon([(0, 0), (0.6, 0), (0.6, 0.2), (0.2, 0.2), (0.2, 0.6), (0, 0.6)]))
    keys = member("IfcColumn", 'bars = { count = 10, diameter_mm = 20, layout = "perimeter" }')
    column = checked(
        tmp_path, column_model(section=section), NO_LOADS, FIXED_FOOT, keys, force("IfcColumn", (0, 0, -100))
    )
    assert column["C1"].reason == notes.SKEW


def test_a_column_in_tension_has_only_its_rebars(tmp_path):
    column = checked(tmp_path, *mast(bars(8), load=(0, 0, 1000)))["C1"]
    assert check_of(column, "concrete.column").utilisation == pytest.approx(1000e3 / (3927 * 500 / 1.15), rel=0.002)


def test_an_accidental_combination_has_its_own_partial_factors(tmp_path):
    load = force("IfcColumn", (60, 0, 0), action="accidental")
    found = values(tmp_path, column_model(), NO_LOADS, FIXED_FOOT, member("IfcColumn", bars(8)), load)
    assert (found["f_cd_MPa"], found["f_yd_MPa"]) == near((0.85 * 40 / 1.2, 500))


def creep_of_the_mast(f_ck, RH, days, cement):
    symbols = givens(f_cm_MPa=(f_ck + 8) * 1e6, A_c_mm2=0.38**2, u_mm=4 * 0.38, RH=RH, t_0_T_days=days)
    return float(final_creep(*symbols, cement))


@pytest.mark.parametrize(("f_ck", "cement"), [(20, "N"), (40, "R"), (70, "S")])
def test_creep_agrees_with_structuralcodes(f_ck, cement):
    f_cm, age = f_ck + 8, ec2_2004.t0_adj(14, ec2_2004.alpha_cement(cement))
    humidity = ec2_2004.phi_RH(190, f_cm, 65, ec2_2004.alpha_1(f_cm), ec2_2004.alpha_2(f_cm))
    expected = ec2_2004.phi_0(humidity, ec2_2004.beta_fcm(f_cm), ec2_2004.beta_t0(age))
    assert creep_of_the_mast(f_ck, 65, 14, cement) == near(expected)


def test_the_creep_ratio_follows_the_long_term_share_of_the_moment(tmp_path):
    loads = (
        force("IfcColumn", (4, 0, -300), action="permanent", case="G"),
        force("IfcColumn", (10, 0, 0), action="wind"),
    )
    keys = member("IfcColumn", bars(4, 32), "buckling_length_factor = 2.2")
    found = values(tmp_path, column_model(), NO_LOADS, FIXED_FOOT, keys, *loads)
    lasting = 4 * 6 + 300 * 13.2 / 400
    share = lasting / (1.15 * lasting + 1.5 * 10 * 6)
    assert found["phi_ef"] == pytest.approx(creep_of_the_mast(40, 50, 28, "N") * share, rel=0.001)


def test_the_computed_slenderness_limit_frees_a_column_in_double_curvature(tmp_path):
    found = values(
        tmp_path, *braced("creep_ratio = 1.5", bars(4), settings='[concrete]\nslenderness_limit = "computed"')
    )
    assert found["lambda_lim"] == pytest.approx(
        20 / 1.3 * math.sqrt(1 + 2 * 0.6405) * 2.2 / math.sqrt(1.313), rel=0.005
    )
    assert found["M_span_kNm"] == found["M_0Ed_kNm"]


def test_rounding_in_a_zero_end_moment_decides_nothing():
    section = rectangle(0.3, 0.3)
    layout, strengths = RebarLayout(group_rebars(section, RebarGroup(4, 0.02), 0.05), 500e6), design_strengths(30e6, FI)
    found = [assess(isolated(section, strengths, 6, 600e3, (20e3, end)), layout).utilisation for end in (-1e-6, 1e-6)]
    assert found[0] == near(found[1])


def test_rakmk_b4_does_not_pass_a_column_beyond_its_range(tmp_path):
    column = checked(
        tmp_path,
        *mast("buckling_length_factor = 2.8", bars(8), load=(1, 0, -100), settings='[concrete]\nmethod = "rakmk-b4"'),
    )["C1"]
    assert (column.status, column.reason) == ("unverified", notes.TOO_SLENDER_FOR_B4)


@pytest.mark.parametrize(
    ("keys", "rule", "utilisation"),
    [
        (bars(8, 40, 50), "greatest steel", 8 * math.pi * 400 / (0.06 * 380**2)),
        (bars(4, 8), "least steel", 0.002 * 380**2 / (math.pi * 64)),
        (bars(2, 32), "a bar in each corner", 2),
        (bars(8, 20) + "links = { diameter_mm = 8, spacing_mm = 350 }", "link spacing", 350 / 300),
        (bars(8, 32) + "links = { diameter_mm = 6, spacing_mm = 200 }", "least link", 8 / 6),
    ],
)
def test_a_broken_rule_of_detailing_fails(tmp_path, keys, rule, utilisation):
    column = checked(tmp_path, *mast(keys, load=(0, 0, -10)))["C1"]
    check = check_of(column, "concrete.detailing")
    assert (column.status, check.values["rule"], check.utilisation) == ("fail", rule, near(utilisation))


def test_a_rule_of_detailing_that_is_met_is_not_the_members_utilisation(tmp_path):
    keys = bars(8, 20) + "links = { diameter_mm = 6, spacing_mm = 200 }"
    column = checked(tmp_path, *mast(keys, load=(0, 0, -10)))["C1"]
    found = check_of(column, "concrete.detailing").values
    assert (found["rule"], found["ratio"]) == ("least link", 1)
    assert (column.status, column.governing.id) == ("pass", "concrete.column")
    assert column.utilisation < 0.1


def test_rebars_that_do_not_fit_are_an_error_that_names_the_member(tmp_path):
    with pytest.raises(InputError, match=r"model\.toml: \[\[member\]\] bars: .* C1 .* axis_distance_mm"):
        checked(tmp_path, *mast(bars(8, axis=200)))


def two_masts(second_foot):
    model = column_model()
    model.member("IfcColumn", "C2", (8, 0, 0), (8, 0, 6), rectangle(0.38, 0.38), "C40/50")
    model.member("IfcBeam", "B1", (0.19, 0, 6), (7.81, 0, 6), rectangle(0.5, 0.3), "C40/50")
    foot = (
        f'[[support]]\nselect = "IfcColumn, Name=C2"\nat = "foot"\nholds = ["x", "y", "z", "rz", "rx"{second_foot}]\n'
    )
    pinned = '[[joint]]\nselect = "IfcBeam"\ntype = "pinned"\n'
    loads = force("IfcColumn", (10, 0, -300))
    return model, NO_LOADS, FIXED_FOOT, foot, pinned, member("IfcColumn", bars(8)), loads


def test_masts_tied_at_their_tops_still_sway(tmp_path):
    found = values(tmp_path, *two_masts(', "ry"'))
    assert (found["bracing"], found["l_0_m"]) == ("unbraced", pytest.approx(2.18 * 6, rel=0.01))


def test_a_mast_that_another_column_leans_on_is_longer(tmp_path):
    """With an equal load leaning on it, a cantilever buckles at tan kL = 2 kL, or 2.695 L; k = 0.1 adds 1/11."""
    found = values(tmp_path, *two_masts(""))
    assert found["l_0_m"] == pytest.approx(2.695 * 6 * 12 / 11, rel=0.01)
    assert found["M_tilt_kNm"] > 0
    assert found["M_i_kNm"] == near(max(found["M_tilt_kNm"], 300 * found["l_0_m"] / 400))


def test_a_splice_is_no_restraint(tmp_path):
    model = Model("Spliced")
    for name, (foot, top) in (("C1", (0, 3)), ("C2", (3, 6))):
        model.member("IfcColumn", name, (0, 0, foot), (0, 0, top), rectangle(0.38, 0.38), "C40/50")
    supports = FIXED_FOOT.replace("IfcColumn", "Name=C1"), HELD_TOP.replace("IfcColumn", "Name=C2")
    found = values(tmp_path, model, NO_LOADS, *supports, force("Name=C2", (0, 0, -1000)))
    assert found["l_0_m"] == pytest.approx(0.77 * 6, rel=0.01)


def test_a_column_through_two_storeys_is_restrained_at_each_floor(tmp_path):
    model = Model("Two storeys")
    for i, (x, y) in enumerate(np.array([(0, 0), (6, 0), (6, 6), (0, 6)])):
        model.member("IfcColumn", f"C{i + 1}", (x, y, 0), (x, y, 8), rectangle(0.4, 0.4), "C40/50")
    for z in (4.0, 7.9):
        model.plate("floor", [(-1, -1, z), (7, -1, z), (7, 7, z), (-1, 7, z)], 0.2, "C30/37", "IfcSlab")
        for corners in (((2, -0.5), (4, -0.5)), ((2, 6.5), (4, 6.5)), ((-0.5, 2), (-0.5, 4)), ((6.5, 2), (6.5, 4))):
            foot, top = (0 if z < 5 else 4.1), z - 0.1
            wall = [(*corners[0], foot), (*corners[1], foot), (*corners[1], top), (*corners[0], top)]
            model.plate("wall", wall, 0.2, "C30/37", "IfcWall")
    found = values(tmp_path, model, '[loads]\ngenerate = ["self-weight"]\n', FIXED_FOOT)
    assert found["bracing"] == "braced"
    assert 0.75 * 3.9 < found["l_0_m"] < 4.1
