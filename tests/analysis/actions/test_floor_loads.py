"""Platforms, balconies, stairs, cladding, Qk and cantilever slabs, from the IFC file to the members. By statics."""

from dataclasses import dataclass

import numpy as np
import pytest

from kantava.inputs import Request
from kantava.pipeline import run
from samples.builder import Model
from tests.support.actions import wrench

FIXED = '[[support]]\nselect = "IfcColumn"\nat = "foot"\ntype = "fixed"\n'
FLOOR = '[[surface]]\nselect = "IfcSlab"\nkind = "floor"\n'


@dataclass
class Checked:
    study: object

    def __post_init__(self):
        self.results, self.solved = self.study.results, self.study.solved
        self.cases = {case.name: case for case in self.solved.actions.cases}

    def down(self, case, name=""):
        """In kN, on the members whose names start so."""
        chosen = [self.solved.building.elements[bar.element].name.startswith(name) for bar in self.solved.frame.bars]
        return -wrench(self.solved.frame, self.cases[case], chosen)[2] / 1e3

    def element(self, name):
        return max((e for e in self.results.elements if e.name == name), key=lambda e: e.utilisation or 0)

    def value(self, name, check_id, key):
        return abs(next(check for check in self.element(name).checks if check.id == check_id).values[key])


@pytest.fixture
def checked(tmp_path):
    def check(model, generate, loads="", more=""):
        text = f"[loads]\ngenerate = {generate.split()}\n{loads}\n{FIXED}{more}"
        (tmp_path / "m.toml").write_text(text, "utf-8")
        return Checked(run(Request([model.save(tmp_path / "m.ifc")]))[1])

    return check


def level(x_0, y_0, x_1, y_1, z):
    return [(x_0, y_0, z), (x_1, y_0, z), (x_1, y_1, z), (x_0, y_1, z)]


def platform(decking="IfcPlate", name="GRATING", joist="IPE200", turn=0, thickness=0.03, pieces=4):
    """4.8 x 4 m, with three inner joists 1.2 m apart under decking in pieces."""
    model = Model("platform", turn_deg=turn)
    for y in (0, 4):
        model.member("IfcBeam", "GIRDER", (0, y, 2.865), (4.8, y, 2.865), "IPE270")
        for x in (0, 4.8):
            model.member("IfcColumn", "C", (x, y, 0), (x, y, 3), "HEB200")
    z = 3 - int(joist[3:]) / 2000
    for k in range(5):
        model.member("IfcBeam", "JOIST" if 0 < k < 4 else "END", (1.2 * k, 0, z), (1.2 * k, 4, z), joist)
    for x, y in ((x, y) for x in (0, 2.4) for y in range(pieces) if decking):
        model.plate(name, level(x, y, x + 2.4, y + 1, 3 + thickness / 2), thickness, "S235JR", decking)
    return model


@pytest.mark.parametrize(
    ("decking", "name", "turn"),
    [
        ("IfcPlate", "GRATING", 0),
        ("IfcPlate", "P12", 33),
        ("IfcSlab", "P12", 0),
        ("IfcBeam", "Gitterrost", 0),
        ("IfcBuildingElementProxy", "Ritilä", 120),
    ],
)
def test_a_grating_of_any_class_is_a_floor_under_snow(checked, decking, name, turn):
    found = checked(platform(decking, name, turn=turn), "self-weight imposed snow", 'category = "E"\nimposed_kN_m2 = 5')
    assert found.down("imposed E", "JOIST") == pytest.approx(3 * 5 * 1.2 * 4, 1e-3)
    assert found.down("snow 1") == pytest.approx(0.8 * 2.75 * 4.8 * 4, 1e-3)
    assert found.down("self-weight", "JOIST") == pytest.approx(3 * 4 * (0.224 + 1.2 * 0.005 * 78.5), 0.02)


@pytest.mark.parametrize(("joist", "status"), [("IPE200", "pass"), ("IPE120", "fail")])
def test_a_platform_s_joists_are_judged_with_no_restraint_from_the_grating(checked, joist, status):
    found = checked(platform(joist=joist), "imposed", 'envelope = "open"\ncategory = "E"\nimposed_kN_m2 = 5')
    assert found.element("JOIST").status == status
    assert found.value("JOIST", "steel.section", "M_y_Ed_kNm") == pytest.approx(1.5 * 5 * 1.2 * 4**2 / 8, 0.02)
    ltb = next(check for check in found.element("JOIST").checks if check.id == "steel.ltb")
    assert ltb.values["lateral_restraints"] != "continuous"


