"""A concrete beam between two 400 x 400 columns 7.2 m apart, detailed in the ways of precast and of cast frames."""

import numpy as np
import pytest

from analysis.derivation import derive_frame
from analysis.sections import rectangle, section_at
from kantava import check
from samples.builder import Model
from tests.support.derived import bar_named, moment_springs
from tests.support.ifc_models import along_x, element, i_ring, level, only, prism, read
from tests.support.runs import check_of, named

CONCRETE, SPAN, SOFFIT, FACE = "C40/50", 7.2, 3.0, 0.2
WEDGE = [(0, 0), (0, -0.4), (0.25, -0.2), (0.25, 0)]
BLOCK = [(0, 0), (0, -0.3), (0.25, -0.3), (0.25, 0)]
LOADED = """
[loads]
generate = []
[analysis]
order = 1
imperfections = false
[[load]]
action = "design"
select = "IfcBeam, Name=B"
line_kN_m = [0, 0, -80]
"""
BARS = """
[[member]]
select = "IfcBeam, Name=B"
bottom_bars = {{ count = {}, diameter_mm = {}, axis_distance_mm = 50 }}
top_bars = {{ count = {}, diameter_mm = {}, axis_distance_mm = 50 }}
links = {{ diameter_mm = 10, spacing_mm = 150, legs = 2 }}
"""


def columns(corbel, ifc_class, pad=0.01, height=4.0, **keys):
    """A `corbel` of no class is a part of the column's body."""
    model = Model("Frame", **keys)
    for x, side in ((0, 1), (SPAN, -1)):
        solids = [prism(model, [(-FACE, -FACE), (FACE, -FACE), (FACE, FACE), (-FACE, FACE)], height, (x, 0, 0))]
        if corbel:
            origin = (x + side * FACE, side * 0.15, SOFFIT - pad)
            solid = prism(model, corbel, 0.3, origin, (0, -side, 0), (side, 0, 0))
            if ifc_class:
                element(model, ifc_class, "K", [solid], CONCRETE)
            else:
                solids.append(solid)
        element(model, "IfcColumn", "C", solids, CONCRETE)
    return model


def frame(corbel=None, ifc_class="IfcBeam", gap=0.02, pad=0.01, material=CONCRETE, **keys):
    """With a negative `gap` the beam runs over the columns."""
    model = columns(corbel, ifc_class, pad, **keys)
    outline = [(-0.2, 0), (0.2, 0), (0.2, 0.6), (-0.2, 0.6)]
    solid = prism(model, outline, SPAN - 2 * (FACE + gap), (FACE + gap, 0, SOFFIT), (1, 0, 0), (0, 1, 0))
    element(model, "IfcBeam", "B", [solid], material)
    return model


def checked(model, folder, more=""):
    (folder / "frame.toml").write_text(LOADED + more)
    return check(model.save(folder / "frame.ifc"))


def joints(model, folder):
    building = read(model, folder)
    return {"rigid" if spring else "pinned" for spring in moment_springs(building, derive_frame(building), "B")}


def base_moment(results):
    return max(np.hypot(*moment[:2]) for support in results.supports for moment in support.moments_kNm.values())


@pytest.mark.parametrize(
    ("corbel", "ifc_class", "gap", "pad", "keys"),
    [
        (WEDGE, "IfcBeam", 0.02, 0.01, {}),
        (WEDGE, "IfcColumn", 0.03, 0.02, {"turn_deg": 37}),
        (WEDGE, "IfcBuildingElementProxy", 0.0, 0.0, {"habits": "revit"}),
        (BLOCK, "IfcMember", 0.02, 0.0, {}),
        (BLOCK, "IfcDiscreteAccessory", 0.05, 0.01, {"turn_deg": 90}),
        (WEDGE, None, 0.02, 0.01, {"turn_deg": 20}),
        (BLOCK, None, 0.0, 0.0, {}),
    ],
)
def test_a_beam_spans_between_its_corbels_and_bends_the_columns(tmp_path, corbel, ifc_class, gap, pad, keys):
    results = checked(frame(corbel, ifc_class, gap, pad, **keys), tmp_path)
    lever = FACE + (gap + 0.25) / 2
    span, length = SPAN - 2 * lever, SPAN - 2 * (FACE + gap)
    assert check_of(named(results, "B"), "concrete.bending").values["M_Ed_kNm"] == pytest.approx(10 * span**2, rel=0.02)
    # The beam props the two masts against each other, so half of R e is carried over to each base.
    assert base_moment(results) == pytest.approx(40 * length * lever / 2, rel=0.06)
    assert results.load_cases[0].applied_kN[2] == pytest.approx(-80 * length)
    assert {each.name for each in results.elements if each.role} == {"B", "C"}
    assert {each.status for each in results.elements if each.name == "K"} == ({"unverified"} if ifc_class else set())


