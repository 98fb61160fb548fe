"""Lines that assumptions offer, pasted into a project file: they select their members, and have their effect."""

import tomllib

import pytest

from analysis.model.building import Building, Element
from analysis.offered_lines import selection
from kantava import check
from kantava.inputs import Request, read_inputs
from samples.builder import Model
from tests.support.views import FIXED, ViewModel

BALL = (True, True, True, False, False, False)
IMPOSED = '[loads]\ngenerate = ["imposed"]\n[[surface]]\nlevel_m = 3\nkind = "floor"\n'
CORNERS = ((0, 0), (4, 0), (4, 4), (0, 4))


def checked(path, project):
    path.with_suffix(".toml").write_text(project, "utf-8")
    return check(path)


def said(results, words):
    return [each for each in results.assumptions if words in each.message]


def selected(path, assumption):
    ((table,),) = tomllib.loads(assumption.override).values()
    inputs = read_inputs(Request([path], screening=True))
    return [inputs.building.elements[index] for index in sorted(inputs.select(table["select"], "here"))]


def posts():
    model = ViewModel()
    for x, y in CORNERS[:3]:
        model.node((x, y, 0), FIXED)
        model.curve((x, y, 0), (x, y, 3))
    return model


def strut_between_ball_joints():
    model = posts()
    return model, [model.curve((0, 0, 3), (4, 0, 3), releases=(BALL, BALL))]


def beam_on_ball_supports():
    model = posts()
    for x in (0, 4):
        model.node((x, 8, 0), BALL)
    return model, [model.curve((0, 8, 0), (4, 8, 0))]


def tripod_with_a_ball_joint():
    model = posts()
    return model, [model.curve((x, y, 3), (3, 1, 6), releases=(None, BALL)) for x, y in CORNERS[:3]]


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (strut_between_ball_joints, "no torsional restraint"),
        (beam_on_ball_supports, "no torsional restraint"),
        (tripod_with_a_ball_joint, "restrained against rotation"),
    ],
)
def test_the_lines_for_a_free_rotation_restrain_it(tmp_path, build, words):
    model, members = build()
    path, project = model.save(tmp_path / "view.ifc"), '[loads]\ngenerate = ["self-weight"]\n'
    (assumption,) = said(checked(path, project), words)
    assert [each.global_id for each in selected(path, assumption)] == [each.GlobalId for each in members]
    after = checked(path, project + assumption.override)
    assert not said(after, words)
    assert not {"unused-rule", "mechanism"} & {finding.kind for finding in after.findings}


def test_a_flat_slab_is_offered_the_load_of_partitions(tmp_path):
    model = Model("flat slab")
    for corner in CORNERS:
        model.member("IfcColumn", "C", (*corner, 0), (*corner, 2.8), "300x300", "C30/37")
    model.plate("slab", [(*corner, 2.9) for corner in CORNERS], 0.2, "C30/37", "IfcSlab")
    path = model.save(tmp_path / "slab.ifc")
    (assumption,) = said(checked(path, IMPOSED), "movable partitions")
    after = checked(path, IMPOSED.replace("[loads]", assumption.override))
    assert [case.applied_kN for case in after.load_cases] == [pytest.approx((0, 0, -(2.5 + 0.5) * 16))]
    assert not said(after, "movable partitions")


def test_a_grade_that_the_project_gives_is_left_out_of_the_lines_for_the_others(tmp_path):
    model = Model("grades")
    for y, name in enumerate(("given", "open")):
        model.member("IfcBeam", name, (0, y, 0), (5, y, 0), "IPE300", None)
    path = model.save(tmp_path / "grades.ifc")
    results = checked(path, '[[member]]\nselect = "IfcBeam, Name=given"\nmaterial = "S275"')
    (assumption,) = said(results, "S235 is assumed")
    assert [each.name for each in selected(path, assumption)] == ["open"]


def test_a_class_is_not_offered_where_it_would_select_a_subclass_too():
    elements = (Element(0, 1, "plain", "IfcBeam", "B"), Element(0, 2, "standard", "IfcBeamStandardCase", "B"))
    assert selection(Building((), elements), [0]) == 'select = "plain"'
