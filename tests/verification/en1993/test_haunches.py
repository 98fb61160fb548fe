"""A haunch under a flange that runs on is two webs."""

import numpy as np
import pytest
import shapely

import kantava
from analysis.sections import named as section_named
from ifc_io.measure.segments import _like
from samples.builder import Model
from tests.support.runs import check_of, named

PROJECT = """
[loads]
generate = []
[[support]]
select = "IfcColumn"
at = "foot"
type = "fixed"
[[member]]
select = "IfcBeam"
restraints = [{{ holds = "both" }}]
[[load]]
action = "design"
select = "IfcBeam"
force_kN = [0, 0, {force}]
at = 1.0
level = "centre"
"""
ROOT, TOP = 0.2, 1.2


def ring(x, depth, middle_flange):
    """An IPE 400 without fillets, deepened."""
    levels = (0.0, 0.3865 + depth, *([0.3865] if middle_flange else []))
    flanges = [shapely.box(-0.09, TOP - z - 0.0135, 0.09, TOP - z) for z in levels]
    outline = shapely.union_all([shapely.box(-0.0043, TOP - 0.4 - depth, 0.0043, TOP), *flanges]).simplify(1e-9)
    points = shapely.get_coordinates(shapely.normalize(outline))[:0:-1]
    return [np.column_stack([np.full(len(points), x), points])]


def bracket(folder, depth, drawn="plates", force=130):
    """An IPE 400 that reaches 3 m from a column, with a haunch 1.5 m long."""
    model, soffit = Model("Haunch"), TOP - 0.4
    model.member("IfcColumn", "C", (0, 0, 0), (0, 0, 1.3), "HEM400")
    if drawn == "plates":
        model.member("IfcBeam", "B", (ROOT, 0, TOP - 0.2), (ROOT + 3, 0, TOP - 0.2), "IPE400")
        heel, toe = np.array([ROOT, 0, soffit - depth]), np.array([ROOT + 1.5, 0, soffit])
        model.plate("WEB", [(ROOT, 0, soffit), toe, heel], 0.009)
        near, far = np.array([(0, -0.09, -0.007), (0, 0.09, -0.007)])
        model.plate("FLANGE", [heel + near, toe + near, toe + far, heel + far], 0.014)
    else:
        stations = [ring(ROOT + x, extra, False) for x, extra in ((0, depth), (1.5, 0), (3, 0))]
        model.lofted("IfcBeam", "B", "welded", stations)
    (folder / "m.toml").write_text(PROJECT.format(force=-force))
    return named(kantava.check(model.save(folder / "m.ifc"), folder / "m.toml"), "B")


@pytest.mark.parametrize(("depth", "slender"), [(0.35, False), (0.5, True)])
def test_a_steep_haunch_is_decided_and_buckles_in_shear_only_if_one_of_its_webs_is_slender(tmp_path, depth, slender):
    """72 ε / η allows 8.6 mm of web a depth of 420 mm. Where the haunch ends, 195 kNm meets Mpl = 464 kNm."""
    beam = bracket(tmp_path, depth)
    assert beam.status == "pass"
    assert 195 / 464 * 0.95 < check_of(beam, "steel.section").utilisation < 0.6
    assert ("steel.shear-buckling" in {check.id for check in beam.checks}) == slender


def test_an_overloaded_haunched_beam_fails(tmp_path):
    assert bracket(tmp_path, 0.35, force=350).status == "fail"


def test_one_slender_web_that_tapers_as_steeply_is_beyond_the_rules(tmp_path):
    beam = bracket(tmp_path, 0.35, "one web")
    assert (beam.status, "tapers by more than 10°" in beam.reason) == ("unverified", True)


@pytest.mark.parametrize("middle_flange", [True, False])
def test_a_cut_through_one_solid_shows_whether_the_flange_runs_on(middle_flange):
    section = _like(section_named("IPE400"), shapely.Polygon(ring(0, 0.35, middle_flange)[0][:, 1:]))
    assert (section.h, section.haunch) == pytest.approx((0.75, 0.35 * middle_flange))
