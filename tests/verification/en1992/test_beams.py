import math

import numpy as np
import pytest
from structuralcodes.codes import ec2_2004

from analysis.sections import rectangle, tee
from samples.builder import SQUARE, Model
from tests.support.concrete import (
    FIXED_FOOT,
    NO_LOADS,
    SIMPLE_SPAN,
    assert_can_be_followed,
    bars,
    beam_model,
    checked,
    force,
    line_load,
    member,
    near,
    studied,
)
from tests.support.runs import check_of
from verification.en1992 import notes
from verification.en1992.equations.span_depth import basic_limit
from verification.sheets import givens

BARS = bars(4, 20, 50, "bottom_bars") + bars(2, 12, 50, "top_bars")
LINKS = "links = { diameter_mm = 8, spacing_mm = 200 }"
F_YD, F_CD, A_S = 500 / 1.15, 17, 400 * math.pi


def loaded(q, *keys, **size):
    return beam_model(**size), NO_LOADS, SIMPLE_SPAN, member("IfcBeam", *keys), line_load("IfcBeam", (0, 0, -q))


def resisted(area, b, d):
    """In kNm: the parabola-rectangle block carries 17/21 of b x fcd at 99/238 of x."""
    x = area * F_YD / (17 / 21 * b * F_CD)
    return area * F_YD * (d - 99 / 238 * x) / 1e6


@pytest.mark.parametrize(("h", "b"), [(0.6, 0.3), (0.4, 0.8)], ids=["upright", "flat"])
def test_bottom_rebars_resist_sagging_however_the_section_is_drawn(tmp_path, h, b):
    beam = checked(tmp_path, *loaded(30, bars(4, 20, 50, "bottom_bars"), LINKS, h=h, b=b))["B1"]
    expected = 30 * 6**2 / 8 / resisted(A_S, 1000 * b, 1000 * h - 50)
    assert check_of(beam, "concrete.bending").utilisation == pytest.approx(expected, rel=0.005)


def test_the_area_required_gives_that_resistance(tmp_path):
    beam = checked(tmp_path, *loaded(8 * resisted(A_S, 300, 550) / 36))["B1"]
    found = check_of(beam, "concrete.bending").values
    assert (beam.status, beam.reason) == ("unverified", notes.NO_REBARS)
    assert (found["A_s_req_mm2"], found["A_s_top_req_mm2"]) == pytest.approx((A_S, 0), rel=0.002, abs=0.01)


def test_compression_steel_makes_up_what_the_concrete_cannot_give(tmp_path):
    found = check_of(checked(tmp_path, *loaded(150))["B1"], "concrete.bending").values
    concrete = 17 / 21 * 300 * F_CD * 0.45 * 550
    top = (150 * 36 / 8 * 1e6 - concrete * 550 * (1 - 99 / 238 * 0.45)) / 500 / F_YD
    assert (found["A_s_top_req_mm2"], found["A_s_req_mm2"]) == pytest.approx((top, top + concrete / F_YD), rel=0.002)


@pytest.mark.parametrize(("q", "span", "check"), [(120, 12, "concrete.bending"), (600, 2.5, "concrete.shear")])
def test_a_beam_that_no_reinforcement_would_save_fails(tmp_path, q, span, check):
    beam = checked(tmp_path, *loaded(q, span=span))["B1"]
    assert (beam.status, beam.governing.id) == ("fail", check)


def test_rebars_on_the_wrong_face_fail(tmp_path):
    assert checked(tmp_path, *loaded(30, bars(4, 20, 50, "top_bars"), LINKS))["B1"].status == "fail"


def test_shear_agrees_with_structuralcodes(tmp_path):
    found = check_of(checked(tmp_path, *loaded(55, BARS, LINKS))["B1"], "concrete.shear").values
    assert found["V_Ed_kN"] == near(55 * (3 - 0.48))
    assert 1000 * found["V_Rd_c_kN"] == pytest.approx(ec2_2004.VRdc(30, 550, A_S, 300, 0, 180e3, F_CD), rel=1e-4)
    assert 1000 * found["V_Rd_kN"] == pytest.approx(ec2_2004.VRds(32 * math.pi, 200, 495, 21.8, 500), rel=0.001)


def test_a_load_near_a_support_keeps_its_shear(tmp_path):
    load = force("IfcBeam", (0, 0, -200), at=0.05)
    beam = checked(tmp_path, beam_model(), NO_LOADS, SIMPLE_SPAN, member("IfcBeam", BARS, LINKS), load)["B1"]
    assert check_of(beam, "concrete.shear").values["V_Ed_kN"] == near(190)


def test_unknown_links_hold_back_only_a_beam_that_needs_them(tmp_path):
    light, heavy = (checked(tmp_path, *loaded(q, BARS))["B1"] for q in (20, 55))
    assert light.status == "pass"
    assert (heavy.status, heavy.reason) == ("unverified", notes.NO_LINKS)
    required = 55e3 * (3 - 0.48) / (495 * F_YD * 2.5) * 1000
    assert check_of(heavy, "concrete.shear").values["A_sw_req_mm2_m"] == near(required)


