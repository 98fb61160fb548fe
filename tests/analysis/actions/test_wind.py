"""Totals are worked by hand from the code's tables, with qp fixed at 1 kN/m²."""

import numpy as np
import pytest

from analysis.actions.wind.coefficients import canopy, external
from analysis.actions.wind.profile import WindProfile
from analysis.model.notes import Finding
from tests.support.actions import Loaded, annex, hall, moved
from tests.support.buildings import HEB200, member, slab, storeys, wall

WIND = '[site]\npeak_pressure_kN_m2 = 1\n[loads]\ngenerate = ["wind"]\nstructural_factor = 1\n'
CANOPY = WIND + 'envelope = "canopy"\nblockage = 0\nfascia_m = 0\n'
BOX = storeys(nx=2, ny=1, floors=1)


def cases(loaded, **values):
    return [
        name
        for name, case in loaded.cases.items()
        if all(case.values.get(key) == pytest.approx(value, abs=0.006) for key, value in values.items())
    ]


def test_tables_are_interpolated_by_pitch_area_and_blockage():
    assert external("duopitch_0", "G", 22.5) == pytest.approx((-0.65, 0.45))
    assert external("flat", "F", 0, area=np.sqrt(10)) == pytest.approx((-2.15, -2.15))
    assert canopy("monopitch_canopy", "c_f", 5, 0.5) == pytest.approx((-1.05, 0.4))
    assert canopy("monopitch_canopy", "c_f", 30, None) == pytest.approx((-1.8, 1.2))


@pytest.mark.parametrize(("c_pi", "c_I"), [(0.2, -0.2), (-0.3, 0.2)])
def test_a_flat_roofed_box(c_pi, c_I):
    loaded = Loaded(BOX, WIND)
    [name] = cases(loaded, direction_deg=0, c_pi=c_pi)
    D, E = 0.7 + 0.1 * (3.5 / 12 - 0.25) / 0.75, -0.3 - 0.2 * (3.5 / 12 - 0.25) / 0.75
    roof = -1.8 * 3 * 0.6 - 1.2 * 3 * 0.6 - 0.7 * 6 * 2.4 + c_I * 6 * 9
    assert loaded.total(name)[:3] == pytest.approx([0.85 * (D - E) * 21, 0, c_pi * 72 - roof], abs=1e-6)
    side = -1.2 * 1.2 - 0.8 * 4.8 - 0.5 * 6 - c_pi * 12
    assert loaded.total(name, "C1.0.0", "C1.1.0", "C1.2.0")[1] == pytest.approx(side * 3.5)


def test_a_duopitch_roof_has_four_cases_across_and_one_along_each_with_two_internal_pressures():
    loaded = Loaded(hall(), WIND)
    assert [len(cases(loaded, direction_deg=angle)) for angle in (0, 90, 180, 270)] == [8, 2, 8, 2]


def test_the_roof_of_a_hall_lifts_as_its_zones_say():
    loaded = Loaded(hall(ridge=4.6 + 5.5 * np.tan(np.pi / 6)), WIND)
    [name] = cases(loaded, direction_deg=0, c_pi=0.2, c_pe_H=-0.2, c_pe_I=-0.4)
    windward, leeward = (0.5 * 1.38 + 0.2 * 4.12 + 0.2 * 5.5) * 13.8, (0.5 * 1.38 + 0.4 * 4.12 + 0.2 * 5.5) * 13.8
    assert [loaded.total(name, side)[2] for side in ("Pa", "Pb")] == pytest.approx([windward, leeward], rel=0.02)
    assert loaded.total(name)[2] == pytest.approx(windward + leeward)


def test_rails_take_the_wind_from_the_walls_and_braces_none():
    loaded = Loaded(hall(rails=(1.5, 3.0)), WIND)
    [name] = cases(loaded, direction_deg=0, c_pi=-0.3, c_pe_H=-0.22, c_pe_I=-0.4)
    assert loaded.total(name, "Ga0")[0] == pytest.approx((loaded.cases[name].values["c_pe_D"] + 0.3) * 1.5 * 13.8)
    assert not loaded.total(name, "C1", "D", "E").any()
    on_walls = (0.7564 + 0.4127) * (4.6 - 0.75) * 13.8
    assert loaded.cases[name].nodal.value[:, 0].sum() / 1e3 == pytest.approx(-0.15 * on_walls, rel=1e-3)


