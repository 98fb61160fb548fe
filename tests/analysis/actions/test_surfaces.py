from dataclasses import replace

import numpy as np
import pytest
import shapely

from analysis.model.notes import Assumption, Finding, InputError, Unverified
from analysis.sections import rectangle, rhs
from tests.support.actions import Loaded, hall, moved
from tests.support.buildings import IPE200, SHS100, member, slab, storeys, wall

WEIGHT = '[loads]\ngenerate = ["self-weight"]\n'
FINISHES = '[loads]\ngenerate = ["finishes"]\nroof_kN_m2 = 1\nfloor_kN_m2 = 2\ndeck_kN_m2 = 0\n'
IMPOSED = '[loads]\ngenerate = ["imposed"]\n'
BAY = storeys(nx=1, ny=1, floors=1)
SLAB = slab("S", (0, 0), (6, 6), 3.7)


def extra(pieces, rests, *prefixes):
    """The weight that the panels add to the members so named."""
    members = [piece for piece in pieces if piece[1] in ("IfcBeam", "IfcColumn")]
    return Loaded(pieces, WEIGHT, rests).down("self-weight", *prefixes) - Loaded(members, WEIGHT).down(
        "self-weight", *prefixes
    )


def test_a_slab_loads_its_four_beams_alike():
    assert [extra([*BAY, SLAB], {"S": ["B"]}, name) for name in ("BX1.0.0", "BY1.1.0")] == pytest.approx([45, 45])


def test_floor_units_span_one_way_and_the_joints_between_them_take_imposed_load():
    units = [slab(f"S{k}", (0.1, 1.2 * k), (5.9, 1.2 * k + 1.19), 3.7, span=np.array([1.0, 0, 0])) for k in range(5)]
    rests = {f"S{k}": ["B"] for k in range(5)}
    assert extra([*BAY, *units], rests, "BX") == pytest.approx(0, abs=1e-9)
    assert Loaded([*BAY, *units], FINISHES, rests).down("finishes", "BY") == pytest.approx(5.8 * 5.99)


def test_a_flat_slab_loads_each_column_with_its_own_area():
    columns = [piece for piece in storeys(nx=2, ny=2, floors=1) if piece[1] == "IfcColumn"]
    pieces = [*columns, slab("S", (0, 0), (12, 12), 3.7)]
    assert [extra(pieces, {"S": ["C"]}, f"C1.{k}") for k in ("0.0", "1.0", "1.1")] == pytest.approx([45, 90, 180])


def test_what_rests_on_a_wall_on_the_ground_is_not_in_the_cases():
    pieces = [*BAY, SLAB, wall("W", (6, 0), (6, 6), 0, 3.5)]
    assert extra(pieces, {"S": ["BY1.0", "W"], "W": ["ground"]}) == pytest.approx(90)


def test_a_wall_passes_its_weight_and_a_slab_to_the_beam_under_it():
    upper = [wall("W1", (0, 0), (0, 6), 3.5, 6.5), wall("W2", (6, 0), (6, 6), 3.5, 6.5), slab("S", (0, 0), (6, 6), 6.7)]
    rests = {"S": ["W"], "W1": ["BY1.0"], "W2": ["BY1.1"]}
    assert extra([*BAY, *upper], rests, "BY1.0") == pytest.approx(90 + 90)
    assert Loaded([*BAY, *upper], FINISHES, rests).down("finishes", "BY1.0") >= 18


def test_a_partition_loads_the_beams_through_the_slab():
    pieces = [*BAY, slab("S", (0, 0), (6, 6), 3.7, span=np.array([1.0, 0, 0])), wall("W", (1.5, 0), (1.5, 6), 3.7, 5.7)]
    assert [extra(pieces, {"S": ["B"], "W": ["S"]}, f"BY1.{k}") for k in (0, 1)] == pytest.approx([90 + 45, 90 + 15])


def test_a_wall_that_runs_past_the_floors_loads_each_of_them():
    slabs = [slab(f"S{k}", (0, 0), (6, 6), 3.5 * k) for k in (1, 2, 3)]
    pieces = [*storeys(nx=1, ny=1, floors=3), *slabs, wall("W", (0, 0), (0, 6), 3.5, 10.5)]
    rests = {"W": ["BY1.0"]} | {f"S{k}": [f"BX{k}", f"BY{k}", "W"] for k in (1, 2, 3)}
    assert [extra(pieces, rests, f"BY{k}.0") for k in (1, 2, 3)] == pytest.approx([45 + 105, 45 + 105, 45])


