"""The one model of restraints, on a column of either material."""

import math

import numpy as np
import pytest

from analysis.model.frame import PINNED, RIGID
from analysis.sections import rectangle
from tests.support.buildings import CONCRETE, STEEL
from tests.support.frames import Sketch
from tests.support.steel import solved
from verification.restraints import read_restraints

SQUARE = rectangle(0.3, 0.3)
HEAD = np.array([0.0, 0.0, 3.0])


def head_of_a_column(material, *directions, joint=RIGID, carried=True, **fields):
    """The restraints, and the row of the column's head. Beams of 5 m leave it in these directions."""
    sketch = Sketch()
    sketch.bar((0, 0, 0), HEAD, SQUARE, material=material)
    sketch.support((0, 0, 0))
    for direction in directions:
        end = HEAD + 5 * np.array(direction) / np.linalg.norm(direction)
        sketch.bar(HEAD, end, SQUARE, ends=(joint, RIGID), material=material, **{"role": "beam", **fields})
        if carried:
            sketch.support(end)
    return read_restraints(solved(sketch, sketch.case(lines=[(0, (0, 0, -1e3))]))), 1


def slope(degrees):
    return math.cos(math.radians(degrees)), 0, math.sin(math.radians(degrees))


@pytest.mark.parametrize("material", [STEEL, CONCRETE], ids=["steel", "concrete"])
@pytest.mark.parametrize(
    ("directions", "along_y_and_z"),
    [
        ([(1, 0, 0)], [False, True]),
        ([(0, 1, 0)], [True, False]),
        ([(1, 1, 0)], [False, False]),
        ([(1, 1, 0), (1, -1, 0)], [True, True]),
        ([(1, math.tan(math.radians(29)), 0)], [False, True]),
        ([(1, math.tan(math.radians(31)), 0)], [False, False]),
        ([slope(-75)], [False, True]),
        ([slope(-76)], [False, False]),
    ],
)
def test_beams_restrain_a_column_along_themselves(material, directions, along_y_and_z):
    restraints, head = head_of_a_column(material, *directions)
    assert restraints.restrained[head].tolist() == along_y_and_z


@pytest.mark.parametrize("material", [STEEL, CONCRETE], ids=["steel", "concrete"])
def test_a_kinked_column_is_not_restrained_by_its_own_upper_part(material):
    restraints, kink = head_of_a_column(material, slope(72), role="rafter")
    assert not (restraints.restrained[kink].any() or restraints.along_z[kink] or restraints.fork[kink])


@pytest.mark.parametrize(("guys", "restrained"), [([(1, 0, -1)], False), ([(1, 0, -1), (-1, 0, -1)], True)])
def test_tension_only_guys_restrain_a_column_in_pairs(guys, restrained):
    restraints, head = head_of_a_column(CONCRETE, *guys, role="brace", tension_only=True)
    assert restraints.restrained[head].tolist() == [False, restrained]


def test_a_cantilever_restrains_nothing():
    restraints, head = head_of_a_column(CONCRETE, (1, 0, 0), carried=False)
    assert not restraints.restrained[head].any() and not restraints.rotational_stiffness[head].any()


@pytest.mark.parametrize(("joint", "share"), [(RIGID, 1), (PINNED, 0), ((*RIGID[:4], 2 * 33e9 * 0.3**4 / 60, 0), 0.5)])
def test_a_beam_gives_2EI_over_l_in_series_with_its_joint(joint, share):
    restraints, head = head_of_a_column(CONCRETE, (1, 0, 0), joint=joint)
    assert restraints.rotational_stiffness[head] == pytest.approx([share * 2 * 33e9 * 0.3**4 / 12 / 5, 0], rel=0.01)


@pytest.mark.parametrize(
    ("kink", "third_beam", "one_span"), [(20.5, True, True), (21.5, True, False), (60, False, True)]
)
def test_beams_are_one_span_if_in_line_or_if_nothing_else_meets_them(kink, third_beam, one_span):
    sketch, turned = Sketch(), np.array([math.cos(math.radians(kink)), math.sin(math.radians(kink)), 0])
    for far in [(-4, 0, 0), 4 * turned, *[(0, -4, 0)] * third_beam]:
        sketch.bar((0, 0, 0), far, SQUARE) if sketch.bars else sketch.bar(far, (0, 0, 0), SQUARE)
        sketch.support(far)
    restraints = read_restraints(solved(sketch, sketch.case(lines=[(0, (0, 0, -1e3))])))
    assert (len(restraints.chains([0, 1], rigid=True)) == 1) == one_span
