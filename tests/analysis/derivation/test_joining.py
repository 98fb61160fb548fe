"""Joins through chains of parts, across gaps, and by the project file."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.derivation import ContactRule, FrameSettings, SupportRule, derive_frame
from analysis.model.notes import Assumption
from analysis.sections import i_section, rectangle, round_bar
from tests.support.buildings import (
    CONCRETE,
    HEB200,
    IPE200,
    SHS100,
    building,
    fitting,
    member,
    named,
    slab,
    storeys,
    wall,
)
from tests.support.derived import analysed, bar_named, errors, joined, names, reported


def derived(*pieces, contacts=()):
    model = building(*pieces)
    rules = tuple(ContactRule(named(model, own), named(model, to), together) for own, to, together in contacts)
    return model, derive_frame(model, FrameSettings(contacts=rules))


def assumed(model, frame):
    """The names in the assumptions about gaps."""
    notes = (note for note in frame.notes if isinstance(note, Assumption) and "[[contact]]" in note.override)
    return names(model, (element for note in notes for element in note.elements))


def column(name, x, y=0, top=3.0, bottom=0.0):
    return member(name, (x, y, bottom), (x, y, top), section=HEB200)


def portal(y=0, level=3.0):
    """Its girder's top is 0.2 m above the level."""
    return column(f"A{y}", 0, y, level), column(f"B{y}", 6, y, level), member(f"G{y}", (0, y, level), (6, y, level))


def purlin(gap, start=-0.1, end=12.1, name="P"):
    return member(name, (3, start, 3.3 + gap), (3, end, 3.3 + gap), section=IPE200)


HALL = (*portal(0), *portal(6), *portal(12))


def stool(y, *levels):
    return [fitting(f"F{y}{low}", (2.9, y - 0.1, low), (3.1, y + 0.1, high)) for low, high in levels]


@pytest.mark.parametrize(("clear", "chained"), [(0.0, True), (0.014, True), (0.017, False)])
def test_a_chain_of_parts_joins_what_no_single_part_does(clear, chained):
    parts = [part for y in (0, 6, 12) for part in stool(y, (3.2, 3.25), (3.25, 3.4), (3.4 + clear, 3.45), (3.45, 3.5))]
    model, frame = derived(*HALL, purlin(0.3), *parts)
    assert ({("G0", "P"), ("G6", "P"), ("G12", "P")} <= joined(model, frame)) == chained
    assert not assumed(model, frame)


def test_a_chain_that_leads_far_from_the_joint_joins_nothing():
    lower = [fitting(f"L{i}", (2.9, i - 0.1, 3.2), (3.1, i + 0.9, 3.22)) for i in range(3)]
    riser = fitting("R", (2.9, 2.8, 3.22), (3.1, 2.9, 3.5))
    assert ("G0", "P") not in joined(*derived(*HALL, purlin(0.3), *lower, riser))


@pytest.mark.parametrize(("gap", "spliced"), [(0.05, True), (0.148, True), (0.154, False)])
def test_ends_that_face_each_other_are_spliced(gap, spliced):
    halves = member("L", (0, 0, 3), (6 - gap, 0, 3)), member("R", (6, 0, 3), (12, 0, 3))
    model, frame = derived(column("A", 0), column("B", 12), *halves)
    assert assumed(model, frame) == ({"L", "R"} if spliced else set())
    assert bool(errors(frame)) != spliced


def test_cantilevers_stay_apart_at_a_movement_joint():
    halves = member("L", (0, 0, 3.2), (7.95, 0, 3.2)), member("R", (8, 0, 3.2), (16, 0, 3.2))
    assert ("L", "R") not in joined(*derived(*(column(f"C{x}", x) for x in (0, 6, 10, 16)), *halves))


@pytest.mark.parametrize("gap", [0.05, 0.15])
def test_a_purlin_on_cleats_rests_on_each_girder(gap):
    model, frame = derived(*HALL, purlin(gap))
    assert [attachment.at for attachment in bar_named(model, frame, "P").attachments] == pytest.approx([0, 6, 12])
    assert assumed(model, frame) == {"P", "G0", "G6", "G12"}
    assert not errors(frame)


def test_single_spans_on_cleats_are_not_spliced():
    model, frame = derived(*HALL, purlin(0.08, 0, 5.97, "P1"), purlin(0.08, 6.03, 12, "P2"))
    assert {("G6", "P1"), ("G6", "P2")} <= joined(model, frame)
    assert "splice" not in {joint.rule.name for joint in frame.joints}


@pytest.mark.parametrize(("span", "needed"), [(7.9, False), (8.1, True)])
def test_a_beam_that_can_span_is_not_joined_to_what_it_passes(span, needed):
    model, frame = derived(*portal(0), *portal(4, level=2.92), *portal(span), purlin(0.0, 0, span))
    assert (("G4", "P") in joined(model, frame)) == needed


def test_one_cleat_holds_no_cantilever():
    model, frame = derived(*portal(), purlin(0.08, 0, 2))
    assert reported(model, frame, "unsupported", "error") == {"P"}


