"""What is free to move is named, and the rest is still solved."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from analysis.model.frame import PINNED, RIGID
from analysis.model.notes import Assumption, Finding
from analysis.sections import i_section, rhs, round_bar
from analysis.solver import moving_bars, solve
from tests.support.frames import BALL, FIXED, FOOT, Sketch, braced_bay, combine

TUBE = rhs(0.2, 0.2, 0.008)


def table(foot=FIXED, ends=(RIGID, RIGID)):
    """Columns 0 to 3, and beams 4 to 7 around their tops."""
    sketch = Sketch()
    corners = [(0, 0), (5, 0), (5, 4), (0, 4)]
    for corner in corners:
        sketch.bar((*corner, 0), (*corner, 3), TUBE)
        sketch.support((*corner, 0), foot)
    for a, b in zip(corners, corners[1:] + corners[:1], strict=True):
        sketch.bar((*a, 3), (*b, 3), TUBE, ends=ends)
    return sketch


def weighed(sketch, q=(0, 0, -1e3), **fields):
    case = sketch.case(lines=[(bar, q) for bar in range(len(sketch.bars))])
    response = solve(sketch.frame(), combine([case], **fields))
    assert response.resisted[0] == pytest.approx(-response.applied[0], abs=1e-6 * np.abs(response.applied).max())
    return response


def mechanisms(response):
    return [note.elements for note in response.notes if isinstance(note, Finding) and note.kind == "mechanism"]


def assumed(response):
    return {note.message.split()[0]: note.elements for note in response.notes if isinstance(note, Assumption)}


def test_a_pinned_frame_without_bracing_is_one_mechanism():
    response = weighed(table(FOOT, (PINNED, PINNED)), q=(100, 50, -1e3))
    assert mechanisms(response) == [tuple(range(8))]
    assert [note.kind for note in response.notes] == ["mechanism"]


def test_only_the_members_that_move_are_named():
    sketch = table()
    arm = sketch.bar((5, 0, 3), (7, 0, 3), TUBE, ends=(PINNED, RIGID))
    hanger = sketch.bar((7, 0, 3), (7, 0, 2), TUBE)
    flap = sketch.bar((0, 4, 3), (0, 6, 3), TUBE, ends=(PINNED, RIGID))
    response = weighed(sketch)
    assert mechanisms(response) == [(arm, hanger), (flap,)]
    assert moving_bars(sketch.frame()) == {arm, hanger, flap}
    assert response.forces([6], [0])[0, 0, 2] == pytest.approx(-2500, rel=0.05)


@pytest.mark.parametrize("seed", range(5))
def test_a_mechanism_is_told_from_a_soft_member_however_the_frame_lies(seed):
    sketch = table()
    stub = sketch.bar((5, 0, 3), (5.002, 0, 3), i_section(1.0, 0.3, 0.02, 0.04))
    sketch.bar((5.002, 0, 3), (11, 0, 3), round_bar(0.006))
    flap = sketch.bar((5.002, 0, 3), (5.002, -2, 3), i_section(1.0, 0.3, 0.02, 0.04), ends=(PINNED, RIGID))
    frame, turn = sketch.frame(), Rotation.random(rng=seed).as_matrix()
    far = np.array([385e3, 6672e3, 20])

    def moved(bar):
        line = bar.line
        return replace(
            bar, line=replace(line, start=line.start @ turn + far, end=line.end @ turn + far, axes=line.axes @ turn)
        )

    assert stub not in moving_bars(frame)
    assert moving_bars(replace(frame, nodes=frame.nodes @ turn + far, bars=tuple(map(moved, frame.bars)))) == {flap}


def test_a_members_own_twist_and_a_free_node_are_restrained_as_assumptions():
    sketch = table()
    spinning = sketch.bar((0, 0, 3), (5, 4, 3), TUBE, ends=(BALL, BALL))
    legs = [sketch.bar(corner, (2, 2, 5), TUBE, ends=(PINNED, BALL)) for corner in ((0, 0, 3), (5, 0, 3), (0, 4, 3))]
    response = weighed(sketch)
    assert mechanisms(response) == []
    assert assumed(response) == {"These": (spinning,), "All": tuple(legs)}


def test_a_twist_that_swings_another_member_is_a_mechanism():
    sketch = table()
    sketch.bar((0, 0, 3), (5, 4, 3), TUBE, ends=(BALL, BALL), via=[(2.5, 2, 3)])
    bracket = sketch.bar((2.5, 2, 3), (2.5, 3, 3), TUBE)
    assert mechanisms(weighed(sketch)) == [(bracket,)]


def test_a_plane_frame_is_held_out_of_its_plane_but_not_in_it():
    braced = weighed(braced_bay(TUBE, TUBE), q=(0, 100, -1e3))
    assert (mechanisms(braced), assumed(braced)) == ([], {"The": (0, 1, 2, 3, 4)})
    assert mechanisms(weighed(braced_bay(TUBE, TUBE, diagonals=0))) == [(0, 1, 2)]


def test_a_plane_frame_that_can_bear_a_load_across_it_has_to():
    sketch = braced_bay(TUBE, TUBE, diagonals=0)
    sketch.supports = [replace(support, springs=FIXED) for support in sketch.supports]
    response = weighed(sketch, q=(0, 1e3, 0))
    assert assumed(response) == {}
    assert response.case_reactions[0, :, 3].sum() == pytest.approx(1e3 * (2 * 3 * 1.5 + 4 * 3))


def test_neither_a_lone_pinned_column_nor_two_parallel_frames_are_held():
    post = Sketch()
    post.bar((0, 0, 0), (0, 0, 3), TUBE)
    post.support((0, 0, 0), FOOT)
    assert mechanisms(weighed(post)) == [(0,)]
    canopy = table(FOOT)
    del canopy.bars[7], canopy.bars[5]
    assert moving_bars(canopy.frame()) == set(range(6))


def test_a_mechanism_that_a_removal_leaves_names_its_combination():
    response = weighed(table(ends=(PINNED, PINNED)), limit_state="accidental", removed=(1,))
    (finding,) = [note for note in response.notes if isinstance(note, Finding)]
    assert finding.message.startswith("With a member removed, in accidental 1,")
    assert finding.elements == (4, 5)
