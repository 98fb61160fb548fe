"""Cross-sections against closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.sections import angle, channel, chs, i_section, named, rectangle, rhs, round_bar, tee
from tests.support.steel import EN, FI, IPE400, SHAPES, beam, checks, down, properties, solved, strut, verified
from tests.support.steel import section_values as values
from verification import sheets
from verification.en1993.cases import picked, stacked
from verification.en1993.part1_1.cross_section import section_sheet, shear_sheet
from verification.en1993.part1_1.curves import flexural_curves, lateral_curve
from verification.en1993.search.sections import upper_bounds


def test_a_slender_box_keeps_the_effective_width_of_its_four_walls():
    section = rhs(0.3, 0.3, 0.005)
    slenderness = 57 / (28.4 * math.sqrt(235 / 355) * 2)
    lost = 4 * 0.285 * 0.005 * (1 - (slenderness - 0.22) / slenderness**2)
    found = values(section, -100, 0, 0, 0, 0, 0)
    assert (found["section_class"], found["A_mm2"]) == (4, pytest.approx(1e6 * (section.A - lost)))
    assert values(section, 100, 0, 0, 0, 0, 0)["A_mm2"] == pytest.approx(1e6 * section.A)


def test_the_axis_of_a_slender_channel_shifts_and_adds_a_moment():
    section = channel(0.4, 0.06, 0.005, 0.008)
    found = values(section, -100, 0, 0, 0, 0, 0)
    web_offset = -section.outline.bounds[0] - 0.0025
    shift = (1e6 * section.A - found["A_mm2"]) * web_offset / found["A_mm2"]
    assert found["Delta_M_z_kNm"] == pytest.approx(100 * shift)


def test_only_the_compressed_flange_decides_the_class():
    section = i_section(0.4, 0.2, 0.012, 0.02, b2=0.36, tf2=0.01)
    assert [values(section, 0, 0, 0, 0, moment, 0)["section_class"] for moment in (-100, 100)] == [1, 4]


def test_a_tee_is_plastic_with_its_stem_in_tension_and_slender_the_other_way():
    section = tee(0.2, 0.18, 0.0086, 0.0135, 0.021)
    sagging, hogging = (values(section, 0, 0, 0, 0, moment, 0) for moment in (-10, 10))
    assert (sagging["W_y_cm3"], hogging["section_class"]) == (pytest.approx(1e6 * section.Wpl_y), 4)
    assert hogging["W_y_cm3"] < 1e6 * section.Wel_y


def test_high_shear_takes_the_web_from_the_bending_resistance():
    rho, web = (2 * 0.9 - 1) ** 2, 0.373 * 0.0086
    found = values(IPE400, 0, 0, 0.9 * 875.0, 0, 100, 0)
    assert found["M_y_Rd_kNm"] == pytest.approx((IPE400.Wpl_y - rho * web**2 / (4 * 0.0086)) * 355e3, rel=1e-3)


def test_torsion_of_a_tube_follows_bredt_and_reduces_its_shear_resistance():
    section = rhs(0.2, 0.1, 0.008)
    resistance = 2 * 0.192 * 0.092 * 0.008 * 355e3 / math.sqrt(3)
    assert values(section, 0, 0, 0, 0.4 * resistance, 0, 0)["utilisation"] == pytest.approx(0.4)
    shear = values(section, 0, 0, 10, 0.4 * resistance, 0, 0, sheet=shear_sheet)
    assert shear["V_Rd_kN"] == pytest.approx(0.6 * section.A * 2 / 3 * 355e3 / math.sqrt(3))


def test_a_round_section_bends_alike_in_every_direction():
    section = chs(0.2, 0.01)
    straight, skew = (values(section, -500, 0, 0, 0, *moments)["utilisation"] for moments in ((50, 0), (30, 40)))
    assert straight == pytest.approx(skew)


def test_a_flat_reaches_one_on_the_parabola():
    assert values(rectangle(0.1, 0.02), 355, 0, 0, 0, 0.75 * 17.75, 0)["utilisation"] == pytest.approx(1)


def test_an_angle_bent_about_a_leg_has_the_stress_of_unsymmetric_bending():
    section = angle(0.1, 0.1, 0.012)
    y, z = np.array(section.outline.exterior.coords).T
    stress = np.abs(5e3 * (section.Iz * z - section.Iyz * y) / (section.Iy * section.Iz - section.Iyz**2)).max()
    found = checks(strut(section, 1.0, 0, (5e3, 5e3)))["section"].utilisation
    assert stress / 355e6 <= found <= 1.2 * stress / 355e6


def test_a_very_thin_tube_loses_strength_to_shell_buckling():
    assert 0.6 < values(chs(0.6, 0.004), -100, 0, 0, 0, 0, 0)["A_mm2"] / (1e6 * chs(0.6, 0.004).A) < 0.8


def test_thick_plates_have_a_lower_yield_strength():
    assert [values(round_bar(d), 100, 0, 0, 0, 0, 0)["f_y_MPa"] for d in (0.04, 0.06)] == [355, 335]


@pytest.mark.parametrize(
    ("name", "fy", "curves"),
    [("IPE400", 355, "a b"), ("HEB300", 355, "b c"), ("HEB300", 460, "a a"), ("CFRHS100x100x5", 355, "c c")],
)
def test_flexural_curves_follow_table_6_2(name, fy, curves):
    assert " ".join(flexural_curves(named(name), fy * 1e6)) == curves


def test_the_finnish_annex_gives_welded_and_deep_beams_lower_curves():
    welded, deep = i_section(0.6, 0.25, 0.01, 0.016), i_section(0.7, 0.2, 0.012, 0.02, 0.02)
    curves = lateral_curve(welded, FI.ltb), lateral_curve(welded, EN.ltb), lateral_curve(deep, FI.ltb)
    assert [(float(curve.alpha_LT), curve.rolled_case) for curve in curves] == [
        (0.76, True),
        (0.76, True),
        (0.34, False),
    ]
    assert [(float(curve.lambda_LT_0), float(curve.beta)) for curve in curves[:2]] == [(0.2, 1.0), (0.4, 0.75)]


def test_a_channel_thinner_than_3_mm_is_cold_formed_and_stays_elastic():
    sections = (channel(0.05, 0.02, t, t) for t in (0.0029, 0.0031))
    assert [values(section, 0, 0, 0, 0, 0.1, 0)["section_class"] for section in sections] == [4, 1]


def test_an_absurd_overload_is_a_finite_failure():
    sketch = beam(IPE400, 6.0)
    found = checks(solved(sketch, sketch.case(lines=[(0, (1e9, 1e9, -1e9))])))
    assert all(1 < check.utilisation <= 999 for check in found.values())
    assert all(math.isfinite(v) for check in found.values() for v in check.values.values() if not isinstance(v, str))


def test_a_tension_only_rod_is_not_failed_by_its_sag():
    sketch = beam(round_bar(0.012), 8.0, tension_only=True, role="brace")
    found = checks(solved(sketch, sketch.case(lines=[(0, down(12))], nodal=[((8, 0, 0), (20e3, 0, 0))])))
    assert list(found) == ["section"]
    assert found["section"].utilisation == pytest.approx(20e3 / (math.pi * 0.006**2 * 355e6), rel=1e-3)


def test_a_threaded_rod_ruptures_before_it_yields_and_without_its_thread_is_an_assumption():
    model = strut(round_bar(0.02), 4.0, -100e3)
    assert checks(model, net_area=245e-6)["net-section"].utilisation == pytest.approx(100e3 / (0.9 * 245 * 490 / 1.25))
    assert ["net_area_mm2" in note.override for note in verified(model).notes] == [True]
    assert not verified(model, net_area=245e-6).notes


@settings(max_examples=30)
@given(st.integers(0, 10**6), st.sampled_from([235, 355, 460]))
def test_no_utilisation_exceeds_its_screening_bound(seed, fy):
    rng, s = np.random.default_rng(seed), stacked([properties(section, fy) for section in SHAPES])
    sizes = s.A, s.A_v_y / 2, s.A_v_z / 2, s.W_t / 4, s.W_el_y, s.W_el_z
    capacities = np.column_stack([(size * s.f_y).array for size in sizes])
    forces = capacities[:, None] * rng.uniform(-1, 1, (len(SHAPES), 40, 6)) ** 5 * rng.uniform(0.05, 1.5)
    column, gamma_M0 = picked(s, np.arange(len(SHAPES))[:, None]), sheets.given("gamma_M0", 1.0)
    for sheet, bound in zip((section_sheet, shear_sheet), upper_bounds(s, forces, 1.0), strict=True):
        assert (sheet(column, forces, gamma_M0).utilisation <= bound * (1 + 1e-9)).all()