def test_an_open_frame_has_a_floor_only_if_the_project_loads_one(checked):
    bare = platform(decking=None)
    assert "imposed B" not in checked(bare, "self-weight imposed", 'envelope = "open"').cases
    found = checked(platform(decking=None), "finishes imposed", 'envelope = "open"\nimposed_kN_m2 = 5')
    assert (found.down("imposed B"), found.down("finishes")) == pytest.approx((5 * 19.2, 0.5 * 19.2))


def test_a_platform_with_no_roof_has_the_wind_of_an_open_frame(checked):
    assumed, stated = (checked(platform(), "wind", loads).cases for loads in ("", 'envelope = "open"'))
    assert assumed["wind 1"].resultant[0] > 0
    assert assumed["wind 1"].resultant == pytest.approx(stated["wind 1"].resultant)


@pytest.mark.parametrize(("pieces", "is_floor"), [(0, False), (1, True)])
def test_one_small_plate_is_no_floor_but_two_side_by_side_are(checked, pieces, is_floor):
    model = platform(name="P", pieces=pieces)
    model.plate("P", level(0, 3, 2.4, 4, 3.015), 0.03)
    assert any(panel.access for panel in checked(model, "self-weight").solved.building.panels) == is_floor


@pytest.mark.parametrize(
    ("name", "thickness", "kN_m2"),
    [("Grating", 0.02, 78.5 * 0.02 / 6), ("Chequer plate", 0.008, 78.5 * 0.008), ("Roof sheet", 0.02, 0.2)],
)
def test_gratings_and_sheeting_that_are_drawn_solid_weigh_what_they_do(checked, name, thickness, kN_m2):
    panels = checked(platform("IfcSlab", name, thickness=thickness), "self-weight").solved.building.panels
    assert panels[0].weight / 1e3 == pytest.approx(kN_m2, 0.02)


def bay(model=None, top=3.0, near="IPE360"):
    """A 200 mm slab that spans 6 m from the beam B0 to B1."""
    model = model or Model("bay")
    for x, name, section in ((0, "B0", near), (6, "B1", "IPE400")):
        z = top - int(section[3:]) / 2000
        model.member("IfcBeam", name, (x, 0, z), (x, 6, z), section)
        for y in (0, 6):
            model.member("IfcColumn", "C", (x, y, top - 3), (x, y, top), "HEB240")
    model.plate("S", level(0, 0, 6, 6, top + 0.1), 0.2, "C30/37", "IfcSlab")
    return model


@pytest.mark.parametrize(
    ("name", "width", "kN_m2"), [("S2", 3.8, 6), ("S2", 4.2, 0), ("Balcony", 4.2, 6), ("Roof", 4.2, 0)]
)
def test_a_balcony_has_the_load_of_its_floor_and_snow(checked, name, width, kN_m2):
    model = bay(bay(), top=6)
    model.member("IfcBeam", "OUTER", (-width, 0, 2.85), (-width, 6, 2.85), "IPE300")
    for y in (0, 6):
        model.member("IfcColumn", "POST", (-width, y, 0), (-width, y, 3), "HEB120")
    model.plate(name, level(-width, 0, 0, 6, 3.075), 0.15, "C30/37", "IfcSlab")
    found = checked(
        model, "imposed snow", more='[[surface]]\nselect = "IfcSlab, Name=S"\nspan = [1, 0]', loads='category = "C5"'
    )
    assert found.down("imposed C", "OUTER") == pytest.approx(kN_m2 * 6 * width / 2, abs=0.01)
    assert found.down("snow 1", "OUTER") == pytest.approx(0.8 * 2.75 * 6 * width / 2)


