"""Whole checks of frames that stand only by the way in which their joints are read."""

import math
from itertools import pairwise

import numpy as np
import pytest

import kantava
from analysis.sections import named as section
from samples.builder import Model
from tests.support.joints import FIXED_FEET, LEVEL, X, Z, line_load, point_load, portal, rectangle, run
from tests.support.runs import check_of, named

HELD_TOPS = '[[support]]\nselect = "IfcColumn"\nat = "top"\nholds = ["y"]\n'


def restrained(name):
    return f'[[member]]\nselect = "IfcElement, Name={name}"\nrestraints = [{{ holds = "top" }}]\n'


def statuses(results):
    return {element.status for element in results.elements} - {"ignored"}


def test_a_vierendeel_girder_carries_its_moment_as_a_couple(tmp_path):
    """wL²/8 = 189 kNm on a depth of 1.2 m gives 157 kN, less what the chords take in bending."""
    model = Model("Vierendeel")
    for x in (0, 12):
        model.member("IfcColumn", "C", (x, 0, 0), (x, 0, 5.6), "SHS200x200x8")
    for name, z in (("BOTTOM", 4.3), ("TOP", 5.5)):
        model.member("IfcBeam", name, (0.1, 0, z), (11.9, 0, z), "SHS150x150x8")
    for x in np.arange(1.5, 12, 1.5):
        model.member("IfcMember", "P", (x, 0, 4.375), (x, 0, 5.425), "SHS150x150x8")
    results = run(model, tmp_path, HELD_TOPS + FIXED_FEET + restrained("TOP") + line_load("TOP", 10.5))
    assert statuses(results) == {"pass"}
    assert check_of(named(results, "TOP"), "steel.buckling").values["N_Ed_kN"] == pytest.approx(150, rel=0.15)


def test_a_radial_roof_stands_on_its_rings(tmp_path):
    """Each rafter takes 4.5 kN/m on 7 m, so about 26 kNm at most, against Mpl = 130 kNm."""
    model = Model("Radial")
    rays = [np.array([math.cos(a), math.sin(a), 0]) for a in np.linspace(0, 2 * math.pi, 9)]
    for ray, following in pairwise(rays):
        model.member("IfcColumn", "C", 8 * ray, 8 * ray + 4 * Z, "SHS200x200x8")
        model.member("IfcBeam", "R", 8 * ray + 4 * Z, 1.5 * ray + 6.5 * Z, "IPE240")
        model.member("IfcBeam", "E", 8 * ray + 4 * Z, 8 * following + 4 * Z, "HEA160")
        model.member("IfcBeam", "K", 1.5 * ray + 6.5 * Z, 1.5 * following + 6.5 * Z, "SHS200x200x8")
    assert statuses(run(model, tmp_path, FIXED_FEET + restrained("R") + line_load("R", 4.5))) == {"pass"}


def test_fin_plates_without_bolts_are_not_read_as_welded_flanges(tmp_path):
    """The beam has wL²/8 = 45 kNm, though its ends lie within a weld's gap of the columns."""
    model, faces = portal(gap=0.005)
    for face, way in faces:
        rectangle(model, "FIN PLATE", np.array([face + way * 0.05, 0.0085, LEVEL]), 0.1 * X, 0.2 * Z, 0.01)
    results = run(model, tmp_path, line_load("B1", 10))
    assert check_of(named(results, "B1"), "steel.section").values["M_y_Ed_kNm"] == pytest.approx(45, rel=0.08)


def masts(folder, share, more=""):
    """Two tubes on fixed feet with a stiff beam. Pinned to it, they buckle at π²EI/(2L)², and joined at π²EI/L²."""
    model = Model("Masts")
    for name, x in (("C1", 0), ("C2", 4)):
        model.member("IfcColumn", name, (x, 0, 0), (x, 0, 6), "SHS100x100x5")
    model.member("IfcBeam", "B1", (0, 0, 6), (4, 0, 6), "IPE300")
    load = share * math.pi**2 * 210e6 * section("SHS100x100x5").Iy / 12**2
    loads = "".join(point_load(name, [0, 0, -load], '"top"') for name in ("C1", "C2"))
    results = run(model, folder, FIXED_FEET + HELD_TOPS + loads + more)
    return {finding.kind for finding in results.findings} & {"unstable", "depends-on-joints"}, results


def test_guessed_hinges_are_made_rigid_before_a_frame_is_called_unstable(tmp_path):
    kinds, results = masts(tmp_path, 1.3)
    assert (kinds, statuses(results)) == ({"depends-on-joints"}, {"pass"})
    offered = next(each.override for each in results.assumptions if "would buckle" in each.message)
    assert masts(tmp_path, 1.3, offered)[0] == {"unstable"}


@pytest.mark.parametrize(("share", "kinds"), [(0.7, set()), (4.2, {"unstable"})])
def test_hinges_are_kept_where_they_are_not_the_cause(tmp_path, share, kinds):
    assert masts(tmp_path, share)[0] == kinds


def test_a_railing_weighs_on_the_frame(tmp_path):
    model, _ = portal()
    for x in (1, 3, 5):
        model.member("IfcColumn", "M", (x, 0, LEVEL + 0.15), (x, 0, LEVEL + 1.25), "SHS50x50x4")
    model.member("IfcBeam", "M", (1, 0, LEVEL + 1.275), (5, 0, LEVEL + 1.275), "SHS50x50x4")
    (tmp_path / "model.toml").write_text('[loads]\ngenerate = ["self-weight"]\n', encoding="utf-8")
    results = (kantava.check(each.save(tmp_path / "model.ifc")) for each in (portal()[0], model))
    applied = [each.load_cases[0].applied_kN[2] for each in results]
    assert applied[0] - applied[1] == pytest.approx((3 * 1.1 + 4) * section("SHS50x50x4").A * 77, rel=0.03)


def test_rigid_knees_do_not_stand_in_for_bracing_that_is_too_weak(tmp_path):
    """One 6 mm rod gives the bay EA cos²α / L = 570 kN/m, so it buckles at 4 m × 570 = 2,280 kN."""
    model = Model("Rods")
    for name, x in (("C1", 0), ("C2", 6)):
        model.member("IfcColumn", name, (x, 0, 0), (x, 0, 4), "HEB240")
        model.member("IfcMember", "D", (x, 0, 0), (6 - x, 0, 4), "D6")
    model.member("IfcBeam", "B", (0, 0, 4), (6, 0, 4), "IPE400")
    results = run(model, tmp_path, HELD_TOPS + "".join(point_load(c, [0, 0, -1300], '"top"') for c in ("C1", "C2")))
    assert "unstable" in {finding.kind for finding in results.findings}
    assert named(results, "C1").status == "fail"


def test_what_a_stated_load_stands_on_is_no_railing(tmp_path):
    """The rail has about wL²/8 = 15 kNm, against Mpl = 4 kNm."""
    model, _ = portal()
    for x in (1, 3, 5):
        model.member("IfcColumn", "M", (x, 0, LEVEL + 0.15), (x, 0, LEVEL + 1.25), "SHS50x50x4")
    model.member("IfcBeam", "U", (1, 0, LEVEL + 1.275), (5, 0, LEVEL + 1.275), "SHS50x50x4")
    assert named(run(model, tmp_path, line_load("U", 30)), "U").status == "fail"
