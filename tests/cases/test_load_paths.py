"""Small buildings, each with one trap in its load path. The values are model-labelled, from statics by hand."""

import pytest
from pytest import approx

from tests.support.known import Known


def at_ground(x, y, z):
    return z < 1


def test_one_wheel_of_an_axle_breaks_a_short_joist():
    """51 kNm from half of Qk = 90 kN and 15 kNm from qk, on an IPE 160 that resists 44."""
    known = Known("axle-load-on-a-short-joist")
    assert (known.member("JOIST").status, known.member("C").status) == ("fail", "pass")


def test_a_beam_carries_its_equal_that_lies_along_it():
    """30 kN/m over 6.2 m."""
    known = Known("beam-stacked-on-an-equal-one")
    assert known.results.verdict == "pass"
    assert abs(known.results.load_cases[0].reactions_kN[2]) == approx(186, rel=0.04)


def test_no_detail_bridges_three_depths():
    known = Known("beam-that-stops-short-is-not-joined")
    assert (known.statuses("SHORT"), known.statuses("SEATED")) == ({"fail"}, {"pass"})


def test_no_column_passes_on_fin_plates_with_no_bracing():
    assert Known("braced-frame-without-its-bracing").statuses("COLUMN") in ({"fail"}, {"fail", "unverified"})


def test_a_balcony_with_no_back_span_twists_its_beam():
    """93 kNm at the column's face, against TRd,max = 71 kNm."""
    known = Known("cantilever-slab-twists-its-beam")
    assert known.member("EDGE").status != "pass"
    assert known.member("BACK").status == "pass"


def test_cladding_panels_leave_masts_their_whole_length():
    """l0 = 2.18 × 8 m."""
    known = Known("cladding-panels-brace-masts")
    assert known.member("C").status == "fail"
    assert known.value("C", "concrete.column", "l_0_m") > 16


def test_columns_that_stop_at_their_end_offsets_carry_the_beams():
    """A quarter of 20 kN/m on 22 m of centre lines, or on 20.4 m of clear spans."""
    known = Known("columns-end-at-their-rigid-offset")
    assert all(beam.analysed for beam in known.all_named("B") + known.all_named("E"))
    assert known.reactions("F") == approx([106] * 4, abs=6)


def test_columns_do_not_pass_under_a_slab_whose_middle_reaches_nothing():
    """1645 kN on a tube that squashes at 1449 kN."""
    known = Known("columns-under-a-dropped-load")
    assert known.statuses("UNDER LARGE") in ({"fail"}, {"unverified"})
    assert known.statuses("UNDER SMALL") == {"pass"}


def test_doubt_goes_from_a_runway_down_its_corbels_and_no_further():
    known = Known("corbels-under-a-crane-runway")
    assert [known.member(name).status for name in ("CORBEL", "C", "B9")] == ["unverified", "unverified", "pass"]


def test_a_long_cantilever_lifts_its_back_pad():
    """EQU gives 8.0 kN of uplift, against 4.5 kN of column and pad."""
    known = Known("equilibrium-of-a-cantilever")
    assert known.member("BACK").status == "fail"
    assert known.member("FRONT").status != "fail"


def test_snow_drifts_against_a_tall_wall():
    """120 kN lies evenly, and a wall half as high would add 54 kN."""
    cases = Known("no-drift-against-a-tall-wall").results.load_cases
    assert max(-case.applied_kN[2] for case in cases if case.action == "snow") > 165


def test_a_balcony_takes_the_imposed_load_of_its_floor():
    """6 kN/m² on 1.6 × 3 m."""
    posts = Known("open-balcony-has-no-imposed-load").reactions("imposed C", where=lambda x, y, z: x < -2)
    assert max(posts) == approx(28, rel=0.15)


def test_purlins_80_mm_clear_bring_the_snow_to_the_rafters():
    """14.4 kN/m over 16 m would give fixed knees 307 kNm."""
    known = Known("purlins-on-cleats-that-are-not-exported")
    assert {purlin.analysed for purlin in known.all_named("PURLIN")} == {True}
    assert 200 < known.value("RAFTER", "steel.section", "M_y_Ed_kNm") < 340


def test_a_ring_roof_needs_no_column_in_the_middle():
    assert Known("radial-roof-on-a-compression-ring").statuses() - {"ignored"} == {"pass"}


