"""What holds a beam: found from the frame, or given."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from analysis.model.building import Panel
from analysis.model.frame import PINNED, RIGID, Bearing
from analysis.model.notes import InputError
from analysis.sections import named
from tests.support.frames import FIXED, Sketch
from tests.support.steel import FORK, IPE400, SLIDING_FORK, beam, checks, down, solved, verified
from verification.en1993.settings import GivenRestraint, SteelMemberSettings, SteelSettings

LIGHT = named("IPE120")
ON_TOP = (4, 0, 0.26)


def critical(sketch, load=10e3, frame=(), loaded=(0,), **member):
    return checks(solved(sketch, sketch.case(lines=[(bar, down(load)) for bar in loaded]), **dict(frame)), **member)[
        "ltb"
    ].values["M_cr_kNm"]


def given(holds, load=10e3):
    return critical(beam(IPE400, 8.0), load, restraints=(GivenRestraint(holds, (4.0,)),) if holds else ())


def crossed(role, start=ON_TOP, anchored=True, section=LIGHT, springs=PINNED):
    """An 8 m beam with a bar across it at mid-span, which leads to the ground or to a second such beam."""
    sketch = beam(IPE400, 8.0, via=[(4, 0, 0)])
    end = (4, 5, start[2])
    index = sketch.bar(start, end, section, role=role, ends=(springs, springs))
    near, far = sketch.bars[index].attachments
    if anchored:
        sketch.support(end, FIXED)
    else:
        sketch.bar((0, 5, 0), (8, 5, 0), IPE400, via=[(4, 5, 0)])
        sketch.support((0, 5, 0), FORK)
        sketch.support((8, 5, 0), SLIDING_FORK)
        far = replace(far, node=sketch.node((4, 5, 0)))
    sketch.bars[index] = replace(sketch.bars[index], attachments=(replace(near, node=sketch.node((4, 0, 0))), far))
    return sketch


def test_a_purlin_restrains_the_top_flange_and_so_does_little_against_uplift():
    assert critical(crossed("purlin")) == pytest.approx(given("top"), rel=0.01)
    assert critical(crossed("purlin"), -10e3) == pytest.approx(given("top", -10e3), rel=0.01)
    assert given("top") > 2.5 * given(None)
    assert given("top", -10e3) < 1.3 * given(None)


def test_a_fly_brace_restrains_the_bottom_flange_as_well():
    sketch = crossed("purlin")
    brace = sketch.bar((4, 0, -0.19), (4, -0.6, 0.26), named("L50x50x5"), role="brace", ends=(PINNED, PINNED))
    near, far = sketch.bars[brace].attachments
    sketch.bars[brace] = replace(sketch.bars[brace], attachments=(replace(near, node=sketch.node((4, 0, 0))), far))
    sketch.support((4, -0.6, 0.26))
    model = solved(sketch, sketch.case(lines=[(0, down(-10e3))]))
    assert checks(model)["ltb"].values["M_cr_kNm"] > 2.5 * given(None)


def test_an_anchored_beam_into_the_web_is_a_fork():
    assert critical(crossed("beam", (4, 0, 0), section=named("IPE300"))) == pytest.approx(given("both"), rel=0.01)


def test_two_beams_tied_only_to_each_other_restrain_nothing_unless_the_tie_is_rigid():
    pinned, rigid = (crossed("beam", (4, 0, 0), False, named("IPE300"), springs) for springs in (PINNED, RIGID))
    assert critical(pinned, loaded=(0, 2)) == pytest.approx(given(None), rel=0.01)
    assert critical(rigid, loaded=(0, 2)) > 2 * given(None)


def test_a_load_that_a_loose_beam_brings_in_acts_where_that_beam_rests():
    sketch, alone = crossed("beam", anchored=False), beam(IPE400, 8.0)
    found = checks(solved(sketch, sketch.case(lines=[(1, down(10e3))])), found_restraints=False)["ltb"]
    expected = checks(solved(alone, alone.case(points=[(0, 4.0, down(25e3))], height=0.2)))["ltb"]
    assert found.utilisation == pytest.approx(expected.utilisation, rel=0.01)


def test_a_stub_restrains_nothing():
    sketch = beam(IPE400, 8.0, via=[(4, 0, 0)])
    sketch.bar((4, 0, 0), (4, 1, 0), LIGHT, role="purlin")
    assert critical(sketch) == pytest.approx(given(None), rel=0.01)


def test_purlins_that_only_their_sheeting_anchors_are_listed_as_an_assumption():
    sketch = crossed("purlin", anchored=False)
    sheeted = SteelSettings(members={1: SteelMemberSettings(restraints=(GivenRestraint("top"),))})
    model = solved(sketch, sketch.case(lines=[(0, down(1e3)), (2, down(1e3))]))
    (note,) = verified(model, settings=sheeted).notes
    assert (note.elements, "found_restraints = false" in note.override) == ((0, 2), True)
    assert checks(model, settings=sheeted)["ltb"].values["M_cr_kNm"] == pytest.approx(given("top"), rel=0.01)


def test_an_unloaded_neighbour_is_a_spring():
    assert 1.2 * given(None) < critical(crossed("beam", anchored=False)) < 0.8 * given("top")


def test_beams_that_restrain_nothing_are_listed_with_the_lines_that_add_a_restraint():
    sketch = crossed("beam", (4, 0, 0), anchored=False)
    (note,) = verified(solved(sketch, sketch.case(lines=[(0, down(1e3)), (2, down(1e3))]))).notes
    assert (note.elements, "restraints = [{" in note.override) == ((0, 2), True)


def test_the_project_can_remove_the_found_restraints():
    assert critical(crossed("purlin"), found_restraints=False) == pytest.approx(given(None), rel=0.01)


def under_slab(length):
    sketch = beam(IPE400, 8.0)
    slab = Panel(0, "slab", np.array([0, 0, 0.3]), np.eye(3), shapely.box(0, -2, length, 2), 0.2, 5e3)
    return sketch, {"building": replace(sketch.building(), panels=(slab,)), "bearings": (Bearing(0, (0,)),)}


def test_a_slab_restrains_the_top_flange_only_where_it_lies():
    whole, part = (critical(sketch, frame=frame) for sketch, frame in map(under_slab, (8, 2)))
    sketch, frame = under_slab(8)
    assert whole > 50 * given(None)
    assert given(None) < part < 6 * given(None)
    assert critical(sketch, -10e3, frame) < 1.3 * given(None)


def test_an_edge_beam_does_not_support_the_cantilevers_that_carry_it():
    sketch, alone = Sketch(), Sketch()
    for each, y in ((sketch, 0), (sketch, 4), (alone, 0)):
        each.bar((0, y, 0), (4, y, 0), IPE400, ends=(RIGID, PINNED if each is sketch else RIGID))
        each.support((0, y, 0))
    sketch.bar((4, -0.3, 0), (4, 4.3, 0), LIGHT, via=[(4, 0, 0), (4, 4, 0)])
    sketch.bars[0] = replace(sketch.bars[0], attachments=alone.bars[0].attachments)
    found = checks(solved(sketch, sketch.case(lines=[(2, down(2e3))])), bar=1)["ltb"]
    expected = checks(solved(alone, alone.case(points=[(0, 4.0, down(4.6e3))])))["ltb"]
    assert found.values["M_cr_kNm"] == pytest.approx(expected.values["M_cr_kNm"], rel=0.02)


def test_a_restraint_beyond_the_member_is_refused():
    with pytest.raises(InputError, match=r"at_m = 40 lies beyond the end of M1, which is 8\.00 m long"):
        critical(beam(IPE400, 8.0), restraints=(GivenRestraint("top", (40.0,)),))