def flight(model, foot, head, y_0, y_1, waist=0.2, steps=16):
    """A concrete flight with steps, between two points given as x and z. Returns its weight in kN."""
    going, riser = (np.subtract(head, foot) / steps).tolist()
    side = [(foot[0] + going * (k + e), foot[1] + riser * (k + 1)) for k in range(steps) for e in (0, 1)]
    side = [foot, *side, (head[0], head[1] - waist), (foot[0] + going * waist / riser, foot[1])]
    model.plate("STAIR", [(x, (y_0 + y_1) / 2, z) for x, z in side], y_1 - y_0, "C30/37", "IfcStairFlight")
    x, z = np.transpose(side)
    return abs(x @ np.roll(z, 1) - z @ np.roll(x, 1)) / 2 * (y_1 - y_0) * 25


@pytest.mark.parametrize("turn", [0, 37])
def test_a_flight_puts_half_its_weight_and_imposed_load_on_the_beam_at_its_head(checked, turn):
    model = bay(Model("stair", turn_deg=turn))
    weight = flight(model, (-4.8, 0), (0, 3.2), 1.5, 4.5)
    before, after = (checked(each, "self-weight finishes imposed", more=FLOOR) for each in (bay(), model))
    assert after.down("self-weight", "B0") - before.down("self-weight", "B0") == pytest.approx(weight / 2, 0.06)
    assert after.down("imposed B", "B0") - before.down("imposed B", "B0") == pytest.approx(3 * 4.8 * 3 / 2, 0.06)
    assert [before.element("B0").status, after.element("B0").status] == ["pass", "fail"]
    assert after.element("B1").status == "pass"


def test_flights_that_meet_at_a_landing_with_no_support_load_the_floors_at_their_ends(checked):
    model = bay(bay(), top=6)
    weight = flight(model, (0, 3.2), (-2.4, 4.7), 1, 2, steps=8) + flight(
        model, (-2.4, 4.7), (0, 6.2), 2.1, 3.1, steps=8
    )
    model.plate("LANDING", level(-3.6, 1, -2.4, 3.1, 4.6), 0.2, "C30/37", "IfcStairFlight")
    before, after = (checked(each, "self-weight") for each in (bay(bay(), top=6), model))
    assert after.down("self-weight") - before.down("self-weight") == pytest.approx(weight + 1.2 * 2.1 * 5, 0.01)


@pytest.mark.parametrize(("gap", "is_lost"), [(0.3, False), (0.8, True)])
def test_a_flight_that_stops_short_of_the_floor_is_reported(checked, gap, is_lost):
    model = bay()
    flight(model, (-4.8 - gap, 0), (-gap, 3.2), 1.5, 4.5)
    findings = checked(model, "self-weight").results.findings
    assert any(finding.kind == "load-not-carried" for finding in findings) == is_lost


def test_treads_with_no_stringers_load_the_floor_that_they_lead_to(checked):
    model = bay()
    for k in range(15):
        model.plate("TREAD", level(-0.25 * (k + 1), 2, -0.25 * k, 3, 3 - 0.2 * k), 0.03)
    before, after = (checked(each, "imposed", more=FLOOR) for each in (bay(), model))
    assert after.down("imposed B") - before.down("imposed B") == pytest.approx(3 * 3.75 / 2, 0.1)


def test_a_curtain_wall_hangs_on_the_floors_behind_it(checked):
    model = bay(bay(), top=6)
    panes = [[(-0.3, y, 3.2), (-0.3, y + 1.5, 3.2), (-0.3, y + 1.5, 6), (-0.3, y, 6)] for y in (0, 1.5, 3, 4.5)]
    wall = model.product("IfcCurtainWall", "CW", model.placed(), [], None)
    model.aggregate(wall, [model.plate("pane", corners, 0.025, "Glass") for corners in panes])
    before, after = (checked(each, "self-weight") for each in (bay(bay(), top=6), model))
    assert after.down("self-weight", "B0") - before.down("self-weight", "B0") == pytest.approx(0.6 * 6 * 2.8, 0.03)


@pytest.mark.parametrize(("name", "kN"), [("Wall panel", 2 * 0.003 * 78.5), ("Gusset", 0)])
def test_a_small_steel_plate_is_cladding_if_it_is_named_so(checked, name, kN):
    model = bay()
    model.plate(name, [(-0.2, 2, 2.5), (-0.2, 3, 2.5), (-0.2, 3, 4.5), (-0.2, 2, 4.5)], 0.003)
    before, after = (checked(each, "self-weight") for each in (bay(), model))
    assert after.down("self-weight") - before.down("self-weight") == pytest.approx(kN, abs=0.01)


