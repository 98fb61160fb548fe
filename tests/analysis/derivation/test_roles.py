"""Roles, and the joints that follow from them."""

from dataclasses import replace
from itertools import pairwise

from analysis.derivation import FrameSettings, assign_roles, derive_frame
from analysis.model.frame import HELD, PINNED
from analysis.sections import rectangle, rhs, round_bar
from tests.support.buildings import CONCRETE, HEB200, IPE200, SHS100, Y, building, member, named, portal_hall, storeys
from tests.support.derived import bar_named, moment_springs


def roles(model, frame, *prefixes):
    return {bar.role for bar in frame.bars if bar.element in named(model, *prefixes)}


def warren_truss():
    web = rhs(0.06, 0.06, 0.004)
    zigzag = [(1.5 * i, 0, 5 - i % 2 * 1.2) for i in range(9)]
    return building(
        *(member(f"C{x}", (x, 0, 0), (x, 0, 4.95), section=HEB200) for x in (0, 12)),
        member("T", (0, 0, 5), (12, 0, 5), section=SHS100),
        member("L", (1.4, 0, 3.8), (10.6, 0, 3.8), section=SHS100),
        *(member(f"W{i}", a, b, section=web) for i, (a, b) in enumerate(pairwise(zigzag))),
    )


def test_the_roles_in_a_hall():
    rail = member("W", (-0.3, 0, 2), (-0.3, 9.2, 2), section=IPE200, up=(1, 0, 0))
    plan = member("V", (0, 0, 4.6), (5.5, 4.6, 7.4), section=SHS100)
    model = building(*portal_hall(), rail, plan)
    frame = derive_frame(model)
    expected = {"C": "column", "R": "rafter", "P": "purlin", "D": "brace", "V": "brace", "E": "brace", "W": "rail"}
    assert {prefix: roles(model, frame, prefix) for prefix in expected} == {k: {v} for k, v in expected.items()}


def test_a_truss_has_chords_and_web_members_hinged_in_its_plane_only():
    model = warren_truss()
    frame = derive_frame(model)
    assert (roles(model, frame, "T", "L"), roles(model, frame, "W")) == ({"chord"}, {"web"})
    assert {attachment.springs[4:] for attachment in bar_named(model, frame, "W3").attachments} == {(0, HELD)}
    assert len(frame.nodes) == 11


def test_roles_can_be_found_anew_for_any_frame():
    frame = derive_frame(warren_truss())
    blank = replace(frame, bars=tuple(replace(bar, role="beam") for bar in frame.bars))
    assert [bar.role for bar in assign_roles(blank).bars] == [bar.role for bar in frame.bars]


def test_a_skew_floor_beam_is_not_taken_for_a_brace():
    model = building(*storeys(1, 1, 1), member("S", (0, 3, 3.4), (3, 0, 3.4), section=IPE200))
    assert roles(model, derive_frame(model), "S") == {"beam"}


def test_rods_carry_tension_only_unless_the_project_says_otherwise():
    rods = [member(f"D{x}", (x, 0, 0), (6 - x, 0, 3.3), section=round_bar(0.02)) for x in (0, 6)]
    model = building(*storeys(1, 1, 1), *rods, member("S", (0, 6, 0), (6, 6, 3.3), section=SHS100))
    assert {bar.element for bar in derive_frame(model).bars if bar.tension_only} == named(model, "D")
    settings = FrameSettings(tension_only=dict.fromkeys(named(model, "D"), False))
    assert not any(bar.tension_only for bar in derive_frame(model, settings).bars)


def test_a_rod_between_the_feet_of_two_rafters_is_a_tie():
    model = building(*portal_hall(1), member("T", (0, 0, 4.6), (11, 0, 4.6), section=round_bar(0.03), up=Y))
    tie = bar_named(model, derive_frame(model), "T")
    assert (tie.role, tie.tension_only, tie.attachments[0].springs) == ("tie", True, PINNED)


def test_the_knees_and_the_ridge_of_a_portal_are_rigid_and_its_feet_pinned():
    model = building(*portal_hall())
    frame = derive_frame(model)
    assert set(moment_springs(model, frame, "R1a") + moment_springs(model, frame, "R1b")) == {HELD}
    assert set(moment_springs(model, frame, "P1a") + moment_springs(model, frame, "Da")) == {0}
    assert {support.springs for support in frame.supports} == {PINNED}


def test_cast_concrete_is_rigid_throughout():
    model = building(*storeys(column=rectangle(0.4, 0.4), beam=rectangle(0.6, 0.3), material=CONCRETE))
    assert {joint.kind for joint in derive_frame(model).joints} == {"rigid"}


def test_a_precast_beam_is_pinned_on_its_corbel_off_the_axis_of_a_mast_column():
    precast = replace(CONCRETE, precast=True)
    pieces = storeys(1, 1, 1, column=rectangle(0.4, 0.4), beam=rectangle(0.6, 0.3), material=precast, cut_back=0.22)
    model = building(*pieces)
    frame = derive_frame(model)
    assert moment_springs(model, frame, "BX1.0.0") == [0, 0]
    assert bar_named(model, frame, "BX1.0.0").line.start[0] == 0.22
    assert {support.springs[4] for support in frame.supports} == {HELD}


def test_a_cross_of_one_whole_diagonal_and_two_halves_is_all_braces():
    runs = [((0, 0, 0), (6, 0, 3.3)), ((6, 0, 0), (3.1, 0, 1.595)), ((2.9, 0, 1.705), (0, 0, 3.3))]
    model = building(*storeys(1, 1, 1), *(member(f"D{i}", *run, section=SHS100) for i, run in enumerate(runs)))
    frame = derive_frame(model)
    assert roles(model, frame, "D") == {"brace"}
    assert len(frame.nodes) == 9


def test_thin_tubes_are_beams_where_nothing_stiffer_could_carry_the_roof():
    model = building(*storeys(1, 1, 1, beam=SHS100), member("D", (0, 0, 0), (6, 0, 3.45), section=SHS100))
    assert roles(model, derive_frame(model), "B") == {"beam"}
