"""Slabs, roofs, walls and footings."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx

from samples import solids
from samples.builder import Model
from tests.support.ifc_models import (
    along,
    along_x,
    box_ring,
    element,
    findings,
    level,
    member_names,
    only,
    prism,
    read,
    upright,
    void,
)


def test_a_slab_has_its_outline_hole_and_weight(tmp_path):
    model = Model("m", "revit", turn_deg=30)
    slab = model.plate("floor", level(0, 8, 0, 6, 3), 0.2, "C30/37", "IfcSlab")
    void(model, slab, prism(model, box_ring(2, 1), 1, (4, 3, 2.5)))
    panel = only(read(model, tmp_path).panels)
    assert (panel.kind, panel.span) == ("slab", None)
    assert (panel.outline.area, panel.thickness, panel.weight, panel.origin[2]) == approx((46, 0.2, 5000, 3), rel=1e-3)
    assert (panel.axes[2], np.linalg.det(panel.axes)) == (approx([0, 0, 1]), approx(1))


@pytest.mark.parametrize("ifc_class", ["IfcSlab", "IfcBeam"])
def test_a_hollow_core_unit_spans_along_its_cores_and_weighs_what_is_there(tmp_path, ifc_class):
    model = Model("m")
    cores = [box_ring(0.16, 0.18) + np.array([y, 0]) for y in (-0.45, -0.225, 0, 0.225, 0.45)]
    element(model, ifc_class, "unit", [along(model, box_ring(1.2, 0.265), 7, holes=cores)], "C40/50")
    building = read(model, tmp_path)
    panel = only(building.panels)
    assert (panel.outline.area, panel.thickness) == approx((8.4, 0.265))
    assert panel.weight == approx(25e3 * (0.265 - 5 * 0.16 * 0.18 / 1.2))
    assert abs(panel.span) == approx([1, 0, 0])
    assert not building.members and not building.ignored


def test_a_hollow_core_unit_drawn_solid_is_lightened_and_reported(tmp_path):
    model = Model("m")
    model.plate("Ontelolaatta", level(0, 1.2, 0, 7, 3), 0.265, "C40/50", "IfcSlab")
    building = read(model, tmp_path)
    assert only(building.panels).weight == approx(3.7e3, rel=0.03)
    assert abs(only(building.panels).span) == approx([0, 1, 0])
    assert findings(building, "hollow-core")


def test_a_layered_floor_weighs_as_its_layers(tmp_path):
    model = Model("m", "revit")
    slab = model.plate("floor", level(0, 8, 0, 6, 3), 0.4, None, "IfcSlab")
    layers = [
        model.new("IfcMaterialLayer", model.new("IfcMaterial", n), t)
        for n, t in (("Insulation", 250.0), ("Concrete", 150.0))
    ]
    model.rooted(
        "IfcRelAssociatesMaterial", RelatedObjects=[slab], RelatingMaterial=model.new("IfcMaterialLayerSet", layers)
    )
    assert only(read(model, tmp_path).panels).weight == approx(0.15 * 25e3 + 0.25 * 1e3)


def test_a_gable_roof_in_one_solid_is_two_panels(tmp_path):
    model = Model("m", "revit")
    section = [(-6, 0), (0, 2), (6, 0), (6, 0.2), (0, 2.2), (-6, 0.2)]
    element(model, "IfcRoof", "roof", [along(model, section, 10)], "Timber")
    panels = read(model, tmp_path).panels
    slope = math.hypot(6, 2)
    assert [(p.kind, p.outline.area, p.axes[2, 2]) for p in panels] == [
        ("roof", approx(10 * slope), approx(6 / slope))
    ] * 2
    assert sum(p.weight * p.outline.area for p in panels) == approx(5e3 * 12 * 0.2 * 10)


def test_profiled_sheeting_exported_as_a_beam_is_one_light_panel(tmp_path):
    model = Model("m")
    ribs = shapely.LineString([(0.1 * i, 0.1 * (i // 2 % 2)) for i in range(10)]).buffer(
        5e-4, cap_style="flat", join_style="mitre"
    )
    element(model, "IfcBeam", "deck", [along(model, ribs.exterior.coords[:-1], 6)])
    panel = only(read(model, tmp_path).panels)
    assert panel.weight * panel.outline.area == approx(78.5e3 * 6 * ribs.area, rel=0.01)
    assert abs(panel.span) == approx([1, 0, 0])


@pytest.mark.parametrize("ifc_class", ["IfcWall", "IfcBeam", "IfcColumn"])
def test_a_wall_is_a_wall_in_any_class(tmp_path, ifc_class):
    model = Model("m")
    model.plate("wall", upright(0, 6, 0, 3.2), 0.2, "C30/37", ifc_class)
    wall = only(read(model, tmp_path).panels)
    assert (wall.kind, wall.load_bearing, wall.outline.area) == ("wall", True, approx(19.2))
    assert (wall.axes[1], wall.origin) == (approx([0, 0, 1]), approx([3, 0, 1.6]))


def test_a_surface_model_with_faces_turned_any_way_has_its_weight(tmp_path):
    model = Model("m")
    shell = solids.brep(model, [along_x(x, box_ring(0.2, 3)) for x in (0, 6)]).Outer
    for face in shell.CfsFaces[:3]:
        face.Bounds[0].Orientation = False
    element(model, "IfcWall", "wall", [model.new("IfcFaceBasedSurfaceModel", [shell])], "C30/37")
    wall = only(read(model, tmp_path).panels)
    assert (wall.outline.area, wall.weight) == approx((18, 5000))


def test_a_wall_round_a_corner_is_two_panels(tmp_path):
    model = Model("m")
    element(
        model, "IfcWall", "wall", [prism(model, [(0, 0), (6, 0), (6, 0.2), (0.2, 0.2), (0.2, 4), (0, 4)], 3)], "C30/37"
    )
    panels = read(model, tmp_path).panels
    assert [panel.outline.area for panel in panels] == approx([18, 12])
    assert [panel.thickness for panel in panels] == approx([0.2, 0.2], abs=0.01)


@pytest.mark.parametrize(
    ("material", "thickness", "flags", "bears"),
    [
        ("C30/37", 0.15, (False, False), True),
        ("C30/37", 0.15, (False, True), False),
        ("Brick", 0.2, (False, False), True),
        ("Brick", 0.2, (False, True), False),
        ("Brick", 0.1, (True, True), True),
        ("Gypsum board", 0.15, (False, False), False),
        ("EPS", 0.2, (True, True), False),
    ],
)
def test_the_load_bearing_flag_counts_only_where_the_file_uses_it(tmp_path, material, thickness, flags, bears):
    model = Model("m", "revit")
    for y, flag in enumerate(flags):
        wall = model.plate("wall", upright(0, 6, 0, 3, y), thickness, material, "IfcWall")
        model.properties(wall, "Pset_WallCommon", {"LoadBearing": flag})
    assert read(model, tmp_path).panels[0].load_bearing == bears


@pytest.mark.parametrize("habits", ["tekla", "revit"])
def test_a_pad_has_its_plan_and_levels(tmp_path, habits):
    model = Model("m", habits, origin=(1000, 2000, 10))
    model.pad("F", (3, 4, -0.5), 1.8, 0.6)
    pad = only(read(model, tmp_path).footings)
    assert (pad.kind, pad.top, pad.bottom) == ("pad", approx(9.5), approx(8.9))
    assert pad.plan.bounds == approx((1002.1, 2003.1, 1003.9, 2004.9))


def test_a_pad_and_a_pile_exported_as_columns_are_told_by_their_place(tmp_path):
    model = Model("m")
    for x in (0, 6):
        model.member("IfcColumn", "post", (x, 0, 0), (x, 0, 4), "HEB200")
    model.member("IfcColumn", "block", (0, 0, -0.6), (0, 0, 0), "1500x1500", "C30/37")
    model.pad("cap", (6, 0, 0), 1.0, 0.6)
    model.member("IfcColumn", "shaft", (6, 0, -9), (6, 0, -0.55), "CHS219.1x10")
    building = read(model, tmp_path)
    assert {building.elements[f.element].name: f.kind for f in building.footings} == {
        "block": "pad",
        "cap": "pad",
        "shaft": "pile",
    }
    assert member_names(building) == ["post", "post"]


def test_a_foundation_beam_is_a_member_and_a_strip_is_not(tmp_path):
    model = Model("m")
    model.member("IfcBeam", "FOUNDATION BEAM", (0, 0, 0), (6, 0, 0), "600x400", "C30/37")
    model.member("IfcBeam", "FOOTING", (0, 3, 0), (6, 3, 0), "600x400", "C30/37")
    building = read(model, tmp_path)
    assert (member_names(building), only(building.footings).kind) == (["FOUNDATION BEAM"], "strip")


def test_a_base_slab_that_the_frame_carries_is_a_floor(tmp_path):
    model = Model("m", "revit")
    model.pad("F", (0, 0, 0), 1.5, 0.5)
    model.member("IfcColumn", "C", (0, 0, 0), (0, 0, 3), "HEB200")
    model.plate("floor", level(-4, 4, -4, 4, 3.1), 0.2, "C30/37", "IfcSlab", PredefinedType="BASESLAB")
    building = read(model, tmp_path)
    assert (only(building.panels).kind, only(building.footings).kind, len(building.members)) == ("slab", "pad", 1)


@pytest.mark.parametrize("roof", ["IfcSlab", "IfcRoof"])
@pytest.mark.parametrize("habits", ["tekla", "revit"])
def test_a_pad_on_a_roof_is_a_plinth_but_one_on_its_blinding_is_a_footing(tmp_path, habits, roof):
    model = Model("m", habits)
    model.plate("blinding", level(-4, 4, -4, 4, -0.55), 0.1, "C12/15", "IfcSlab")
    model.pad("F", (0, 0, 0), 1.5, 0.5)
    model.member("IfcColumn", "C", (0, 0, 0), (0, 0, 3), "HEB200")
    model.plate("roof", level(-4, 4, -4, 4, 3.1), 0.2, "C30/37", roof)
    model.pad("plinth", (2, 2, 3.5), 0.8, 0.3)
    model.member("IfcColumn", "post", (2, 2, 3.5), (2, 2, 5), "HEB100")
    building = read(model, tmp_path)
    assert (only(building.footings).top, len(building.panels)) == (approx(0), 3)


@pytest.mark.parametrize(
    ("name", "material", "weight"),
    [("Load-bearing sheet", None, 200), ("Sandwich panel", "S280", 200 + 1.2e3 * 0.15), ("Sandwich panel", None, 3750)],
)
def test_sheeting_that_is_drawn_solid_with_no_known_material_is_light(tmp_path, name, material, weight):
    """A sandwich panel may be of concrete."""
    model = Model("m")
    model.plate(name, level(0, 6, 0, 6, 4), 0.15, material, "IfcSlab")
    assert only(read(model, tmp_path).panels).weight == approx(weight)