def test_a_stair_flight_weighs_on_its_beam():
    """The floor uses 13.9 of the 15 mm allowed, and the flight adds 12."""
    known = Known("stair-weighs-nothing")
    assert (known.member("B0").status, known.member("B1").status) == ("fail", "pass")


def test_a_foot_support_does_not_hold_a_column_in_mid_air():
    known = Known("support-rule-swallows-transfer-load")
    assert known.member("B0").status == "fail"
    assert sum(known.reactions("G", where=at_ground)) == approx(450, abs=5)


def test_favourable_loads_are_left_off_an_overhang_however_many_there_are():
    """54.9 kN/m on 6 m, with 23 kNm over the support."""
    known = Known("thinned-combinations-keep-a-favourable-load")
    assert known.value("B", "concrete.bending", "M_Ed_kNm") == approx(236, rel=0.04)
    assert known.member("B").status == "fail"


def test_rafters_on_brick_walls_need_their_tie():
    """Without it the ridge has 50 kNm, against Mpl = 44 kNm."""
    known = Known("untied-rafters-on-brick-walls")
    assert [known.member(name).status for name in ("R1", "R2", "TIE")] == ["fail", "pass", "pass"]


def test_a_girder_with_no_diagonals_has_rigid_posts():
    """189 kNm over 1.2 m, less what the chords take in bending."""
    known = Known("vierendeel-girder")
    assert known.statuses() - {"ignored"} == {"pass"}
    assert known.value("TOP", "steel.buckling", "N_Ed_kN") == approx(150, rel=0.15)


def test_a_wall_does_not_hang_from_one_corner():
    """110 kN of slab and steel, and at least half of the wall's 244 kN."""
    assert sum(Known("wall-weight-goes-to-a-crossing-wall").reactions("self-weight", where=at_ground)) > 220


@pytest.mark.parametrize("model", ["platform", "platform-with-grating-as-slabs"])
def test_a_grating_of_any_class_is_a_floor(model):
    """5 kN/m² gives a joist 18 kNm, or 24.4 with its weight and snow, and a column 48 kN."""
    known = Known(model)
    assert (known.failing(), known.statuses("COLUMN", "GIRDER", "JOIST", "CROSS BRACE")) == (set(), {"pass"})
    assert 17 < known.value("JOIST", "steel.section", "M_y_Ed_kNm") < 28
    assert 43 < known.reaction_at(4.8, 0, "imposed E") < 56


def test_light_joists_fail_under_a_grating():
    """They sag 30 mm, against 10."""
    assert Known("platform-light-joists").member("JOIST").status == "fail"


def test_beams_on_corbels_are_simply_supported_between_masts():
    """wL²/8 = 431 kNm needs 2124 mm². The inner mast has 969 kN of permanent load, and about 332 kNm."""
    known = Known("precast-frame")
    assert not known.failing()
    assert 1975 < known.value("LEDGE BEAM 1", "concrete.bending", "A_s_bottom_req_mm2") < 2867
    assert 901 < known.reaction_at(7.2, 7.2, "self-weight", "finishes") < 1066
    assert 232 < known.value("COLUMN 1.1", "concrete.column", "M_Ed_kNm") < 581


def test_precast_beams_fail_on_the_bars_of_continuous_ones():
    """1257 of the 2124 mm² needed."""
    failing = Known("precast-frame-reinforced-as-continuous").failing()
    assert "LEDGE BEAM 1" in failing
    assert all(name.startswith("LEDGE BEAM") for name in failing)


def test_precast_beams_need_no_top_bars():
    """2945 mm² at the bottom."""
    known = Known("precast-frame-with-its-bars")
    assert not known.failing()
    assert 0.65 < known.check("LEDGE BEAM 1", "concrete.bending").utilisation < 0.97


def test_ridge_beams_span_simply_between_masts():
    """wL²/8 = 2935 kNm. A mast has 411 kN of permanent load, and 244 kNm with l0 = 2.18 H."""
    known = Known("precast-hall")
    assert not known.failing()
    assert 391 < known.reaction_at(0, 14.4, "self-weight", "finishes") < 436
    assert 147 < known.value("COLUMN 2", "concrete.column", "M_Ed_kNm") < 318
    assert 2495 < known.value("RIDGE BEAM 2", "concrete.bending", "M_Ed_kNm") < 3229
