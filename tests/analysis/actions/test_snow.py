from itertools import pairwise

import numpy as np
import pytest

from analysis.model.notes import Assumption, Finding
from tests.support.actions import Loaded, hall, moved
from tests.support.buildings import member, storeys, wall

SNOW = '[site]\nsnow_kN_m2 = 2.5\n{site}\n[loads]\ngenerate = ["snow"]\n'
PLAIN = SNOW.format(site="")
PLAN = 11 * 13.8


def test_a_duopitch_roof_has_an_even_case_and_two_with_one_side_halved():
    loaded = Loaded(hall(), PLAIN)
    assert [loaded.down(name) / PLAN for name in loaded.cases] == pytest.approx([2, 1.5, 1.5])
    assert sorted(loaded.total(name)[4] / PLAN for name in ("snow 2", "snow 3")) == pytest.approx([6.875, 9.625])
    assert loaded.cases["snow 1"].values["s_kN_m2"] == pytest.approx(2)


def test_a_steep_roof_sheds_snow_only_if_the_project_says_it_has_no_guards():
    steep = hall(ridge=4.6 + 5.5)
    guarded, free = Loaded(steep, PLAIN), Loaded(steep, PLAIN + "snow_guards = false")
    assert [each.down("snow 1") / PLAN for each in (guarded, free)] == pytest.approx([2, 1])
    assert any("snow_guards" in note.override for note in guarded.notes(Assumption))


def test_exposure_and_heat_scale_the_load():
    loaded = Loaded(hall(), SNOW.format(site='exposure = "windswept"\nthermal_coefficient = 0.9'))
    assert loaded.down("snow 1") / PLAN == pytest.approx(2 * 0.8 * 0.9)


def test_a_large_finnish_roof_gains_nothing_from_wind():
    loaded = Loaded(storeys(nx=5, ny=5, floors=1, bay=11), SNOW.format(site='exposure = "windswept"'))
    assert loaded.down("snow 1") == pytest.approx(2 * 55**2)
    assert [note.kind for note in loaded.notes(Finding)] == ["large-roof"]


def test_a_valley_fills_towards_its_bottom():
    bay = hall(ridge=4.6 + 5.5 * 0.267949, purlins=0)
    loaded = Loaded([*bay, *moved(bay, shift=(11, 0, 0))], PLAIN)
    assert loaded.cases["snow 4"].values["s_peak_kN_m2"] == pytest.approx(1.2 * 2.5)
    assert loaded.down("snow 4") == pytest.approx(2 * 2 * PLAN + 1.0 / 2 * PLAN)


@pytest.mark.parametrize(("annex", "mu_w", "length"), [("FI", 2.5, 6), ("EN", 18 / 7, 7)])
def test_snow_drifts_against_a_step(annex, mu_w, length):
    pieces = [p for p in storeys(nx=3) if not p[0].startswith(("C2.2", "C2.3", "BX2.1", "BX2.2", "BY2.2", "BY2.3"))]
    loaded = Loaded(pieces, PLAIN, annex_name=annex)
    drift = loaded.total("snow 2") - loaded.total("snow 1")
    assert -drift[2] == pytest.approx((mu_w - 0.8) * 2.5 * length / 2 * 6)
    assert drift[4] / -drift[2] == pytest.approx(6 + length / 3)


def test_snow_drifts_against_parapets():
    loaded = Loaded(storeys(nx=2, ny=2, floors=1), PLAIN + "parapet_m = 1.5")
    assert loaded.down("snow 2") - loaded.down("snow 1") == pytest.approx((1.2 - 0.8) * 2.5 * 3 / 2 * 48)


def test_roof_load_is_left_out_only_under_heavier_snow():
    project = '[site]\nsnow_kN_m2 = {}\n[loads]\ngenerate = ["snow", "imposed"]'
    assert ["imposed H" in Loaded(hall(), project.format(load)).cases for load in (2.5, 0.4)] == [False, True]