def joisted(span, joist="IPE160"):
    model = Model("joists")
    for x, name, section in ((0, "SIDE", "IPE500"), (1.2, "JOIST", joist), (2.4, "SIDE", "IPE500")):
        z = 3 - int(section[3:]) / 2000
        model.member("IfcBeam", name, (x, 0, z), (x, span, z), section)
        for y in (0, span):
            model.member("IfcColumn", "C", (x, y, 0), (x, y, 3), "HEB160")
    model.plate("S", level(0, 0, 2.4, span, 3.04), 0.08, "C30/37", "IfcSlab")
    return model


PINNED = (
    '[[surface]]\nselect = "IfcSlab"\nkind = "floor"\nspan = [1, 0]\n[[joint]]\nselect = "IfcBeam"\ntype = "pinned"\n'
)


@pytest.mark.parametrize(("span", "of_axle"), [(3, 45 * 3 / 4), (6, 90 * (6 - 0.9) ** 2 / (4 * 6))])
def test_an_axle_acts_on_a_joist_together_with_the_spread_load(checked, span, of_axle):
    found = checked(joisted(span), "imposed", 'category = "G"', PINNED)
    moment, shear = of_axle + 5 * 1.2 * span**2 / 8, 45 * (2 - 1.8 / span) + 5 * 1.2 * span / 2
    assert found.value("JOIST", "steel.section", "M_y_Ed_kNm") == pytest.approx(1.5 * moment, 0.06)
    assert found.value("JOIST", "steel.shear", "V_Ed_kN") == pytest.approx(1.5 * shear, 0.03)
    assert (found.element("JOIST").status, found.element("C").status) == ("fail", "pass")


def test_a_column_carries_one_axle_and_not_that_of_every_beam(checked):
    supports = checked(joisted(3), "imposed", 'category = "G"', PINNED).results.supports
    heaviest = max(reaction[2] for support in supports for reaction in support.reactions_kN.values())
    assert heaviest == pytest.approx(90 + 5 * 1.2 * 1.5, 0.02)


@pytest.mark.parametrize(("loads", "moment"), [("", 7 * 2 / 4), ("concentrated_kN = 0", 2 * 1.2 * 2**2 / 8)])
def test_the_concentrated_load_acts_in_place_of_the_spread_load(checked, loads, moment):
    found = checked(joisted(2), "imposed", f'category = "E"\nimposed_kN_m2 = 2\n{loads}', PINNED)
    assert found.value("JOIST", "steel.section", "M_y_Ed_kNm") == pytest.approx(1.5 * moment, 0.09)


def test_there_is_no_case_of_the_concentrated_load_where_it_cannot_govern(checked):
    assert list(checked(joisted(4), "imposed", 'category = "B"', PINNED).cases) == ["imposed B"]


def balcony(section, material, behind=False, turn=0, thickness=0.2):
    """A slab that reaches 2.5 m out from the 6 m beam EDGE."""
    model = Model("cantilever", turn_deg=turn)
    for x, name in ((0, "EDGE"), (5, "BACK")):
        model.member("IfcBeam", name, (x, 0, 2.75), (x, 6, 2.75), section, material)
        for y in (0, 6):
            model.member("IfcColumn", "C", (x, y, 0), (x, y, 3), "400x400", "C30/37")
    model.plate("BALCONY", level(-2.5, 0, 0, 6, 3 + thickness / 2), thickness, "C30/37", "IfcSlab")
    if behind:
        model.plate("S", level(0, 0, 5, 6, 3.1), 0.2, "C30/37", "IfcSlab")
    return model


@pytest.mark.parametrize("turn", [0, 58])
def test_a_slab_with_no_backspan_keeps_its_moment(checked, turn):
    found = checked(balcony("500x300", "C30/37", turn=turn), "imposed", more=FLOOR)
    frame = found.solved.frame
    total = wrench(frame, found.cases["imposed B"], [True] * len(frame.bars)) / 1e3
    assert total[3:] @ [-np.sin(np.radians(turn)), np.cos(np.radians(turn)), 0] == pytest.approx(-2.5 * 6 * 2.5**2 / 2)