def test_sparse_links_fail(tmp_path):
    beam = checked(tmp_path, *loaded(55, BARS, "links = { diameter_mm = 6, spacing_mm = 450 }"))["B1"]
    assert check_of(beam, "concrete.shear").utilisation > 1
    assert check_of(beam, "concrete.detailing").utilisation == near(0.08 * 30**0.5 / 500 * 300 * 450 / 18 / math.pi)


@pytest.mark.parametrize(("q", "stressed", "other"), [(5, "bottom_bars", "top_bars"), (-5, "top_bars", "bottom_bars")])
def test_the_least_steel_of_a_face_is_for_its_own_depth(tmp_path, q, stressed, other):
    beam = checked(tmp_path, *loaded(q, bars(2, 12, 40, stressed), bars(4, 20, 120, other), LINKS))["B1"]
    least = 0.26 * 0.3 * 30 ** (2 / 3) / 500 * 300 * 560
    assert check_of(beam, "concrete.detailing").utilisation == near(least / (72 * math.pi))


@pytest.mark.parametrize(
    ("b", "up", "q", "b_t"),
    [(0.6, 1, -5, 1400 / 3), (0.6, -1, 5, 1400 / 3), (0.6, 1, 5, 200), (0.6, -1, -5, 200), (2.0, 1, 5, 200)],
    ids=["T hogs", "inverted T sags", "T sags", "inverted T hogs", "centroid in the compressed flange"],
)
def test_the_least_steel_is_for_the_mean_width_of_the_tension_zone(tmp_path, b, up, q, b_t):
    """9.2.1.1(1). With a flange of 600 x 150 the centroid is 225 mm from its face: (600 x 150 + 200 x 75) / 225."""
    model = Model("Flanged beam")
    model.member("IfcBeam", "B1", (0, 0, 3), (6, 0, 3), tee(0.6, b, 0.2, 0.15), "C30/37", up=(0, 0, up))
    keys = member("IfcBeam", bars(2, 10, 50, "bottom_bars"), bars(2, 10, 50, "top_bars"), LINKS)
    beam = checked(tmp_path, model, NO_LOADS, SIMPLE_SPAN, keys, line_load("IfcBeam", (0, 0, -q)))["B1"]
    least = 0.26 * 0.3 * 30 ** (2 / 3) / 500 * b_t * 550
    assert check_of(beam, "concrete.detailing").utilisation == near(least / (50 * math.pi))


@pytest.mark.parametrize(("ratio", "limit"), [(0.015, 14), (0.005, 20.5)])
def test_the_basic_ratios_are_those_of_table_7_4(ratio, limit):
    assert float(basic_limit(*givens(f_ck_MPa=30e6, rho=ratio))) == pytest.approx(limit, abs=0.05)


def test_a_slender_beam_fails_by_its_span_only_when_its_rebars_are_known(tmp_path):
    size = {"span": 9, "h": 0.3, "b": 0.3}
    known = checked(tmp_path, *loaded(7, BARS, LINKS.replace("200", "150"), **size))["B1"]
    assert (known.status, known.governing.id) == ("fail", "concrete.span-depth")
    assert checked(tmp_path, *loaded(7, **size))["B1"].status == "unverified"


@pytest.mark.parametrize(("size", "reason"), [({"span": 1.5}, notes.DEEP), ({"h": 0.9, "b": 0.2}, notes.LATERAL)])
def test_a_beam_outside_the_rules_does_not_pass(tmp_path, size, reason):
    beam = checked(tmp_path, *loaded(20, BARS, LINKS, **size))["B1"]
    assert (beam.status, beam.reason) == ("unverified", reason)


def portal(*keys, arm=None):
    model = Model("Portal")
    for x in (0, 6):
        model.member("IfcColumn", "C", (x, 0, 0), (x, 0, 3), rectangle(0.6, 0.6), "C30/37")
    model.member("IfcBeam", "B1", (0, 0, 3), (6, 0, 3), rectangle(0.6, 0.3), "C30/37")
    if arm:
        model.member("IfcBeam", "arm", (3, 0, 3), (3, 2, 3), rectangle(0.6, 0.3), "C30/37")
    load = force("Name=arm", (0, 0, -arm), at=1.0) if arm else line_load("Name=B1", (0, 0, -60))
    rigid = '[[joint]]\nselect = "IfcBeam"\ntype = "rigid"\n[analysis]\nimperfections = false\n'
    return model, NO_LOADS, FIXED_FOOT, rigid, member("Name=B1", *keys), load


def test_hogging_is_taken_at_the_face_of_a_column(tmp_path):
    _, study = studied(tmp_path, *portal(bars(4, 25, 50, "bottom_bars"), bars(3, 16, 50, "top_bars"), LINKS))
    outcome = next(o for o in study.verified.outcomes if study.solved.building.elements[o.element].name == "B1")
    found = next(check for check in outcome.checks if check.id == "concrete.bending").values
    mid_span = -study.solved.response.forces([outcome.bar], [0])[0, :, 4].min() / 1e3
    assert found["tension_face"] == "top"
    assert found["M_Ed_kNm"] == pytest.approx(60 * 2.7**2 / 2 - mid_span, rel=0.02)