def test_a_monopitch_roof_tells_its_low_eaves_from_its_high():
    pieces = [member(f"C{x}{y}", (x, y, 0), (x, y, 4 + x * 0.267949)) for x in (0, 8) for y in (0, 6)]
    pieces += [member(f"R{y}", (0, y, 4), (8, y, 4 + 8 * 0.267949)) for y in (0, 6)]
    loaded = Loaded(pieces, WIND)
    assert len(cases(loaded, direction_deg=0, c_pe_F=-0.9)) == len(cases(loaded, direction_deg=0, c_pe_F=0.2)) == 2
    assert len(cases(loaded, direction_deg=180, c_pe_F=-2.5)) == 2
    [name] = cases(loaded, direction_deg=90, c_pi=0.2, c_pe_F=-2.4, c_pe_F_low=-1.6)
    lift = loaded.total(name, "R")
    assert -lift[4] / lift[2] > 4


def test_friction_starts_beyond_four_heights():
    long = storeys(nx=5, ny=2, floors=1)
    rough, smooth = (Loaded(long, WIND + f'roughness = "{word}"') for word in ("very-rough", "smooth"))
    assert rough.total("wind 1")[0] - smooth.total("wind 1")[0] == pytest.approx(0.03 * (30 - 14) * (12 + 7))


def test_a_tall_wall_has_a_lower_pressure_on_its_lowest_part():
    project = '[site]\nwind_m_s = 21\nterrain = "II"\n[loads]\ngenerate = ["wind"]\nstructural_factor = 1'
    loaded = Loaded(storeys(nx=1, ny=1, floors=4, bay=5, height=5), project)
    low, high = (loaded.total("wind 1", f"C{k}.0")[0] / 25 for k in (1, 4))
    assert (low, high) == pytest.approx((0.8 * 0.53 - 0.2 * 0.77, 0.6 * 0.77), rel=0.02)


def test_the_force_coefficient_method():
    loaded = Loaded(storeys(nx=2, ny=2, floors=1), WIND + 'wind_method = "force-coefficient"')
    assert [np.linalg.norm(loaded.total(name)[:3]) for name in loaded.cases] == pytest.approx([2.1 * 0.6 * 42] * 4)
    assert "wind-overall-only" in [note.kind for note in loaded.notes(Finding)]


def test_an_open_frame_takes_wind_on_each_member():
    loaded = Loaded(
        [member("C", (0, 0, 0), (0, 0, 5), section=HEB200), member("B", (0, 0, 5), (3, 0, 5))],
        WIND + 'envelope = "open"',
    )
    along, aside = (loaded.total(*cases(loaded, direction_deg=angle)) for angle in (0, 90))
    assert (along[0], aside[1]) == pytest.approx((2 * 0.2 * 5, 2 * (0.2 * 5 + 0.4 * 3)))


def test_an_opened_wall_takes_no_wind():
    loaded = Loaded(BOX, WIND + '[[surface]]\nkind = "wall"\nselect = "C1.0"\nremove = true')
    assert loaded.total("wind 1", "C1.0")[0] == pytest.approx(0, abs=1e-9)


def test_a_load_bearing_wall_passes_half_its_wind_to_the_floor():
    pieces = [*BOX, slab("S", (0, 0), (12, 6), 3.5), wall("W", (0, 0), (0, 6), 0, 3.5)]
    clad, solid = Loaded(BOX, WIND), Loaded(pieces, WIND, {"S": ["B", "W"], "W": ["ground"]})
    assert solid.total("wind 1", "C1.0")[0] == pytest.approx(clad.total("wind 1", "C1.0")[0] / 2)


def test_a_parapet_adds_its_own_wind_and_eases_the_roof():
    plain, walled = Loaded(BOX, WIND), Loaded(BOX, WIND + "parapet_m = 0.5")
    assert walled.total("wind 1")[0] - plain.total("wind 1")[0] == pytest.approx(2 * 1.3 * 0.5 * 6)
    assert walled.cases["wind 1"].values["c_pe_F"] == -1.2


