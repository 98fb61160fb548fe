"""Each side of the limits from judgement that decide what is checked, and what is left unverified."""

import pytest

from analysis.model.notes import Finding, Unverified
from analysis.sections import rectangle
from samples.builder import Model
from tests.support.ifc_models import only, read
from tests.support.views import FIXED, ViewModel


@pytest.mark.parametrize(
    ("profile", "material", "shorter", "longer"),
    [
        ("PL100x10", "S355", 0.79, 0.81),
        ("D20", "S355", 0.79, 0.81),
        ("L90x90x9", "S355", 0.49, 0.51),
        ("L40x40x4", "S355", 0.29, 0.31),
        ("100x50", "TIMBER/C24", 0.29, 0.31),
    ],
)
def test_the_length_from_which_a_piece_is_a_member(tmp_path, profile, material, shorter, longer):
    model = Model("m")
    for y, length in enumerate((shorter, longer)):
        model.member("IfcBeam", "B", (0, y, 0), (length, y, 0), profile, material)
    assert only(read(model, tmp_path).members).element == 1


@pytest.mark.parametrize(("width", "kind"), [(0.135, "timber"), (0.145, "concrete")])
def test_a_solid_section_without_a_material_is_concrete_from_140_mm(tmp_path, width, kind):
    model = Model("m")
    model.member("IfcBeam", "B", (0, 0, 0), (5, 0, 0), rectangle(0.3, width), None)
    assert only(read(model, tmp_path).members).material.kind == kind


@pytest.mark.parametrize(("thickness", "bears"), [(0.085, False), (0.095, True)])
def test_a_concrete_wall_bears_from_90_mm(tmp_path, thickness, bears):
    model = Model("m")
    model.plate("W", [(0, 0, 0), (4, 0, 0), (4, 0, 3), (0, 0, 3)], thickness, "C30/37", "IfcWall")
    assert only(read(model, tmp_path).panels).load_bearing == bears


@pytest.mark.parametrize(("drawn", "unverified"), [(0.182, False), (0.178, True)])
def test_a_member_that_is_drawn_a_tenth_lighter_than_analysed_is_unverified(tmp_path, drawn, unverified):
    model = ViewModel()
    column = model.member("IfcColumn", "C", (0, 0, 0), (0, 0, 3), rectangle(drawn, 0.1))
    model.curve((0, 0, 0), (0, 0, 3), size=(0.1, 0.2), of=column)
    model.node((0, 0, 0), FIXED)
    assert any(isinstance(note, Unverified) for note in model.read(tmp_path).frame.notes) == unverified


@pytest.mark.parametrize(("offset", "unsupported"), [(0.29, False), (0.31, True)])
def test_an_unconnected_member_of_a_view_is_linked_within_300_mm(tmp_path, offset, unsupported):
    model = ViewModel()
    for x in (0, 6):
        model.curve((x, 0, 0), (x, 0, 3))
        model.node((x, 0, 0), FIXED)
    model.curve((0, 0, 3 + offset), (6, 0, 3 + offset))
    kinds = [note.kind for note in model.read(tmp_path).frame.notes if isinstance(note, Finding)]
    assert ("unsupported" in kinds) == unsupported
