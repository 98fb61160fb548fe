import pytest

from analysis.model.notes import Assumption, Finding
from tests.support.actions import Loaded, hall, moved
from tests.support.buildings import storeys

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
