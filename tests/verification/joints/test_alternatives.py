"""The frame with its assumed joints the other way."""

from collections import Counter

from analysis.derivation import derive_frame
from analysis.derivation.settings import FrameSettings, JointRule
from analysis.model.frame import HELD
from analysis.solver import moving_bars
from tests.support import buildings
from verification.joints import alternative_frames


def main_joints(frame):
    """The classes of the feet, the knees and the ridges, checked against their springs."""
    found = Counter()
    for joint in frame.joints:
        bar = frame.bars[joint.bar]
        if joint.support is not None:
            found["foot", joint.kind] += 1
        elif bar.role == "rafter":
            assert bar.attachments[joint.attachment].springs[4] == (HELD if joint.kind == "rigid" else 0)
            found["knee" if frame.bars[joint.to[0]].role == "column" else "ridge", joint.kind] += 1
    return found


def test_a_portal_is_tried_with_fixed_feet_and_with_a_pinned_ridge():
    frame = derive_frame(buildings.building(*buildings.portal_hall()))
    stiffer, softer = alternative_frames(frame)
    assert main_joints(stiffer) == {("foot", "rigid"): 6, ("knee", "rigid"): 6, ("ridge", "rigid"): 3}
    assert main_joints(softer) == {("foot", "pinned"): 6, ("knee", "rigid"): 6, ("ridge", "pinned"): 3}
    assert not moving_bars(softer)


def test_joints_that_the_project_sets_are_left_alone():
    building = buildings.building(*buildings.portal_hall())
    rule = JointRule(buildings.named(building, "R"), HELD)
    (other,) = alternative_frames(derive_frame(building, FrameSettings(joints=(rule,))))
    assert main_joints(other)["ridge", "rigid"] == 3


def test_a_cast_frame_has_no_other_way():
    frame = derive_frame(buildings.building(*buildings.storeys(material=buildings.CONCRETE)))
    assert alternative_frames(frame) == ()
