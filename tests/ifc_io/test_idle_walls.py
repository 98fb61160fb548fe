"""A 12 x 12 m roof on beams and six 380 x 380 masts, 8 m high, with walls beside it or under it."""

import pytest

from analysis.derivation import derive_frame
from analysis.sections import rectangle
from kantava import check
from samples.builder import Model
from tests.support.ifc_models import level, only, read
from tests.support.runs import check_of, named

EDGE, SOFFIT = 0.19, 8.9


def hall(columns=(0, 12), **keys):
    model = Model("Hall", **keys)
    for y in (0, 6, 12):
        for x in columns:
            model.member("IfcColumn", "C", (x, y, 0), (x, y, 8), rectangle(0.38, 0.38), "C40/50 precast")
        model.member("IfcBeam", "B", (-EDGE, y, 8.45), (12 + EDGE, y, 8.45), rectangle(0.9, 0.38), "C40/50 precast")
    model.plate("ROOF", level(-EDGE, 12 + EDGE, -EDGE, 12 + EDGE, SOFFIT + 0.075), 0.15, "C30/37", "IfcSlab")
    return model


def wall(model, start, end, thickness, material="C30/37", levels=(0, 9.05), name="W", flag=None):
    corners = [(*start, levels[0]), (*end, levels[0]), (*end, levels[1]), (*start, levels[1])]
    made = model.plate(name, corners, thickness, material, "IfcWall")
    if flag is not None:
        model.properties(made, "Pset_WallCommon", {"LoadBearing": flag})


def facade(model, thickness=0.1, clear=0.02, ends=(0, 12), **keys):
    x = -EDGE - clear - thickness / 2
    wall(model, (x, ends[0]), (x, ends[1]), thickness, **keys)


def bearing(model, folder):
    building = read(model, folder)
    return {p.load_bearing for p in building.panels if building.elements[p.element].name == "W"}


@pytest.mark.parametrize(
    ("keys", "bears"),
    [
        ({}, False),
        ({"thickness": 0.3}, False),
        ({"thickness": 0.15, "clear": 0.0}, False),
        ({"thickness": 0.2, "clear": 0.0}, True),
        ({"ends": (2, 4.4)}, False),
        ({"material": "Brick", "thickness": 0.2}, False),
        ({"flag": True}, True),
        ({"clear": 1.0}, True),
    ],
)
@pytest.mark.parametrize("turn_deg", [0, 55])
def test_a_wall_that_passes_outside_the_columns_is_cladding(tmp_path, keys, bears, turn_deg):
    model = hall(turn_deg=turn_deg)
    facade(model, **keys)
    assert bearing(model, tmp_path) == {bears}


def test_a_wall_of_a_core_beside_the_columns_is_no_cladding(tmp_path):
    model = hall()
    facade(model, 0.2, ends=(2, 8))
    wall(model, (-4, 2), (-4, 8), 0.2)
    assert bearing(model, tmp_path) == {True}


@pytest.mark.parametrize(
    ("material", "thickness", "columns", "gap", "bears"),
    [
        ("Brick", 0.2, (0, 12), 0.02, False),
        ("Brick", 0.2, (0, 12), 0.0, True),
        ("C30/37", 0.1, (0, 12), 0.0, False),
        ("C30/37", 0.16, (0, 12), 0.0, True),
        ("Brick", 0.2, (0,), 0.02, True),
    ],
)
def test_a_thin_or_loose_wall_under_a_framed_floor_is_a_partition(tmp_path, material, thickness, columns, gap, bears):
    model = hall(columns)
    wall(model, (1, 3), (11, 3), thickness, material, (0, SOFFIT - gap))
    assert bearing(model, tmp_path) == {bears}


def test_masonry_on_which_a_beam_ends_bears(tmp_path):
    model = hall()
    wall(model, (1, 3), (11, 3), 0.2, "Brick", (0, SOFFIT - 0.02))
    model.member("IfcBeam", "LANDING", (6, 2.9, 4), (6, 6, 4), "IPE200")
    assert bearing(model, tmp_path) == {True}


@pytest.mark.parametrize(("name", "flag"), [("W", False), ("Partition", None), ("Cladding panel", None)])
def test_concrete_that_is_flagged_or_named_as_not_bearing_braces_nothing(tmp_path, name, flag):
    model = hall()
    wall(model, (1, 3), (11, 3), 0.2, levels=(0, SOFFIT), name=name, flag=flag)
    wall(model, (1, 9), (11, 9), 0.2, levels=(0, 0.8), name="PLINTH", flag=True)
    assert not [support for support in derive_frame(read(model, tmp_path)).supports if support.source == "wall"]


def test_stacked_cladding_panels_stand_on_each_other(tmp_path):
    model = hall()
    for levels in ((0, 4.49), (4.5, 9.05)):
        facade(model, 0.15, levels=levels)
    assert bearing(model, tmp_path) == {False}
    assert derive_frame(read(model, tmp_path)).bearings[-1].walls == (1,)


def test_masts_behind_cladding_sway_unless_the_offered_lines_say_that_it_bears(tmp_path):
    """A mast's effective length is at least twice its height (EN 1992-1-1 figure 5.7)."""
    model = hall()
    for side in (-0.26, 12.26):
        wall(model, (side, -0.2), (side, 12.2), 0.1)
        wall(model, (-0.2, side), (12.2, side), 0.1)
    path = model.save(tmp_path / "hall.ifc")
    results = check(path)
    assert check_of(named(results, "C"), "concrete.column").values["l_0_m"] > 16
    guess = only(each for each in results.assumptions if "load_bearing" in each.override)
    (tmp_path / "hall.toml").write_text(guess.override)
    assert check_of(named(check(path), "C"), "concrete.column").values["l_0_m"] < 9
