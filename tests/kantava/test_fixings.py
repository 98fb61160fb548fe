"""What is fixed to a frame or lies under it: cladding, stairs, railings, pads and wall plates. Values by statics."""

import pytest
from pytest import approx

from kantava import check
from samples.builder import Model
from tests.support.runs import check_of, named

FIXED = '[[support]]\nselect = "IfcColumn"\ntype = "fixed"\n'
WEIGHT = '[loads]\ngenerate = ["self-weight"]\n'


def checked(folder, model, project):
    (folder / "model.toml").write_text(project, "utf-8")
    return check(model.save(folder / "model.ifc"))


def line_load(name, action="design"):
    return f'[[load]]\naction = "{action}"\nselect = "Name={name}"\nline_kN_m = [0, 0, -9]\n'


def moment(element):
    return abs(check_of(element, "steel.section").values["M_y_Ed_kNm"])


def goalpost(beam="IPE300", z=3.5, head=3.5):
    model = Model("fixings", turn_deg=25)
    for x in (0, 6):
        model.member("IfcColumn", "C", (x, 0, 0), (x, 0, head), "HEB200")
    model.member("IfcBeam", "G", (0, 0, z), (6, 0, z), beam)
    return model


@pytest.mark.parametrize(
    ("material", "thickness", "kN_m2", "rails"),
    [
        ("C30/37", 0.08, 2.0, (1.5, 3)),
        ("C30/37", 0.08, 2.0, ()),
        ("Sandwich panel", 0.24, 0.2 + 1.2 * 0.24, (1.5, 3)),
        ("Sandwich panel", 0.25, 18 * 0.25, (1.5, 3)),
    ],
)
def test_cladding_that_stands_on_nothing_hangs_on_the_frame(tmp_path, material, thickness, kN_m2, rails):
    model, y = goalpost(z=5, head=5), -0.22 - thickness / 2
    for z in rails:
        model.member("IfcBeam", "RAIL", (0, -0.16, z), (6, -0.16, z), "CFSHS120x120x4")
    bare = checked(tmp_path, model, WEIGHT + FIXED)
    model.plate("W", [(0, y, 1.3), (6, y, 1.3), (6, y, 3.3), (0, y, 3.3)], thickness, material, "IfcWall")
    clad = checked(tmp_path, model, WEIGHT + FIXED)
    assert bare.load_cases[0].applied_kN[2] - clad.load_cases[0].applied_kN[2] == approx(12 * kN_m2, rel=0.01)
    for before, after in zip(*([e for e in r.elements if e.name == "RAIL"] for r in (bare, clad)), strict=True):
        assert moment(after) - moment(before) == approx(1.35 * kN_m2 * 6**2 / 8, rel=0.05)


@pytest.mark.parametrize(
    ("gap", "stated", "status"),
    [(1.3, "", "unverified"), (1.3, line_load("G", "permanent"), "pass"), (1.7, "", "pass")],
)
def test_a_flight_that_stops_short_casts_doubt_on_its_beam(tmp_path, gap, stated, status):
    model = goalpost()
    corners = [(2, -gap - 5, 0.1), (4, -gap - 5, 0.1), (4, -gap, 3.55), (2, -gap, 3.55)]
    model.plate("F", corners, 0.2, "C30/37", "IfcStairFlight")
    assert named(checked(tmp_path, model, WEIGHT + FIXED + stated), "G").status == status


def test_a_railing_on_stout_posts_is_no_girder(tmp_path):
    model = goalpost("IPE140")
    for x in (0.3, 1.65, 3, 4.35, 5.7):
        model.member("IfcColumn", "P", (x, 0, 3.57), (x, 0, 4.67), "L70x70x7")
    for z in (4.1, 4.67):
        model.member("IfcBeam", "H", (0.3, 0, z), (5.7, 0, z), "CFSHS40x40x3")
    results = checked(tmp_path, model, "[loads]\ngenerate = []\n" + FIXED + line_load("G"))
    assert moment(named(results, "G")) == approx(9 * 6**2 / 8, rel=0.03)


def test_a_rubber_pad_that_is_a_plate_links_a_beam_to_its_column(tmp_path):
    model = goalpost(z=3.51, head=3)
    for x in (0, 6):
        for k, material in enumerate(["S355", "S355", "Neoprene", "S355", "S355", "S355"]):
            corners = [(x + dx, dy, 3.03 + 0.06 * k) for dx, dy in ((-0.1, -0.1), (0.1, -0.1), (0.1, 0.1), (-0.1, 0.1))]
            model.plate("seat", corners, 0.06, material)
    results = checked(tmp_path, model, "[loads]\ngenerate = []\n" + FIXED + line_load("G"))
    assert moment(named(results, "G")) == approx(9 * 6**2 / 8, rel=0.03)