def test_a_purlin_is_not_set_on_the_bracing_under_it():
    brace = member("D", (0, 0, 3.15), (6, 6, 3.15), section=SHS100)
    assert ("D", "P") not in joined(*derived(*HALL, brace, purlin(0.08)))


def test_rails_stand_off_their_columns_and_a_runway_hangs_from_its_girders():
    rail = member("W", (-0.23, 0, 1.5), (-0.23, 12, 1.5), section=IPE200)
    model, frame = derived(*HALL, rail, purlin(-0.7))
    assert {("A0", "W"), ("A6", "W"), ("A12", "W"), ("G0", "P"), ("G6", "P")} <= joined(model, frame)


def test_a_rod_that_passes_beside_its_column_is_fixed_to_it():
    rod = member("D", (0, 0.19, 0.1), (6, 0.19, 2.9), section=round_bar(0.02))
    assert {("A0", "D"), ("B0", "D")} <= joined(*derived(*portal(), rod))


def offset_frame(head, base=0.0):
    """Three cast storeys whose columns stop `head` under the soffits, and start `base` above the beams' axes."""
    pieces = storeys(2, 1, 3, column=rectangle(0.4, 0.4), beam=rectangle(0.5, 0.3), material=CONCRETE, cut_back=0.2)
    for name, ifc_class, piece in pieces:
        line = piece.segments[0]
        if ifc_class == "IfcColumn":
            start = line.start + np.array([0, 0, base - 0.25]) * (line.start[2] > 0)
            line = replace(line, start=start, end=line.end - (0, 0, 0.5 + head))
        yield name, ifc_class, replace(piece, segments=(line,))


@pytest.mark.parametrize(("head", "base"), [(0.25, 0.0), (0.25, 0.5), (0.49, 0.25)])
@pytest.mark.parametrize("stated", [False, True])
def test_columns_that_stop_at_their_end_offsets_give_the_frame_of_whole_ones(head, base, stated):
    model = building(*offset_frame(head, base))
    frame = derive_frame(model, FrameSettings(supports=(SupportRule(named(model, "C")),) if stated else ()))
    assert joined(model, frame) == joined(*derived(*offset_frame(-0.25)))
    assert len(frame.supports) == 6
    assert sorted(set(frame.nodes[:, 2].round(3))) == [0, 3.25, 6.75, 10.25]


def test_a_column_that_stops_more_than_a_depth_short_carries_nothing():
    assert analysed(*derived(*offset_frame(0.51))) == {f"C1.{i}.{j}" for i in range(3) for j in range(2)}


@pytest.mark.parametrize("gap", [0.0, 0.1])
@pytest.mark.parametrize(("start", "end"), [(0, 6), (1, 5), (2, 3.5)])
def test_a_beam_on_an_equal_one_bears_on_it_and_slides(gap, start, end):
    model, frame = derived(*portal(), member("U", (start, 0, 3.4 + gap), (end, 0, 3.4 + gap)))
    attachments = bar_named(model, frame, "U").attachments
    assert len(attachments) >= 3
    assert [attachment.springs[0] > 0 for attachment in attachments[:-1]] == [True] + [False] * (len(attachments) - 2)
    assert not errors(frame)


@pytest.mark.parametrize(("short", "reached"), [(0.9, True), (2.9, True), (3.1, False)])
def test_the_project_file_joins_a_beam_that_stops_short(short, reached):
    beam = member("G", (0, 0, 3), (8.9 - short, 0, 3))
    model, frame = derived(column("C1", 0), column("C2", 9), beam, contacts=[("G", "C2", True)])
    assert (("C2", "G") in joined(model, frame)) == reached
    assert bool(reported(model, frame, "unused-rule")) != reached
    if reached:
        assert bar_named(model, frame, "G").line.length == pytest.approx(9)


def test_joining_whole_classes_leaves_the_members_that_have_their_carriers():
    joist = member("GJ", (1, 0, 3), (1, 6, 3), section=IPE200)
    short = member("GS", (0, 0, 3), (0, 5, 3))
    pairs = joined(*derived(*portal(), *portal(6), joist, short, contacts=[("G", "A", True)]))
    assert ("A6", "GS") in pairs
    assert not {("A0", "GJ"), ("A6", "GJ")} & pairs


def test_a_stated_join_is_no_assumption():
    model, frame = derived(*HALL, purlin(0.08), contacts=[("G", "P", True)])
    assert "P" in analysed(model, frame)
    assert not assumed(model, frame)


def test_the_project_file_parts_what_touches_and_the_later_table_wins():
    pairs = joined(*derived(*HALL, purlin(0.0), contacts=[("P", "G", False), ("G0", "P", True), ("P", "G12", True)]))
    assert {pair for pair in pairs if "P" in pair} == {("G0", "P"), ("G12", "P")}


