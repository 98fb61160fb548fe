"""The rules behind roles, assumed joints and supports, as a user meets them."""

import pytest

from analysis.sections import rectangle
from kantava import check
from samples.builder import Model
from tests.support.runs import kantava, named

LOADS = '[loads]\ngenerate = ["self-weight"]\n'


def portal(folder, project=""):
    model = Model("portal")
    for name, x in (("C1", 0), ("C2", 6)):
        model.member("IfcColumn", name, (x, 0, 0), (x, 0, 3), "HEB200")
    model.member("IfcBeam", "B1", (0, 0, 3), (6, 0, 3), "IPE300")
    model.member("IfcMember", "D1", (0, 0, 0), (6, 0, 3), "SHS100x5")
    model.member("IfcColumn", "M1", (9, 0, 0), (9, 0, 3), rectangle(0.3, 0.3), "C30/37")
    model.save(folder / "portal.ifc")
    (folder / "portal.toml").write_text(LOADS + project)
    return folder / "portal.ifc", folder / "portal.toml"


def rules_at(results, name):
    return {joint.rule for joint in results.joints if joint.members[0] == named(results, name).global_id}


def test_each_role_assumed_joint_and_support_names_a_rule_that_the_results_explain(tmp_path):
    results = check(*portal(tmp_path))
    roles = {element.name: element.role_rule for element in results.elements}
    assert roles == {"C1": "upright", "C2": "upright", "M1": "upright", "B1": "spanning", "D1": "braced-bay"}
    assert [rules_at(results, name) for name in ("B1", "D1", "M1")] == [{"simple-joint"}, {"axial-pin"}, {"fixed-base"}]
    assert {support.rule for support in results.supports} == {"lowest-level"}
    assert set(results.rules) == {*roles.values(), *(each.rule for each in (*results.joints, *results.supports))}


def test_a_pin_that_had_to_be_made_rigid_says_so(tmp_path):
    results = check(*portal(tmp_path, '[[member]]\nselect = "Name=D1"\nignore = true'))
    assert rules_at(results, "B1") == {"needed-knee"}


def test_what_the_project_file_sets_is_put_down_to_it(tmp_path):
    project = """
        [[member]]
        select = "Name=B1"
        role = "rafter"
        [[support]]
        select = "IfcColumn"
        type = "fixed"
        [[joint]]
        select = "Name=B1"
        type = "rigid"
    """
    results = check(*portal(tmp_path, project))
    assert {named(results, "B1").role_rule, *(support.rule for support in results.supports)} == {"project-file"}
    assert rules_at(results, "B1") == {None}


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("B1", ["Role: beam, by rule spanning. It is level", "Assumed joint: pinned, by rule simple-joint. Beams"]),
        ("M1", ["Fixity: rigid, by rule fixed-base.", "Support: assumed, by rule lowest-level."]),
    ],
)
def test_explain_shows_the_rules(tmp_path, capsys, name, lines):
    model, project = portal(tmp_path)
    kantava("check", model, "--project", project, "--out", tmp_path / "out")
    kantava("explain", tmp_path / "out", name)
    shown = capsys.readouterr().out
    assert [line for line in lines if line not in shown] == []
