"""What is generated reaches the frame, goes straight to the ground, or is lost."""

import pytest

from analysis.derivation import derive_frame
from exporters.report import report_bytes
from samples.builder import Model
from tests.support.buildings import HEB200, building, member, storeys
from tests.support.concrete import force, studied
from tests.support.derived import reported
from tests.support.runs import check_of, named

FEET = '[[support]]\nselect = "IfcColumn"\nat = "foot"\ntype = "fixed"'
WEIGHT = '[loads]\ngenerate = ["self-weight"]'
NOTHING = "[loads]\ngenerate = []"
CONCRETE_KN_M3 = 25


def slab(model, name, x0, x1, y0, y1, top, thickness=0.2):
    corners = [(x, y, top - thickness / 2) for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))]
    model.plate(name, corners, thickness, "C30/37", "IfcSlab")


def wall(model, name, start, end, bottom, top, thickness=0.25):
    corners = [(*start, bottom), (*end, bottom), (*end, top), (*start, top)]
    model.plate(name, corners, thickness, "C30/37", "IfcWall")


def table(width=3.0, turn=0.0, floor=True):
    """Beams B0 and B1 of 6 m, `width` apart on four columns, under a 200 mm slab with its top at 3.2 m."""
    model = Model("Table", turn_deg=turn)
    for i, y in enumerate((0, width)):
        for x in (0, 6):
            model.member("IfcColumn", f"C{x}{i}", (x, y, 0), (x, y, 3), "HEB200")
        model.member("IfcBeam", f"B{i}", (0.1, y, 2.8), (5.9, y, 2.8), "IPE400")
    if floor:
        slab(model, "S", 0, 6, 0, width, 3.2)
    return model


def results_of(folder, model, *project):
    return studied(folder, model, *project)[1].results


def case_of(results, name):
    return next(case for case in results.load_cases if case.name == name)


def on_columns(results, case, prefix="C"):
    columns = {element.global_id for element in results.elements if element.name.startswith(prefix)}
    return sum(each.reactions_kN[case][2] for each in results.supports if columns & set(each.members))


def kinds(results):
    return {finding.kind for finding in results.findings}


def statuses(results):
    return {element.name: element.status for element in results.elements}


def test_a_ground_slab_and_what_stands_on_it_go_to_the_ground(tmp_path):
    model = table()
    slab(model, "G", -1, 7, -1, 4, 0, 0.1)
    wall(model, "W", (1, 1.5), (5, 1.5), 0, 2)
    study = studied(tmp_path, model, WEIGHT)[1]
    case = case_of(study.results, "self-weight")
    assert case.to_ground_kN == pytest.approx((0, 0, -CONCRETE_KN_M3 * (8 * 5 * 0.1 + 4 * 2 * 0.25)))
    assert case.lost_kN == (0, 0, 0)
    steel = (4 * 3 * 61.3 + 2 * 6 * 66.3) / 100
    assert case.applied_kN[2] == pytest.approx(-CONCRETE_KN_M3 * 6 * 3 * 0.2 - steel, rel=0.01)
    assert case.generated_kN[2] == pytest.approx(case.applied_kN[2] + case.to_ground_kN[2])
    assert sum(storey.applied_kN[2] for storey in case.storeys) == pytest.approx(case.applied_kN[2])
    assert "Nothing is lost." in report_bytes(study).decode()


def test_a_slab_in_the_air_is_lost_and_only_the_frame_under_it_is_in_doubt(tmp_path):
    model = table(floor=False)
    slab(model, "S", 0, 6, -1, 1, 5.2)
    study = studied(tmp_path, model, WEIGHT, FEET)[1]
    assert case_of(study.results, "self-weight").lost_kN == pytest.approx((0, 0, -CONCRETE_KN_M3 * 6 * 2 * 0.2))
    assert {name for name, status in statuses(study.results).items() if status != "pass"} == {"B0", "C00", "C60"}
    assert "The most that is lost is 60" in report_bytes(study).decode()


