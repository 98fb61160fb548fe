"""Slender webs, bearings and stiffeners, and what is left undecided."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from analysis.frame.geometry import cos_deg, sin_deg
from analysis.model.building import Opening, Panel
from analysis.model.frame import PINNED
from analysis.sections import i_section, named
from tests.support.frames import Sketch, combine
from tests.support.steel import FORK, IPE400, beam, checks, down, grade, solved, verified
from verification.en1993.settings import GivenRestraint, Stiffener

GIRDER = i_section(0.9, 0.3, 0.007, 0.016)
HW, EPSILON = 0.868, math.sqrt(235 / 355)
TOP_RESTRAINED = (GivenRestraint("top"),)


def girder(load=60e3, length=10.0, section=GIRDER, **building):
    sketch = beam(section, length)
    return solved(sketch, sketch.case(lines=[(0, down(load))]), building=replace(sketch.building(), **building))


def flats(*places, width=0.12, thickness=0.012, sides=2):
    return tuple(Stiffener(at, width, thickness, sides) for at in places)


def plate(x, side, depth=HW, skew_deg=0):
    outline = shapely.box(side * 0.0035, -depth / 2, side * 0.1235, depth / 2)
    sin, cos = sin_deg(skew_deg), cos_deg(skew_deg)
    axes = np.array([[-sin, cos, 0], [0, 0, 1], [cos, sin, 0]])
    return Panel(0, "plate", np.array([x, 0, 0]), axes, outline, 0.012, 0)


def test_a_stocky_web_needs_none_of_these_checks():
    assert set(checks(girder(section=IPE400))) == {"section", "shear", "ltb"}


def test_a_slender_web_without_stiffeners_is_checked_for_its_reactions():
    found, notes = checks(girder())["patch-load"], verified(girder()).notes
    assert (found.values["type"], found.values["F_Ed_kN"]) == ("c", pytest.approx(300))
    assert found.utilisation > 1
    assert any("bearing_length_mm" in note.override for note in notes)
    assert checks(girder(), bearing_length=0.4)["patch-load"].utilisation < found.utilisation


def test_modelled_plates_count_as_the_same_stiffeners_given_by_hand():
    places = (0.0, 1.0, 9.0, 10.0)
    modelled = checks(girder(panels=tuple(plate(x, side) for x in places for side in (1, -1))))
    by_hand = checks(girder(), stiffeners=flats(*places))
    assert "patch-load" not in modelled
    assert {key: c.utilisation for key, c in modelled.items()} == pytest.approx(
        {k: c.utilisation for k, c in by_hand.items()}
    )


@pytest.mark.parametrize(("depth_share", "skew_deg", "stiffens"), [(0.77, 24, True), (0.73, 0, False), (1, 28, False)])
def test_a_plate_is_a_stiffener_only_if_deep_and_square_enough(depth_share, skew_deg, stiffens):
    plates = tuple(plate(x, side, depth_share * HW, skew_deg) for x in (0.1, 9.9) for side in (1, -1))
    assert (checks(girder(panels=plates))["shear-buckling"].values["a_mm"] < 1e4) == stiffens


@pytest.mark.parametrize(("depth_share", "closed"), [(0.38, True), (0.42, False)])
def test_a_stiffener_is_an_end_post_only_near_the_end(depth_share, closed):
    places = (0.0, depth_share * HW, 10 - depth_share * HW, 10.0)
    found = checks(girder(), stiffeners=flats(*places))["shear-buckling"].values
    assert (found["a_mm"] == pytest.approx(1e4 - 2e3 * depth_share * HW), found["end_post"]) == (True, "rigid")
    assert (found["V_Ed_kN"] == pytest.approx(300)) == closed


def test_a_class_4_girder_deflects_by_its_effective_section():
    """Under a uniform moment that gives 200 MPa. By table 4.1 the web loses a strip 0.4 beff below the flange."""
    section, hw = i_section(1.4, 0.3, 0.006, 0.016), 1.368
    sketch, moment = beam(section, 10.0), 199.9e6 * section.Wel_y
    load = sketch.case(nodal=[((0, 0, 0), (0, 0, 0, 0, moment, 0)), ((10, 0, 0), (0, 0, 0, 0, -moment, 0))])
    design, service = combine([load]), combine([load], limit_state="characteristic")
    both = replace(design, combinations=design.combinations + service.combinations)
    slenderness = hw / 0.006 / (28.4 * math.sqrt(235 / 200 * 23.9))
    kept = (slenderness - 0.11) / slenderness**2 * hw / 2
    lost, level = (hw / 2 - kept) * 0.006, 0.6 * kept + (hw / 2 - kept) / 2
    inertia = section.Iy - lost * (level**2 + (hw / 2 - kept) ** 2 / 12) - (lost * level) ** 2 / (section.A - lost)
    found = checks(solved(sketch, both))["deflection"].values
    assert found["w_mm"] == pytest.approx(1e3 * moment * 10**2 / (8 * 210e9 * inertia), rel=0.001)
    assert found["k_eff"] > 1.03


def test_stiffeners_shorten_the_panel_only_if_they_are_stiff_enough():
    places = np.arange(1.0, 10.0).tolist()
    stiff, weak = (
        checks(girder(), stiffeners=flats(0.0, 10.0) + flats(*places, width=width))["shear-buckling"].values
        for width in (0.12, 0.015)
    )
    assert (stiff["k_tau"], weak["k_tau"]) == pytest.approx((5.34 + 4 * HW**2, 5.34 + 4 * (HW / 10) ** 2))


def test_the_flanges_add_their_share_where_the_moment_leaves_them_room():
    v = checks(girder(300e3, 2.0), stiffeners=flats(0.0, 2.0))["shear-buckling"].values
    c = 2 * (0.25 + 1.6 * 0.3 * 0.016**2 / (0.007 * HW**2))
    assert v["V_bf_Rd_kN"] == pytest.approx(0.3 * 0.016**2 * 355e3 / c * (1 - (150 / (0.0048 * 0.884 * 355e3)) ** 2))


def test_two_pairs_of_stiffeners_make_a_rigid_end_post():
    posts = [
        checks(girder(), stiffeners=flats(*places))["shear-buckling"].values["end_post"]
        for places in ((0.0, 10.0), (0.0, 0.2, 9.8, 10.0))
    ]
    assert posts == ["non-rigid", "rigid"]


def test_a_bearing_stiffener_is_a_strut_with_its_strip_of_web():
    v = checks(girder(), stiffeners=flats(0.0, 10.0))["stiffener"].values
    area = 2 * 120 * 12 + (15 * EPSILON * 7 + 12) * 7
    assert (v["N_Ed_kN"], v["A_st_mm2"], v["chi"]) == pytest.approx((300, area, 1))


def test_thin_or_one_sided_stiffeners_fail_under_the_reaction():
    for weak in ({"thickness": 0.005}, {"sides": 1}):
        assert checks(girder(), stiffeners=flats(0.0, 10.0, **weak))["stiffener"].utilisation > 1


def test_bending_and_shear_interact_where_both_are_high():
    sketch = beam(GIRDER, 7.0)
    found = checks(solved(sketch, sketch.case(points=[(0, 3.5, down(900e3))])), restraints=TOP_RESTRAINED)[
        "bending-shear"
    ]
    plastic, flanges = GIRDER.Wpl_y * 355e3, 0.0048 * 0.884 * 355e3
    assert found.utilisation == pytest.approx(
        1575 / plastic + (1 - flanges / plastic) * (2 * 450 / 586 - 1) ** 2, rel=0.003
    )


def test_the_web_welds_take_the_shear_flow():
    strength = 490 / (math.sqrt(3) * 0.9 * 1.25)
    found = checks(girder(), weld_throat=0.003)["web-weld"]
    assert found.utilisation == pytest.approx(300e3 / 868 / (2 * 3 * strength))


def post_on_beam(over_a_column):
    sketch, post = beam(IPE400, 6.0, via=[(3, 0, 0)]), named("CFRHS100x100x5")
    for start, end in [((3, 0, 0.2), (3, 0, 3))] + [((3, 0, -0.2), (3, 0, -3))] * over_a_column:
        bar = sketch.bar(start, end, post)
        near, far = sketch.bars[bar].attachments
        sketch.bars[bar] = replace(sketch.bars[bar], attachments=(replace(near, node=sketch.node((3, 0, 0))), far))
    if over_a_column:
        sketch.support((3, 0, -3), FORK)
    return checks(solved(sketch, sketch.case(nodal=[((3, 0, 3), down(200e3))])))["patch-load"].values


def test_a_post_on_a_beam_is_a_patch_load_of_type_a_and_over_a_column_one_of_type_b():
    found = [(v["type"], round(v["F_Ed_kN"]), round(v["s_s_mm"])) for v in map(post_on_beam, (False, True))]
    assert found == [("a", 200, 100), ("b", 200, 100)]


def test_a_beam_that_frames_into_a_web_is_no_patch_load():
    sketch = beam(IPE400, 6.0, via=[(3, 0, 0)])
    sketch.bar((3, 0, 0), (3, 4, 0), named("IPE200"), ends=(PINNED, PINNED))
    sketch.support((3, 4, 0))
    assert "patch-load" not in checks(solved(sketch, sketch.case(lines=[(1, down(5e3))])))


def outcome(model):
    return verified(model).outcomes[0]


def pierced(size, at=3.0, load=10e3, section=IPE400):
    member = beam(section, 10.0).building().members[0]
    holed = replace(member, openings=(Opening(np.array([at, 0, 0]), size, size),))
    return outcome(girder(load, section=section, members=(holed,)))


@pytest.mark.parametrize(
    ("size", "at", "load", "gaps"),
    [(0.022, 0.1, 1e3, 0), (0.15, 3, 1e3, 0), (0.25, 3, 1e3, 1), (0.15, 0.3, 1e3, 1), (0.15, 5, 36e3, 1)],
)
def test_an_opening_is_unverified_if_large_near_an_end_or_overstressed(size, at, load, gaps):
    assert len(pierced(size, at, load).unverified) == gaps


@pytest.mark.parametrize(("size", "checked", "reasons"), [(0.038, 0, 0), (0.042, 1, 0), (0.158, 1, 0), (0.162, 0, 1)])
def test_an_opening_is_checked_between_a_bolt_hole_and_four_tenths_of_the_depth(size, checked, reasons):
    found = pierced(size, load=1e3)
    assert (sum(check.id == "steel.opening" for check in found.checks), len(found.unverified)) == (checked, reasons)


def test_the_tees_at_an_opening_take_the_moment_as_a_couple():
    found = pierced(0.12, 5.0, section=i_section(0.4, 0.2, 0.012, 0.016))
    v = next(check for check in found.checks if check.id == "steel.opening").values
    area = 200 * 16 + 124 * 12
    lever = 400 - 2 * (200 * 16 * 8 + 124 * 12 * 78) / area
    assert (v["A_T_mm2"], v["z_mm"]) == pytest.approx((area, lever))
    assert v["sigma_MPa"] == pytest.approx(125e6 / lever / area + v["V_Ed_kN"] * 120 / 4 / v["W_T_cm3"])


def test_a_steep_taper_and_very_strong_steel_are_beyond_the_rules():
    steep = ((0.0, GIRDER), (3.0, i_section(1.6, 0.3, 0.007, 0.016)))
    strong = beam(IPE400, 6.0, material=grade(690))
    assert "10°" in outcome(girder(1e3, 3.0, steep)).unverified[0]
    assert "S460" in outcome(solved(strong, strong.case(lines=[(0, down(1e3))]))).unverified[0]


def test_without_a_strength_combination_nothing_passes():
    sketch = Sketch()
    sketch.bar((0, 0, 0), (3, 0, 0), IPE400)
    sketch.support((0, 0, 0))
    model = solved(sketch, sketch.case(lines=[(0, down(1e3))]))
    service = tuple(replace(c, limit_state="characteristic") for c in model.actions.combinations)
    assert outcome(replace(model, actions=replace(model.actions, combinations=service))).unverified