def test_a_torque_that_cracks_a_beam_leaves_it_unverified_unless_it_is_of_compatibility(tmp_path):
    keys = bars(8, 20, 50), LINKS
    twisted, excused = (portal(*keys, extra, arm=40) for extra in ("", 'torsion = "compatibility"'))
    assert checked(tmp_path, *twisted)["B1"].reason == notes.TORSION
    assert checked(tmp_path, *excused)["B1"].status == "pass"
    found = check_of(checked(tmp_path, *portal(*keys, arm=10))["B1"], "concrete.torsion").values
    cracking = 2 * 200 * 500 * 100 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5 / 1e6
    assert (found["T_Ed_kNm"], found["T_Rd_c_kNm"]) == pytest.approx((10, cracking), rel=0.005)


@pytest.mark.parametrize(("torque", "counts"), [(2.6, False), (2.8, True)])
def test_a_torque_counts_from_a_tenth_of_the_cracking_torque(tmp_path, torque, counts):
    """TRd,c is 27 kNm, as above."""
    beam = checked(tmp_path, *portal(bars(8, 20, 50), LINKS, arm=torque))["B1"]
    assert any(check.id == "concrete.torsion" for check in beam.checks) == counts


def test_links_do_not_keep_a_sheared_beam_from_cracking_in_torsion(tmp_path):
    """(6.31): 10 / 27 + 60 x (2.7 - 0.48) / 85 is about 2, though VEd is under half of what these links carry."""
    keys = bars(8, 20, 50), LINKS.replace("200", "100")
    beam = checked(tmp_path, *portal(*keys, arm=10), line_load("Name=B1", (0, 0, -60)))["B1"]
    assert check_of(beam, "concrete.shear").utilisation < 0.5
    assert (beam.status, beam.reason) == ("unverified", notes.TORSION)


def test_brittle_partitions_lower_the_limit_of_a_long_span(tmp_path):
    plain, brittle = (
        studied(tmp_path, *loaded(10, BARS, LINKS, key, span=10))[1].results
        for key in ("", "brittle_partitions = true")
    )
    limits = [check_of(results.elements[0], "concrete.span-depth").values["limit"] for results in (plain, brittle)]
    assert limits[1] == near(7 / 10 * limits[0])
    listed = [any("partitions" in guess.message for guess in results.assumptions) for results in (plain, brittle)]
    assert listed == [True, False]


@pytest.mark.parametrize(("load", "reason"), [(20, None), (300, notes.DEEP)])
def test_a_loaded_deep_span_beside_a_slender_one_does_not_pass(tmp_path, load, reason):
    model = beam_model()
    for x in (0.15, 1.65, 5.85):
        model.member("IfcColumn", "C", (x, 0, 0), (x, 0, 2.7), rectangle(0.3, 0.3), "C30/37")
    keys = member("IfcBeam", bars(4, 16, 50), LINKS)
    beam = checked(tmp_path, model, NO_LOADS, FIXED_FOOT, keys, force("IfcBeam", (0, 0, -load), at=0.15))["B1"]
    assert beam.reason == reason


def test_a_column_on_the_tip_of_a_cantilever_is_no_support(tmp_path):
    model = beam_model(span=3)
    model.member("IfcColumn", "C1", (0, 0, 0), (0, 0, 2.7), rectangle(0.6, 0.6), "C30/37")
    model.member("IfcColumn", "C2", (2.85, 0, 3.3), (2.85, 0, 5), rectangle(0.3, 0.3), "C30/37")
    project = FIXED_FOOT.replace("IfcColumn", "Name=C1"), member("IfcBeam", bars(8, 20, 50), LINKS)
    beam = checked(tmp_path, model, NO_LOADS, *project, force("Name=C2", (0, 0, -50)))["B1"]
    assert check_of(beam, "concrete.span-depth").values["K"] == 0.3


def test_a_tapered_beam_is_checked_where_it_is_shallow(tmp_path):
    def stations(ends):
        depths = ((0, ends), (6, 1.2), (12, ends))
        return [[np.array([(x, 0.2 * y, 3 + h * (1 + z) / 2) for y, z in SQUARE])] for x, h in depths]

    found = []
    for ends in (1.2, 0.4):
        model = Model("Ridge beam")
        model.lofted("IfcBeam", "B1", "ridge", stations(ends), "C40/50")
        beam = checked(tmp_path, model, NO_LOADS, SIMPLE_SPAN, line_load("IfcBeam", (0, 0, -40)))["B1"]
        found.append(check_of(beam, "concrete.bending"))
    assert found[0].position_m == pytest.approx(6, abs=0.1)
    assert abs(found[1].position_m - 6) > 0.5
    assert 1.1 < found[1].values["A_s_req_mm2"] / found[0].values["A_s_req_mm2"] < 1.5


@pytest.mark.parametrize(
    "case", [loaded(55), loaded(20, BARS), loaded(55, BARS, LINKS), portal(bars(8), LINKS, arm=10)]
)
def test_every_number_can_be_followed(tmp_path, case):
    assert_can_be_followed(tmp_path, *case)