@pytest.mark.parametrize(("bars", "status"), [((4, 20, 4, 25), "fail"), ((6, 25, 2, 16), "pass")])
def test_a_beam_on_corbels_needs_the_bars_of_a_simple_span(tmp_path, bars, status):
    """420 kNm needs 420e6 / (435 x 0.92 x 550) = 1910 mm² at the bottom, against 1257 and 2945 mm²."""
    assert named(checked(frame(WEDGE), tmp_path, BARS.format(*bars)), "B").status == status


def test_the_corbels_and_the_ends_of_the_beam_weigh_on_the_columns(tmp_path):
    (tmp_path / "frame.toml").write_text('[loads]\ngenerate = ["self-weight"]')
    results = check(frame(WEDGE).save(tmp_path / "frame.ifc"))
    volume = 2 * 0.4 * 0.4 * 4 + 0.4 * 0.6 * (SPAN - 0.44) + 2 * 0.3 * 0.25 * 0.3
    assert sum(each.reactions_kN["self-weight"][2] for each in results.supports) == pytest.approx(25 * volume, rel=1e-3)


def test_a_wedge_with_nothing_on_it_is_a_corbel_and_a_plain_stub_is_a_cantilever(tmp_path):
    model = Model("Column")
    model.member("IfcColumn", "C", (0, 0, 0), (0, 0, 4), rectangle(0.4, 0.4), CONCRETE)
    element(model, "IfcBeam", "K", [prism(model, WEDGE, 0.3, (FACE, 0.15, 3), (0, -1, 0))], CONCRETE)
    model.member("IfcBeam", "STUB", (-FACE, 0, 3), (-0.9, 0, 3), rectangle(0.4, 0.3), CONCRETE)
    building = read(model, tmp_path)
    assert {building.elements[m.element].name: len(m.corbels) for m in building.members} == {"C": 1, "STUB": 0}


@pytest.mark.parametrize("ifc_class", ["IfcBeam", None])
def test_a_steel_beam_that_passes_a_column_on_its_corbel_is_carried_off_the_axis(tmp_path, ifc_class):
    model = columns([(0, 0), (0, -0.6), (0.6, -0.3), (0.6, 0)], ifc_class)
    model.member("IfcColumn", "C2", (0.6, 6, 0), (0.6, 6, SOFFIT), "HEA200")
    model.member("IfcBeam", "RAIL", (0.6, -0.15, SOFFIT + 0.145), (0.6, 6.1, SOFFIT + 0.145), "HEA300")
    building = read(model, tmp_path)
    derived = derive_frame(building)
    rail = bar_named(building, derived, "RAIL")
    assert rail.line.start[0] == pytest.approx(0.6)
    assert derived.nodes[rail.attachments[0].node, :2] == pytest.approx([0, 0], abs=1e-6)


@pytest.mark.parametrize(
    ("keys", "joint"),
    [
        ({"gap": 0.0}, "rigid"),
        ({"gap": -FACE}, "rigid"),
        ({"gap": 0.02}, "pinned"),
        ({"gap": 0.1}, "rigid"),
        ({"gap": -2 * FACE, "height": SOFFIT}, "rigid"),
        ({"gap": -2 * FACE, "height": SOFFIT - 0.015}, "pinned"),
    ],
)
def test_an_open_joint_or_a_pad_shows_a_precast_beam(tmp_path, keys, joint):
    assert joints(frame(**keys), tmp_path) == {joint}


@pytest.mark.parametrize(("gap", "joint"), [(0.0, "rigid"), (0.02, "pinned")])
def test_beams_that_meet_on_a_head_are_precast_if_a_joint_parts_them(tmp_path, gap, joint):
    model = frame(gap=gap / 2 - FACE, height=SOFFIT)
    model.member("IfcColumn", "C", (12, 0, 0), (12, 0, SOFFIT), rectangle(0.4, 0.4), CONCRETE)
    model.member("IfcBeam", "NEXT", (SPAN + gap / 2, 0, 3.3), (12.2, 0, 3.3), rectangle(0.6, 0.4), CONCRETE)
    assert joints(model, tmp_path) == {joint}


@pytest.mark.parametrize(
    ("thickness", "material", "joint"),
    [(0.265, CONCRETE, "pinned"), (0.07, CONCRETE, "rigid"), (0.265, "C40/50 in situ", "rigid")],
)
def test_floor_units_show_a_precast_beam_unless_they_are_formwork_or_it_is_called_cast(
    tmp_path, thickness, material, joint
):
    model = frame(gap=0.0, material=material)
    for x in np.arange(0.6, 6, 1.2):
        model.plate("UNIT", level(x, x + 1.2, 0.1, 6, 3.6 + thickness / 2), thickness, CONCRETE, "IfcSlab")
    assert joints(model, tmp_path) == {joint}