def test_an_odd_shape_is_named():
    stepped = [p for p in storeys(nx=2) if not p[0].startswith(("C2.2", "BX2.1", "BY2.2"))]
    [finding] = Loaded(stepped, WIND).notes(Finding)
    assert "roofs at several levels" in finding.message


@pytest.mark.parametrize("c_f", [-0.5, 0.2])
def test_a_flat_canopy_has_its_force_at_a_quarter_and_friction_on_both_faces(c_f):
    loaded = Loaded(BOX, CANOPY)
    [name] = cases(loaded, direction_deg=0, c_f=c_f)
    drag = 2 * 0.04 * 72
    assert loaded.total(name, "B")[[0, 2, 4]] == pytest.approx([drag, -c_f * 72, c_f * 72 * 3 + drag * 3.3])


def test_a_fascia_takes_wind_on_both_edges():
    bare, edged = Loaded(BOX, CANOPY), Loaded(BOX, CANOPY.replace("fascia_m = 0", "fascia_m = 1"))
    assert edged.total("wind 1")[0] - bare.total("wind 1")[0] == pytest.approx(2 * 1.3 * 6)


def test_a_duopitch_canopy_is_also_loaded_on_one_slope():
    loaded = Loaded(hall(ridge=4.6 + 5.5 * 0.176327), CANOPY)
    lifts = [loaded.total(name)[2] / (11 * 13.8) for name in cases(loaded, direction_deg=0)]
    assert sorted(lifts) == pytest.approx([-0.4, -0.2, -0.2, 0.35, 0.35, 0.7], abs=1e-4)


def test_the_bays_of_a_multibay_canopy_are_reduced():
    bay = hall(ridge=4.6 + 5.5 * 0.176327, purlins=0)
    loaded = Loaded([p for k in range(5) for p in moved(bay, shift=(11 * k, 0, 0))], CANOPY)
    lifts = [loaded.total(name)[2] / (11 * 13.8) for name in cases(loaded, direction_deg=90)]
    assert lifts == pytest.approx([0.7 * (2 * 0.8 + 3 * 0.7), -0.4 * (2 + 2 * 0.9 + 0.7)], abs=1e-3)


def test_net_pressures_load_the_purlins_but_not_the_frame():
    loaded = Loaded(hall(ridge=4.6 + 5.5 * 0.176327), CANOPY)
    [name] = cases(loaded, c_p_net=1.8)
    zones = 1.8 * 0.2 + 0.8 * (0.2 * 1.4 + 0.6 * 0.7 + 0.2 * 0.4)
    assert loaded.down(name, "P") == pytest.approx(zones * 11 * 13.8, rel=1e-3)
    assert loaded.total(name) == pytest.approx(np.zeros(6), abs=1e-6)


def test_the_return_period_and_the_orography_scale_the_pressure():
    """cprob is 0.903 for ten years; with Iv 0.189 at 10 m, a factor of 1.2 raises qp by 1.303."""
    plain, brief, hill = (
        WindProfile(annex().wind, 21, "II", **options).q_p(10) for options in ({}, {"return_period": 10}, {"c_o": 1.2})
    )
    assert (brief / plain, hill / plain) == pytest.approx((0.903**2, 1.303), rel=2e-3)


def test_the_windward_pressure_of_a_torsional_case_is_a_triangle():
    project = '[site]\npeak_pressure_kN_m2 = 1\n[loads]\ngenerate = ["wind"]\n'
    block = storeys(nx=2, ny=4, floors=2)
    plain, loaded = Loaded(block, project), Loaded(block, project + "wind_torsion = true")
    assert len(loaded.cases) == len(plain.cases) + 8
    twisting = [name for name, case in loaded.cases.items() if "torsion" in case.values]
    for name in twisting:
        values, total = loaded.cases[name].values, loaded.total(name)
        b, h = values["b_m"], values["h_m"]
        D, E = (0.85 * abs(values[f"c_pe_{zone}"]) * b * h for zone in "DE")
        assert np.hypot(*total[:2]) == pytest.approx(D / 2 + E, rel=0.01)
        torque = total[5] - (6 * total[1] - 12 * total[0])
        assert torque == pytest.approx(-values["torsion"] * D / 2 * b / 6, rel=0.02)