def test_a_screed_weighs_on_its_slab_and_is_no_second_floor():
    pieces, rests = [*BAY, SLAB, slab("topping", (0, 0), (6, 6), 3.8, 0.1)], {"S": ["B"], "topping": ["S"]}
    assert extra(pieces, rests) == pytest.approx(180 + 90)
    assert Loaded(pieces, FINISHES, rests).down("finishes") == pytest.approx(36)


def test_a_slab_out_of_reach_is_a_finding_and_unverified():
    loaded = Loaded([*BAY, slab("S", (0, 0), (20, 6), 3.7)], WEIGHT, {"S": ["B"]})
    assert [note.kind for note in loaded.notes(Finding)] == ["load-not-carried"]
    assert any(loaded.model.elements[e].name == "BY1.1.0" for e in loaded.notes(Unverified)[0].elements)


def test_a_bare_frame_has_a_roof_on_top_and_floors_below():
    loaded = Loaded(storeys(nx=2, ny=1, floors=3), FINISHES)
    assert [loaded.down("finishes", f"BX{k}", f"BY{k}") for k in (1, 2, 3)] == pytest.approx([144, 144, 72])


def test_the_uncovered_part_of_a_floor_is_a_roof():
    pieces = [p for p in storeys(nx=2, ny=1) if not p[0].startswith(("C2.2", "BX2.1", "BY2.2"))]
    assert Loaded(pieces, FINISHES).down("finishes") == pytest.approx(36 * (1 + 1 + 2))


def test_sheeting_loads_the_purlins_on_their_top_and_nothing_else():
    loaded = Loaded(hall(), FINISHES)
    area = 2 * np.hypot(5.5, 2.8) * 13.8
    assert loaded.down("finishes", "P") == pytest.approx(area) == pytest.approx(loaded.down("finishes"))
    assert loaded.cases["finishes"].lines.height == pytest.approx(IPE200.h / 2)


def test_without_purlins_sheeting_spans_between_the_rafters():
    loaded = Loaded(hall(purlins=0), FINISHES)
    assert loaded.down("finishes", "R1") == pytest.approx(2 * np.hypot(5.5, 2.8) * 4.6)


def test_a_ring_of_eaves_beams_makes_no_floor():
    ring = [(0, 0, 4.6), (11, 0, 4.6), (11, 13.8, 4.6), (0, 13.8, 4.6), (0, 0, 4.6)]
    assert Loaded([*hall(), member("B", *ring)], IMPOSED).cases.keys() == {"imposed H"}


def test_beams_that_only_the_sheeting_joins_carry_a_roof():
    pieces = [member(f"C{x}{y}", (x, y, 0), (x, y, 6 + y / 10)) for x in (0, 8) for y in (0, 5)]
    pieces += [member(f"B{y}", (0, y, 6 + y / 10), (8, y, 6 + y / 10)) for y in (0, 5)]
    assert Loaded(pieces, FINISHES).down("finishes", "B0") == pytest.approx(4 * np.hypot(5, 0.5))


def test_no_roof_spans_between_two_buildings():
    other = moved(hall(purlins=0), shift=(0, 22, 0))
    alone = Loaded(hall(purlins=0), FINISHES).down("finishes")
    assert Loaded([*hall(purlins=0), *other], FINISHES).down("finishes") == pytest.approx(2 * alone)


@pytest.mark.parametrize("section", [SHS100, rhs(0.12, 0.06, 0.004), rectangle(0.1, 0.1)])
def test_slender_struts_take_no_roof_and_are_listed(section):
    pieces = [p for p in BAY if not p[0].startswith("BY")]
    pieces += [member(f"BY{x}", (x, 0, 3.3), (x, 6, 3.3), section=section) for x in (0, 6)]
    loaded = Loaded(pieces, FINISHES)
    assert loaded.down("finishes", "BX") == pytest.approx(36)
    assert any("struts" in note.message and len(note.elements) == 2 for note in loaded.notes(Assumption))


@pytest.mark.parametrize(("span", "is_strut"), [(3.9, False), (4.1, True)])
def test_a_shallow_tube_is_a_strut_from_forty_times_its_depth(span, is_strut):
    pieces = [member(f"C{x}{y}", (x, y, 0), (x, y, 3.3)) for x in (0, 4) for y in (0, span)]
    pieces += [member(f"BX{y}", (0, y, 3.3), (4, y, 3.3)) for y in (0, span)]
    pieces += [member(f"BY{x}", (x, 0, 3.3), (x, span, 3.3), section=SHS100) for x in (0, 4)]
    assert (Loaded(pieces, FINISHES).down("finishes", "BY") == 0) == is_strut


def test_imposed_loads_follow_the_storey_and_the_category():
    loaded = Loaded(storeys(floors=3), IMPOSED + '[[surface]]\nlevel_m = 3.5\ncategory = "E"')
    assert {name: loaded.down(name) / 72 for name in loaded.cases} == pytest.approx(
        {"imposed B": 2.5, "imposed E": 7.5, "imposed H": 0.4}
    )


