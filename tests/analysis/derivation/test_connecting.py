"""Who is joined to whom, and where."""

import numpy as np
import pytest

from analysis.derivation import derive_frame
from analysis.sections import angle, i_section, rectangle, round_bar
from tests.support.buildings import (
    CONCRETE,
    HEB200,
    IPE200,
    SHS100,
    building,
    fitting,
    member,
    portal_hall,
    slab,
    storeys,
)
from tests.support.derived import analysed, bar_named, errors, joined, reported


def goalpost(*more, start=0.0, end=6.0, level=3.8):
    columns = [member(name, (x, 0, 0), (x, 0, 4), section=HEB200) for name, x in (("C1", 0), ("C2", 6))]
    return building(*columns, member("B", (start, 0, level), (end, 0, level)), *more)


@pytest.mark.parametrize("cut_back", [-0.1, 0.0, 0.1127, 0.35])
def test_a_beam_spans_between_the_column_axes_however_its_ends_are_cut(cut_back):
    model = goalpost(start=cut_back, end=6 - cut_back)
    frame = derive_frame(model)
    line = bar_named(model, frame, "B").line
    assert np.allclose([line.start, line.end], [[0, 0, 3.8], [6, 0, 3.8]])
    assert len(frame.nodes) == 4
    assert reported(model, frame, "near-miss") == ({"B"} if cut_back > 0.2 else set())


def test_a_column_under_a_beam_is_extended_to_its_axis():
    model = goalpost(start=-0.1, end=6.1, level=4.21)
    frame = derive_frame(model)
    assert bar_named(model, frame, "C1").line.length == pytest.approx(4.21)
    assert bar_named(model, frame, "B").line.length == pytest.approx(6)


def test_beams_of_different_depths_share_one_node_and_stay_level():
    model = goalpost(member("S", (0, 0.1, 3.9), (0, 2, 3.9), section=IPE200))
    frame = derive_frame(model)
    assert len(bar_named(model, frame, "C1").attachments) == 2
    assert np.allclose(bar_named(model, frame, "S").line.start, [0, 0, 3.9])


def test_an_overhang_is_kept():
    model = goalpost(end=7.5, level=4.2)
    attachments = bar_named(model, derive_frame(model), "B").attachments
    assert [attachment.at for attachment in attachments] == pytest.approx([0, 6, 7.5])


def test_a_purlin_keeps_its_height_and_its_node_lies_on_the_rafter():
    model = building(*portal_hall())
    frame = derive_frame(model)
    purlin = bar_named(model, frame, "P1a")
    assert [attachment.at for attachment in purlin.attachments] == pytest.approx([0, 4.6, 9.2])
    assert np.allclose(frame.nodes[purlin.attachments[0].node], [2.75, 0, 6.0])
    assert np.linalg.norm(purlin.line.start - [2.75, 0, 6.0]) == pytest.approx(0.3)


def test_rafters_that_stop_short_meet_where_their_axes_cross():
    knee, apex, gap = np.array([0, 0, 4.0]), np.array([6, 0, 4.5]), np.array([0.012, 0, 0.001])
    mirror = np.array([-1, 1, 1])
    pieces = [member("C1", (0, 0, 0), knee), member("C2", (12, 0, 0), (12, 0, 4))]
    pieces += [member("R1", knee, apex - gap), member("R2", (12, 0, 4), apex - gap * mirror)]
    model = building(*pieces)
    assert np.allclose(bar_named(model, derive_frame(model), "R1").line.end, apex)


def test_a_gusseted_brace_reaches_the_work_points():
    foot, head = np.array([0, 0, 0.0]), np.array([6, 0, 3.8])
    along = (head - foot) / np.linalg.norm(head - foot)
    model = goalpost(member("D", foot + 0.5 * along, head - 0.7 * along, section=SHS100))
    frame = derive_frame(model)
    line = bar_named(model, frame, "D").line
    assert np.allclose([line.start, line.end], [foot, head])
    assert len(frame.supports) == 2


@pytest.mark.parametrize("section", [round_bar(0.02), angle(0.06, 0.06, 0.006), SHS100])
def test_crossing_diagonals_are_not_joined(section):
    first = member("D1", (0, 0, 0), (6, 0, 3.8), section=section)
    model = goalpost(first, member("D2", (6, 0, 0), (0, 0, 3.8), section=section))
    pairs = joined(model, derive_frame(model))
    assert ("D1", "D2") not in pairs
    assert {("C1", "D1"), ("C2", "D1"), ("C1", "D2"), ("C2", "D2")} <= pairs


