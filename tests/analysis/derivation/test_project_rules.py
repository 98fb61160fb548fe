"""The project file's supports and joints are obeyed."""

import numpy as np
import pytest

from analysis.derivation import FrameSettings, JointRule, SupportRule, apply_settings, derive_frame
from analysis.model.frame import HELD, PINNED, RIGID
from analysis.sections import rectangle
from tests.support.buildings import CONCRETE, building, member, named, portal_hall, storeys, wall
from tests.support.derived import analysed, bar_named, errors, moment_springs, reported


def with_joints(model, *rules):
    joints = (JointRule(named(model, select), k, None if to is None else named(model, to)) for select, to, k in rules)
    return derive_frame(model, FrameSettings(joints=tuple(joints)))


def knee_and_ridge(model, frame):
    """The springs of the two ends at each, the softer first."""
    column, left, right = (moment_springs(model, frame, name) for name in ("C0a", "R0a", "R0b"))
    return sorted([column[-1], left[0]]), sorted([left[-1], right[-1]])


def test_a_beam_alone_is_simply_supported_over_its_physical_length():
    model = building(member("B", (1, 2, 3), (7, 2, 3)), wall("W", (1.2, 0), (1.2, 4), 0, 2.8))
    frame = derive_frame(model, FrameSettings(supports=(SupportRule(named(model, "B"), "ends"),)))
    assert np.array_equal(frame.nodes, [[1, 2, 3], [7, 2, 3]])
    assert [support.springs for support in frame.supports] == [PINNED, (0, HELD, HELD, HELD, 0, 0)]
    assert [attachment.springs for attachment in frame.bars[0].attachments] == [RIGID, RIGID]


def test_a_pinned_foot_is_obeyed_although_the_column_falls():
    model = building(member("C", (0, 0, 0), (0, 0, 4)))
    frame = derive_frame(model, FrameSettings(supports=(SupportRule(named(model, "C")),)))
    assert [(support.springs, support.source) for support in frame.supports] == [(PINNED, "project")]


def test_supports_add_up_and_the_later_wins():
    model = building(member("C", (0, 0, 4), (0, 0, 0)))
    column = named(model, "C")
    rules = (
        SupportRule(column, fixed=True),
        SupportRule(column, "top", holds=("y",)),
        SupportRule(column, stiffness=2e6),
    )
    frame = derive_frame(model, FrameSettings(supports=rules))
    found = {frame.nodes[support.node, 2]: support.springs for support in frame.supports}
    assert found == {0: (HELD, HELD, HELD, HELD, 2e6, 2e6), 4: (0, HELD, 0, 0, 0, 0)}
    assert [(joint.kind, joint.stiffness) for joint in frame.joints if joint.kind != "pinned"] == [("semi-rigid", 2e6)]


def test_a_rule_for_the_feet_of_all_columns_leaves_the_upper_storeys_on_the_lower():
    model = building(*storeys())
    frame = derive_frame(model, FrameSettings(supports=(SupportRule(named(model, "C"), fixed=True),)))
    assert [frame.nodes[support.node, 2] for support in frame.supports] == [0] * 6


def test_a_long_cantilever_stands_if_the_project_fixes_it():
    model = building(member("B", (0, 0, 3), (9, 0, 3)))
    frame = derive_frame(model, FrameSettings(supports=(SupportRule(named(model, "B"), fixed=True),)))
    assert analysed(model, frame) == {"B"}
    assert not frame.notes


def test_a_long_cantilever_with_the_projects_rigid_joint_is_no_error():
    model = building(member("C", (0, 0, 0), (0, 0, 3)), member("B", (0, 0, 3), (9, 0, 3)))
    assert reported(model, derive_frame(model), "unsupported", "error") == {"B"}
    frame = with_joints(model, ("B", "C", HELD))
    assert analysed(model, frame) == {"B", "C"}
    assert not errors(frame)


def test_a_rule_that_changes_nothing_is_reported():
    model = building(*portal_hall(), wall("W", (20, 0), (24, 0), 0, 3))
    settings = FrameSettings(
        (SupportRule(named(model, "W")),), (JointRule(named(model, "C0a"), 0, named(model, "R2")),)
    )
    assert reported(model, derive_frame(model, settings), "unused-rule") == {"W", "C0a"}


@pytest.mark.parametrize(("select", "to"), [("R0a", "R0b"), ("R0b", "R0a"), ("R", "R")])
@pytest.mark.parametrize("stiffness", [0.0, 860e3])
def test_a_ridge_gets_one_spring_whichever_rafter_carries_it(select, to, stiffness):
    model = building(*portal_hall())
    assert knee_and_ridge(model, with_joints(model, (select, to, stiffness))) == ([HELD, HELD], [stiffness, HELD])


@pytest.mark.parametrize(("select", "to"), [("R", "C"), ("C", "R")])
def test_a_knee_is_set_from_either_side_and_the_later_rule_wins(select, to):
    model = building(*portal_hall())
    assert knee_and_ridge(model, with_joints(model, (select, to, 75e6))) == ([75e6, HELD], [HELD, HELD])
    frame = with_joints(model, ("R", None, 0.0), (select, to, HELD))
    assert knee_and_ridge(model, frame) == ([HELD, HELD], [0, HELD])
    assert moment_springs(model, frame, "E1a") == [0, 0]


def test_beams_stay_continuous_over_a_column_whose_head_is_pinned():
    model = building(*storeys(2, 0, 1, column=rectangle(0.4, 0.4), beam=rectangle(0.6, 0.3), material=CONCRETE))
    frame = with_joints(model, ("C1.1", None, 0.0))
    assert moment_springs(model, frame, "C1.1.0")[-1] == 0
    assert moment_springs(model, frame, "BX1.0.0") == moment_springs(model, frame, "BX1.1.0") == [HELD, HELD]


def test_roles_and_ignored_members():
    model = building(*portal_hall())
    frame = derive_frame(model, FrameSettings(roles=dict.fromkeys(named(model, "E"), "tie"), ignore=named(model, "P")))
    assert bar_named(model, frame, "E1a").role == "tie"
    assert {element for element, _ in frame.ignored} == named(model, "P")
    assert not named(model, "P") & {bar.element for bar in frame.bars}


def test_settings_apply_to_a_finished_frame_as_they_do_in_the_derivation():
    model = building(*portal_hall())
    rafters = named(model, "R")
    settings = FrameSettings((SupportRule(named(model, "C0"), fixed=True),), (JointRule(rafters, 0.0, rafters),))
    frame = apply_settings(derive_frame(model), settings)
    assert knee_and_ridge(model, frame) == ([HELD, HELD], [0, HELD])
    assert sorted(support.springs for support in frame.supports) == [PINNED] * 4 + [RIGID] * 2
    feet = [joint for joint in frame.joints if joint.support is not None]
    assert all(frame.bars[j.bar].attachments[j.attachment].node == frame.supports[j.support].node for j in feet)


def test_pinning_all_beams_to_each_other_hinges_the_ridge_and_leaves_the_knees():
    model = building(*portal_hall())
    beams = named(model, "R", "E", "P")
    frame = derive_frame(model, FrameSettings(joints=(JointRule(beams, 0.0, beams),)))
    assert knee_and_ridge(model, frame) == ([HELD, HELD], [0, HELD])
