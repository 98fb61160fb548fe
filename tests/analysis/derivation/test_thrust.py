"""Two rafters of 12 m span and 2 m rise, with 100 kN at the ridge: statics gives a thrust of P L / 4 f = 150 kN."""

import math

import pytest

from analysis.derivation import derive_frame
from ifc_io import open_models, read_building
from kantava import check
from samples.builder import Model
from tests.support.runs import check_of, named

TUBE = "CFSHS120x120x5"
PROJECT = """
[loads]
generate = []
[analysis]
order = 1
[[load]]
action = "design"
select = "IfcBeam, Name=LEFT"
force_kN = [0, 0, -100]
at = 1.0
"""


def forces(folder, under, name, rafter=TUBE, tie=True, turn_deg=0.0):
    model, top = Model("Roof", turn_deg=turn_deg), 0.0 if under == "pads" else 4.0
    level = top + (0.16 if under == "plates" else 0.06)
    for x, side in ((0, "LEFT"), (12, "RIGHT")):
        if under == "pads":
            model.pad("PAD", (x, 0, top), 1.2, 0.5)
        else:
            model.plate("WALL", [(x, -1, 0), (x, 1, 0), (x, 1, top), (x, -1, top)], 0.2, "C30/37", "IfcWall")
        if under == "plates":
            model.member("IfcBeam", "PLATE", (x, -1, top + 0.05), (x, 1, top + 0.05), "CFSHS100x100x8")
        model.member("IfcBeam", side, (x, 0, level), (6, 0, level + 2), rafter)
    if tie:
        model.member("IfcBeam", "TIE", (-0.1, 0, level), (12.1, 0, level), TUBE)
    (folder / "roof.toml").write_text(PROJECT)
    return check_of(named(check(model.save(folder / "roof.ifc")), name), "steel.section").values


@pytest.mark.parametrize(("under", "turn_deg"), [("walls", 0), ("walls", 35), ("plates", 0), ("pads", 0)])
def test_the_tie_takes_the_thrust(tmp_path, under, turn_deg):
    assert abs(forces(tmp_path, under, "TIE", turn_deg=turn_deg)["N_Ed_kN"]) == pytest.approx(150, rel=0.03)


def test_rafters_without_a_tie_span_between_walls_as_a_beam(tmp_path):
    found = forces(tmp_path, "walls", "LEFT", "IPE500", tie=False)
    assert abs(found["M_y_Ed_kNm"]) == pytest.approx(100 * 12 / 4, rel=0.05)


def test_a_seat_beside_the_truss_gives_way_with_it_and_one_far_below_does_not(tmp_path):
    model = Model("Loft")
    for x in (0, 12):
        model.plate("WALL", [(x, -1, 0), (x, 1, 0), (x, 1, 6), (x, -1, 6)], 0.2, "C30/37", "IfcWall")
        model.member("IfcBeam", "RAFTER", (x, 0, 6.06), (6, 0, 8.06), TUBE)
    for z in (3, 5.7):
        model.member("IfcBeam", "JOIST", (-0.1, 0.6, z), (12.1, 0.6, z), "IPE300")
    frame = derive_frame(read_building(open_models([model.save(tmp_path / "loft.ifc")])))
    fast = [frame.nodes[support.node, 2] for support in frame.supports if support.springs[0] == float("inf")]
    assert len(frame.supports) == 6
    assert fast == pytest.approx([3, 3])


@pytest.mark.parametrize("slope", [0.05, 0.15, 0.4, 0.9])
def test_a_rafter_that_lies_on_top_of_its_walls_rests_on_them(tmp_path, slope):
    model, above = Model("Lean-to"), 0.2 * math.hypot(1, slope) + 0.1 * slope
    for x in (0, 6):
        top = 3 + slope * x
        model.plate("WALL", [(x, -1, 0), (x, 1, 0), (x, 1, top), (x, -1, top)], 0.2, "C30/37", "IfcWall")
    model.member("IfcBeam", "RAFTER", (-0.5, 0, 3 + above - slope / 2), (6.5, 0, 3 + above + 6.5 * slope), "IPE400")
    frame = derive_frame(read_building(open_models([model.save(tmp_path / "roof.ifc")])))
    assert sorted(frame.nodes[support.node, 0] for support in frame.supports) == pytest.approx([0, 6], abs=0.25)


def test_an_arch_thrusts_against_its_footings(tmp_path):
    found = forces(tmp_path, "pads", "LEFT", tie=False)
    assert abs(found["N_Ed_kN"]) == pytest.approx(150 * 40**0.5 / 6, rel=0.03)


@pytest.mark.parametrize(("legs", "turn_deg"), [(0.0, 0), (0.0, 140), (1.5, 0)])
def test_brick_walls_do_not_hold_light_rafters_that_spread_far(tmp_path, legs, turn_deg):
    model = Model("Roof", turn_deg=turn_deg)
    for x, side in ((0, "LEFT"), (12, "RIGHT")):
        model.plate("WALL", [(x, -1, 0), (x, 1, 0), (x, 1, 3), (x, -1, 3)], 0.2, "Brick", "IfcWall")
        model.member("IfcBeam", side, (x, 0, 3.08 + legs), (6, 0, 7 + legs), "IPE160")
        if legs:
            model.member("IfcColumn", "LEG", (x, 0, 3), (x, 0, 3.08 + legs), "IPE160")
    (tmp_path / "roof.toml").write_text(PROJECT.replace("-100", "-10"))
    found = check_of(named(check(model.save(tmp_path / "roof.ifc")), "LEFT"), "steel.section").values
    assert abs(found["M_y_Ed_kNm"]) == pytest.approx(10 * 12 / 4, rel=0.03)


@pytest.mark.parametrize(("load_kN", "slides"), [(100, True), (0.5, False)])
def test_rafters_slide_on_one_brick_wall_that_their_thrust_would_tip(tmp_path, load_kN, slides):
    """The wall weighs 29 kN, so about 0.7 kN at 4 m tips it. The other rafter ends on a stout trestle."""
    model = Model("Roof", turn_deg=20)
    model.plate("WALL", [(0, -1, 0), (0, 1, 0), (0, 1, 4), (0, -1, 4)], 0.2, "Brick", "IfcWall")
    model.member("IfcColumn", "POST", (12, 0, 0), (12, 0, 4.1), "HEB300")
    model.member("IfcMember", "PROP", (16, 0, 0), (12, 0, 4.1), "CFSHS200x200x8")
    for x, side in ((0, "LEFT"), (12, "RIGHT")):
        model.member("IfcBeam", side, (x, 0, 4.2), (6, 0, 8.2), "IPE400")
    pin = '[[joint]]\nselect = "IfcBeam"\nto = "IfcColumn"\ntype = "pinned"'
    (tmp_path / "roof.toml").write_text(PROJECT.replace("-100", f"-{load_kN}") + pin)
    found = check_of(named(check(model.save(tmp_path / "roof.ifc")), "LEFT"), "steel.section").values
    assert (abs(found["M_y_Ed_kNm"]) == pytest.approx(load_kN * 12 / 4, rel=0.05)) == slides