def test_a_storey_is_picked_by_its_name():
    model = storeys(floors=3)
    project = IMPOSED + '[[surface]]\nstorey = "second"\nimposed_kN_m2 = 4'
    assert Loaded(model, project, storeys=(("First", 3.6), ("Second", 7.1))).down("imposed B") == pytest.approx(
        72 * 6.5
    )
    with pytest.raises(InputError, match=r'no storey "second"\. The storeys are "First"'):
        Loaded(model, project, storeys=(("First", 3.6),))


def test_only_continuous_beams_get_alternate_and_adjacent_spans():
    assert not any("pattern" in name for name in Loaded(storeys(nx=3), IMPOSED).cases)
    pieces = [p for p in storeys(nx=3) if not p[0].startswith("BX1")]
    pieces += [member(f"BX1.{y}", *((x, y, 3.3) for x in (0, 6, 12, 18))) for y in (0, 6)]
    loaded = Loaded(pieces, IMPOSED, rigid=True)
    assert sorted(loaded.down(f"imposed B, pattern {k}") for k in range(1, 6)) == pytest.approx(
        [90, 180, 180, 180, 180]
    )
    assert not any({"imposed B", "imposed B, pattern 1"} <= each.keys() for each in loaded.factors("ULS"))


def test_the_project_removes_turns_and_reclasses_surfaces():
    frame = storeys(nx=1)
    assert Loaded(frame, FINISHES + "[[surface]]\nlevel_m = 3.5\nremove = true").down("finishes") == pytest.approx(36)
    assert Loaded(frame, FINISHES + '[[surface]]\nselect = "BX2"\nkind = "floor"').down("finishes") == pytest.approx(
        144
    )
    assert Loaded(frame, FINISHES + '[[surface]]\nselect = "B"\nspan = [1, 0]').down("finishes", "BX") == 0


def test_a_surface_of_the_project_replaces_the_one_found_there():
    added = "[[surface]]\ncorners_m = [[-1, 0, 3.5], [3, 0, 3.5], [3, 6, 3.5], [-1, 6, 3.5]]\nfinishes_kN_m2 = 3"
    assert Loaded(BAY, FINISHES + added).down("finishes") == pytest.approx(24 * 3 + 18)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("level_m = 20", "selects no roof or floor. They lie at 3.5 m"),
        ("corners_m = [[0, 0, 9], [6, 0, 9], [6, 6, 9]]", "no beam lies within"),
        ("corners_m = [[0, 0, 3.5], [6, 6, 3.5], [6, 0, 3.5], [0, 5, 3.5]]", "no simple area"),
        ("corners_m = [[0, 0, 3.5], [6, 0, 3.5], [6, 6, 6], [0, 6, 3.5]]", "one plane"),
        ('corners_m = [[0, 0, 3.5], [6, 0, 3.5], [6, 6, 3.5]]\nkind = "wall"', "do not slope like"),
    ],
)
def test_a_surface_that_makes_no_sense_is_refused(table, message):
    with pytest.raises(InputError, match=rf"\[\[surface\]\] 1: .*{message}"):
        Loaded(BAY, FINISHES + "[[surface]]\n" + table)


AREA = '[loads]\ngenerate = []\n[[load]]\ncase = "Q"\naction = "B"\narea_kN_m2 = [0, 0, -2]\n'


def test_an_area_load_lies_on_a_slab_on_members_or_within_corners():
    assert Loaded([*BAY, SLAB], AREA + 'select = "S"', {"S": ["B"]}).down("Q") == pytest.approx(72)
    assert Loaded(BAY, AREA + 'select = "B"').down("Q") == pytest.approx(72)
    patch = Loaded(BAY, AREA + "corners_m = [[1, 1, 3.5], [2, 1, 3.5], [2, 4, 3.5], [1, 4, 3.5]]")
    assert patch.total("Q") == pytest.approx([0, 0, -6, -6 * 2.5, 6 * 1.5, 0])
    with pytest.raises(InputError, match="lies on no roof"):
        Loaded(BAY, AREA + "corners_m = [[1, 1, 9], [2, 1, 9], [2, 4, 9]]")


def test_a_line_load_that_reaches_no_member_is_an_error():
    project = '[[load]]\naction = "B"\nselect = "S"\nline_kN_m = [0, 0, -1]'
    found = Loaded([*BAY, SLAB], project, {"S": ["B"]}).notes(Finding)
    assert [(note.kind, note.severity) for note in found] == [("load-not-applied", "error")]