def test_parted_members_do_not_meet_through_a_third():
    model, frame = derived(*storeys(1, 1, 1), contacts=[("BX1.0.0", "C1.0.0", False)])
    assert ("BX1.0.0", "C1.0.0") not in joined(model, frame)
    assert ("BY1.0.0", "C1.0.0") in joined(model, frame)


def test_the_project_file_parts_a_beam_from_a_wall():
    pieces = *portal(), wall("W", (3, -2), (3, 2), 0, 2.8)
    assert [len(derived(*pieces, contacts=rules)[1].supports) for rules in ([], [("G", "W", False)])] == [3, 2]


def carriers(model, frame):
    return [names(model, (frame.bars[bar].element for bar in bearing.bars)) for bearing in frame.bearings]


@pytest.mark.parametrize(("gap", "borne"), [(0.075, True), (0.15, True), (0.155, False)])
def test_a_slab_bears_on_its_beams_through_a_deck_that_is_not_modelled(gap, borne):
    model, frame = derived(*portal(0), *portal(6), slab("S", (0, 0), (6, 6), 3.4 + gap))
    assert carriers(model, frame) == [{"G0", "G6"} if borne else set()]
    assert assumed(model, frame) == ({"S", "G0", "G6"} if borne else set())


@pytest.mark.parametrize(("gap", "together"), [(0.1, False), (0.3, True)])
def test_the_project_file_decides_whether_a_slab_bears_across_a_gap(gap, together):
    pieces = *portal(0), *portal(6), slab("S", (0, 0), (6, 6), 3.4 + gap)
    model, frame = derived(*pieces, contacts=[("S", "G", together)])
    assert carriers(model, frame) == [{"G0", "G6"} if together else set()]
    assert not assumed(model, frame) | reported(model, frame, "unused-rule")


def test_a_slab_on_its_beams_does_not_load_another_that_runs_below_it():
    pieces = *portal(0), *portal(6), *portal(3, level=2.9), slab("S", (0, 0), (6, 6), 3.4)
    assert carriers(*derived(*pieces)) == [{"G0", "G6"}]


@pytest.mark.parametrize(("gap", "supports"), [(0.15, 2), (0.21, 0)])
def test_a_beam_bears_on_its_walls_through_padstones_that_are_not_modelled(gap, supports):
    walls = (wall(f"W{x}", (x, -2), (x, 2), 0, 2.8 - gap) for x in (0, 6))
    model, frame = derived(*walls, member("G", (0, 0, 3), (6, 0, 3)))
    assert len(frame.supports) == supports
    assert assumed(model, frame) == ({"G", "W0", "W6"} if supports else set())


@pytest.mark.parametrize("top", [3.95, 2.49], ids=["on top", "on the bottom flange"])
def test_floor_units_bear_on_beams_that_are_deeper_than_they_are_wide(top):
    deep = i_section(1.5, 0.4, 0.012, 0.04)
    columns = (column(f"C{x}{y}", x, y) for x in (0, 6) for y in (0, 6))
    beams = (member(f"G{y}", (0, y, 3), (6, y, 3), section=deep) for y in (0, 6))
    units = (slab(f"S{i}", (1.2 * i, 0.05), (1.2 * i + 1.2, 5.95), top) for i in range(5))
    assert carriers(*derived(*columns, *beams, *units)) == [{"G0", "G6"}] * 5


def test_beams_that_are_cut_back_join_the_columns_above_and_below_their_end_offsets():
    lower = column("A", 0, top=2.6), column("B", 6, top=2.6)
    upper = column("C", 0, top=6, bottom=3), column("D", 6, top=6, bottom=3)
    model, frame = derived(*lower, *upper, member("G", (0.15, 0, 3), (5.85, 0, 3)), member("H", (0, 0, 6), (6, 0, 6)))
    assert {("A", "C"), ("B", "D")} <= joined(model, frame)
    assert not errors(frame)


def test_steep_rafters_reach_columns_that_stop_at_their_end_offsets():
    rafters = member("R1", (0, 0, 3.5), (5, 0, 6)), member("R2", (10, 0, 3.5), (5, 0, 6))
    model, frame = derived(column("A", 0), column("B", 10), *rafters)
    assert joined(model, frame) == {("A", "R1"), ("B", "R2"), ("R1", "R2")}


def test_a_ledger_is_anchored_to_its_wall_but_a_beam_on_columns_is_not():
    joists = [member(f"J{x}", (x, 0, 3.1), (x, 4, 3.1), section=IPE200) for x in (1, 3, 5)]
    pieces = *portal(), *joists, wall("W", (0, 4.2), (6, 4.2), 0, 5), member("L", (0, 4, 3), (6, 4, 3))
    model, frame = derived(*pieces)
    assert (assumed(model, frame), errors(frame)) == ({"L", "W"}, [])
    assert {support.source for support in frame.supports} == {"assumed", "wall"}
    for more, contacts in (([column("C", 0, 4), column("D", 6, 4)], []), ([], [("L", "W", False)])):
        assert {support.source for support in derived(*pieces, *more, contacts=contacts)[1].supports} == {"assumed"}
