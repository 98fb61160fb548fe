"""Bolts, anchors, welds and reinforcing bars."""

import math

import numpy as np
import pytest
from pytest import approx

from analysis.sections import outlines
from samples import solids
from samples.builder import Model
from tests.support.ifc_models import element, level, names, only, prism, read


def test_a_group_gives_its_single_bolts(tmp_path):
    model = Model("m", unit="in")
    heads = [(0, y, z) for y in (-0.05, 0.05) for z in (0, 0.1)]
    model.bolts(heads, (1, 0, 0), 0.02, 0.07, "4014-10.9")
    bolts = read(model, tmp_path).bolts
    assert np.array([bolt.start + bolt.end for bolt in bolts]) / 2 == approx(np.add(heads, (0.035, 0, 0)), abs=1e-6)
    assert {(bolt.diameter, bolt.hole, bolt.grade) for bolt in bolts} == {(0.02, 0.022, "10.9")}


def test_a_plain_hole_is_no_bolt(tmp_path):
    model = Model("m")
    hole = element(model, "IfcMechanicalFastener", "Bolt assembly", [prism(model, outlines.circle_ring(0.02), 0.012)])
    model.properties(hole, "Tekla Bolt", {"Nut count": 0})
    assert read(model, tmp_path).bolts == ()


def test_only_a_rod_through_a_plate_is_an_anchor(tmp_path):
    model = Model("m")
    model.plate("base", level(-0.2, 0.2, -0.2, 0.2, 0.01), 0.02)
    model.member("IfcBeam", "through", (0.15, 0, -0.5), (0.15, 0, 0.08), "D24", "STEEL/8.8")
    model.member("IfcBeam", "stud", (0, 0, -0.15), (0, 0, 0), "D16")
    building = read(model, tmp_path)
    anchor = only(building.bolts)
    assert (names(building, [anchor.element]), anchor.diameter, anchor.grade) == (["through"], approx(0.024), "8.8")
    assert names(building, dict(building.ignored)) == ["stud", "through"]


@pytest.mark.parametrize(("prefix", "throat"), [("a", 0.006), ("", 0.006 / math.sqrt(2))])
def test_a_weld_has_its_throat_and_what_it_joins(tmp_path, prefix, throat):
    model = Model("m")
    plate = model.plate("base", level(-0.2, 0.2, -0.2, 0.2, -0.01), 0.02)
    column = model.member("IfcColumn", "post", (0, 0, 0), (0, 0, 3), "HEB200")
    weld = element(model, "IfcFastener", "Weld", [solids.polyline(model, [(0.1, -0.1, 0), (0.1, 0.1, 0)])], None)
    model.properties(weld, "Tekla Weld Above Line", {"Size1": 0.006, "Size prefix1": prefix})
    model.rooted(
        "IfcRelConnectsWithRealizingElements", RelatingElement=column, RelatedElement=plate, RealizingElements=[weld]
    )
    building = read(model, tmp_path)
    found = only(building.welds)
    assert (found.centre, found.throat) == (approx([0.1, 0, 0]), approx(throat))
    assert names(building, found.joins) == ["base", "post"]


def test_a_group_gives_its_single_bars(tmp_path):
    model = Model("m")
    model.rebars("main", [(0, 0, 0), (0, 0, 3), (0.3, 0, 3)], [(0, y, 0) for y in (0, 0.1, 0.2)], 0.025)
    bars = read(model, tmp_path).rebars
    assert [(bar.diameter, bar.strength) for bar in bars] == [(0.025, 500e6)] * 3
    assert bars[2].path == approx(np.array([(0, 0.2, 0), (0, 0.2, 3), (0.3, 0.2, 3)]))


@pytest.mark.parametrize(
    ("unit", "nominal", "size", "expected"), [("mm", 10.0, "8", 0.008), ("m", 10.0, "", 0.01), ("mm", 32.0, "", 0.01)]
)
def test_a_stated_bar_size_counts_only_if_it_suits_the_drawn_one(tmp_path, unit, nominal, size, expected):
    model = Model("m", unit=unit)
    disk = model.new("IfcSweptDiskSolid", solids.polyline(model, [(0, 0, 0), (2, 0, 0)]), model.length(0.005))
    bar = element(model, "IfcReinforcingBar", "bar", [disk], None, NominalDiameter=nominal)
    model.properties(bar, "Tekla Reinforcement", {"Size": size})
    assert only(read(model, tmp_path).rebars).diameter == expected


@pytest.mark.parametrize(("name", "grade"), [("PUNOS", "Undefined"), ("bar", "Y1860S7"), ("bar", "St1570/1770")])
def test_a_strand_does_not_pass_for_a_bar(tmp_path, name, grade):
    model = Model("m")
    model.rebars(name, [(0, 0, 0), (6, 0, 0)], [(0, 0, 0)], 0.0125, grade)
    assert only(read(model, tmp_path).rebars).strength > 1400e6


def test_a_bar_exported_as_a_brep(tmp_path):
    model = Model("m")
    model.member("IfcReinforcingBar", "bar", (0, 0, 0), (0, 0, 3), "D20", "B500B", body="brep")
    bar = only(read(model, tmp_path).rebars)
    assert (bar.diameter, sorted(bar.path[:, 2])) == (0.02, approx([0, 3]))
