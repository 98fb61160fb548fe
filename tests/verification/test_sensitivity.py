"""A 6 m beam between stout columns: pinned it takes qL²/8, and rigid about qL²/12."""

import pytest

from kantava import check
from samples.builder import Model
from tests.support.runs import named
from verification import sensitivity

PLASTIC_MOMENT_KNM = 179.9e-6 * 355e3
PROJECT = """
[loads]
generate = []
[analysis]
try_other_joints = {wanted}
[[support]]
select = "IfcColumn"
at = "foot"
type = "fixed"
[[load]]
case = "q"
action = "design"
select = "IfcBeam"
line_kN_m = [0, 0, {load}]
"""


def doubted(folder, share_if_pinned, wanted='"auto"'):
    model = Model("Bay")
    for x in (0, 6):
        model.member("IfcColumn", "C", (x, 0, 0), (x, 0, 3), "HEM400")
    model.member("IfcBeam", "B", (0, 0, 2.9), (6, 0, 2.9), "CFSHS150x150x6")
    load = -share_if_pinned * PLASTIC_MOMENT_KNM * 8 / 6**2
    (folder / "bay.toml").write_text(PROJECT.format(wanted=wanted, load=load))
    results = check(model.save(folder / "bay.ifc"))
    return [named(results, "B").global_id in f.elements for f in results.findings if f.kind == "depends-on-joints"]


@pytest.mark.parametrize("wanted", ['"auto"', "true"])
def test_a_beam_that_holds_only_if_rigid_is_named(tmp_path, wanted):
    assert doubted(tmp_path, 1.05, wanted) == [True]


@pytest.mark.parametrize("share", [0.3, 2.0])
def test_a_beam_that_fares_alike_both_ways_is_not(tmp_path, share):
    assert doubted(tmp_path, share) == []


def test_it_can_be_switched_off(tmp_path):
    assert doubted(tmp_path, 1.05, "false") == []


def test_a_large_frame_is_spared_unless_it_is_asked_for(tmp_path, monkeypatch):
    monkeypatch.setattr(sensitivity, "MOST_SPANS_UNASKED", 2)
    assert doubted(tmp_path, 1.05) == []
    assert "joints-not-varied" in [finding.kind for finding in check(tmp_path / "bay.ifc").findings]
    assert doubted(tmp_path, 1.05, "true") == [True]