@pytest.mark.parametrize(("thickness", "is_cantilever"), [(0.13, True), (0.12, False)])
def test_a_slab_too_slender_to_cantilever_has_lost_a_support(checked, thickness, is_cantilever):
    found = checked(balcony("500x300", "C30/37", thickness=thickness), "self-weight")
    assert found.cases["self-weight"].points.load[:, 3:].any() == is_cantilever
    assert ("too slender" in found.element("EDGE").reason) != is_cantilever


@pytest.mark.parametrize("stated", ["", 'torsion = "compatibility"'])
def test_a_concrete_beam_that_a_slab_twists_does_not_pass(checked, stated):
    bars = "{ count = 4, diameter_mm = 20, axis_distance_mm = 45 }"
    links = "links = { diameter_mm = 8, spacing_mm = 250, legs = 2 }"
    more = f'{FLOOR}[[member]]\nselect = "IfcBeam"\nbottom_bars = {bars}\ntop_bars = {bars}\n{links}\n{stated}'
    found = checked(balcony("500x300", "C30/37"), "self-weight finishes imposed", more=more)
    assert (found.element("EDGE").status, found.element("BACK").status) == ("unverified", "pass")


@pytest.mark.parametrize(("behind", "status"), [(False, "unverified"), (True, "pass")])
def test_an_open_section_is_unverified_under_a_cantilever_unless_a_slab_lies_behind(checked, behind, status):
    found = checked(balcony("HEB500", "S355", behind), "imposed", more=FLOOR)
    assert found.element("EDGE").status == status


@pytest.mark.parametrize(
    ("name", "bracket", "carries"), [("Crane beam", 1.5, False), ("K", 0.6, False), ("K", 1.5, True)]
)
def test_a_crane_runway_carries_no_roof(checked, name, bracket, carries):
    model = Model("gantry")
    for x, inwards in ((0, bracket), (12, -bracket)):
        model.member("IfcBeam", name, (x + inwards, 0, 4.3), (x + inwards, 6, 4.3), "HEA300")
        for y in (0, 6):
            model.member("IfcColumn", "C", (x, y, 0), (x, y, 6), "HEB300")
            model.member("IfcBeam", "BRACKET", (x, y, 4), (x + 1.1 * inwards, y, 4), "HEB300")
    found = checked(model, "self-weight snow")
    assert ("snow 1" in found.cases and found.down("snow 1", name) > 0) == carries
    assert (found.element("C").status == "unverified") != carries


@pytest.mark.parametrize(("thickness", "is_floor"), [(0.003, False), (0.004, True), (0.015, True), (0.018, False)])
def test_large_plates_with_no_name_are_a_floor_if_they_are_as_thick_as_floor_plate(checked, thickness, is_floor):
    model = platform(decking=None)
    for x in (0, 1.2, 2.4, 3.6):
        model.plate("P7", level(x, 0, x + 1.2, 4, 3 + thickness / 2), thickness)
    found = checked(model, "imposed", 'category = "E"\nimposed_kN_m2 = 5')
    imposed = found.down("imposed E", "JOIST") if "imposed E" in found.cases else 0
    assert imposed == pytest.approx(5 * 3.6 * 4 * is_floor, rel=0.01)


@pytest.mark.parametrize(("turn", "brackets"), [(0, (0, 6)), (27, (0, 6, 12))])
def test_a_balcony_puts_its_whole_moment_on_its_brackets(checked, turn, brackets):
    """15 kN/m² reaches 1.8 m out, so each metre of it has 24.3 kNm."""
    model, length = Model("balcony", turn_deg=turn), brackets[-1]
    model.member("IfcBeam", "ROOT", (0, 0, 2.85), (length, 0, 2.85), "IPE300")
    for x in brackets:
        model.member("IfcColumn", "C", (x, 0, 0), (x, 0, 3), "HEB200", up=(0, 1, 0))
        model.member("IfcBeam", "BRACKET", (x, 0, 2.88), (x, -1.8, 2.88), "IPE240")
    model.plate("SLAB", level(0, -1.8, length, 0, 3.1), 0.2, "C30/37", "IfcSlab")
    found = checked(
        model, "self-weight", more='[[load]]\naction = "design"\nselect = "IfcSlab"\narea_kN_m2 = [0, 0, -15]'
    )
    widest = 3 if len(brackets) == 2 else 6
    assert found.value("BRACKET", "steel.section", "M_y_Ed_kNm") == pytest.approx(24.3 * widest, rel=0.02)