@pytest.mark.parametrize(("section", "kg_m", "status"), [("IPE200", 22.4, "pass"), ("HEB200", 61.3, "unverified")])
def test_a_loose_beam_on_a_floor_is_lost_and_casts_doubt_unless_it_is_slight(tmp_path, section, kg_m, status):
    model = table()
    model.member("IfcBeam", "loose", (1, 1.5, 3.3), (5, 1.5, 3.3), section)
    results = results_of(tmp_path, model, WEIGHT, FEET)
    assert case_of(results, "self-weight").lost_kN[2] == pytest.approx(-4 * kg_m / 100, rel=0.02)
    assert {named(results, name).status for name in ("B0", "C61")} == {status}


def test_boards_that_are_modelled_clear_of_their_beams_still_weigh_on_them(tmp_path):
    model = table(floor=False)
    slab(model, "S", 0, 6, 0, 3, 3.5, 0.02)
    results = results_of(tmp_path, model, WEIGHT, FEET)
    assert (case_of(results, "self-weight").lost_kN, results.verdict) == ((0, 0, 0), "pass")


def test_the_middle_of_a_slab_that_spans_too_far_is_lost_in_every_case(tmp_path):
    project = '[loads]\ngenerate = ["self-weight", "finishes"]\nroof_kN_m2 = 2'
    results = results_of(tmp_path, table(width=30), project, FEET)
    weight, finishes = case_of(results, "self-weight"), case_of(results, "finishes")
    assert finishes.generated_kN[2] == pytest.approx(-2 * 6 * 30)
    assert -2 * 6 * 22 <= finishes.lost_kN[2] <= -2 * 6 * 16
    assert weight.lost_kN[2] / 5 == pytest.approx(finishes.lost_kN[2] / 2)


def test_a_stated_load_on_a_slab_that_is_no_member_keeps_its_carriers_from_passing(tmp_path):
    results = results_of(tmp_path, table(), NOTHING, FEET, force("IfcSlab + IfcBeam", [0, 0, -10], at=0.5))
    assert (case_of(results, "F").applied_kN[2], case_of(results, "F").lost_kN[2]) == pytest.approx((-20, -10))
    assert set(statuses(results).values()) == {"unverified"}


def test_the_part_of_a_patch_beside_the_floor_is_lost(tmp_path):
    model = table()
    model.member("IfcBeam", "K", (0, 3.1, 2.8), (0, 5, 2.8), "IPE400")
    patch = "corners_m = [[-1, 0, 3.2], [6, 0, 3.2], [6, 5, 3.2], [-1, 5, 3.2]]"
    load = f'[[load]]\ncase = "q"\naction = "design"\narea_kN_m2 = [0, 0, -1]\n{patch}'
    results = results_of(tmp_path, model, NOTHING, FEET, load)
    assert (case_of(results, "q").applied_kN[2], case_of(results, "q").lost_kN[2]) == pytest.approx((-18, -17))
    assert {name for name, status in statuses(results).items() if status != "pass"} == {"K", "C01"}


def test_an_imposed_load_with_no_floor_to_lie_on_is_not_passed_over(tmp_path):
    project = '[loads]\ngenerate = ["self-weight", "imposed"]\ncategory = "E"\nimposed_kN_m2 = 5'
    results = results_of(tmp_path, table(), project, FEET)
    assert "load-not-applied" in kinds(results)
    assert set(statuses(results).values()) == {"unverified"}


@pytest.mark.parametrize(("y", "turn"), [(1.5, 0), (1.0, 35)])
def test_a_column_on_a_slab_loads_its_beams_whatever_the_rule_for_feet(tmp_path, y, turn):
    model = table(turn=turn)
    model.member("IfcColumn", "UP", (3, y, 3.2), (3, y, 6), "HEB200")
    results = results_of(tmp_path, model, NOTHING, FEET, force("IfcColumn, Name=UP", [0, 0, -450]))
    case = case_of(results, "F")
    assert on_columns(results, "F") == pytest.approx(450)
    assert on_columns(results, "F", "UP") == pytest.approx(0, abs=1e-3)
    assert (case.applied_kN[2], case.reactions_kN[2], case.lost_kN[2]) == pytest.approx((-450, 450, 0))
    first_row = on_columns(results, "F", ("C00", "C60"))
    assert first_row == pytest.approx(450 * (3 - y) / 3, rel=0.01)
    assert {"support-passed-over", "transfer"} <= kinds(results)
    moment = check_of(named(results, "B0"), "steel.section").values["M_y_Ed_kNm"]
    assert moment == pytest.approx(first_row * (6 / 4 - 0.5 / 8), rel=0.05)


