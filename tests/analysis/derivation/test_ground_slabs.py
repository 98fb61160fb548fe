"""A slab 1.5 m above the pads lies on the fill only if nothing else carries it."""

from itertools import product

import pytest

from analysis.derivation import derive_frame
from tests.support.buildings import HEB200, building, member, pad, slab, storeys, wall


def columns(*levels):
    places = list(product((0, 6), repeat=2))
    lifts = [member("C", (x, y, low), (x, y, high), section=HEB200) for x, y in places for low, high in levels]
    return [*(pad("F", x, y) for x, y in places), *lifts]


@pytest.mark.parametrize(("levels", "grounded"), [([(0, 1.3)], False), ([(0, 5)], True), ([(0, 1.3), (1.5, 5)], True)])
def test_columns_that_end_under_a_low_slab_carry_it(levels, grounded):
    (bearing,) = derive_frame(building(*columns(*levels), slab("S", (-1, -1), (7, 7), 1.5))).bearings
    assert (bearing.grounded, len(bearing.columns)) == (grounded, 0 if grounded else 4)


def test_a_slab_above_a_ground_slab_is_not_on_the_fill():
    slabs = slab("GROUND", (-1, -1), (7, 7), 0.2), slab("S", (-1, -1), (7, 7), 1.9)
    assert [bearing.grounded for bearing in derive_frame(building(*columns((0, 5)), *slabs)).bearings] == [True, False]


def test_a_screed_and_a_partition_on_a_low_platform_load_it():
    floor = slab("S", (0, 0), (6, 6), 0.9), slab("SCREED", (0, 0), (3, 6), 0.96, 0.06)
    model = building(*storeys(1, 1, 1, height=0.7), *floor, wall("W", (4, 1), (4, 5), 0.9, 3, load_bearing=False))
    assert [bearing.panels for bearing in derive_frame(model).bearings] == [(), (0,), (0,)]