def test_snow_with_no_roof_to_lie_on_holds_back_the_verdict():
    plane = [piece for piece in BAY if piece[0].endswith(".0") and not piece[0].startswith("BY")]
    assert [note.kind for note in Loaded(plane).notes(Finding)] == ["no-roof"]
    gaps = [
        Loaded(plane, project).notes(Unverified)
        for project in ("", "[site]\nsnow_kN_m2 = 2", AREA.replace("area_kN_m2", 'select = "B"\nline_kN_m'))
    ]
    assert [[len(gap.elements) for gap in each] for each in gaps] == [[0], [3], []]


@pytest.mark.parametrize("pieces", [hall(), storeys(nx=2, ny=1)], ids=["hall", "storeys"])
@pytest.mark.parametrize("turn", [30, 45, 117])
def test_moving_turning_and_reordering_change_no_load(pieces, turn):
    def sizes(loaded):
        forces = [loaded.total(name)[:3] for name in loaded.cases]
        return np.sort([(np.hypot(x, y), z) for x, y, z in forces], axis=0)

    far = Loaded(moved(pieces, turn, (2.5e7, 6.7e6, 12))[::-1])
    assert sizes(far) == pytest.approx(sizes(Loaded(pieces)), rel=1e-4, abs=1e-3)


def test_a_pitched_roof_on_a_slab_takes_the_snow_for_it():
    name, ifc_class, panel = slab("roof", (0, 0), (6, 6 / np.cos(0.5)), 4.0)
    axes = np.array([[1, 0, 0], [0, np.cos(0.5), np.sin(0.5)], [0, -np.sin(0.5), np.cos(0.5)]])
    pieces = [*BAY, SLAB, (name, ifc_class, replace(panel, kind="roof", axes=axes))]
    loaded = Loaded(pieces, FINISHES, {"S": ["B"], "roof": ["S"]})
    assert loaded.down("finishes") == pytest.approx(36 / np.cos(0.5) + 72)


def test_a_failure_of_the_geometry_library_leaves_every_member_unverified(monkeypatch):
    def broken(*_, **__):
        raise shapely.errors.GEOSException("side location conflict")

    monkeypatch.setattr(shapely, "polygonize", broken)
    loaded = Loaded(BAY)
    assert list(loaded.cases) == ["self-weight"]
    assert [len(gap.elements) for gap in loaded.notes(Unverified)] == [len(BAY)]


def test_a_strut_under_the_purlins_takes_no_roof():
    strut = member("Pstrut", (5.5, 0, 7.1), (5.5, 13.8, 7.1), section=SHS100)
    assert Loaded([*hall(), strut], FINISHES).down("finishes", "Pstrut") == 0


def test_a_wall_on_a_slab_that_rests_on_nothing_is_reported():
    loaded = Loaded([*BAY, SLAB, wall("W", (1.5, 0), (1.5, 6), 3.7, 5.7)], WEIGHT, {"W": ["S"]})
    assert [(note.kind, note.elements) for note in loaded.notes(Finding)] == [("load-not-carried", (len(BAY) + 1,))]


@pytest.mark.parametrize("turn", [0, 20, 90, 133])
def test_a_hipped_roof_is_loaded_once_all_over(turn):
    ring = [(0, 0, 4), (15, 0, 4), (15, 10, 4), (0, 10, 4), (0, 0, 4)]
    pieces = [member("B", *ring), member("B", (5, 5, 6.5), (10, 5, 6.5))]
    for x, apex in ((0, 5), (5, 5), (10, 10), (15, 10)):
        pieces += [member("R", (x, y, 4), (apex, 5, 6.5)) for y in (0, 10)]
        pieces += [member("C", (x, y, 0), (x, y, 4)) for y in (0, 10)]
    assert Loaded(moved(pieces, turn), FINISHES).down("finishes") == pytest.approx(150 * np.hypot(1, 0.5), rel=1e-4)


def test_two_way_action_is_an_assumption_until_the_span_is_given():
    def said(project):
        return [note.elements for note in Loaded([*BAY, SLAB], project, {"S": ["B"]}).notes(Assumption)]

    assert [said(WEIGHT), said(WEIGHT + '[[surface]]\nselect = "S"\nspan = [1, 0]')] == [[(len(BAY),)], []]


def test_ground_beams_get_a_floor_from_the_lines_that_the_assumption_gives():
    pieces = [*BAY, member("Bground", (0, 0, 0.3), (6, 0, 0.3), (6, 6, 0.3), (0, 6, 0.3), (0, 0, 0.3))]
    [note] = [note for note in Loaded(pieces, FINISHES).notes(Assumption) if "close to the ground" in note.message]
    assert Loaded(pieces, FINISHES + note.override).down("finishes", "Bground") == pytest.approx(72)