def test_tied_rafters_on_wall_plates_carry_the_roof(tmp_path):
    """The middle pair has 2 m × 2 kN/m² over 4 m in plan, and 0.155 kN/m of its own over 5 m."""
    model = Model("plates", turn_deg=10)
    for x in (0, 8):
        model.plate("W", [(x, -1, 0), (x, 5, 0), (x, 5, 3), (x, -1, 3)], 0.2, "Brick", "IfcWall")
        model.member("IfcBeam", "PLATE", (x, -1, 3.05), (x, 5, 3.05), "HEA100")
    for y in (0, 2, 4):
        for x in (0, 8):
            model.member("IfcBeam", f"R{x}{y}", (x, y, 3.2), (4, y, 6.2), "IPE160")
        model.member("IfcBeam", "TIE", (0, y, 3.2), (8, y, 3.2), "CFSHS60x60x4")
    model.member("IfcBeam", "RIDGE", (4, 0, 6.2), (4, 4, 6.2), "IPE100")
    results = checked(tmp_path, model, '[loads]\ngenerate = ["self-weight", "finishes"]\nroof_kN_m2 = 1.6\n')
    assert results.verdict == "pass"
    assert 0.8 < moment(named(results, "R02")) / (1.35 * (4 + 0.155 * 5 / 4) * 4**2 / 8) < 1.05


def test_steep_rafters_do_not_thrust_against_masonry(tmp_path):
    """Each has 9 kN/m over 6.4 m, and with no tie the ridge takes half of that times 4 m."""
    model = Model("steep")
    for x in (0, 8):
        model.plate("W", [(x, -1, 0), (x, 1, 0), (x, 1, 3), (x, -1, 3)], 0.2, "Brick", "IfcWall")
        model.member("IfcBeam", f"R{x}", (x, 0, 3.1), (4, 0, 8.1), "HEB240")
    results = checked(tmp_path, model, "[loads]\ngenerate = []\n" + line_load("R0") + line_load("R8"))
    assert moment(named(results, "R0")) == approx(9 * 6.4 * 4 / 2, rel=0.08)


@pytest.mark.parametrize("ifc_class", ["IfcSlab", "IfcBuildingElementProxy"])
def test_a_flight_of_another_class_loads_its_beam_as_a_stair(tmp_path, ifc_class):
    """It is 2 m wide and 6.07 m long on its slope, and covers 10 m². Half of it rests on the beam."""
    model = goalpost()
    corners = [(2, -5.05, 0.1), (4, -5.05, 0.1), (4, -0.05, 3.55), (2, -0.05, 3.55)]
    bare = checked(tmp_path, model, WEIGHT + FIXED).load_cases[0].applied_kN[2]
    model.plate("Stair 1", corners, 0.2, "C30/37", ifc_class)
    results = checked(tmp_path, model, '[loads]\ngenerate = ["self-weight", "imposed"]\ncategory = "A"\n' + FIXED)
    applied = {case.name: -case.applied_kN[2] for case in results.load_cases}
    assert applied["self-weight"] + bare == approx(25 * 0.2 * 2 * 6.07 / 2, rel=0.05)
    assert applied["imposed A"] == approx(2.0 * 10 / 2, rel=0.05)


def test_a_brick_facing_that_is_a_covering_weighs_on_its_beam(tmp_path):
    model = goalpost()
    bare = checked(tmp_path, model, WEIGHT + FIXED).load_cases[0].applied_kN[2]
    model.plate("F", [(0.2, 0, 3.65), (5.8, 0, 3.65), (5.8, 0, 6.65), (0.2, 0, 6.65)], 0.1, "Brick", "IfcCovering")
    assert bare - checked(tmp_path, model, WEIGHT + FIXED).load_cases[0].applied_kN[2] == approx(1.8 * 16.8, rel=0.01)


@pytest.mark.parametrize("panes", [1, 3])
def test_snow_drifts_against_a_curtain_wall_as_against_any_other(tmp_path, panes):
    def heaviest(ifc_class, count):
        model = goalpost()
        for x in (0, 6):
            model.member("IfcColumn", "C", (x, 7, 0), (x, 7, 3.5), "HEB200")
            model.member("IfcBeam", "E", (x, 0, 3.5), (x, 7, 3.5), "IPE300")
        model.member("IfcBeam", "G", (0, 7, 3.5), (6, 7, 3.5), "IPE300")
        for a, b in ((6 * k / count, 6 * (k + 1) / count) for k in range(count)):
            model.plate("W", [(a, -0.2, 0), (b, -0.2, 0), (b, -0.2, 8), (a, -0.2, 8)], 0.15, "Glass", ifc_class)
        results = checked(tmp_path, model, '[site]\nsnow_kN_m2 = 2.5\n[loads]\ngenerate = ["snow"]\n' + FIXED)
        return max(-case.applied_kN[2] for case in results.load_cases)

    assert heaviest("IfcCurtainWall", panes) == approx(heaviest("IfcWall", 1), rel=0.01)
    assert heaviest("IfcCurtainWall", panes) > 1.4 * 0.8 * 2.5 * 42
