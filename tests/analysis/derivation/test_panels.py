"""Slabs, walls and footings."""

import numpy as np
import pytest

from analysis.derivation import derive_frame
from analysis.model.notes import Unverified
from analysis.sections import rectangle
from tests.support.buildings import CONCRETE, HEB200, IPE200, X, building, member, pad, slab, storeys, wall
from tests.support.derived import analysed, bar_named, names, reported


def carriers(model, frame, name):
    """The names of the beams, the columns and the panels under a panel."""
    bearing = next(b for b in frame.bearings if model.elements[model.panels[b.panel].element].name == name)
    return (
        names(model, (frame.bars[bar].element for bar in bearing.bars)),
        names(model, (frame.bars[bar].element for bar, _ in bearing.columns)),
        names(model, (model.panels[panel].element for panel in (*bearing.walls, *bearing.panels))),
    )


def test_a_slab_rests_on_the_beams_under_it_and_not_on_those_that_only_end_there():
    model = building(*storeys(2, 1, 1), slab("S", (0, 0), (6, 6), 3.7))
    assert carriers(model, derive_frame(model), "S") == ({"BX1.0.0", "BX1.0.1", "BY1.0.0", "BY1.1.0"}, set(), set())


def test_floor_units_side_by_side_are_one_diaphragm():
    units = [slab(f"S{i}", (0, 1.2 * i), (6, 1.2 * i + 1.19), 3.7, span=X) for i in range(5)]
    frame = derive_frame(building(*storeys(1, 1, 1), *units))
    assert [len(floor.nodes) for floor in frame.diaphragms] == [4]


def test_a_flat_slab_rests_on_the_columns_that_pass_through_it():
    columns = [member(f"C{x}{y}", (x, y, 0), (x, y, 6), section=HEB200) for x in (0, 6) for y in (0, 6)]
    model = building(*columns, slab("S", (-1, -1), (7, 7), 3.1))
    frame = derive_frame(model)
    assert [at for _, at in frame.bearings[0].columns] == pytest.approx([3.0] * 4)
    assert frame.nodes[list(frame.diaphragms[0].nodes), 2] == pytest.approx([3.0] * 4)


def test_a_ground_slab_passes_nothing_to_the_frame_and_adds_no_support():
    model = building(*storeys(1, 1, 1), slab("G", (-1, -1), (7, 7), 0.3))
    frame = derive_frame(model)
    assert frame.bearings[0].grounded
    assert (len(frame.supports), frame.diaphragms) == (4, ())


def test_columns_stand_on_their_pads_across_the_grout():
    pads = [pad(f"F{x}{y}", x, y, top=-0.08) for x in (0, 6) for y in (0, 6)]
    model = building(*storeys(1, 1, 1), *pads)
    frame = derive_frame(model)
    assert {support.source for support in frame.supports} == {"footing"}
    assert names(model, (support.on for support in frame.supports)) == {name for name, _, _ in pads}
    assert np.all(frame.nodes[[support.node for support in frame.supports], 2] == 0)


def test_a_beam_spans_between_the_walls_that_it_rests_on():
    walls = [wall(f"W{x}", (x, -2), (x, 2), 0, 3) for x in (0, 5)]
    model = building(member("B", (-0.1, 0, 3.1), (5.1, 0, 3.1), section=IPE200), *walls)
    frame = derive_frame(model)
    assert [support.source for support in frame.supports] == ["wall", "wall"]
    assert bar_named(model, frame, "B").line.length == pytest.approx(5, abs=0.07)


def test_a_partition_supports_nothing():
    walls = [wall(f"W{x}", (x, -2), (x, 2), 0, 3, load_bearing=False) for x in (0, 5)]
    assert not derive_frame(building(member("B", (0, 0, 3.1), (5, 0, 3.1), section=IPE200), *walls)).bars


def test_an_infill_wall_loads_the_beam_below_and_does_not_prop_the_beam_above():
    pieces = storeys(1, 1, 2, column=rectangle(0.4, 0.4), beam=rectangle(0.6, 0.3), material=CONCRETE)
    model = building(*pieces, wall("W", (0.2, 0), (5.8, 0), 3.5, 6.4))
    frame = derive_frame(model)
    assert carriers(model, frame, "W") == ({"BX1.0.0"}, set(), set())
    assert len(frame.supports) == 4


def test_a_post_on_a_suspended_slab_sways_with_it():
    post = member("P", (3, 3, 3.7), (3, 3, 6), section=HEB200)
    model = building(*storeys(1, 1, 1), slab("S", (0, 0), (6, 6), 3.7), post)
    frame = derive_frame(model)
    assert "P" in analysed(model, frame)
    assert bar_named(model, frame, "P").attachments[0].node in frame.diaphragms[0].nodes


def test_a_slab_in_the_air_is_reported():
    model = building(*storeys(1, 1, 1), slab("S", (0, 0), (6, 6), 5))
    assert reported(model, derive_frame(model), "unsupported-slab") == {"S"}


def test_walls_drawn_from_floor_to_floor_each_load_their_own_beam():
    pieces = storeys(1, 1, 3, column=rectangle(0.4, 0.4), beam=rectangle(0.6, 0.3), material=CONCRETE)
    model = building(*pieces, *(wall(f"W{k}", (0.2, 0), (5.8, 0), 3.5 * k, 3.5 * k + 3.5) for k in (1, 2)))
    assert carriers(model, derive_frame(model), "W2") == ({"BX2.0.0"}, set(), set())


def test_a_ground_beam_without_foundations_lies_on_the_ground_and_cannot_pass():
    beam = member("G", (0, 0, -0.25), (9, 0, -0.25), section=rectangle(0.5, 0.4), material=CONCRETE)
    model = building(beam, wall("W", (0, 0), (9, 0), 0, 3))
    frame = derive_frame(model)
    assert [support.source for support in frame.supports] == ["assumed"] * 7
    assert [note.elements for note in frame.notes if isinstance(note, Unverified)] == [(0,)]


def test_a_lift_pit_does_not_leave_the_columns_in_the_air():
    model = building(*storeys(1, 1, 1), wall("pit", (2, 2), (4, 2), -1.6, 0))
    frame = derive_frame(model)
    assert len(frame.supports) == 4
    assert reported(model, frame, "raised-foot") == {"C1.0.0", "C1.0.1", "C1.1.0", "C1.1.1"}


def test_a_floor_on_fill_does_not_hang_on_the_columns_that_go_down_to_frost_depth():
    pads = [pad(f"F{x}{y}", x, y) for x in (0, 6) for y in (0, 6)]
    assert derive_frame(building(*storeys(1, 1, 1), *pads, slab("G", (-1, -1), (7, 7), 1.6))).bearings[0].grounded
