import math

import numpy as np
import pytest

from analysis.sections import rectangle, round_bar
from samples.builder import SQUARE, Model
from tests.support.concrete import (
    FIXED_FOOT,
    NO_LOADS,
    SIMPLE_SPAN,
    bars,
    beam_model,
    checked,
    column_model,
    force,
    line_load,
    mast,
    member,
    near,
)
from tests.support.runs import check_of
from verification.en1992 import notes

MAST = mast("buckling_length_factor = 2.18\ncreep_ratio = 1.5")[1:]
ACROSS = [(0, y, 0) for y in np.linspace(-0.152, 0.152, 4)]
SPAN = NO_LOADS, SIMPLE_SPAN, line_load("IfcBeam", (0, 0, -50))
ANCHORAGE = 0.02 / 4 * 500 / 1.15 / (2.25 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5)
"""(8.3) for a 20 mm bar in C30/37, in good bond."""


def with_bars(model, foot=0.03, top=5.97, diameter=0.025, **more):
    for x in (-0.152, 0.152):
        model.rebars("main", [(x, 0, foot), (x, 0, top)], ACROSS, diameter, **more)
    return model


def test_modelled_rebars_give_what_stated_ones_do(tmp_path):
    column = checked(tmp_path, with_bars(column_model()), *MAST)["C1"]
    found = check_of(column, "concrete.column").values
    assert (column.status, found["bars"]) == ("pass", "8, from the model")
    assert (found["M_Ed_kNm"], found["A_s_req_mm2"]) == pytest.approx((303, 3301), rel=0.005)


def test_rebars_are_found_in_a_turned_model_far_from_the_origin(tmp_path):
    model = Model("Turned", origin=(25e3, 67e3, 10), turn_deg=30)
    model.member("IfcColumn", "C1", (0, 0, 0), (0, 0, 6), rectangle(0.38, 0.38), "C40/50")
    load = force("IfcColumn", (25 * math.cos(math.pi / 6), 12.5, -550))
    found = check_of(checked(tmp_path, with_bars(model), *MAST[:-1], load)["C1"], "concrete.column").values
    assert found["A_s_req_mm2"] == pytest.approx(3301, rel=0.005)


def test_the_project_file_goes_before_the_model(tmp_path):
    assert checked(tmp_path, with_bars(column_model()), *MAST, member("IfcColumn", bars(4)))["C1"].status == "fail"


def test_starter_rebars_are_not_a_columns_reinforcement(tmp_path):
    assert checked(tmp_path, with_bars(column_model(), -0.5, 1.2), *MAST)["C1"].reason == notes.NO_REBARS


@pytest.mark.parametrize(("top", "known"), [(4.3, False), (4.7, True)])
def test_rebars_count_as_reinforcement_from_three_quarters_of_the_length(tmp_path, top, known):
    assert (checked(tmp_path, with_bars(column_model(), top=top), *MAST)["C1"].reason != notes.NO_REBARS) == known


@pytest.mark.parametrize(("foot", "anchored"), [(0.19, True), (0.21, False)])
def test_a_rebar_is_anchored_only_if_it_ends_near_the_members_end(tmp_path, foot, anchored):
    assert (checked(tmp_path, with_bars(column_model(), foot), *MAST)["C1"].status == "pass") == anchored


def test_a_lap_is_not_counted_twice(tmp_path):
    model = with_bars(column_model(), diameter=0.02)
    for x in (-0.13, 0.13):
        model.rebars("starter", [(x, 0, -0.5), (x, 0, 1.0)], ACROSS, 0.012)
    column = checked(tmp_path, model, *MAST)["C1"]
    assert check_of(column, "concrete.column").values["A_s_mm2"] == near(800 * math.pi)
    assert column.status == "fail"


def test_a_mast_with_more_rebars_at_its_foot_neither_passes_nor_fails_on_its_fewest(tmp_path):
    model = with_bars(column_model(), diameter=0.016)
    for x in (-0.152, 0.152):
        model.rebars("extra", [(x, 0, 0.03), (x, 0, 4)], [(0, y, 0) for y in (-0.1, 0, 0.1)], 0.025)
    assert checked(tmp_path, model, *MAST)["C1"].reason == notes.CURTAILED


def test_a_spiral_counts_as_links(tmp_path):
    model, turns = column_model(height=3, section=round_bar(0.5)), np.arange(0.02, 19, 1 / 12)
    ring = [(0.2 * math.cos(angle), 0.2 * math.sin(angle), 0) for angle in np.arange(8) * math.pi / 4]
    model.rebars("main", [(0, 0, 0.03), (0, 0, 2.97)], ring, 0.02)
    spiral = np.column_stack(
        [0.215 * np.cos(2 * np.pi * turns), 0.215 * np.sin(2 * np.pi * turns), 0.05 + 0.15 * turns]
    )
    model.rebars("spiral", spiral, [(0, 0, 0)], 0.008)
    column = checked(tmp_path, model, NO_LOADS, FIXED_FOOT, force("IfcColumn", (40, 0, -300)))["C1"]
    assert check_of(column, "concrete.shear").values["A_sw_mm2_m"] == pytest.approx(32 * math.pi / 0.15, rel=0.05)