def drift(loaded):
    """The last case less the first: its weight in kN, and where along x it acts."""
    extra = loaded.total(list(loaded.cases)[-1]) - loaded.total("snow 1")
    return -extra[2], extra[4] / -extra[2] if extra[2] else None


LOW = storeys(nx=2, ny=1, floors=1)
"""A flat roof of 12 x 6 m at 3.5 m."""


@pytest.mark.parametrize(("rise", "mu", "length"), [(2.0, 1.6, 4), (5, 2.5, 6)])
@pytest.mark.parametrize("side", [(0, 6), (6, 0)])
def test_snow_drifts_against_a_wall_however_tall(rise, mu, length, side):
    loaded = Loaded([*LOW, wall("W", (-0.2, side[0]), (-0.2, side[1]), 0, top(LOW) + rise)], PLAIN)
    assert drift(loaded) == pytest.approx(((mu - 0.8) * 2.5 * length / 2 * 6, length / 3), rel=0.01)


def top(pieces):
    line = next(each for name, _, each in pieces if name.startswith("B")).segments[0]
    return line.start[2] + line.section.h / 2


def test_a_wall_of_two_leaves_and_two_lifts_gathers_one_drift_along_its_own_length():
    walls = [wall("W", (x, 0), (x, 4), a, b) for x in (-0.2, -0.4) for a, b in ((0, 7), (7, 10))]
    assert drift(Loaded([*LOW, *walls], PLAIN))[0] == pytest.approx(1.7 * 2.5 * 6 / 2 * 4)


def test_a_wall_through_a_roof_is_an_obstruction_on_both_sides():
    loaded = Loaded([*LOW, wall("W", (6, 0), (6, 6), 0, 9)], PLAIN)
    assert drift(loaded) == pytest.approx((2 * 1.2 * 2.5 * 6 / 2 * 6, 6))


@pytest.mark.parametrize("gap", [2.0, 4.5, 6.5])
@pytest.mark.parametrize("turn", [0, 25])
def test_across_a_gap_the_roof_takes_the_tail_of_the_drift(gap, turn):
    tall = moved(storeys(nx=2, ny=1, floors=2), shift=(-12 - gap, 0, 0))
    left = max(6 - gap, 0)
    found = drift(Loaded(moved([*LOW, *tall], turn), PLAIN))[0]
    assert found == pytest.approx(1.7 * 2.5 * left / 6 * left / 2 * 6)


def sloping_roof(points):
    """Two frames 5 m apart, whose rafters run through these points (x, z)."""
    pieces = [member("C", (x, y, 0), (x, y, z)) for y in (0, 5) for x, z in (points[0], points[-1])]
    return pieces + [member("R", (a, y, b), (c, y, d)) for y in (0, 5) for (a, b), (c, d) in pairwise(points)]


@pytest.mark.parametrize(("fall", "slid"), [(3, 0.8 * 2.5 * 6 * 5 / 2), (1.5, 0)])
def test_half_the_snow_of_a_slope_over_15_degrees_slides_on_to_a_lean_to(fall, slid):
    assert drift(Loaded(sloping_roof([(0, 4 + fall), (6, 4), (11, 3.5)]), PLAIN))[0] == pytest.approx(slid, rel=0.02)


@pytest.mark.parametrize(("rise", "mu_3"), [(2, 1.2), (5, 2.0)])
def test_a_barrel_roof_has_a_drift_on_each_half(rise, mu_3):
    loaded = Loaded(sloping_roof([(x, 4 + rise * x * (20 - x) / 100) for x in np.linspace(0, 20, 9)]), PLAIN)
    totals = [loaded.total(name) for name in list(loaded.cases)[-2:]]
    assert [-each[2] for each in totals] == pytest.approx([1.5 * mu_3 * 2.5 * 10 / 2 * 5] * 2, rel=0.02)
    assert sorted(each[4] / -each[2] for each in totals) == pytest.approx([25 / 3, 35 / 3], rel=0.02)


def test_a_mansard_roof_is_no_barrel():
    assert len(Loaded(sloping_roof([(0, 4), (3, 7), (8, 8.5), (13, 7), (16, 4)]), PLAIN).cases) == 3