def tower(storeys):
    model = Model("tower")
    for storey in range(1, storeys + 1):
        bay(model, top=3.0 * storey)
    return model


@pytest.mark.parametrize(
    ("reductions", "storeys", "alpha_n"),
    [('"area"', 3, 1), ('"storeys"', 2, 1), ('"area", "storeys"', 4, (2 + 2 * 0.7) / 4)],
)
def test_the_storeys_over_a_column_reduce_its_load_on_request(checked, reductions, storeys, alpha_n):
    found = checked(tower(storeys), "imposed", f"reductions = [{reductions}]", PINNED)
    assert found.value("B0", "steel.section", "M_y_Ed_kNm") == pytest.approx(1.5 * 7.5 * 6**2 / 8, 0.09)
    assert found.value("C", "steel.buckling", "N_Ed_kN") == pytest.approx(1.5 * alpha_n * storeys * 2.5 * 9, 0.03)


def test_a_beam_s_area_reduces_its_load_only_where_that_load_leads(checked):
    model = Model("wide")
    for x in (0, 10):
        model.member("IfcBeam", "B", (x, 0, 2.75), (x, 6, 2.75), "IPE500")
        for y in (0, 6):
            model.member("IfcColumn", "C", (x, y, 0), (x, y, 3), "HEB240")
    model.plate("S", level(0, 0, 10, 6, 3.15), 0.3, "C30/37", "IfcSlab")
    more = PINNED + '[[load]]\naction = "wind"\nselect = "IfcColumn"\nline_kN_m = [0.1, 0, 0]'
    whole, reduced = (checked(model, "imposed", loads, more) for loads in ("", 'reductions = ["area"]'))
    ratio = reduced.value("B", "steel.section", "M_y_Ed_kNm") / whole.value("B", "steel.section", "M_y_Ed_kNm")
    assert ratio == pytest.approx(5 / 7 * 0.7 + 10 / 30, 0.01)
    assert reduced.down("imposed B, reduced") == pytest.approx(2.5 * 60)
    ultimate = [each.factors for each in reduced.results.combinations if each.limit_state == "ULS"]
    assert {factors.get("imposed B, reduced", 0) for factors in ultimate} == {0, 1.5}
    assert {factors.get("imposed B", 0) for factors in ultimate} == {0, 1.05}


@pytest.mark.parametrize(("sides", "on_sides"), [((0, 1.2), 1), ((0,), 0)])
def test_a_slab_as_narrow_as_a_plank_rests_on_two_beams_along_it(checked, sides, on_sides):
    model = Model("walkway", turn_deg=12)
    for x in (0, 8):
        model.member("IfcBeam", "END", (x, 0, 2.85), (x, 1.2, 2.85), "IPE300")
        for y in (0, 1.2):
            model.member("IfcColumn", "C", (x, y, 0), (x, y, 3), "HEB200")
    for y in sides:
        model.member("IfcBeam", "SIDE", (0, y, 2.85), (8, y, 2.85), "IPE300")
    model.plate("SLAB", level(0, 0, 8, 1.2, 3.06), 0.12, "C30/37", "IfcSlab")
    found = checked(model, "imposed", "imposed_kN_m2 = 4\ncategory = 'B'", FLOOR)
    assert found.down("imposed B", "SIDE") == pytest.approx(4 * 8 * 1.2 * on_sides, abs=0.1)


def test_a_bearing_wall_weighs_on_a_low_slab_that_stands_on_columns(checked):
    """27 m² of slab, 0.2 m thick, and 24 m² of wall, 0.3 m thick, at 25 kN/m³."""
    model = Model("plinth")
    for x, y in ((0, 0), (5, 0), (0, 4), (5, 4)):
        model.member("IfcColumn", "C", (x, y, 0), (x, y, 0.7), "CFSHS100x100x5")
    model.plate("SLAB", level(-0.5, -0.25, 5.5, 4.25, 0.8), 0.2, "C30/37", "IfcSlab")
    model.plate("WALL", [(2.5, 0, 0.9), (2.5, 4, 0.9), (2.5, 4, 6.9), (2.5, 0, 6.9)], 0.3, "C30/37", "IfcWall")
    assert checked(model, "self-weight").down("self-weight") == pytest.approx(25 * (27 * 0.2 + 24 * 0.3), rel=0.01)