def beam_with(*runs, links=True):
    """Pairs of 20 mm bottom bars, each as its start, its end and its distance from the web's middle."""
    model = beam_model()
    for start, end, y in runs:
        model.rebars("bottom", [(start, 0, 2.75), (end, 0, 2.75)], [(0, -y, 0), (0, y, 0)], 0.02)
    if links:
        link = [(0.1, 0.116 * y, 3 + 0.266 * z) for y, z in (*SQUARE, SQUARE[0])]
        model.rebars("links", link, [(0.2 * i, 0, 0) for i in range(30)], 0.008)
    return model


@pytest.mark.parametrize(
    ("second", "status"),
    [
        ([(0.03, 5.97, 0.035)], "pass"),
        ([(0.25, 5.75, 0.035)], "pass"),
        ([(1.8, 4.2, 0.035)], "fail"),
        ([(0.03, 3.5, 0.035), (2.5, 5.97, 0.06)], "pass"),
        ([(0.03, 3.05, 0.035), (2.95, 5.97, 0.06)], "fail"),
    ],
    ids=["whole", "curtailed", "cut too short", "lapped", "lap too short"],
)
def test_a_rebar_counts_only_where_it_is_anchored(tmp_path, second, status):
    model = beam_with((0.03, 5.97, 0.1), *second)
    assert checked(tmp_path, model, *SPAN[:2], line_load("IfcBeam", (0, 0, -40)))["B1"].status == status


def test_curtailed_rebars_take_the_moment_of_half_the_struts_reach_further_on(tmp_path):
    """(9.2): al = 0.9 d x 2.5 / 2, beyond the anchorage length of the bars that start at 0.6 m."""
    beam = checked(tmp_path, beam_with((0.03, 5.97, 0.1), (0.6, 5.4, 0.035)), *SPAN)["B1"]
    x = 0.6 + ANCHORAGE + 1.125 * 0.55
    assert check_of(beam, "concrete.bending").values["M_Ed_kNm"] == pytest.approx(25 * x * (6 - x), rel=0.005)


def test_top_rebars_have_poor_bond(tmp_path):
    """As above but upside down, where (8.2) has η1 = 0.7."""
    model = beam_with((0.03, 5.97, 0.1))
    for start, end, y in ((0.03, 5.97, 0.1), (0.6, 5.4, 0.035)):
        model.rebars("top", [(start, 0, 3.25), (end, 0, 3.25)], [(0, -y, 0), (0, y, 0)], 0.02)
    beam = checked(tmp_path, model, *SPAN[:2], line_load("IfcBeam", (0, 0, 50)))["B1"]
    x = 0.6 + ANCHORAGE / 0.7 + 1.125 * 0.55
    assert check_of(beam, "concrete.bending").values["M_Ed_kNm"] == pytest.approx(25 * x * (6 - x), rel=0.005)


@pytest.mark.parametrize(("lap", "q", "reason"), [(1.1, 50, None), (0.75, 50, notes.SHORT_LAP), (0.5, 20, None)])
def test_a_lap_passes_on_its_share_of_one_and_a_half_anchorage_lengths(tmp_path, lap, q, reason):
    """(8.10) asks 1.07 m of fully stressed bars, and 50 kN/m uses 0.83 of the section."""
    halves = (0.03, 3 + lap / 2), (3 - lap / 2, 5.97)
    model = beam_with(*((*half, y + 0.02 * i) for i, half in enumerate(halves) for y in (0.025, 0.08)))
    assert checked(tmp_path, model, *SPAN[:2], line_load("IfcBeam", (0, 0, -q)))["B1"].reason == reason


def test_links_are_read_and_rebars_that_only_cross_the_beam_are_not_links(tmp_path):
    runs = (0.03, 5.97, 0.1), (0.03, 5.97, 0.035)
    crossed = beam_with(*runs, links=False)
    crossed.rebars("dowels", [(0.1, 0, 2.8), (0.1, 0, 4), (0.1, 0.3, 4)], [(0.2 * i, 0, 0) for i in range(30)], 0.012)
    assert checked(tmp_path, crossed, *SPAN)["B1"].reason == notes.NO_LINKS
    found = check_of(checked(tmp_path, beam_with(*runs), *SPAN)["B1"], "concrete.shear").values
    assert found["A_sw_mm2_m"] == near(32 * math.pi / 0.2)


def test_strands_are_not_taken_for_rebars(tmp_path):
    model = beam_with((0.03, 5.97, 0.1))
    model.rebars("strands", [(0, 0, 2.8), (6, 0, 2.8)], [(0, -0.05, 0), (0, 0.05, 0)], 0.0125, "Y1860S7")
    assert checked(tmp_path, model, *SPAN)["B1"].reason == notes.PRESTRESSED
