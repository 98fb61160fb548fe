"""Assumed joints and feet give a frame that stands, with no more rigid joints than it needs."""

import tomllib
from dataclasses import replace

from analysis.derivation import FrameSettings, JointRule, SupportRule, derive_frame
from analysis.model.frame import HELD, PINNED, RIGID
from analysis.model.notes import Assumption
from analysis.sections import rectangle
from tests.support.buildings import CONCRETE, IPE200, SHS100, building, member, named, portal_hall, slab, storeys, wall
from tests.support.derived import moment_springs, names, reported

X_BRACES = [member(f"DX{y}", (0, y, 0), (6, y, 3.3), section=SHS100) for y in (0, 6)]
Y_BRACES = [member(f"DY{x}", (x, 0, 0), (x, 6, 3.3), section=SHS100) for x in (0, 6)]


def rigid_beams(model, frame):
    return names(model, (frame.bars[joint.bar].element for joint in frame.joints if joint.kind == "rigid"))


def test_a_braced_frame_stays_pinned():
    model = building(*storeys(1, 1, 1), *X_BRACES, *Y_BRACES)
    frame = derive_frame(model)
    assert {joint.kind for joint in frame.joints} == {"pinned"}
    assert not reported(model, frame, "sway")


def test_only_the_unbraced_direction_gets_rigid_knees():
    model = building(*storeys(1, 1, 1), *X_BRACES)
    frame = derive_frame(model)
    assert rigid_beams(model, frame) == {"BY1.0.0", "BY1.1.0"}
    assert {support.springs for support in frame.supports} == {PINNED}
    assert reported(model, frame, "sway") == names(model, named(model, "C"))


def test_a_floor_on_shear_walls_braces_the_frame():
    walls = [wall("W1", (1, 2), (5, 2), 0, 3.5), wall("W2", (1, 4), (5, 4), 0, 3.5), wall("W3", (1, 2), (1, 4), 0, 3.5)]
    model = building(*storeys(1, 1, 1), slab("S", (0, 0), (6, 6), 3.7), *walls)
    assert not rigid_beams(model, derive_frame(model))
    assert len(rigid_beams(model, derive_frame(model, FrameSettings(diaphragms=False)))) == 4


def test_a_hall_with_no_bracing_stands_by_the_weak_axis_of_its_feet():
    frame = derive_frame(building(*portal_hall(braced=False)))
    assert {support.springs[4:] for support in frame.supports} == {(0, HELD)}


def test_a_plane_frame_keeps_its_pinned_feet():
    assert {support.springs for support in derive_frame(building(*portal_hall(1))).supports} == {PINNED}


def test_a_lone_column_stands_on_its_foot():
    frame = derive_frame(building(member("C", (3, 4, 1), (3, 4, 5))))
    assert [support.springs for support in frame.supports] == [RIGID]
    assert frame.bars[0].line.length == 4


def test_a_cantilever_has_a_rigid_root_and_takes_its_back_span_with_it():
    inside = member("J", (3, 0, 3.4), (3, 6, 3.4), section=IPE200)
    outside = member("K", (3, 6.1, 3.4), (3, 7.5, 3.4), section=IPE200)
    model = building(*storeys(1, 1, 1), *X_BRACES, *Y_BRACES, inside, outside)
    frame = derive_frame(model)
    assert rigid_beams(model, frame) == {"J", "K"}
    assert moment_springs(model, frame, "J") == [0, HELD]


def test_bracing_deleted_under_the_projects_pins_is_not_made_good_by_the_feet():
    model = building(*storeys(1, 1, 1), *X_BRACES)
    frame = derive_frame(model, FrameSettings(joints=(JointRule(named(model, "B"), 0.0),)))
    assert {joint.kind for joint in frame.joints} == {"pinned"}
    assert reported(model, frame, "sway") == names(model, named(model, "C"))


def test_the_projects_pinned_feet_leave_the_frame_to_its_knees():
    model = building(*storeys(1, 1, 1))
    frame = derive_frame(model, FrameSettings(supports=(SupportRule(named(model, "C")),)))
    assert rigid_beams(model, frame) == names(model, named(model, "B"))


def test_every_assumed_joint_and_support_is_listed_with_lines_that_override_it():
    frame = derive_frame(building(*portal_hall(braced=False)))
    assumptions = [note for note in frame.notes if isinstance(note, Assumption)]
    listed = {
        (table, element) for note in assumptions for table in tomllib.loads(note.override) for element in note.elements
    }
    wanted = {
        ("joint" if joint.support is None else "support", frame.bars[joint.bar].element) for joint in frame.joints
    }
    assert wanted <= listed


def test_tall_masts_get_rigid_knees_unless_the_project_counts_on_their_feet():
    precast = replace(CONCRETE, precast=True)
    model = building(*storeys(1, 1, 10, column=rectangle(0.4, 0.4), beam=rectangle(0.6, 0.3), material=precast))
    assert rigid_beams(model, derive_frame(model)) >= names(model, named(model, "BX9", "BY9"))
    frame = derive_frame(model, FrameSettings(supports=(SupportRule(named(model, "C"), fixed=True),)))
    assert not rigid_beams(model, frame) & names(model, named(model, "B"))