def test_a_plinth_on_a_floor_is_no_foundation(tmp_path):
    model = table()
    model.pad("plinth", (3, 1.5, 3.5), 0.6, 0.3)
    model.member("IfcColumn", "UP", (3, 1.5, 3.5), (3, 1.5, 6), "HEB200")
    results = results_of(tmp_path, model, NOTHING, FEET, force("IfcColumn, Name=UP", [0, 0, -450]))
    assert on_columns(results, "F") == pytest.approx(450)


def test_a_push_on_a_column_that_stands_on_a_floor_reaches_the_ground(tmp_path):
    model = table()
    model.member("IfcColumn", "UP", (3, 1.5, 3.2), (3, 1.5, 5), "HEB200")
    results = results_of(tmp_path, model, NOTHING, FEET, force("IfcColumn, Name=UP", [5, 0, -10]))
    assert sum(each.reactions_kN["F"][0] for each in results.supports if each.at_m[2] < 1) == pytest.approx(
        -5, rel=0.02
    )
    assert results.verdict == "pass"


def test_a_push_that_stays_in_a_wall_on_the_frame_leaves_that_frame_unverified(tmp_path):
    model = table(floor=False)
    wall(model, "W", (0.2, 0), (5.8, 0), 3, 4)
    model.member("IfcColumn", "UP", (3, 0, 4), (3, 0, 6), "HEB200")
    results = results_of(tmp_path, model, NOTHING, FEET, force("IfcColumn, Name=UP", [5, 0, -10]))
    assert on_columns(results, "F") == pytest.approx(10)
    assert [named(results, name).status for name in ("B0", "C00", "B1")] == ["unverified", "unverified", "pass"]


def test_a_wall_bears_along_its_length_and_not_on_a_wall_that_crosses_under_its_end(tmp_path):
    bare = on_columns(results_of(tmp_path, table(), WEIGHT, FEET), "self-weight")
    model = table()
    wall(model, "below", (6.4, 0.5), (6.4, 2.5), 0, 3.2)
    wall(model, "W", (0, 1.5), (6.5, 1.5), 3.2, 9.2)
    results = results_of(tmp_path, model, WEIGHT, FEET)
    weight = CONCRETE_KN_M3 * 6.5 * 6 * 0.25
    assert weight / 2 < on_columns(results, "self-weight") - bare <= weight * 1.001
    assert case_of(results, "self-weight").lost_kN == (0, 0, 0)


@pytest.mark.parametrize(("gap", "lost"), [(0.5, 0), (1.5, -CONCRETE_KN_M3 * 4 * 2 * 0.25)])
def test_a_wall_that_misses_its_beam_bears_on_it_or_leaves_it_in_doubt(tmp_path, gap, lost):
    model = table(floor=False)
    wall(model, "W", (1, 0), (5, 0), 3 + gap, 5 + gap)
    results = results_of(tmp_path, model, WEIGHT, FEET)
    assert case_of(results, "self-weight").lost_kN[2] == pytest.approx(lost)
    assert named(results, "B0").status == ("unverified" if lost else "pass")


@pytest.mark.parametrize(("x", "foot", "supports"), [(3, 2.5, 4), (3, 1.5, 5), (9, 2.5, 5)])
def test_a_post_that_ends_overhead_amid_the_columns_gets_no_support(x, foot, supports):
    pieces = storeys(1, 1, 1, height=6)
    pieces += [member("over", (6, 0, 5.8), (9, 0, 5.8))] if x > 6 else []
    model = building(*pieces, member("P", (x, 0, foot), (x, 0, 5.8), section=HEB200))
    frame = derive_frame(model)
    assert len(frame.supports) == supports
    assert bool(reported(model, frame, "raised-foot")) == (supports == 5)