@pytest.mark.parametrize("keys", [{"gap": 0.013}, {"corbel": WEDGE, "gap": 0.0, "pad": 0.0}])
def test_a_beam_within_its_slab_is_cast_despite_a_cutback_or_a_haunch(tmp_path, keys):
    model = frame(**keys)
    model.plate("SLAB", level(0, SPAN, -2, 2, 3.5), 0.2, CONCRETE, "IfcSlab")
    assert joints(model, tmp_path) == {"rigid"}


def test_the_guess_is_listed_and_its_lines_make_the_frame_cast(tmp_path):
    guess = only(each for each in checked(frame(WEDGE), tmp_path).assumptions if "precast =" in each.override)
    results = checked(frame(WEDGE), tmp_path, guess.override)
    assert {joint.joint_class for joint in results.joints} == {"rigid"}
    assert not [each for each in results.assumptions if "precast =" in each.override]


@pytest.mark.parametrize(("keys", "line"), [({"gap": 0.0}, "precast = true"), ({"gap": 0.02}, 'material = "C50/60"')])
def test_the_project_file_makes_a_beam_precast_and_a_new_grade_leaves_it_so(tmp_path, keys, line):
    results = checked(frame(**keys), tmp_path, f'[[member]]\nselect = "IfcBeam"\n{line}')
    span = SPAN - 2 * (FACE + keys["gap"])
    assert check_of(named(results, "B"), "concrete.bending").values["M_Ed_kNm"] == pytest.approx(10 * span**2, rel=0.02)


def test_a_seat_is_never_stiffened_to_hold_up_slender_masts(tmp_path):
    model = Model("Masts")
    for x in (0, 12):
        model.member("IfcColumn", "C", (x, 0, 0), (x, 0, 20), rectangle(0.25, 0.25), CONCRETE)
    model.member("IfcBeam", "B", (-0.125, 0, 20.465), (12.125, 0, 20.465), rectangle(0.9, 0.25), CONCRETE)
    assert joints(model, tmp_path) == {"pinned"}


def test_a_ridge_beam_has_its_end_blocks_and_carries_units_narrower_than_it_is_deep(tmp_path):
    model = Model("Hall")
    shape = [(0, 0.9, 0.478), (1.5, 1.0, 0.478), (1.95, 1.03, 0.12), (9, 1.5, 0.12)]
    shape += [(18 - x, h, web) for x, h, web in shape[-2::-1]]
    rings = [along_x(x, i_ring(h, 0.48, web, 0.17) + np.array([0, 6.015 + h])) for x, h, web in shape]
    model.lofted("IfcBeam", "B", "HI", rings, CONCRETE)
    for x in (0.24, 17.76):
        model.member("IfcColumn", "C", (x, 0, 0), (x, 0, 6), rectangle(0.48, 0.48), CONCRETE)
    corners = [(x, y, 7.048 + x / 15) for x, y, _ in level(0, 1.2, 0, 6, 0)]
    model.plate("UNIT", corners, 0.265, CONCRETE, "IfcSlab")
    building = read(model, tmp_path)
    derived = derive_frame(building)
    line = bar_named(building, derived, "B").line
    assert section_at(line, 4.5 - line.start[0]).h == pytest.approx(1.2, rel=0.01)
    assert section_at(line, 0.5).h < 1.0
    assert only(derived.bearings).bars


@pytest.mark.parametrize(("depth", "is_corbel"), [(0.24, False), (0.26, True)])
def test_a_block_longer_than_deep_is_a_beam_and_a_corbel_is_unverified(tmp_path, depth, is_corbel):
    block = named(checked(frame([(0, 0), (0, -depth), (0.25, -depth), (0.25, 0)]), tmp_path), "K")
    assert block.status != "ignored"
    assert ("corbel" in (block.reason or "")) == is_corbel
    assert (block.role is None) == is_corbel


@pytest.mark.parametrize("edge_beam", [False, True])
def test_a_cantilever_drawn_short_of_its_column_is_cast_into_it(tmp_path, edge_beam):
    """80 kN/m over 2 m, to the column's face or to its axis."""
    model = columns(None, None)
    model.member("IfcBeam", "B", (FACE + 0.01, 0, 3), (2.2, 0, 3), rectangle(0.6, 0.3), CONCRETE)
    if edge_beam:
        model.member("IfcBeam", "EDGE", (2.3, -1, 3), (2.3, 1, 3), rectangle(0.6, 0.2), CONCRETE)
    assert 155 < check_of(named(checked(model, tmp_path), "B"), "concrete.bending").values["M_Ed_kNm"] < 215


def test_a_beam_from_a_hidden_corbel_to_a_girder_is_seated(tmp_path):
    model = frame()
    model.member("IfcColumn", "C", (3, 6, 0), (3, 6, 4), rectangle(0.4, 0.4), CONCRETE)
    model.member("IfcBeam", "SIDE", (3, 0.22, 3.3), (3, 5.78, 3.3), rectangle(0.6, 0.3), CONCRETE)
    building = read(model, tmp_path)
    assert len(only(m for m in building.members if building.elements[m.element].name == "SIDE").seats) == 1