def test_a_brace_that_passes_a_rail_is_not_joined_to_it():
    rail = member("W", (0, 0.15, 2), (6, 0.15, 2), section=SHS100)
    model = goalpost(rail, member("D", (0, 0.04, 0), (6, 0.04, 3.8), section=SHS100))
    pairs = joined(model, derive_frame(model))
    assert ("C1", "W") in pairs
    assert ("D", "W") not in pairs


def test_concrete_beams_that_pass_through_each_other_are_joined():
    section = rectangle(0.6, 0.3)
    pieces = storeys(1, 1, 1, column=rectangle(0.4, 0.4), beam=section, material=CONCRETE)
    crossing = [("X", (0, 3, 3.2), (6, 3, 3.2)), ("Y", (3, 0, 3.2), (3, 6, 3.2))]
    model = building(*pieces, *(member(*beam, section=section, material=CONCRETE) for beam in crossing))
    assert ("X", "Y") in joined(model, derive_frame(model))


def test_columns_are_spliced_across_a_slab_but_not_across_air():
    columns = [member("C1", (0, 0, 0), (0, 0, 3)), member("C2", (0, 0, 3.3), (0, 0, 6))]
    model = building(*columns, slab("S", (-3, -3), (3, 3), 3.3, 0.3))
    frame = derive_frame(model)
    assert joined(model, frame) == {("C1", "C2")}
    assert len(frame.supports) == 1
    model = building(*columns)
    assert reported(model, derive_frame(model), "unsupported") == {"C2"}


def test_a_bent_member_is_continuous_and_has_no_joint_with_itself():
    columns = [member("C1", (0, 0, 0), (0, 0, 4)), member("C2", (10, 0, 0), (10, 0, 4))]
    model = building(*columns, member("R", (0, 0, 4), (3, 0, 5), (7, 0, 5), (10, 0, 4)))
    frame = derive_frame(model)
    assert (len(frame.bars), len(frame.nodes)) == (5, 6)
    assert len([joint for joint in frame.joints if joint.support is None]) == 2


def test_a_duplicate_is_left_out_and_reported():
    heavier = i_section(0.4, 0.2, 0.01, 0.02)
    model = goalpost(member("twin", (6, 0, 3.8), (0, 0, 3.8), section=heavier))
    frame = derive_frame(model)
    assert analysed(model, frame) == {"C1", "C2", "B"}
    assert reported(model, frame, "duplicate") == {"B", "twin"}
    assert [element for element, _ in frame.ignored] == [3]
    assert not errors(frame)


def test_a_steel_column_cased_in_concrete_is_no_duplicate():
    casing = member("casing", (0, 0, 0), (0, 0, 4), section=rectangle(0.4, 0.4), material=CONCRETE)
    assert not derive_frame(goalpost(casing)).ignored


def test_an_empty_building_gives_an_empty_frame():
    assert derive_frame(building()).bars == ()


def test_purlins_beside_the_ridge_do_not_pull_its_node_aside():
    purlins = [member(f"Q{x}", (x, 0, 7.63), (x, 4.6, 7.63), section=IPE200) for x in (5.36, 5.64)]
    model = building(*purlins, *portal_hall(2))
    frame = derive_frame(model)
    assert np.allclose(frame.nodes[bar_named(model, frame, "R0a").attachments[-1].node], [5.5, 0, 7.4])


def test_a_ledger_follows_its_beam_without_making_it_composite():
    model = goalpost(member("L", (0.1, 0.1, 3.8), (5.9, 0.1, 3.8), section=angle(0.08, 0.08, 0.008)))
    attachments = bar_named(model, derive_frame(model), "L").attachments
    assert len(attachments) == 4
    assert [attachment.springs[0] for attachment in attachments[1:3]] == [0, 0]


def test_a_purlin_that_stands_higher_than_a_cleat_is_joined_only_through_its_stools():
    purlin = member("P", (3, -0.1, 3.8), (3, 6.1, 3.8), section=IPE200)
    model = building(*storeys(1, 1, 1), purlin)
    assert reported(model, derive_frame(model), "unsupported") == {"P"}
    stools = [fitting(f"stool{y}", (2.94, y - 0.05, 3.5), (2.95, y + 0.05, 3.8)) for y in (0, 6)]
    model = building(*storeys(1, 1, 1), purlin, *stools)
    assert {("BX1.0.0", "P"), ("BX1.0.1", "P")} <= joined(model, derive_frame(model))


def test_a_beam_that_runs_through_a_column_of_its_own_section_is_joined_to_it():
    columns = [member(f"C{x}", (x, 0, 0), (x, 0, 8), section=IPE200) for x in (0, 6, 12)]
    model = building(*columns, member("B", (0, 0, 4), (12, 0, 4), section=IPE200))
    assert ("B", "C6") in joined(model, derive_frame(model))
