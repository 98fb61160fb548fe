"""The three-hinged frame, with its joints read from their plates and bolts."""

from collections import Counter

import pytest

import kantava
from samples.builder import Model
from samples.connections import Bolting, PortalJoints, add_portal
from samples.three_hinged_frame import HALL, build
from tests.support.joints import PINNED_FEET, check_of, known, line_load, run
from tests.support.runs import SAMPLES

RAFTERS = "IfcBeam, Name=/R[0-9]+/"
COSINE = 5.5 / (5.5**2 + 2.8**2) ** 0.5
SNOW_COMBINATION = 1.15 * (0.663 + 4.6) + 1.5 * 10.12 * COSINE
"""1.15 G + 1.5 S along a rafter, in kN/m."""
LOADS = line_load("/R[0-9]+/", SNOW_COMBINATION)


def one_frame(folder, joints, project=""):
    model = Model("One frame")
    add_portal(model, HALL, 0, joints)
    return run(model, folder, LOADS + project)


def by_level(results):
    """The joints of the feet, the knees and the ridge."""
    return [[joint for joint in known(results) if abs(joint.at_m[2] - level) < 0.2] for level in (0, 4.6, 7.4)]


def test_the_committed_model_is_what_its_script_writes(tmp_path):
    written = build().save(tmp_path / "three-hinged-frame.ifc")
    assert written.read_bytes() == (SAMPLES / "three-hinged-frame.ifc").read_bytes()


def test_the_hall_has_five_checked_joints_in_each_frame_without_help(tmp_path):
    (tmp_path / "light.toml").write_text('[loads]\ngenerate = ["self-weight", "snow"]\n', encoding="utf-8")
    results = kantava.check(SAMPLES / "three-hinged-frame.ifc", tmp_path / "light.toml")
    found = [Counter((j.source, j.joint_class, j.status) for j in joints) for joints in by_level(results)]
    pinned, rigid = ("modelled", "pinned", "pass"), ("modelled", "rigid", "pass")
    assert found == [{pinned: 10}, {rigid: 10}, {pinned: 5}]
    assert len(known(results)) == 25


def test_the_modelled_hinges_give_the_knee_moment_of_the_ideal_frame(tmp_path):
    _, knees, _ = by_level(one_frame(tmp_path, PortalJoints()))
    for knee in knees:
        assert max(abs(forces.M_y_kNm) for forces in knee.forces.values()) == pytest.approx(206.6, rel=0.01)
        assert (knee.status, len(knee.parts)) == ("pass", 7)


@pytest.mark.parametrize(
    ("knee", "component"),
    [(Bolting(0.008, 0.020), "end plate in bending"), (Bolting(0.015, 0.012), "bolts in tension")],
)
def test_a_thinner_plate_or_smaller_bolts_fail_the_knee(tmp_path, knee, component):
    results = one_frame(tmp_path, PortalJoints(knee=knee))
    feet, knees, ridge = by_level(results)
    assert [joint.status for joint in (*feet, *knees, *ridge)] == ["pass", "pass", "fail", "fail", "pass"]
    assert check_of(knees[0], "moment").values["governing_component"].startswith(component)
    assert results.verdict == "fail"


def test_a_knee_too_weak_to_be_more_than_a_pin_is_a_mechanism_and_fails(tmp_path):
    results = one_frame(tmp_path, PortalJoints(knee=Bolting(0.004, 0.020)))
    assert [knee.status for knee in by_level(results)[1]] == ["fail"] * 2
    assert any(finding.kind == "mechanism" for finding in results.findings)


def test_the_springs_of_the_thesis_give_its_moments(tmp_path):
    """Sj,ini/3 of the foot, the knee and the ridge, against a separate recomputation of the thesis's frame."""
    model = Model("Bare frame")
    for side in (-1, 1):
        HALL.add_half_frame(model, 0, side)
    springs = PINNED_FEET + "stiffness_kNm_rad = 2250\n"
    for to, stiffness in (("IfcColumn", 75458), (RAFTERS, 860)):
        springs += f'[[joint]]\nselect = "{RAFTERS}"\nto = "{to}"\nstiffness_kNm_rad = {stiffness}\n'
    joints = run(model, tmp_path, "shear_strain = false\n" + LOADS + springs).joints
    moments = {round(j.at_m[2], 1): max(abs(forces.M_y_kNm) for forces in j.forces.values()) for j in joints}
    assert moments == pytest.approx({0.0: 16.4, 4.6: 192.0, 7.4: 13.6}, rel=0.01)
